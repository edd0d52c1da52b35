package login

import (
	"regexp"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/browser"
	"github.com/idmcheck/idmcheck/internal/text"
)

var (
	captcha       = regexp.MustCompile(`captcha|opiste|zobrazku|fromtheimage|inthepicture|notarobot|nejsemrobot|kontrolnikod|kolikje`)
	captchaWidget = regexp.MustCompile(`(?i)captcha|turnstile`)
	// The abbreviations count only as words, since a random name may hold any three letters.
	oneTimeCode = regexp.MustCompile(`onetime|\b(txt|input|user|login|sms|zadejte)?(kod)?([th]?otp|2fa|mfa)\b|(otp|2fa|mfa)(code|kod|token|pass|heslo)|smskod|smscode|kodzsms|kodzesms|jednorazov|overovacikod|verificationcode|authenticator|autentizacnikod|passcode|kodzaplikace|\btoken\b`)
	logoutHint  = regexp.MustCompile(`logout|logoff|signout|signoff|odhlas`)
)

// Obstacles lists what in the dialog only a person could answer.
func (d Dialog) Obstacles() (found []text.Text) {
	if d.anchor() == nil {
		return nil
	}
	characters := 0
	for _, e := range d.Page.Where(d.within) {
		source := e.Attribute("class") + " " + e.Attribute("src") + " " + e.Attribute("title")
		invisible := e.Attribute("data-size") == "invisible" || strings.Contains(source, "size=invisible") || isButton(e)
		switch {
		case isField(e) && captcha.MatchString(hints(e)), !isField(e) && e.Tag != "a" && !invisible && captchaWidget.MatchString(source):
			found = append(found, text.T("The dialog has a captcha.", "Dialog obsahuje captchu."))
		case isField(e) && e != d.User && e != d.Password && oneTimeCode.MatchString(hints(e)):
			found = append(found, text.F("The dialog asks for a one-time code in %s.", "Dialog žádá jednorázový kód v poli %s.", Describe(e)))
		case isPassword(e) && e.Attribute("maxlength") == "1":
			characters++
		}
	}
	if characters > 1 {
		found = append(found, text.T("The dialog asks for selected characters of the password.", "Dialog žádá vybrané znaky hesla."))
	}
	return text.Distinct(found)
}

// Unexplained lists further fields that could be a challenge as well as a harmless extra.
func (d Dialog) Unexplained() []*browser.Element {
	if d.anchor() == nil {
		return nil
	}
	return slices.DeleteFunc(d.OtherFields(), func(e *browser.Element) bool {
		return slices.Contains(d.Extras, e) || !e.Masked && notUserHint.MatchString(hints(e))
	})
}

// AsksForCode reports a page that wants a one-time code, as after a first factor.
func AsksForCode(page *browser.Page) bool {
	return LogoutControl(page) == nil && slices.ContainsFunc(page.Where(isField), func(e *browser.Element) bool { return oneTimeCode.MatchString(hints(e)) })
}

// AsksForNewPassword reports a page that is a password change.
func AsksForNewPassword(page *browser.Page) bool {
	passwords := page.Where(isPassword)
	return len(passwords) > 1 || len(passwords) == 1 && registration.MatchString(hints(passwords[0]))
}

// LogoutControl finds the link or button that logs out.
func LogoutControl(page *browser.Page) *browser.Element {
	return best(page.Where(isPressable), func(e *browser.Element) int {
		return points((e.Tag == "a" || isButton(e)) && logoutHint.MatchString(hints(e)+" "+text.Fold(e.Attribute("href"))), 1)
	})
}

var genericWords = strings.Fields(`login log logon on in sign signin signon prihlaseni prihlasit prihlaste prihlasovaci se do k ke na pro a to the of for and
	please prosim page stranka dialog okno window form formular user uzivatel uzivatele username password heslo hesla enter zadejte zadani jmeno
	authentication autentizace overeni required welcome vitejte home index default untitled document dokument app application aplikace
	system systemu portal web react vite vue angular vzp cr oracle forms fusion middleware services runtime java connect pripojeni`)

// Distinctive reports whether a title has a word that would not fit every other application too.
func Distinctive(title string) bool {
	return slices.ContainsFunc(words(title), func(word string) bool {
		return len(word) > 1 && strings.Trim(word, "0123456789") != "" && !slices.Contains(genericWords, word)
	})
}

var wordPattern = regexp.MustCompile(`[\pL\pN]+`)

func words(s string) []string {
	found := wordPattern.FindAllString(s, -1)
	for i, word := range found {
		found[i] = text.Fold(word)
	}
	return found
}
