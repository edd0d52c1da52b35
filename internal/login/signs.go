package login

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/idmcheck/idmcheck/internal/browser"
	"github.com/idmcheck/idmcheck/internal/text"
)

// Words never prove an entry. They only keep a page that says it is something else from being taken for one.
var (
	crash = regexp.MustCompile(`\b(ORA|PLS|FRM|JBO|TNS)-\d{4,5}\b|\b[a-z]+(\.\w+)+(Exception|Error)\b|\bSystem\.[\w.]*Exception\b|` +
		`(?i)internal server error|server error in|stack trace|traceback \(|(vnitřní|interní|neočekávan\S+) chyb|` +
		`unexpected error|fatal error`)
	denial = wholeWords(`pristup\w* (\w+ ){0,4}(zamitnut|odepren|zakazan|odmitnut|neni povolen)`,
		`(nemate|nema|chybi|nedostatecna) (\w+ ){0,3}(opravneni|pristup|prava|rol[ei])`,
		`nejste opravnen\w*`, `neopravneny pristup`, `ucet (\w+ ){0,3}(u?zamcen|za?blokovan|neaktivni|deaktivovan|vyprsel|neni aktivni)\w*`,
		`access (\w+ ){0,3}denied`, `permission denied`, `not (authori[sz]ed|allowed|permitted)`, `unauthori[sz]ed`, `forbidden`,
		`(no|not have|t have|insufficient) (\w+ )?(access|permissions?|privileges|rights)`,
		`account (\w+ ){0,3}(locked|disabled|expired|inactive|suspended)`)
	apology = wholeWords(`chyb[ae]`, `nedostupn[ay]`, `vyprsel\w*`, `nepodarilo`, `udrzba`, `odstavka`, `kontaktujte`, `obratte`,
		`error`, `unavailable`, `has expired`, `went wrong`, `maintenance`, `contact (\w+ ){1,2}administrator`)
	condition = wholeWords(`v pripade`, `pokud`, `pri`, `if`)
	complaint = wholeWords(`chybn\w*`, `neplatn\w*`, `nespravn\w*`, `spatn\w*`, `neznam\w*`, `nezdaril\w*`, `nepodarilo`, `selhal\w*`,
		`invalid`, `incorrect`, `wrong`, `unknown`, `failed`)
	credential = wholeWords(`hesl[oa]`, `jmeno`, `uzivatel`, `prihlas(eni|it|ovaci)`, `password`, `user ?(name)?`, `log ?[io]n`,
		`credentials`)
	history  = wholeWords(`posledni\w*`, `pocet`, `last`, `previous`)
	approval = wholeWords(`potvrdte`, `schvalte`, `cekame`, `vlozte`, `prilozte`, `naskenujte`, `approve`, `confirm`, `waiting`,
		`insert`, `touch`, `scan`)
	device = wholeWords(`prihlaseni`, `mobil(u|ni\w*)?`, `telefonu?`, `klic`, `cipovou`, `qr`, `sign ?in`, `login`, `phone`, `device`,
		`authenticator`, `security key`)
	code     = wholeWords(`kod`, `code`, `pin`)
	delivery = wholeWords(`sms`, `(po|za|ode)sl(al|an)\w*`, `sent`, `texted`, `dvoufa\w*`, `two (factor|step)`, `authenticator`)
	retry    = wholeWords(`znovu`, `again`, `resend`)
)

// answer is a page as it differs from the login that led to it.
type answer struct {
	Attempt
	// lines is the text that the login did not have.
	lines []browser.Line
	// logout and ways are findLogout and findWays, each worked out once.
	logout func() *browser.Element
	ways   func() []*browser.Element
}

func answerOf(at Attempt) answer {
	known := map[string]bool{}
	for _, line := range at.Start.Lines {
		known[withoutDigits(line.Text)] = true
	}
	lines := slices.DeleteFunc(slices.Clone(at.Page.Lines), func(line browser.Line) bool { return known[withoutDigits(line.Text)] })
	for _, alert := range at.Page.Alerts[min(len(at.Start.Alerts), len(at.Page.Alerts)):] {
		lines = append(lines, browser.Line{Text: alert})
	}
	an := answer{Attempt: at, lines: lines}
	an.logout, an.ways = sync.OnceValue(an.findLogout), sync.OnceValue(an.findWays)
	return an
}

var numbered = regexp.MustCompile(`\S*\d\S*`)

// withoutDigits leaves out ids, times and counts.
func withoutDigits(s string) string { return numbered.ReplaceAllString(s, "") }

// gist quotes what the page says first, past its menus.
func (an answer) gist() string {
	lines := slices.DeleteFunc(slices.Clone(an.lines), func(line browser.Line) bool { return line.InControl })
	if len(lines) == 0 {
		lines = an.lines
	}
	headline := max(0, slices.IndexFunc(lines, func(line browser.Line) bool { return line.Heading }))
	if headline == len(lines)-1 {
		headline = max(0, headline-2)
	}
	var said []string
	for _, line := range lines[headline:min(len(lines), headline+3)] {
		said = append(said, line.Text)
	}
	return text.Clip(strings.Join(said, " / "), 200)
}

// findWays lists the links that lead further, and that the login did not offer.
func (an answer) findWays() []*browser.Element {
	return an.Page.Where(func(e *browser.Element) bool {
		known := func(other *browser.Element) bool { return other.Tag == "a" && other.Label == e.Label }
		return e.Tag == "a" && e.Has("href") && !leadsBack(e.Label) && !an.isLogout(e) && !slices.ContainsFunc(an.Start.Elements, known)
	})
}

func leadsBack(label string) bool {
	said := phrase(label)
	return asideHint.MatchString(said) || loginHint.MatchString(said) || retry.MatchString(said)
}

// sparse reports a page with one purpose, unlike an application with its menus.
func (an answer) sparse() bool { return len(an.ways()) <= 3 }

// says finds a line that is the page's message, and not an item of data or a link that happens to have the words.
func (an answer) says(matches func(line string) bool) string {
	sparse, closed := an.sparse(), an.logout() == nil
	headline := slices.IndexFunc(an.lines, func(line browser.Line) bool { return line.Heading })
	for i, line := range an.lines {
		message := i == headline || sparse && (!line.Listed || closed && len(an.lines) <= 8)
		if message && !line.InControl && matches(line.Text) {
			return text.Clip(line.Text, 200)
		}
	}
	return ""
}

func both(first, second *regexp.Regexp) func(string) bool {
	return func(line string) bool { return first.MatchString(phrase(line)) && second.MatchString(phrase(line)) }
}

func denies(line string) bool { return denial.MatchString(phrase(line)) }

func blamesCredentials(line string) bool {
	return both(complaint, credential)(line) && !history.MatchString(phrase(line))
}

// apologises reports a page that leads nowhere, and speaks of something having gone wrong.
func (an answer) apologises() bool {
	return len(an.ways()) == 0 && an.says(func(line string) bool {
		return apology.MatchString(phrase(line)) && !condition.MatchString(phrase(line))
	}) != ""
}

// questions are the empty fields that the login did not have.
func (an answer) questions() []*browser.Element {
	return an.Page.Where(func(e *browser.Element) bool {
		known := func(other *browser.Element) bool {
			return isField(other) && hints(other) == hints(e) && other.Masked == e.Masked
		}
		return isField(e) && e.Value == "" && !e.Has("disabled") && !isSearch(e) && !slices.ContainsFunc(an.Start.Elements, known)
	})
}

// asksForNewPassword reports a password change that stands in the way, not one that a page merely offers.
func (an answer) asksForNewPassword() bool {
	passwords := an.Page.Where(isPassword)
	renews := len(passwords) > 1 || len(passwords) == 1 && registration.MatchString(hints(passwords[0]))
	headline := slices.IndexFunc(an.lines, func(line browser.Line) bool { return line.Heading })
	announced := headline < 0 && an.sparse() || headline >= 0 && passwordHint.MatchString(phrase(an.lines[headline].Text))
	return renews && slices.ContainsFunc(an.questions(), isPassword) && (an.logout() == nil || announced)
}

// asksForSecondFactor reports a page that says that it wants a code, or approval on another device.
func (an answer) asksForSecondFactor() bool {
	if !an.sparse() && an.logout() != nil {
		return false
	}
	questions, boxes := an.questions(), 0
	for _, field := range questions {
		if oneTimeCode.MatchString(hints(field)) {
			return true
		}
		boxes += points(MaxLength(field) == 1, 1)
	}
	sendsCode := an.says(func(line string) bool { return code.MatchString(phrase(line)) }) != "" &&
		an.says(func(line string) bool { return delivery.MatchString(phrase(line)) }) != ""
	return boxes >= 4 || len(questions) > 0 && sendsCode || an.says(both(approval, device)) != ""
}

// asksSomething reports a page that is nothing but a question to answer before going on, whatever its words.
func (an answer) asksSomething() bool {
	questions := an.questions()
	if len(questions) == 0 || !an.sparse() {
		return false
	}
	return an.goesOnFrom(questions[0]) || slices.ContainsFunc(questions, isPassword)
}

// goesOnFrom reports a field whose button leads to the next step, and does no work of the application's.
func (an answer) goesOnFrom(field *browser.Element) bool {
	submit := Find(an.Page, Dialog{Password: field, User: field}).Submit
	return submit != nil && slices.ContainsFunc([]*regexp.Regexp{loginHint, confirmHint, nextHint}, func(hint *regexp.Regexp) bool {
		return hint.MatchString(hints(submit))
	})
}

func (an answer) vocabulary() []string {
	var said []string
	for _, line := range an.lines {
		said = append(said, line.Text)
	}
	return vocabulary(strings.Join(said, " "))
}

func vocabulary(s string) []string {
	all := words(withoutDigits(s))
	slices.Sort(all)
	return slices.Compact(all)
}

// similarity is the share of words that two vocabularies have in common.
func similarity(first, second []string) float64 {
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

func alike(a, b *browser.Page) bool {
	return similarity(vocabulary(a.Title+" "+a.Text), vocabulary(b.Title+" "+b.Text)) >= 0.6
}

// IsLogin reports a page that is the login itself, shown in place of one that needs a session.
func IsLogin(page, login *browser.Page) bool {
	return alike(page, login) && len(page.Where(isField)) == len(login.Where(isField))
}

// NewText returns a line that a page has and the plain login does not, by which a template can tell them apart.
func NewText(page *browser.Page, logins []Visit) string {
	for _, line := range page.Lines {
		known := func(v Visit) bool {
			return strings.Contains(withoutDigits(v.Page.Text+v.PasswordStep().Page.Text), withoutDigits(line.Text))
		}
		if !slices.ContainsFunc(logins, known) {
			return text.Clip(line.Text, 200)
		}
	}
	return ""
}
