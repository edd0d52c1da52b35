package directory

import (
	"regexp"
	"strings"

	"github.com/idmcheck/idmcheck/mocks/trait"
)

// subject is a kind of name that the authorization code looks up.
type subject string

const (
	logins       subject = "login"
	applications subject = "application"
	typeRoles    subject = "type-role"
	workplaces   subject = "workplace"
)

// comparison is a sloppy way to tell whether a stored name is the wanted one.
type comparison struct {
	name, summary string
	matches       func(stored, wanted string) bool
}

var (
	byPrefix    = comparison{"prefix", "the start of the %s is enough", strings.HasPrefix}
	bySuffix    = comparison{"suffix", "the end of the %s is enough", strings.HasSuffix}
	bySubstring = comparison{"substring", "any part of the %s is enough", strings.Contains}
	byAnyCase   = comparison{"any-case", "the case of the %s is ignored", strings.EqualFold}
	byLike      = comparison{"like", "the %s is compared by LIKE", like}
	byNumber    = comparison{"drops-zeros", "leading zeros in the %s are ignored", equalButForZeros}
	byStart     = comparison{"shortened", "only 20 characters of the %s count", equalAtStart}
)

// sloppiness lists how each subject can be compared wrongly, and the check that shows it.
var sloppiness = []struct {
	subject     subject
	fails       string
	comparisons []comparison
}{
	{logins, "adb.user.look-alike", []comparison{bySuffix, byLike, byNumber, byStart}},
	{applications, "adb.application.look-alike", []comparison{byPrefix, bySuffix, bySubstring, byAnyCase, byLike, byNumber}},
	{typeRoles, "adb.roles.look-alike", []comparison{byPrefix, bySuffix, bySubstring, byAnyCase, byLike, byNumber}},
	{workplaces, "adb.workplace.look-alike", []comparison{byLike, byNumber}},
}

func (c comparison) defectName(of subject) string { return "adb-" + string(of) + "-" + c.name }

func comparisonDefects() (defects []trait.Trait) {
	for _, row := range sloppiness {
		for _, c := range row.comparisons {
			summary := strings.Replace(c.summary, "%s", strings.ReplaceAll(string(row.subject), "-", " "), 1)
			defects = append(defects, trait.Defect(c.defectName(row.subject), summary, row.fails).ForADB())
		}
	}
	return defects
}

// same compares names exactly, unless a defect says otherwise.
func (d *directory) same(of subject, stored, wanted string) bool {
	for _, row := range sloppiness {
		for _, c := range row.comparisons {
			if row.subject == of && d.Has(c.defectName(of)) {
				return c.matches(stored, wanted)
			}
		}
	}
	return stored == wanted
}

func like(stored, pattern string) bool {
	expression := strings.NewReplacer("%", ".*", "_", ".").Replace(regexp.QuoteMeta(pattern))
	return regexp.MustCompile("^" + expression + "$").MatchString(stored)
}

var leadingZeros = regexp.MustCompile(`(^|\D)0+([^0])`)

func equalButForZeros(stored, wanted string) bool {
	return leadingZeros.ReplaceAllString(stored, "$1$2") == leadingZeros.ReplaceAllString(wanted, "$1$2")
}

func equalAtStart(stored, wanted string) bool {
	const length = 20
	return stored[:min(len(stored), length)] == wanted[:min(len(wanted), length)]
}
