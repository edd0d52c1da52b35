// Package secret keeps passwords out of every output.
package secret

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"
)

// Mask stands where a secret would.
const Mask = "***"

// shortest is the fewest characters that Redact looks for: masking every "a" would destroy a report
// and give the secret away.
const shortest = 4

// Value is a password. It prints as the mask, so only an explicit conversion reveals it.
type Value string

func (Value) String() string { return Mask }

// Format covers the verbs that pass String by, such as %#v and %d.
func (Value) Format(out fmt.State, verb rune) { fmt.Fprintf(out, fmt.FormatString(out, verb), Mask) }

// Redactor removes known secrets from text that came back from other systems.
type Redactor struct {
	mu    sync.RWMutex
	forms []string
}

// Add registers secrets, also as SQL quotes them and as systems fold their case.
func (r *Redactor) Add(values ...Value) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, value := range values {
		if plain := string(value); utf8.RuneCountInString(plain) >= shortest {
			r.forms = append(r.forms, plain, strings.ReplaceAll(plain, "'", "''"), strings.ToUpper(plain), strings.ToLower(plain))
		}
	}
	slices.Sort(r.forms)
	r.forms = slices.Compact(r.forms)
}

// Redact masks every registered secret in s, also where it is escaped for a URL, HTML or JSON.
func (r *Redactor) Redact(s string) string {
	found := r.find(s)
	for _, e := range escapings {
		plain, origins := e.undo(s)
		for _, at := range r.find(plain) {
			found = append(found, span{origins[at.start].start, origins[at.end-1].end})
		}
	}
	// Secrets that overlap share one mask, since masking either would leave a part of the other.
	slices.SortFunc(found, func(a, b span) int { return a.start - b.start })
	var out strings.Builder
	done := 0
	for _, at := range found {
		if at.start >= done {
			out.WriteString(s[done:at.start] + Mask)
		}
		done = max(done, at.end)
	}
	return out.String() + s[done:]
}

func (r *Redactor) find(s string) (found []span) {
	r.mu.RLock()
	defer r.mu.RUnlock()
	for _, form := range r.forms {
		for from := 0; ; from++ {
			next := strings.Index(s[from:], form)
			if next < 0 {
				break
			}
			from += next
			found = append(found, span{from, from + len(form)})
		}
	}
	return found
}
