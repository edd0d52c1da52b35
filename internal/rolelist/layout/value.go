package layout

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/idmcheck/idmcheck/internal/sheet"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
)

func isDigit(r rune) bool { return r >= '0' && r <= '9' }

func isNumber(s string) bool {
	return s != "" && !strings.ContainsFunc(s, func(r rune) bool { return !isDigit(r) })
}

// isIdentifier reports one word without accents.
func isIdentifier(s string) bool {
	return s != "" && !strings.ContainsFunc(s, func(r rune) bool { return r <= ' ' || r >= utf8.RuneSelf })
}

// isCode reports what no word of a language looks like: letters with a digit or an underscore.
func isCode(s string) bool {
	var letter, sign bool
	for _, r := range s {
		switch {
		case unicode.IsLetter(r):
			letter = true
		case isDigit(r) || r == '_':
			sign = true
		case !strings.ContainsRune(`.-$#@\:`, r):
			return false
		}
	}
	return letter && sign
}

func isCapitals(s string) bool {
	return len(s) > 1 && unicode.IsUpper(rune(s[0])) && isIdentifier(s) && s == strings.ToUpper(s)
}

func hasCodeWord(s string) bool { return slices.ContainsFunc(wordsOf(s), isCode) }

// wordsOf returns at least one word.
func wordsOf(s string) []string {
	words := strings.FieldsFunc(s, func(r rune) bool { return strings.ContainsRune(" \n,;|/+()", r) })
	if len(words) == 0 {
		return []string{s}
	}
	return words
}

var (
	placeholder = regexp.MustCompile(`(?i)^([-–—]+|[(<\[]?null[)>\]]?|n/a|\((blank|prázdné)\)|žádn[áéý]( role)?|bez rol[eí]|není)$`)
	ditto       = regexp.MustCompile(`(?i)^([-–] ?("|''|“|//|\|\||ll|ii) ?[-–]|["“”„〃]|dtto\.?|ditto|viz výše)$`)
	errorValue  = regexp.MustCompile(`^(#(N/A|NENÍ_K_DISPOZICI|[\p{Lu}_/0]+[!?]|#+)|(Err|Chyba): ?\d{3})$`)
	oracleError = regexp.MustCompile(`^((ORA|SP2|TNS)-\d{4,5}:|ERROR( at line \d+)?:)`)
)

func isPlaceholder(cell string) bool { return placeholder.MatchString(cell) }

// faultOf says why a cell has no value to rely on, whatever its column.
func faultOf(cell sheet.Cell) text.Text {
	shown := func() string { return text.Clip(cell.Text, 60) }
	switch {
	case cell.Has(sheet.Uncomputed), strings.HasPrefix(cell.Text, "="):
		return text.F("the formula %s has no stored value; open the workbook in Excel, and save it again",
			"vzorec %s nemá uloženou hodnotu; otevřete sešit v Excelu a znovu ho uložte", shown())
	case cell.Has(sheet.Failed), errorValue.MatchString(cell.Text):
		return text.F("%s is an error value of a formula", "%s je chybová hodnota vzorce", shown())
	case cell.Has(sheet.Struck):
		return text.F("%q is struck through, and was left out; delete it, or remove the strike if it holds",
			"%q je přeškrtnuto, a proto se vynechalo; smažte to, nebo přeškrtnutí zrušte", shown())
	case cell.Has(sheet.Cut):
		return text.F("%q does not keep to the spool's columns; spool it again with wider ones, or after SET MARKUP CSV ON",
			"%q se nevejde do sloupců výpisu; vytvořte ho znovu se širšími, nebo po SET MARKUP CSV ON", shown())
	case oracleError.MatchString(cell.Text):
		return text.F("%q is an error of the export, which is therefore not whole", "%q je chyba exportu, který proto není úplný", shown())
	}
	return text.Text{}
}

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

// reading is what a cell of codes holds.
type reading struct {
	values []string
	// rejected holds the parts that cannot be the field, and trimmed is set if words beside a code were left out.
	rejected []string
	trimmed  bool
}

// read splits a cell into values. Words with spaces pass as a role only in a column that holds no codes.
func (f Field) read(cell string, amongCodes bool) (r reading) {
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
		case f.accepts(part, amongCodes) && (!besideCodes || f == Login || isCode(part) || isIdentifier(part) && !isNumber(part)):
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

// codeBesideName finds the code in "FIN_AR1 (Příjem)", "FIN_AR1 – Příjem", "Příjem (FIN_AR1)" or "7200 Brno".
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
	if workplace && isNumber(words[0]) {
		return words[0]
	}
	return ""
}

func (f Field) accepts(value string, amongCodes bool) bool {
	switch {
	case f.isWorkplace():
		return true
	case isWrittenMark(value), unknown.MatchString(value), mangled.MatchString(value), isPlaceholder(value):
		return false
	case f == Login:
		return loginName.MatchString(value)
	case amongCodes:
		return roleCode.MatchString(value)
	}
	return roleCode.MatchString(value) || roleName.MatchString(value)
}

var asNumber = regexp.MustCompile(`^(\d{1,4})(?:[.,]00?)?$|^(\d)[ ,.](\d00)(?:[.,]00?)?$`)

// WorkplaceCode undoes what a spreadsheet does to a code that it takes for a number: 100, 7 200, 7200,00.
func WorkplaceCode(cell string) string {
	if len(cell) == 4 && cell[2:] == "00" && cell[:2] != "00" && isNumber(cell) {
		return cell // nearly every row, so it skips the pattern
	}
	parts := asNumber.FindStringSubmatch(cell)
	if parts == nil {
		return cell
	}
	number, _ := strconv.Atoi(parts[1] + parts[2] + parts[3]) // only digits
	for _, code := range []string{strconv.Itoa(number), fmt.Sprintf("%04d", number)} {
		if standard.TierOf(code) != standard.NoTier {
			return code
		}
	}
	return cell
}
