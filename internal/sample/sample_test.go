package sample

import (
	"testing"

	. "github.com/onsi/gomega"
)

func TestDrawnIDsMatchTheirPatternAndHoldNoWildcard(t *testing.T) {
	for expression, length := range map[string]int{
		`[a-z]{5}[0-9]{2}`: 7, `^T\d{6}$`: 7, `\w{3,12}`: 8, `[A-Z][A-Z0-9_%]*`: 8, `(x|y)[[:alpha:]]{10,}`: 11, `ext\.[a-z]{1,4}`: 8,
	} {
		g, pattern := NewWithT(t), MustParsePattern(expression)
		for range 50 {
			g.Expect(pattern.Draw()).To(And(MatchRegexp("^(?:"+expression+")$"), HaveLen(length), Not(MatchRegexp("[_%]"))))
		}
	}
}

func TestAPatternThatCannotServeIsRefused(t *testing.T) {
	for _, expression := range []string{`[a-z`, `admin`, `T\d{2}`, `[a-z]{31}`, `[á-ž]{8}`, `žluť\d{5}`, `a b\d{5}`} {
		NewWithT(t).Expect(ParsePattern(expression)).Error().To(HaveOccurred(), expression)
	}
}

func TestAShapeKeepsNothingOfThePerson(t *testing.T) {
	g := NewWithT(t)
	g.Expect(PatternOf("Novák.72")).To(Equal(`[A-Z][a-z][a-z][a-z][a-z]\.[0-9][0-9]`))
	g.Expect(MustParsePattern(PatternOf("Novák.72")).Draw()).To(MatchRegexp(`^[A-Z][a-z]{4}\.\d\d$`))
}

func TestPasswordsKeepTheirShapeAndNeverRepeat(t *testing.T) {
	g, seen := NewWithT(t), map[string]bool{}
	for range 200 {
		password := string(PasswordLike("Aaaa9#Aa99ž"))
		g.Expect(password).To(MatchRegexp(`^[A-Z][a-z]{3}\d#[A-Z][a-z]\d\dž$`))
		g.Expect(password[8]).NotTo(BeNumerically("~", password[9], 1))
		seen[password] = true
	}
	g.Expect(seen).To(HaveLen(200))
}
