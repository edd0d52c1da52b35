package login

import (
	"regexp"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/browser"
	"github.com/idmcheck/idmcheck/internal/text"
)

var (
	wordPattern = regexp.MustCompile(`[\pL\pN]+`)
	humps       = regexp.MustCompile(`(\p{Ll})(\p{Lu})|(\p{Lu})(\p{Lu}\p{Ll}{2})`)
)

// words splits a text, and folds each word: lower case, without accents.
func words(s string) []string {
	found := wordPattern.FindAllString(s, -1)
	for i, word := range found {
		found[i] = text.Fold(word)
	}
	return found
}

// phrase is a text's folded words with single spaces. A name such as txtUserName is three words.
func phrase(s string) string { return strings.Join(words(humps.ReplaceAllString(s, "$1$3 $2$4")), " ") }

// wholeWords matches any of the alternatives in a phrase, but never a part of a word. A stem ends in \w*.
func wholeWords(alternatives ...string) *regexp.Regexp {
	return regexp.MustCompile(`\b(` + strings.Join(alternatives, "|") + `)\d*\b`)
}

// hints gathers everything that says what an element is for, as phrases that no match can span.
func hints(e *browser.Element) string {
	pieces := []string{phrase(e.Label)}
	for _, name := range []string{"name", "id", "autocomplete", "placeholder", "aria-label", "title", "alt", "formcontrolname"} {
		pieces = append(pieces, phrase(e.Attribute(name)))
	}
	if !isField(e) {
		pieces = append(pieces, phrase(e.Attribute("value")))
	}
	return strings.Join(pieces, " | ")
}

var genericWords = strings.Fields(`login log logon on in sign signin signon prihlaseni prihlasit prihlaste prihlasovaci se do k ke na pro
	a to the of for and please prosim page stranka dialog okno window form formular user uzivatel uzivatele username password heslo hesla
	enter zadejte zadani jmeno authentication autentizace overeni required welcome vitejte home index default untitled document dokument
	app application aplikace system systemu portal web react vite vue angular vzp cr oracle forms fusion middleware services runtime
	java connect pripojeni verze version ver build sestaveni release test testovaci prod produkce prostredi klient client`)

// Distinctive reports whether a title has a word that would not fit every other application too.
func Distinctive(title string) bool {
	return slices.ContainsFunc(words(version.ReplaceAllString(title, "")), func(word string) bool {
		return len(word) > 1 && strings.Trim(word, "0123456789") != "" && !slices.Contains(genericWords, word)
	})
}
