package layout

import (
	"slices"
	"strings"
	"unicode"

	"github.com/idmcheck/idmcheck/internal/sheet"
)

// isComputeRule reports the line that SQL*Plus draws above a COMPUTE: stars under the group, and dashes under what it sums.
// The row after it is a total, whatever its label.
func isComputeRule(row sheet.Row) bool {
	holds := func(sign string) bool {
		return slices.ContainsFunc(row.Cells, func(c sheet.Cell) bool { return strings.Contains(c.Text, sign) })
	}
	return every(row.Cells, func(c sheet.Cell) bool { return strings.Trim(c.Text, "*- ") == "" }) && holds("**") && holds("--")
}

// pageTitle returns the letters of a row that may be a page's title, which stay the same while its number and time change.
func (b *body) pageTitle(row sheet.Row) string {
	worded := slices.ContainsFunc(row.Cells, func(c sheet.Cell) bool { return strings.Contains(c.Text, " ") })
	coded := slices.ContainsFunc(row.Cells, func(c sheet.Cell) bool {
		return b.isCodeColumn(c.Column) && (isCode(c.Text) || b.fieldAt[c.Column] == b.lead() && isNumber(c.Text))
	})
	if !worded || coded {
		return ""
	}
	return strings.Join(strings.FieldsFunc(row.String(), func(r rune) bool { return !unicode.IsLetter(r) }), "")
}

func (b *body) repeatsTitle(row sheet.Row) bool {
	return b.titles != nil && slices.Contains(b.titles, b.pageTitle(row))
}

func hasOnlyFigures(cells []sheet.Cell) bool {
	return every(cells, func(c sheet.Cell) bool { return strings.Trim(c.Text, "0123456789 ,.") == "" })
}
