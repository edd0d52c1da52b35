// Package sqlname validates Oracle identifiers, the only part of a statement that cannot be bound.
package sqlname

import (
	"regexp"
	"strings"

	"github.com/idmcheck/idmcheck/internal/text"
)

const maxBytes = 128

var (
	part = regexp.MustCompile(`^(?:"([^"\pC]+)"|(\pL[\pL\pN_$#]*))(?:\.|$)`)
	bare = regexp.MustCompile(`^[A-Z][A-Z0-9_$#]*$`)
)

// Name is a dotted name, each part spelt as the dictionary holds it.
type Name []string

// Parse reads a name as it is typed in SQL, of at most maxParts parts.
func Parse(typed string, maxParts int) (Name, error) {
	var name Name
	for rest := typed; ; {
		match := part.FindStringSubmatch(rest)
		if match == nil || len(name) == maxParts || len(match[1]+match[2]) > maxBytes {
			return nil, text.Errorf("%q is not a valid Oracle name here", "%q zde není platný název pro Oracle", text.Clip(typed, 80))
		}
		name = append(name, match[1]+strings.ToUpper(match[2]))
		rest = rest[len(match[0]):]
		if rest == "" && !strings.HasSuffix(match[0], ".") {
			return name, nil
		}
	}
}

// MustParse is Parse for a name that the configuration has already validated.
func MustParse(typed string) Name {
	name, err := Parse(typed, 2)
	if err != nil {
		panic(err)
	}
	return name
}

// SQL quotes every part, so that none can be read as anything but a name.
func (n Name) SQL() string {
	quoted := make([]string, len(n))
	for i, part := range n {
		// Oracle allows no quote in a name, so only a lying dictionary could send one.
		quoted[i] = `"` + strings.ReplaceAll(part, `"`, "") + `"`
	}
	return strings.Join(quoted, ".")
}

// String quotes only the parts that need it, as a person would.
func (n Name) String() string {
	shown := make([]string, len(n))
	for i, part := range n {
		shown[i] = part
		if !bare.MatchString(part) {
			shown[i] = Name{part}.SQL()
		}
	}
	return strings.Join(shown, ".")
}
