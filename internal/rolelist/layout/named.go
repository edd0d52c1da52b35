package layout

import (
	"cmp"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/sheet"
	"github.com/idmcheck/idmcheck/internal/text"
)

// findNamed returns the columns that the user means, or nil if the header lacks any of them.
func findNamed(header []column, names string) (found []column) {
	byTitle := func(name string) []column {
		return filter(header, func(c column) bool {
			return !c.merged && text.Fold(name) != "" && text.Fold(c.title) == text.Fold(name)
		})
	}
	if whole := byTitle(names); whole != nil || names == "" {
		return whole
	}
	for name := range strings.SplitSeq(names, ",") {
		columns := byTitle(name)
		from, to, _ := strings.Cut(strings.ToUpper(strings.TrimSpace(name)), ":")
		first, validFirst := sheet.ColumnNumber(from)
		last, validLast := sheet.ColumnNumber(cmp.Or(to, from))
		if columns == nil && validFirst && validLast {
			columns = filter(header, func(c column) bool { return c.place >= first && c.place <= last })
		}
		if columns == nil {
			return nil
		}
		found = append(found, columns...)
	}
	return found
}

// nameMatrix takes named columns that hold marks for a matrix.
func (p *plan) nameMatrix() {
	for _, field := range p.codes {
		columns := p.columns[field]
		marks := every(columns, func(c column) bool { return c.values == nil || c.holdsMarks() })
		if marks && slices.ContainsFunc(columns, column.holdsMarks) && (len(columns) > 1 || !field.isWorkplace()) {
			p.matrix, p.columns[field] = matrix{across: field, columns: columns}, nil
			return
		}
	}
}

// headsNothing reports that the columns were named by their letters, and that the first row already holds values.
func (p *plan) headsNothing() bool {
	lead := p.columns[p.lead()]
	return p.matrix.columns == nil && lead != nil && (isNumber(lead[0].title) || isCode(lead[0].title) && lead[0].looksLikeItsValues())
}

func (c column) looksLikeItsValues() bool {
	prefix, _, _ := strings.Cut(c.title, "_")
	return strings.ContainsAny(c.title, "0123456789") || mostly(c.values, func(v string) bool { return strings.HasPrefix(v, prefix+"_") })
}
