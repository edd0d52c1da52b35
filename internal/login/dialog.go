// Package login finds a login dialog on a page, derives a signature that recognises it, fills it in
// as Logon Manager would, and proves whether that let anybody in.
package login

import (
	"cmp"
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
	// StandIn is a field that must be clicked for the password field to appear. It is on the page untouched.
	StandIn   *browser.Element
	untouched *browser.Page
	// Covered reports a layer over the fields, whose text is Notice.
	Covered bool
	Notice  string

	// decoys are fields that no click reaches.
	decoys []*browser.Element
	// mouseOnly reports that something has to be entered on keys in the page.
	mouseOnly bool
}

var (
	userHint     = wholeWords(`[a-z]{0,5}user(name|id|login)?`, `uzivatel\w*`, `uid`, `usr\w*`, `osobni cislo`, `prihlasovaci jmeno`)
	accountHint  = wholeWords(`[a-z]{0,3}log[io]n(name|id)?`, `prihlasovaci`, `account`, `ucet`, `uctu`, `identifi\w*`)
	nameHint     = wholeWords(`e?mail`, `jmeno`, `name`)
	passwordHint = wholeWords(`hesl[oa]`, `password`, `passwd`, `pwd`, `pass`)
	searchHint   = wholeWords(`search\w*`, `(vy)?hled\w*`, `najit`, `q`, `query`, `filtr\w*`, `filter`, `newsletter`, `odber`)
	// realmHint names what an account belongs to. Beside a word for the user, as in "domain user", it only qualifies that.
	realmHint = wholeWords(`domain`, `domen[ayu]`, `company`, `tenant`, `firma`, `spolecnost`, `organi[sz]a(ce|tion)`, `databa[sz]e`,
		`server`, `jazyk`, `pracoviste`, `workspace`)
	registration = wholeWords(`regist\w*`, `zaregistr\w*`, `sign ?up`, `new ?password`, `nove ?heslo`, `confirm\w*`, `potvrzeni`,
		`repeat`, `znovu`)
)

func isField(e *browser.Element) bool {
	others := []string{"submit", "button", "image", "reset", "checkbox", "radio", "file", "range", "color", "hidden"}
	return e.Tag == "input" && !slices.Contains(others, e.Type())
}

func isPassword(e *browser.Element) bool { return isField(e) && e.Masked }

func isText(e *browser.Element) bool { return isField(e) && !e.Masked }

func isCheckbox(e *browser.Element) bool { return e.Tag == "input" && e.Type() == "checkbox" }

func isSearch(e *browser.Element) bool {
	return e.Type() == "search" || searchHint.MatchString(hints(e))
}

func isButton(e *browser.Element) bool {
	return e.Tag == "button" || e.Tag == "input" && slices.Contains([]string{"submit", "button", "image"}, e.Type())
}

func isPressable(e *browser.Element) bool {
	return isButton(e) || e.Clickable && !slices.Contains([]string{"input", "select", "textarea"}, e.Tag)
}

// isLink reports an element that leads to an address, and not to a script.
func isLink(e *browser.Element) bool {
	target := strings.TrimSpace(e.Attribute("href"))
	inPlace := target == "" || strings.HasPrefix(target, "javascript:") || target[0] == '#' && !strings.Contains(target, "/")
	return e.Tag == "a" && !inPlace && !e.Has("onclick")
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
	d.Page = page
	if d.Password == nil {
		d.Password = best(page.Where(isPassword), d.passwordScore)
	}
	if d.User == nil {
		d.User = best(page.Where(isText), d.userScore)
	}
	if d.Submit == nil && d.anchor() != nil {
		d.Submit = best(page.Where(isPressable), d.submitScore)
	}
	// Without a password, a lone field is a login only if something says so.
	if d.Password == nil && given.User == nil && d.User != nil {
		about := hints(d.User)
		if d.Submit == nil || !userHint.MatchString(about) && !accountHint.MatchString(about) && !nextHint.MatchString(hints(d.Submit)) {
			return Dialog{Page: page}
		}
	}
	return d
}

func (d Dialog) anchor() *browser.Element { return cmp.Or(d.Password, d.User) }

// Complete reports a dialog with both fields.
func (d Dialog) Complete() bool { return d.User != nil && d.Password != nil }

// FirstStep reports a dialog that asks only for the user.
func (d Dialog) FirstStep() bool { return d.User != nil && d.Password == nil }

func (d Dialog) order(e *browser.Element) int { return slices.Index(d.Page.Elements, e) }

func (d Dialog) passwordScore(e *browser.Element) int {
	siblings := d.Page.Where(func(other *browser.Element) bool { return other.Form == e.Form && other.Kinship(e.Place) > 0 })
	passwords, about := 0, ""
	for _, sibling := range siblings {
		passwords += points(isPassword(sibling) && sibling.Transparent == e.Transparent, 1)
		if isButton(sibling) {
			about += " | " + hints(sibling)
		}
	}
	submits := loginHint.MatchString(about) || confirmHint.MatchString(about)
	return 200 + points(passwords == 1, 30) + points(e.Attribute("autocomplete") == "current-password", 30) + points(submits, 20) -
		points(registration.MatchString(hints(e)), 40) - points(e.Form != 0 && registration.MatchString(about) && !submits, 40) -
		points(oneTimeCode.MatchString(hints(e)), 40) - points(e.Transparent, 70)
}

func (d Dialog) userScore(e *browser.Element) int {
	about := hints(e)
	if e.Type() == "search" || e.Has("disabled") || captcha.MatchString(about) || oneTimeCode.MatchString(about) {
		return 0
	}
	named := userHint.MatchString(about)
	foreign := !named && (searchHint.MatchString(about) || realmHint.MatchString(about))
	score := points(strings.Contains(e.Attribute("autocomplete"), "username"), 100) + points(named, 60) +
		points(accountHint.MatchString(about), 40) + points(nameHint.MatchString(about) || e.Type() == "email", 20) -
		points(foreign, 100) - points(!named && passwordHint.MatchString(about+" | "+phrase(e.Value)), 60)
	fixed := e.Has("readonly") && e.Value != ""
	switch {
	case fixed:
		return 0
	case d.Password == nil:
		return score
	case e.Kinship(d.Password.Place) == 0, e.Form != d.Password.Form && e.Form != 0 && d.Password.Form != 0 && !named:
		return 0
	case foreign && (e.Form != d.Password.Form || searchHint.MatchString(phrase(e.Attribute("name")+" "+e.Attribute("placeholder")))):
		return 0
	}
	fields := d.Page.Where(isField)
	distance := slices.Index(fields, d.Password) - slices.Index(fields, e)
	remoteness := d.Password.Kinship(d.Password.Place) - e.Kinship(d.Password.Place)
	// The words only rank the candidates: the one text field beside a password is the user, whatever it is called.
	return max(1, score+200+points(e.Form == d.Password.Form, 60)-10*min(remoteness, 8)+points(distance > 0, 20)+points(distance == 1, 15)-
		points(e.Value != "", 30)-points(e.Transparent != d.Password.Transparent, 150))
}

// blockDepth is the depth of the smallest block that holds the given controls and the anchor.
func (d Dialog) blockDepth(controls ...*browser.Element) int {
	anchor := d.anchor()
	depth := anchor.Kinship(anchor.Place)
	for _, control := range controls {
		if control != nil {
			depth = min(depth, anchor.Kinship(control.Place))
		}
	}
	return depth
}

// within reports whether an element belongs to the dialog. A form may span the page, so the dialog is only
// the block around its controls, less any field at the edge that has a button of its own.
func (d Dialog) within(e *browser.Element) bool {
	anchor := d.anchor()
	if e.Form != anchor.Form || e.Kinship(anchor.Place) < d.blockDepth(d.User, d.Submit) {
		return false
	}
	first, last := d.order(cmp.Or(d.User, anchor)), max(d.order(anchor), d.order(d.Submit))
	switch at := d.order(e); {
	case at < first:
		return !slices.ContainsFunc(d.Page.Elements[at:first], isButton) && e.Kinship(anchor.Place) >= d.blockDepth(d.User)
	case at > last:
		return !slices.ContainsFunc(d.Page.Elements[at:], func(b *browser.Element) bool { return isButton(b) && b.Form == e.Form }) &&
			e.Kinship(anchor.Place) >= d.blockDepth(d.User)
	}
	return true
}

// OtherFields lists the dialog's empty fields besides the user and the password, and boxes that must be ticked.
func (d Dialog) OtherFields() []*browser.Element {
	if d.anchor() == nil {
		return nil
	}
	return d.Page.Where(func(e *browser.Element) bool {
		empty := isField(e) && e.Value == "" && (!e.Transparent || d.anchor().Transparent) ||
			isCheckbox(e) && e.Has("required") && !e.Checked
		own := e == d.User || e == d.Password || e.Is(d.StandIn) || slices.Contains(d.decoys, e)
		// The browser sends no form while any of its required fields is empty.
		demanded := e.Has("required") && e.Form != 0 && e.Form == d.anchor().Form && d.Submit != nil && submitsForm(d.Submit)
		return empty && !own && (demanded || d.within(e)) && !e.Has("readonly") && !e.Has("disabled")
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
