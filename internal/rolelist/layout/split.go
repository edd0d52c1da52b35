package layout

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// partsOf splits a cell at commas, semicolons, bars and line ends, except within brackets.
func partsOf(cell string) (parts []string) {
	depth, start := 0, 0
	for i, r := range cell + "\n" {
		switch {
		case r == '(':
			depth++
		case r == ')':
			depth = max(0, depth-1)
		case r == '\n', depth == 0 && strings.ContainsRune(",;|", r):
			part := strings.TrimSpace(cell[start:i])
			if part != "" {
				parts = append(parts, bullet.ReplaceAllString(part, ""))
			}
			depth, start = 0, i+1
		}
	}
	return parts
}

var (
	bullet      = regexp.MustCompile(`^([-–*]|\d{1,2}[.)]) |^• ?`)
	conjunction = regexp.MustCompile(` (?:a|and|&) | ?[+/] ?| `)
	span        = regexp.MustCompile(`\d ?(\.\.+|…|[-–]| až | to ) ?(\pL[\pL_]*)?\d+$`)
	codeFirst   = regexp.MustCompile(`^(\S+?)(?: ?\(.*\)|(?: [-–—]|:) .+)$`)
	codeLast    = regexp.MustCompile(`^[^()]+(?:\((\S+)\)| [-–—] (\S+))$`)
	roleCode    = regexp.MustCompile(`^[\pL\d_](?:[\pL\d_.$#@:/\\&+-]*[\pL\d_$#])?$`)
	roleName    = regexp.MustCompile(`^\pL[\pL\d_ .()/&+–-]{0,79}$`)
	loginName   = regexp.MustCompile(`^[\pL\d_][\pL\d_.$#@\\'-]*$`)
	// mangled is what a spreadsheet makes of a code that it takes for a date or a number.
	mangled = regexp.MustCompile(`^(\d+[.,]\d+(E\+?\d+)?|\dE\+\d+|\d{1,4}[./-]\d{1,2}[./-]\d{1,4}|\d{1,2}\.[IVX]+)$`)
	unknown = regexp.MustCompile(`(?i)^(tbd|todo|x{2,}|doplnit|atd|apod|všechn[ya]|vše)$`)
)

// style is what most of a column's values look like, and so what the others are expected to.
type style int

const (
	worded style = iota
	// terse is numbers or capitals, and lettered is codes such as FIN_TR34.
	terse
	lettered
)

func styleOf(c column, field Field) style {
	switch {
	case mostly(c.values, hasCodeWord):
		return lettered
	case c.grade(field) == codes:
		return terse
	}
	return worded
}

// isOdd reports a value that is read, though it looks more like a name.
func (f Field) isOdd(value string, among style) bool {
	return !f.isWorkplace() && (strings.Contains(value, " ") || isProperName(value) && (f == Login || among == lettered))
}

// reading is what a cell of codes holds.
type reading struct {
	values []string
	// rejected holds the parts that cannot be the field, and trimmed is set if words beside a code were left out.
	rejected     []string
	trimmed, odd bool
}

// read splits a cell into values. Words with spaces pass as a role only in a column that holds no codes.
func (f Field) read(cell string, among style) (r reading) {
	if isPlainWord(cell) && f.accepts(cell, among) {
		return reading{values: []string{cell}, odd: f.isOdd(cell, among)}
	}
	isOwnCode := isCode
	if f.isWorkplace() {
		isOwnCode = isNumber
		cell = WorkplaceCode(cell)
	} else if mangled.MatchString(cell) {
		return reading{rejected: []string{cell}}
	}
	parts := partsOf(cell)
	besideCodes := len(parts) > 1 && slices.ContainsFunc(parts, isCode)
	for _, part := range parts {
		joined := conjunction.Split(part, -1)
		code := codeBesideName(part, f.isWorkplace())
		switch {
		case isSpan(part):
			r.rejected = append(r.rejected, part)
		case len(joined) > 1 && every(joined, isOwnCode):
			r.values = append(r.values, joined...)
		case code != "":
			r.values, r.trimmed = append(r.values, code), true
		case r.trimmed && !isOwnCode(part) && !isCapitals(part) && !hasCodeWord(part): // the name goes on after a comma
		case f.accepts(part, among) && (!besideCodes || f == Login || isCode(part) || isIdentifier(part) && !isNumber(part)):
			r.values = append(r.values, part)
		default:
			r.rejected = append(r.rejected, part)
		}
	}
	if f == Login && len(parts) > 1 && every(parts, isProperName) { // "Král, Petr"
		return reading{rejected: []string{cell}}
	}
	if f.isWorkplace() { // the rules of §2.4.2 judge these
		r.values, r.rejected = append(r.values, r.rejected...), nil
		for i, value := range r.values {
			r.values[i] = WorkplaceCode(value)
		}
	}
	if parts == nil {
		r.rejected = []string{cell}
	}
	r.odd = slices.ContainsFunc(r.values, func(value string) bool { return f.isOdd(value, among) })
	return r
}

// isSpan reports "AR1-AR5" and "AR1 až 5", which leave the roles between them to be guessed. FIN-2024-01 is a code.
func isSpan(part string) bool {
	found := span.FindStringSubmatch(part)
	return found != nil && (found[1] != "-" && found[2] == "" || found[2] != "" && strings.Count(part, found[2]) > 1)
}

func isProperName(s string) bool {
	first, _ := utf8.DecodeRuneInString(s)
	return unicode.IsUpper(first) && !isCode(s) && s != strings.ToUpper(s)
}

// codeBesideName finds the code in "FIN_AR1 (Příjem)", "FIN_AR1 – Příjem", "Příjem (FIN_AR1)", "FIN_AR1 Příjem" or "7200 Brno".
func codeBesideName(part string, workplace bool) string {
	isOwnCode := func(s string) bool { return !workplace && isCode(s) || workplace && isNumber(s) }
	words := wordsOf(part)
	if len(words) < 2 || len(filter(words, func(word string) bool { return isCode(word) || isOwnCode(word) })) > 1 {
		return ""
	}
	if found := codeFirst.FindStringSubmatch(part); found != nil && (isOwnCode(found[1]) || !workplace && isCapitals(found[1])) {
		return found[1]
	}
	if found := codeLast.FindStringSubmatch(part); found != nil && isOwnCode(found[1]+found[2]) {
		return found[1] + found[2]
	}
	if isOwnCode(words[0]) && (workplace || strings.HasPrefix(part, words[0]+" ") && isProperName(words[1])) {
		return words[0]
	}
	return ""
}

func (f Field) accepts(value string, among style) bool {
	switch {
	case f.isWorkplace():
		return true
	case isWrittenMark(value), unknown.MatchString(value), mangled.MatchString(value), isPlaceholder(value):
		return false
	case f == Login:
		return loginName.MatchString(value)
	case among == lettered && isNumber(value): // a count, or the 0 of a formula that refers to an empty cell
		return false
	case among != worded:
		return roleCode.MatchString(value)
	}
	return roleCode.MatchString(value) || roleName.MatchString(value)
}
