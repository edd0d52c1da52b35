package layout

import (
	"regexp"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/sheet"
	"github.com/idmcheck/idmcheck/internal/text"
)

// column is a heading with the first values under it, which often say more than the heading does.
type column struct {
	heading
	place int
	title string
	// above is the heading that is spread over it, and merged marks one that only continues its neighbour's.
	above  Field
	merged bool
	values []string
}

func (c column) String() string {
	if c.title == "" {
		return sheet.ColumnName(c.place)
	}
	return sheet.ColumnName(c.place) + ` "` + text.Clip(strings.ReplaceAll(c.title, "\n", " "), 40) + `"`
}

// wording is what may set a column apart from others of its field: the words of its heading, those in brackets too, and a year.
// A count does not, nor does the application that its codes start with, as in "Typové role FIN".
func (c column) wording() string {
	words := filter(strings.Fields(foldedWords(c.title)), func(word string) bool {
		startsCode := func(value string) bool { return strings.HasPrefix(strings.ToLower(value), word+"_") }
		return (isNumber(word) && len(word) == len("2026") || !fillers.MatchString(word)) && !mostly(c.values, startsCode)
	})
	return strings.Join(words, " ")
}

func listed(columns []column) string {
	const shown = 12
	var names []string
	for _, c := range columns[:min(len(columns), shown)] {
		names = append(names, c.String())
	}
	if len(columns) > shown {
		names = append(names, "…", columns[len(columns)-1].String())
	}
	return strings.Join(names, ", ")
}

func filter[T any](all []T, keep func(T) bool) (kept []T) {
	for _, item := range all {
		if keep(item) {
			kept = append(kept, item)
		}
	}
	return kept
}

// mostly reports that at least half of the values pass, and that there are some.
func mostly(values []string, passes func(string) bool) bool {
	return len(values) > 0 && 2*len(filter(values, passes)) >= len(values)
}

func every[T any](all []T, passes func(T) bool) bool {
	return !slices.ContainsFunc(all, func(item T) bool { return !passes(item) })
}

// grade is how much a column's values look like codes.
type grade int

const (
	noValues grade = iota
	prose
	surrogateKeys
	singleWords
	codes
)

func (c column) grade(field Field) grade {
	switch {
	case len(c.values) == 0:
		return noValues
	case field.isWorkplace() && mostly(c.values, func(v string) bool { return slices.ContainsFunc(wordsOf(v), isNumber) }):
		if mostly(c.values, func(v string) bool { return isNumber(wordsOf(v)[0]) }) {
			return codes
		}
		return singleWords
	case field.isWorkplace():
		return prose
	case mostly(c.values, isNumber) && (c.aspect == numbered || field != Login && c.aspect != coded):
		return surrogateKeys
	case mostly(c.values, func(v string) bool { return isNumber(v) || isCapitals(v) || slices.ContainsFunc(wordsOf(v), isCode) }):
		return codes
	case mostly(c.values, func(v string) bool { return every(partsOf(v), isIdentifier) }):
		return singleWords
	}
	return prose
}

var levelInCode = regexp.MustCompile(`(?:^|[^A-Z])(TR|AR|BR)(?:$|[^A-Za-z])`)

// levelOf tells the level of roles whose codes all show it, as FIN_TR34 and BR15 do.
func levelOf(roles []string) (level Field) {
	for _, role := range filter(roles, func(role string) bool { return slices.ContainsFunc(wordsOf(role), isCode) }) {
		found := levelInCode.FindStringSubmatch(role)
		if found == nil {
			return noField
		}
		own := map[string]Field{"TR": TypeRole, "AR": ApplicationRole, "BR": BusinessRole}[found[1]]
		if level != noField && level != own {
			return noField
		}
		level = own
	}
	return level
}
