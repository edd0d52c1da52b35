package layout

import (
	"regexp"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/text"
)

// aspect is what a column says of its subject. The later ones are likelier to hold its code.
type aspect int

const (
	// attribute is a count, a date, an owner: anything but the thing itself.
	attribute aspect = iota
	described
	named
	bare
	numbered
	coded
)

// heading is what a cell means, if it is in a header.
type heading struct {
	// subject is what it speaks of, and second what else: the corner of a matrix names both sides.
	subject, second Field
	aspect          aspect
	// further is set if it has words that mean nothing to us.
	further bool
	// likeValue is set if it could as well be a role or a login: AR1, FIN_TR_UCETNI.
	likeValue bool
	// stem is the words without numbers and fillers, which repeated columns share.
	stem string
}

func (h heading) onlyAspect() bool { return h.subject == noField && !h.further }

func wholeWords(pattern string) *regexp.Regexp { return regexp.MustCompile(`\b(?:` + pattern + `)\b`) }

const workplaceWords = `pracovist\w*|(pracovni\w* ?)?usek\w*|workplaces?`

// The patterns see lower-case words without accents. Of two that match at one place the earlier wins, and a weak one yields to any other.
var subjects = []struct {
	field   Field
	pattern *regexp.Regexp
	aspect  aspect
	weak    bool
}{
	{field: Instance, aspect: bare, pattern: wholeWords(`role ?instances?|instanc\w*( (business |typov\w+ )?rol\w+| br)?`)},
	{field: TypeRole, aspect: bare, pattern: wholeWords(`typov\w* ?rol\w*|type ?roles?|rol\w typov\w+|tr`)},
	{field: ApplicationRole, aspect: bare,
		pattern: wholeWords(`(aplikacn\w*|aplik|apl|application|app) ?rol\w*|rol\w (aplikacni|v aplikaci)|ar`)},
	{field: BusinessRole, aspect: bare, pattern: wholeWords(`(buss?iness?\w*|b[iy]zn[iy]s\w*|podnikov\w+|obchodni\w*) ?rol\w*|br`)},
	{field: Parent, aspect: bare, pattern: wholeWords(`(nadr[ia]zen\w*|parent|rodic\w*)( (` + workplaceWords + `))?`)},
	{field: Workplace, aspect: bare, pattern: wholeWords(workplaceWords)},
	{field: Login, aspect: coded, pattern: wholeWords(`login\w*|(prihlasovaci|uzivatelsk\w) ?jmen\w|user ?name|userid|sam ?account ?name`)},
	{field: anyRole, aspect: bare, pattern: wholeWords(`rol[ei]|roles`)},
	{field: ApplicationRole, aspect: named, weak: true, pattern: wholeWords(`opravneni|prav[oa]|permissions?|privileges?`)},
	{field: Login, aspect: bare, weak: true, pattern: wholeWords(`(uzivatelsk\w |domenov\w )?uc(et|tu|ty)|uzivatel[eu]?|users?|account`)},
	{field: Application, aspect: bare, weak: true, pattern: wholeWords(`aplikac[ei]|application|app`)},
}

// The earlier wins: "Popis kódu" is a description.
var aspects = []struct {
	aspect  aspect
	pattern *regexp.Regexp
}{
	{attribute, wholeWords(`pocet|count|celkem|total|datum|date|plat[in]\w*|stav|status|typ|type|druh|uroven|poznamk\w|notes?|komentar|` +
		`vlastnik\w*|owner|garant\w*|schval\w+|spravce|vedouci\w*|manager\w*|e ?mail|telefon|` +
		`star[aey]|puvodni|old|zrusen\w+|vylouc\w+|konflikt\w*`)},
	{described, wholeWords(`popis\w*|descr?|descriptions?`)},
	{named, wholeWords(`naz(ev|vy)|jmeno|prijmeni|names?`)},
	{coded, wholeWords(`kod[uy]?|codes?|cd|zkratka|oznaceni|identifikator`)},
	{numbered, wholeWords(`id|cislo`)},
}

var (
	fillers   = wholeWords(`\d+|i{1,3}|c|v|a|of|seznam|list|dalsi|(prirazen|pridelen|obsazen)\w|assigned|vzp|idm|oim|adb|ad`)
	wordParts = regexp.MustCompile(`\p{Lu}+\p{Ll}*|\p{Ll}+|\d+`)
	// "Typ role" is the kind of a role, so only the full stop makes it a type role.
	abbreviations = strings.NewReplacer("\n", " ", "Typ.", "Typová ", "typ.", "typová ")
	brackets      = regexp.MustCompile(`\(.*?(\)|$)`)
)

const longestHeading = 100

func foldedWords(cell string) string {
	words := wordParts.FindAllString(cell, -1)
	for i, word := range words {
		words[i] = text.Fold(word)
	}
	return strings.Join(words, " ")
}

func parseHeading(cell string) heading {
	if len(cell) > longestHeading {
		return heading{further: true}
	}
	cell = abbreviations.Replace(cell)
	h := parseWords(foldedWords(brackets.ReplaceAllString(cell, " ")))
	// Brackets mostly hold advice, as in "Typová role (vyplní dodavatel)". They count where they say more: "Typová role (název)".
	whole := parseWords(foldedWords(cell))
	if h.subject == noField && !whole.further || h.subject == anyRole && whole.subject.isRole() ||
		whole.subject == h.subject && !whole.further && whole.aspect != attribute {
		h = whole
	}
	oneWord, digits := !strings.Contains(cell, " "), strings.ContainsAny(cell, "0123456789")
	if h.further && (oneWord && digits || slices.ContainsFunc(wordsOf(cell), isNumberedCode)) {
		return heading{further: true, likeValue: true}
	}
	h.likeValue = oneWord && (digits || h.further)
	return h
}

func parseWords(words string) heading {
	h := heading{stem: strings.Join(strings.Fields(fillers.ReplaceAllString(words, "")), " ")}
	h.subject, h.aspect, words = takeSubject(words)
	if h.subject != noField {
		h.second, _, words = takeSubject(words)
	}
	if h.subject == anyRole && h.second.isRole() {
		h.subject, h.second = h.second, noField
	}
	found := false
	for _, a := range aspects {
		if !a.pattern.MatchString(words) {
			continue
		}
		words = a.pattern.ReplaceAllString(words, "")
		if !found && (h.aspect != coded || a.aspect < named) { // "login name" is a login
			h.aspect, found = a.aspect, true
		}
	}
	h.further = strings.TrimSpace(fillers.ReplaceAllString(words, "")) != ""
	return h
}

// takeSubject removes the first subject, since a Czech phrase starts with its head: "Pracoviště uživatele".
func takeSubject(words string) (field Field, implied aspect, rest string) {
	var first []int
	implied = bare
	for _, s := range subjects {
		if s.weak && first != nil {
			break
		}
		if at := s.pattern.FindStringIndex(words); at != nil && (first == nil || at[0] < first[0]) {
			field, implied, first = s.field, s.aspect, at
		}
	}
	if first == nil {
		return noField, bare, words
	}
	return field, implied, words[:first[0]] + words[first[1]:]
}

// headings remembers what cells mean, since each is asked for many times.
type headings map[string]heading

func (known headings) of(cell string) heading {
	const remembered = 20_000
	h, seen := known[cell]
	if !seen {
		h = parseHeading(cell)
	}
	if !seen && len(known) < remembered {
		known[cell] = h
	}
	return h
}
