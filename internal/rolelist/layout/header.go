package layout

import (
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/sheet"
)

// oneRowHeader takes a row as a header. A merged cell heads each of its columns.
func (known headings) oneRowHeader(row sheet.Row) (columns []column) {
	for i, cell := range row.Cells {
		last := cell.Column + cell.Span
		if i+1 < len(row.Cells) {
			last = min(last, row.Cells[i+1].Column-1)
		}
		for place := cell.Column; place <= last; place++ {
			columns = append(columns, column{heading: known.of(cell.Text), place: place, title: cell.Text, merged: place > cell.Column})
		}
	}
	return columns
}

// twoRowHeader joins "Typová role" with the "Kód" and "Název" under it. It counts the headings that needed both rows.
func (known headings) twoRowHeader(upper, lower sheet.Row) (columns []column, joined int) {
	tops := known.oneRowHeader(upper)
	var top column
	for place := range max(tops[len(tops)-1].place, lower.Cells[len(lower.Cells)-1].Column) + 1 {
		if len(tops) > 0 && tops[0].place == place {
			top, tops = tops[0], tops[1:]
		}
		cell := lower.Cell(place).Text
		if cell == "" || cell == top.title {
			if top.title != "" && top.place == place {
				columns = append(columns, top)
			} else {
				top = column{}
			}
			continue
		}
		own, both := known.of(cell), known.of(top.title+" "+cell)
		c := column{heading: own, place: place, title: cell, above: top.subject}
		continues := own.subject == anyRole && top.place == place || own.subject == Workplace && top.subject == Parent
		details := own.onlyAspect() && own.aspect != attribute && own.aspect != bare
		counts := isNumber(cell) && (top.merged || len(tops) > 0 && tops[0].merged)
		if both.subject != noField && (details || counts || continues && !both.further) {
			c.heading, c.title = both, top.title+" "+cell
			joined++
		}
		columns = append(columns, c)
	}
	return columns, joined
}

// withContinuations adds the columns without a heading that go on with roles of the level of their neighbour's,
// as they do where a merged heading was saved as CSV.
func withContinuations(header []column, rows []sheet.Row) (longer []column) {
	for i, c := range header {
		longer = append(longer, c)
		if !c.subject.isRole() || levelOf(c.values) != c.subject {
			continue
		}
		for next := c; i+1 == len(header) || next.place+1 < header[i+1].place; longer = append(longer, next) {
			next.place, next.merged, next.values = next.place+1, true, nil
			for _, row := range rows {
				if cell := row.Cell(next.place).Text; cell != "" {
					next.values = append(next.values, cell)
				}
			}
			if levelOf(next.values) != c.subject {
				break
			}
		}
	}
	return longer
}

// sample gives each column its first values.
func (known headings) sample(columns []column, rows []sheet.Row) {
	for i := range columns {
		c := &columns[i]
		for _, row := range rows {
			cell := row.Cell(c.place)
			lone := len(row.Cells) == 1 && len(columns) > 1 && !isCode(cell.Text) // a note, most likely
			if cell.Text == "" || cell.Text == c.title || lone || cell.Text[0] == '(' || isPlaceholder(cell.Text) ||
				!faultOf(cell).IsZero() {
				continue
			}
			echo := c.subject != noField && !hasCodeWord(cell.Text) && strings.Contains(cell.Text, " ") &&
				known.of(cell.Text).subject == c.subject
			if !echo { // as the header in another language is
				c.values = append(c.values, cell.Text)
			}
		}
	}
}

// isTitle reports a lone phrase above a wider table.
func isTitle(header []column, below []sheet.Row) bool {
	lone := every(header[1:], func(c column) bool { return c.merged })
	wider := filter(below, func(row sheet.Row) bool { return len(row.Cells) > 1 })
	return lone && len(strings.Fields(header[0].title)) > 2 && 2*len(wider) > len(below)
}

// withCorner adds a first column that has no heading, as a matrix often does.
func withCorner(header []column, below []sheet.Row) []column {
	corner := header[0].place
	for _, row := range below[:min(len(below), 3)] {
		corner = min(corner, row.Cells[0].Column)
	}
	for place := header[0].place - 1; place >= corner && len(header) < widestHeader; place-- {
		header = slices.Insert(header, 0, column{heading: heading{aspect: bare, further: true}, place: place})
	}
	return header
}
