package login

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/idmcheck/idmcheck/internal/browser"
	"github.com/idmcheck/idmcheck/internal/text"
)

var (
	captcha = wholeWords(`\w*captcha\w*`, `opiste`, `z obrazku`, `from the image`, `in the picture`, `not a robot`, `nej(sem|ste) robot`,
		`kontrolni ?kod`, `kolik je`)
	captchaWidget = regexp.MustCompile(`(?i)captcha|turnstile`)
	oneTimeCode   = wholeWords(`one ?time\w*`, `[th]?otp(code|kod)?`, `2fa`, `mfa`, `sms ?(kod|code)`, `kod ze? sms`,
		`jednorazov\w* (\w+ )?(kod|heslo|pin)`,
		`(overovaci|autentizacni|autorizacni) ?kod`, `verification ?code`, `authenticator`, `passcode`, `kod z aplikace`, `token`)
)

// Obstacles lists what in or beside the dialog only a person could answer.
func (d Dialog) Obstacles() (found []text.Text) {
	if d.anchor() == nil {
		return nil
	}
	characters := 0
	for _, e := range d.Page.Elements {
		switch {
		case isCaptcha(e) && d.beside(e):
			found = append(found, text.T("The dialog has a captcha.", "Dialog obsahuje captchu."))
		case isField(e) && e != d.User && e != d.Password && oneTimeCode.MatchString(hints(e)) && d.beside(e):
			found = append(found,
				text.F("The dialog asks for a one-time code in %s.", "Dialog žádá jednorázový kód v poli %s.", Describe(e)))
		case isPassword(e) && e.Attribute("maxlength") == "1" && d.beside(e):
			characters++
		}
	}
	if characters > 1 {
		found = append(found, text.T("The dialog asks for selected characters of the password.", "Dialog žádá vybrané znaky hesla."))
	}
	if d.mouseOnly {
		found = append(found, text.T("The dialog wants a password or code entered with the mouse; typing does not fill it in.",
			"Dialog žádá zadání hesla nebo kódu myší; z klávesnice ho vyplnit nelze."))
	}
	return text.Distinct(found)
}

func isCaptcha(e *browser.Element) bool {
	if isField(e) || isCheckbox(e) {
		return !e.Transparent && captcha.MatchString(hints(e))
	}
	source := strings.Join([]string{e.Attribute("class"), e.Attribute("id"), e.Attribute("src"), e.Attribute("title"),
		e.Attribute("alt")}, " ")
	invisible := e.Attribute("data-size") == "invisible" || strings.Contains(source, "size=invisible") || isButton(e)
	return e.Tag != "a" && !invisible && captchaWidget.MatchString(source)
}

// beside reports an element that is in the dialog, or outside it with no other form that it could serve.
func (d Dialog) beside(e *browser.Element) bool {
	anchor := d.anchor()
	shared := e.Kinship(anchor.Place)
	if d.within(e) {
		return true
	}
	return shared > 0 && (e.Form == 0 || e.Form == anchor.Form) && !slices.ContainsFunc(d.Page.Elements, func(rival *browser.Element) bool {
		entry := isField(rival) || rival.Tag == "textarea"
		return entry && rival != e && rival != d.User && !isCaptcha(rival) && rival.Kinship(e.Place) > shared
	})
}

// keypad returns the keys of a keyboard that is drawn in the page. Links are left out: they are an index or a pager.
func (d Dialog) keypad() []*browser.Element {
	const fewestKeys = 10
	keys := d.Page.Where(func(e *browser.Element) bool {
		return isPressable(e) && !isLink(e) && utf8.RuneCountInString(keyLabel(e)) == 1 && len(words(keyLabel(e))) == 1
	})
	if len(keys) < fewestKeys || !d.beside(keys[0]) {
		return nil
	}
	return keys
}

func keyLabel(e *browser.Element) string {
	if e.Tag == "input" {
		return e.Attribute("value")
	}
	return e.Label + e.Attribute("alt")
}

// Unexplained lists further fields that could be a challenge as well as a harmless extra.
func (d Dialog) Unexplained() []*browser.Element {
	return slices.DeleteFunc(d.OtherFields(), func(e *browser.Element) bool {
		return slices.Contains(d.Extras, e) || !e.Masked && (isSearch(e) || realmHint.MatchString(hints(e)))
	})
}
