// Package login finds a login dialog on a page, derives a signature that recognises it, and fills
// it in as Logon Manager would.
package login

import (
	"regexp"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/browser"
	"github.com/idmcheck/idmcheck/internal/text"
)

// Dialog is the controls of a login on one page. The first step of a two-step login has no password,
// and the second may have no user.
type Dialog struct {
	Page                   *browser.Page
	User, Password, Submit *browser.Element
	// Extras are the fields named in esso.extra_fields.
	Extras []*browser.Element
}

// The hints are matched against text that is folded: lower case, without accents or punctuation.
var (
	userHint    = regexp.MustCompile(`user|login|logon|uzivatel|prihlasovaci|account|ucet|\buid\b|\busr|identifi|osobnicislo`)
	weakHint    = regexp.MustCompile(`mail|jmeno|name`)
	notUserHint = regexp.MustCompile(`search|hled|\bq\b|query|domain|domen|company|tenant|firma|spolecnost|organi[sz]a|databa|server|captcha|newsletter|odber|jazyk`)
	submitHint  = regexp.MustCompile(`login|logon|signin|signon|prihlas|vstoupit|vstup|submit|odeslat|\bok\b|enter|potvrdit`)
	nextHint    = regexp.MustCompile(`next|continue|dalsi|dale|pokrac`)
	notSubmit   = regexp.MustCompile(`cancel|reset|zrus|storno|regist|signup|forgot|zapomen|obnov|show|zobraz|toggle|\beye|visibility|reveal|search|hled|help|napoved|` +
		`(login|signin|continue)(with|via|using)|prihlas[a-z]*(pres|pomoci|certifik)|google|facebook|microsoft|github|mojeid`)
	registration = regexp.MustCompile(`regist|signup|newpassword|noveheslo|confirm|potvrzeni|repeat|znovu`)
)

// hints gathers everything that says what an element is for, each piece a word.
func hints(e *browser.Element) string {
	pieces := []string{text.Fold(e.Label)}
	for _, name := range []string{"name", "id", "autocomplete", "placeholder", "aria-label", "title", "alt", "formcontrolname"} {
		pieces = append(pieces, text.Fold(e.Attribute(name)))
	}
	if !isField(e) {
		pieces = append(pieces, text.Fold(e.Attribute("value")))
	}
	return strings.Join(pieces, " ")
}

func isField(e *browser.Element) bool {
	return e.Tag == "input" && !slices.Contains([]string{"submit", "button", "image", "reset", "checkbox", "radio", "file", "range", "color"}, e.Type())
}

func isPassword(e *browser.Element) bool { return isField(e) && e.Masked }

func isText(e *browser.Element) bool { return isField(e) && !e.Masked }

func isButton(e *browser.Element) bool {
	return e.Tag == "button" || e.Tag == "input" && slices.Contains([]string{"submit", "button", "image"}, e.Type())
}

func isPressable(e *browser.Element) bool {
	return isButton(e) || e.Tag != "input" && e.Tag != "select" && (e.Clickable || e.Attribute("role") == "button")
}

func points(condition bool, worth int) int {
	if condition {
		return worth
	}
	return 0
}

// best returns the candidate with the highest positive score; of equals, the first.
func best(candidates []*browser.Element, score func(*browser.Element) int) (winner *browser.Element) {
	highest := 0
	for _, candidate := range candidates {
		if value := score(candidate); value > highest {
			winner, highest = candidate, value
		}
	}
	return winner
}

// Find picks a page's login controls unaided. Those already set in given are kept.
func Find(page *browser.Page, given Dialog) Dialog {
	d := given
	if d.Page = page; d.Password == nil {
		d.Password = best(page.Where(isPassword), d.passwordScore)
	}
	if d.User == nil {
		d.User = best(page.Where(isText), d.userScore)
	}
	if anchor := d.anchor(); d.Submit == nil && anchor != nil {
		d.Submit = best(page.Where(isPressable), func(e *browser.Element) int { return d.submitScore(anchor, e) })
	}
	// Without a password, a lone field is a login only if something says so.
	if d.Password == nil && given.User == nil && d.User != nil {
		named := userHint.MatchString(hints(d.User)) || d.Submit != nil && nextHint.MatchString(hints(d.Submit))
		if d.Submit == nil || !named {
			return Dialog{Page: page}
		}
	}
	return d
}

func (d Dialog) anchor() *browser.Element {
	if d.Password != nil {
		return d.Password
	}
	return d.User
}

// Complete reports a dialog with both fields.
func (d Dialog) Complete() bool { return d.User != nil && d.Password != nil }

// FirstStep reports a dialog that asks only for the user.
func (d Dialog) FirstStep() bool { return d.User != nil && d.Password == nil }

func (d Dialog) passwordScore(e *browser.Element) int {
	siblings := d.Page.Where(func(other *browser.Element) bool { return other.Form == e.Form && other.Kinship(e) > 0 })
	passwords, about := 0, ""
	for _, sibling := range siblings {
		if passwords += points(isPassword(sibling), 1); isButton(sibling) {
			about += " " + hints(sibling)
		}
	}
	return 100 + points(passwords == 1, 30) + points(e.Attribute("autocomplete") == "current-password", 30) + points(submitHint.MatchString(about), 20) -
		points(registration.MatchString(hints(e)), 40) - points(e.Form != 0 && registration.MatchString(about) && !submitHint.MatchString(about), 40) -
		points(oneTimeCode.MatchString(hints(e)), 40)
}

func (d Dialog) userScore(e *browser.Element) int {
	about := hints(e)
	if e.Type() == "search" || e.Has("disabled") || captcha.MatchString(about) || oneTimeCode.MatchString(about) {
		return 0
	}
	score := points(strings.Contains(e.Attribute("autocomplete"), "username"), 100) + points(userHint.MatchString(about), 50) +
		points(weakHint.MatchString(about) || e.Type() == "email", 20) - points(notUserHint.MatchString(about), 80) - points(e.Has("readonly") && e.Value != "", 200)
	if d.Password == nil {
		return score
	}
	if e.Kinship(d.Password) == 0 || e.Form != d.Password.Form && e.Form != 0 && d.Password.Form != 0 && !userHint.MatchString(about) {
		return 0
	}
	fields := d.Page.Where(isField)
	distance := slices.Index(fields, d.Password) - slices.Index(fields, e)
	return score + 40 + points(e.Form == d.Password.Form, 60) + 2*e.Kinship(d.Password) + points(distance > 0, 20) + points(distance == 1, 15) -
		points(notUserHint.MatchString(about) && !userHint.MatchString(about), 200)
}

func (d Dialog) submitScore(anchor, e *browser.Element) int {
	about := hints(e)
	// A clickable panel around the whole form holds its words too, but is no button.
	if e.Kinship(anchor) == 0 || e.Type() == "reset" || !isButton(e) && len(strings.Fields(e.Label)) > 3 {
		return 0
	}
	named := submitHint.MatchString(about) || nextHint.MatchString(about)
	submits := isButton(e) && e.Type() != "button" && e.Form != 0
	foreign := e.Form != 0 && e.Form != anchor.Form
	after := slices.Index(d.Page.Elements, e) > slices.Index(d.Page.Elements, anchor)
	if !named && (!isButton(e) || foreign || !after) {
		return 0
	}
	return points(named, 50) + points(submits && !foreign, 50) + points(isButton(e), 20) + points(after, 25) + 2*e.Kinship(anchor) -
		points(foreign, 80) - points(notSubmit.MatchString(about), 130)
}

// within reports whether an element belongs to the dialog: to its form, or else to the block around its controls.
func (d Dialog) within(e *browser.Element) bool {
	anchor := d.anchor()
	if anchor.Form != 0 {
		return e.Form == anchor.Form
	}
	depth := anchor.Kinship(anchor)
	for _, control := range []*browser.Element{d.User, d.Submit} {
		if control != nil {
			depth = min(depth, anchor.Kinship(control))
		}
	}
	return e.Form == 0 && e.Kinship(anchor) >= depth
}

func isCheckbox(e *browser.Element) bool { return e.Tag == "input" && e.Type() == "checkbox" }

// OtherFields lists the dialog's empty fields besides the user and the password, and boxes that must be ticked.
func (d Dialog) OtherFields() []*browser.Element {
	return d.Page.Where(func(e *browser.Element) bool {
		empty := isField(e) && e.Value == "" || isCheckbox(e) && e.Has("required") && !e.Has("checked")
		return empty && e != d.User && e != d.Password && d.within(e) && !e.Has("readonly") && !e.Has("disabled")
	})
}

// Describe names an element for a person, as a CSS selector would.
func Describe(e *browser.Element) string {
	switch {
	case e == nil:
		return "–"
	case e.Attribute("name") != "":
		return e.Tag + "[name=" + e.Attribute("name") + "]"
	case e.Attribute("id") != "":
		return e.Tag + "#" + e.Attribute("id")
	}
	return strings.TrimSpace(e.Tag + " " + text.Clip(e.Label, 40))
}
