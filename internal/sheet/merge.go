package sheet

import "slices"

// block is merged cells. Columns count from zero.
type block struct{ left, right, top, bottom int }

// merger gives each row of a block the value of the block's first cell.
type merger struct {
	waiting []block // by their top rows
	open    []openBlock
}

type openBlock struct {
	bottom int
	cell   Cell
}

func (m *merger) apply(row *Row) {
	m.open = slices.DeleteFunc(m.open, func(b openBlock) bool { return b.bottom < row.Number })
	own := *row
	for _, b := range m.open {
		if own.Cell(b.cell.Column).Text == "" {
			row.Cells = append(row.Cells, b.cell)
		}
	}
	slices.SortFunc(row.Cells, func(a, b Cell) int { return a.Column - b.Column })
	for ; len(m.waiting) > 0 && m.waiting[0].top <= row.Number; m.waiting = m.waiting[1:] {
		b := m.waiting[0]
		at, filled := slices.BinarySearchFunc(row.Cells, b.left, func(c Cell, column int) int { return c.Column - column })
		if !filled || b.top != row.Number {
			continue
		}
		row.Cells[at].Span = max(0, b.right-b.left)
		if b.bottom > b.top && len(m.open) < maxColumns {
			m.open = append(m.open, openBlock{bottom: b.bottom, cell: row.Cells[at]})
		}
	}
}

// covers reports that a block goes on to a row, which is then no gap even if it is empty.
func (m *merger) covers(row int) bool {
	return slices.ContainsFunc(m.open, func(b openBlock) bool { return b.bottom >= row })
}

// emitter passes a workbook's filled rows on.
type emitter struct {
	merger
	visit func(Row) bool
	last  int
}

func (e *emitter) emit(row *Row) (more bool) {
	if len(row.Cells) == 0 {
		return true
	}
	row.AfterGap = row.Number > e.last+1 && !e.covers(row.Number-1)
	e.last = row.Number
	e.apply(row)
	return e.visit(*row)
}
