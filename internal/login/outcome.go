package login

import (
	"regexp"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/browser"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
)

// Outcome is what a login attempt led to.
type Outcome int

// The outcomes.
const (
	Unclear Outcome = iota
	Admitted
	Refused
	// ForcedChange and SecondFactor accept the password, and then need a person.
	ForcedChange
	SecondFactor
)

// Judge tells the outcomes apart on a site that it has never seen, by comparing pages.
type Judge struct {
	Profile reports.Profile
	// LoggedInText, if set, settles the question.
	LoggedInText string
	// Refusal is the page after a login that must fail, and Welcome, if known, after one that worked.
	Refusal, Welcome *browser.Page
}

var refusalWords = regexp.MustCompile(`^(chybn|neplatn|nespravn|spatn|zamcen|uzamcen|zablok|odepren|nezdaril|vyprsel|neaktivn|invalid|incorrect|wrong|denied|locked|failed|disabled|expired|inactive)`)

// Of judges the page that followed an attempt.
func (j Judge) Of(page *browser.Page) Outcome {
	loggedIn := LogoutControl(page) != nil
	switch {
	case page.Failure != "" || page.Status >= 502:
		return Unclear
	case j.LoggedInText != "" && strings.Contains(text.Fold(page.Title+page.Text), text.Fold(j.LoggedInText)):
		return Admitted
	case j.Welcome != nil && page.Status < 400 && alike(page, j.Welcome) && len(page.Where(isPassword)) == len(j.Welcome.Where(isPassword)) &&
		similarity(page, j.Welcome) > similarity(page, j.Refusal):
		return Admitted
	case AsksForNewPassword(page) && !AsksForNewPassword(j.Refusal) && (j.Welcome != nil || !loggedIn || !Shows(j.Profile, page)):
		return ForcedChange
	case AsksForCode(page):
		return SecondFactor
	case j.LoggedInText != "" && j.Welcome == nil && loggedIn && LogoutControl(j.Refusal) == nil:
		return Unclear // more likely a wrong setting than a refusal
	case j.LoggedInText != "", page.Status >= 400, !loggedIn && len(page.Where(isPassword)) > 0, !loggedIn && Shows(j.Profile, page):
		return Refused
	case slices.ContainsFunc(words(page.Text+" "+strings.Join(page.Alerts, " ")), refusalWords.MatchString) && (!loggedIn || j.Welcome != nil), alike(page, j.Refusal) && !loggedIn:
		return Refused
	case j.Welcome == nil && (loggedIn || page.Text != ""):
		return Admitted
	case j.Welcome != nil && !loggedIn && LogoutControl(j.Welcome) != nil:
		return Refused
	}
	return Unclear
}

// alike reports the same page, give or take a name or a date.
func alike(a, b *browser.Page) bool {
	likeness := similarity(a, b)
	return likeness >= 0.9 || likeness >= 0.6 && location(a) == location(b)
}

func location(page *browser.Page) string {
	return strings.FieldsFunc(page.URL+"?", func(r rune) bool { return r == '?' || r == ';' })[0]
}

// similarity is the share of words that two pages have in common. Words with digits are left out,
// since they are ids, times and counts.
func similarity(a, b *browser.Page) float64 {
	vocabulary := func(page *browser.Page) []string {
		all := slices.DeleteFunc(words(page.Title+" "+page.Text), func(word string) bool { return strings.ContainsAny(word, "0123456789") })
		slices.Sort(all)
		return slices.Compact(all)
	}
	first, second := vocabulary(a), vocabulary(b)
	shared := 0
	for _, word := range first {
		if _, found := slices.BinarySearch(second, word); found {
			shared++
		}
	}
	if len(first)+len(second) == 0 {
		return 1
	}
	return float64(shared) / float64(len(first)+len(second)-shared)
}

// IsLogin reports a page that is the login itself, shown in place of one that needs a session.
func IsLogin(page, login *browser.Page) bool {
	return similarity(page, login) >= 0.6 && len(page.Where(isField)) == len(login.Where(isField))
}

// NewText returns a line that a page has and the plain login does not, by which a template can tell them apart.
func NewText(page *browser.Page, logins []Visit) string {
	for line := range strings.SplitSeq(page.Text, "\n") {
		known := func(v Visit) bool {
			return strings.Contains(withoutDigits(v.Page.Text+v.PasswordStep().Page.Text), withoutDigits(line))
		}
		if !slices.ContainsFunc(logins, known) {
			return text.Clip(line, 200)
		}
	}
	return ""
}

var numbered = regexp.MustCompile(`\S*\d\S*`)

func withoutDigits(s string) string { return numbered.ReplaceAllString(s, "") }
