// Package secret keeps passwords out of every output.
package secret

import (
	"cmp"
	"encoding/json"
	"html"
	"net/url"
	"slices"
	"strings"
	"sync"
)

// Mask stands where a secret would.
const Mask = "***"

// shortest is the least length that Redact looks for: masking every "a" would destroy a report
// and give the secret away.
const shortest = 4

// Value is a password. It prints as the mask, so only an explicit conversion reveals it.
type Value string

func (Value) String() string { return Mask }

// Redactor removes known secrets from text that came back from other systems.
type Redactor struct {
	mu    sync.RWMutex
	forms []string
}

// Add registers secrets, with the spellings in which systems tend to echo them.
func (r *Redactor) Add(values ...Value) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, value := range values {
		plain := string(value)
		if len(plain) < shortest {
			continue
		}
		asJSON, _ := json.Marshal(plain) // a string always marshals
		r.forms = append(r.forms, plain, url.QueryEscape(plain), url.PathEscape(plain), html.EscapeString(plain),
			string(asJSON[1:len(asJSON)-1]), strings.ReplaceAll(plain, "'", "''"), strings.ToUpper(plain), strings.ToLower(plain))
	}
	// Longest first, so that a secret which contains another is masked whole.
	slices.SortFunc(r.forms, func(a, b string) int { return cmp.Or(len(b)-len(a), strings.Compare(a, b)) })
	r.forms = slices.Compact(r.forms)
}

// Redact masks every registered secret in s.
func (r *Redactor) Redact(s string) string {
	r.mu.RLock()
	defer r.mu.RUnlock()
	for _, form := range r.forms {
		s = strings.ReplaceAll(s, form, Mask)
	}
	return s
}
