package layout

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/idmcheck/idmcheck/internal/sheet"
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

// isPlainWord reports letters without accents, such as jan.novak or BR_UCETNI, which hold no list, span or name to be split off.
func isPlainWord(s string) bool {
	isLetter := func(r rune) bool { return r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z' }
	return s != "" && isLetter(rune(s[0])) && !strings.ContainsFunc(s, func(r rune) bool { return !isLetter(r) && r != '_' && r != '.' })
}

func isNumberedCode(s string) bool { return isCode(s) && strings.ContainsFunc(s, isDigit) }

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
