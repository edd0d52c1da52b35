package layout

import (
	"strings"

	"github.com/idmcheck/idmcheck/internal/sheet"
	"github.com/idmcheck/idmcheck/internal/text"
)

func (b *body) readCells(row sheet.Row) {
	if b.gap {
		b.above, b.gap = values{}, false
	}
	for _, cell := range row.Cells {
		if !b.isUsed(cell.Column) {
			b.passCell(row.Number, cell)
		} else if cell.Has(sheet.Hidden) {
			b.hidden.add(row.Number)
		}
	}
	b.record = Record{Row: row.Number}
	b.readTexts(row)
	whole, filled := true, b.hasMark(row)
	for _, field := range b.codes {
		b.row[field] = b.row[field][:0]
		sound := true
		for _, c := range b.columns[field] {
			var soundCell bool
			b.row[field], soundCell = b.appendValues(b.row[field], row.Number, field, row.Cell(c.place))
			sound = sound && soundCell
		}
		whole, filled = whole && (sound || len(b.row[field]) > 0), filled || len(b.row[field]) > 0
	}
	switch {
	case !whole: // the faulty cell is the one finding
		b.remember()
	case !filled:
		b.passEmptyRow(row)
	default:
		b.inNotes = false
		b.fillDown(row)
		b.remember()
		b.combine(row)
	}
}

func (b *body) readTexts(row sheet.Row) {
	for _, field := range b.texts {
		if b.columns[field] == nil {
			continue
		}
		cell := row.Cell(b.columns[field][0].place)
		switch {
		case cell.Has(sheet.Failed|sheet.Uncomputed) || errorValue.MatchString(cell.Text):
			findings := &b.account.Doubts
			if field == Application {
				findings = &b.account.Faults
			}
			findings.Add(row.Number, cell.Column, func() text.Text { return faultOf(cell) })
		case !isPlaceholder(cell.Text) && !ditto.MatchString(cell.Text):
			b.record.Values[field] = strings.ReplaceAll(cell.Text, "\n", " ")
		}
	}
}

// appendValues adds a cell's values, and reports what cannot be one.
func (b *body) appendValues(to []string, row int, field Field, cell sheet.Cell) (all []string, sound bool) {
	const unsound, remembered = sheet.Struck | sheet.Failed | sheet.Uncomputed | sheet.Cut | sheet.Date, 20_000
	if cell.Text == "" {
		return to, true
	}
	if !cell.Has(unsound) && !field.isWorkplace() && isSimpleCode(cell.Text) {
		return append(to, cell.Text), true
	}
	read, known := b.readings[field][cell.Text]
	if !known || cell.Has(unsound) {
		switch fault := faultOf(cell); {
		case !fault.IsZero():
			b.account.Faults.Add(row, cell.Column, func() text.Text { return fault })
			return to, false
		case cell.Has(sheet.Date):
			b.account.Faults.Add(row, cell.Column, func() text.Text {
				return text.T("the cell holds a date; format it as text, and type the value again",
					"buňka obsahuje datum; nastavte jí formát Text a hodnotu napište znovu")
			})
			return to, false
		case isPlaceholder(cell.Text):
			b.placeholders.add(row)
			return to, true
		case ditto.MatchString(cell.Text) && len(b.above[field]) > 0:
			b.filledDown[field].add(row)
			return append(to, b.above[field]...), true
		}
		read = field.read(cell.Text, b.styles[field])
		if len(b.readings[field]) < remembered {
			b.readings[field][cell.Text] = read
		}
	}
	if read.odd {
		b.odd[field].add(row)
	}
	if read.trimmed {
		b.trimmed.add(row)
	}
	for _, part := range read.rejected {
		b.account.Faults.Add(row, cell.Column, func() text.Text { return field.cannotBe(part) })
	}
	return append(to, read.values...), read.rejected == nil
}

// isSimpleCode is the usual value: a letter, then letters, digits and underscores, and not letters alone.
func isSimpleCode(cell string) bool {
	simple := false
	for i := range len(cell) {
		c := cell[i]
		letter := c >= 'a' && c <= 'z' || c >= 'A' && c <= 'Z'
		if !letter && (i == 0 || c != '_' && !isDigit(rune(c))) {
			return false
		}
		simple = simple || !letter
	}
	return simple
}

func (f Field) cannotBe(value string) text.Text {
	if f == Login {
		return text.F("%q cannot be a login", "%q nemůže být login", text.Clip(value, 60))
	}
	return text.F("%q cannot be a role's code", "%q nemůže být kód role", text.Clip(value, 60))
}
