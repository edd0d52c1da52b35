// Package sample draws test data of a given shape: ids, passwords and telephone numbers.
package sample

import (
	"math/rand/v2"
	"regexp/syntax"
	"strings"

	"github.com/idmcheck/idmcheck/internal/text"
)

// MaxID is the length of a login in §2.7.
const MaxID = 30

// fewestIDs is how many ids a pattern must allow, so that a run finds enough free ones.
const fewestIDs = 1000

// Pattern draws ids that match a regular expression.
type Pattern struct {
	// places lists, for each character of an id, what it may be.
	places []string
}

// ParsePattern reads a regular expression of literals, classes and counts. A range of counts gives
// eight characters where it can, and of alternatives the first is taken.
func ParsePattern(expression string) (Pattern, error) {
	tree, err := syntax.Parse(expression, syntax.Perl)
	if err != nil {
		return Pattern{}, text.Errorf(
			"this is not a regular expression such as [a-z]{5}[0-9]{2}",
			"toto není regulární výraz ve tvaru [a-z]{5}[0-9]{2}")
	}
	pattern := Pattern{places: placesOf(tree, 8)}
	variety := 1
	for _, place := range pattern.places {
		variety = min(variety*len(place), fewestIDs)
	}
	if variety < fewestIDs || len(pattern.places) > MaxID {
		return Pattern{}, text.Errorf(
			"the pattern must allow %d ids or more, of up to %d ASCII characters",
			"vzor musí dovolovat alespoň %d identifikátorů o nejvýše %d znacích ASCII", fewestIDs, MaxID)
	}
	return pattern, nil
}

// MustParsePattern is ParsePattern for an expression that is known to be sound.
func MustParsePattern(expression string) Pattern {
	pattern, err := ParsePattern(expression)
	if err != nil {
		panic(err)
	}
	return pattern
}

func placesOf(node *syntax.Regexp, wanted int) (places []string) {
	switch node.Op {
	case syntax.OpLiteral:
		for _, r := range node.Rune {
			places = append(places, onlyIf(r > ' ' && r <= '~', string(r)))
		}
	case syntax.OpCharClass:
		places = []string{lettersAndDigits(node.Rune)}
	case syntax.OpAnyChar, syntax.OpAnyCharNotNL:
		places = []string{lower}
	case syntax.OpCapture, syntax.OpAlternate:
		places = placesOf(node.Sub[0], wanted)
	case syntax.OpConcat:
		for _, part := range node.Sub {
			places = append(places, placesOf(part, wanted-len(places))...)
		}
	case syntax.OpRepeat, syntax.OpPlus, syntax.OpStar:
		least, most := counts(node)
		once := placesOf(node.Sub[0], 1)
		for range max(least, min(most, wanted/max(len(once), 1))) {
			places = append(places, once...)
		}
	}
	return places
}

func counts(node *syntax.Regexp) (least, most int) {
	switch {
	case node.Op == syntax.OpPlus:
		return 1, MaxID
	case node.Op == syntax.OpStar:
		return 0, MaxID
	case node.Max < 0:
		return node.Min, MaxID
	}
	return node.Min, node.Max
}

// lettersAndDigits narrows a class, since _ and % would be wildcards to a supplier that compares with LIKE.
func lettersAndDigits(ranges []rune) string {
	return strings.Map(func(r rune) rune {
		for i := 0; i < len(ranges); i += 2 {
			if ranges[i] <= r && r <= ranges[i+1] {
				return r
			}
		}
		return -1
	}, lower+upper+digits)
}

func onlyIf(condition bool, value string) string {
	if condition {
		return value
	}
	return ""
}

// Len is the length of the ids.
func (p Pattern) Len() int { return len(p.places) }

// StartsWith reports whether every id starts with a prefix, in either case.
func (p Pattern) StartsWith(prefix string) bool {
	return len(prefix) <= len(p.places) && strings.EqualFold(strings.Join(p.places[:len(prefix)], ""), prefix)
}

// Draw returns a random id.
func (p Pattern) Draw() string {
	id := make([]byte, len(p.places))
	for i, place := range p.places {
		id[i] = place[rand.IntN(len(place))]
	}
	return string(id)
}

// PatternOf describes the shape of an id as a regular expression. Of the id itself only punctuation is kept.
func PatternOf(id string) string {
	var expression strings.Builder
	for _, r := range id {
		switch class := classOf(r); {
		case class != "":
			expression.WriteString("[" + class[:1] + "-" + class[len(class)-1:] + "]")
		case r > '~':
			expression.WriteString("[a-z]")
		default:
			expression.WriteString(`\` + string(r))
		}
	}
	return expression.String()
}
