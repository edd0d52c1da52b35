package layout

import (
	"slices"

	"github.com/idmcheck/idmcheck/internal/sheet"
	"github.com/idmcheck/idmcheck/internal/text"
)

// fillDown gives a row what was written once for its group.
func (b *body) fillDown(row sheet.Row) {
	fill := func(field Field) bool {
		empty := len(b.row[field]) == 0 && b.columns[field] != nil && row.Cell(b.columns[field][0].place).Text == ""
		if !empty || len(b.above[field]) == 0 {
			return false
		}
		b.row[field] = append(b.row[field], b.above[field]...)
		b.filledDown[field].add(row.Number)
		return true
	}
	continued := b.Layout != Workplaces && !b.spelledOut && fill(b.lead())
	for _, field := range []Field{BusinessRole, Workplace} {
		if b.Layout != Assignments || len(b.row[Instance]) > 0 || len(b.columns[field]) != 1 {
			continue
		}
		// A group stands to the left of its members. A gap elsewhere is a forgotten value.
		leads := b.columns[Login] != nil && b.columns[field][0].place < b.columns[Login][0].place
		if continued || leads {
			continued = fill(field) || continued
		}
	}
	if continued {
		b.opener = nil
	}
	b.closeOpener()
	if b.columns[Application] != nil && b.record.Values[Application] == "" && len(b.above[Application]) > 0 {
		b.record.Values[Application] = b.above[Application][0]
		b.filledDown[Application].add(row.Number)
	}
}

func (b *body) remember() {
	for _, field := range b.codes {
		b.above[field] = append(b.above[field][:0], b.row[field]...)
	}
	b.rememberApplication()
}

func (b *body) rememberApplication() {
	if application := b.record.Values[Application]; application != "" {
		b.above[Application] = append(b.above[Application][:0], application)
	}
}

func (b *body) closeOpener() {
	if b.opener != nil {
		b.visit(b.opener)
		b.opener = nil
	}
}

// combine turns a row's values into records.
func (b *body) combine(row sheet.Row) {
	if b.columns[Workplace] != nil {
		b.record.WorkplaceColumn = b.columns[Workplace][0].place
	}
	if b.columns[Instance] != nil {
		b.record.InstanceColumn = b.columns[Instance][0].place
	}
	switch {
	case b.matrix.columns != nil:
		b.combineMatrix(row)
	case b.paired:
		b.combinePairs(row)
	case b.isAmbiguous(row):
	case b.Layout != Catalog && b.Layout != Workplaces && b.namesOnlyItsGroup():
		b.opener = new(b.record)
		for _, field := range b.codes {
			b.opener.Values[field] = slices.Concat(b.row[field], []string{""})[0]
		}
	default:
		b.emit(b.codes)
	}
}

func (b *body) namesOnlyItsGroup() bool {
	if b.Layout == Business {
		return len(b.row[BusinessRole]) == 1 && len(b.row[TypeRole]) == 0
	}
	return len(b.row[Instance]) == 0 && len(b.row[Login])+len(b.row[BusinessRole]) == 1
}

// isAmbiguous reports as many roles as workplaces in a row, which may mean each at its own, or all at all.
func (b *body) isAmbiguous(row sheet.Row) bool {
	count := len(b.row[Workplace])
	if count < 2 || count != len(b.row[BusinessRole]) {
		return false
	}
	b.account.Faults.Add(row.Number, b.record.WorkplaceColumn, func() text.Text {
		return text.T(
			"several roles stand beside as many workplaces, and it is not clear which go together; give each workplace its own row",
			"vedle několika rolí je stejný počet pracovišť a není zřejmé, co k čemu patří; dejte každému pracovišti vlastní řádek")
	})
	return true
}

// emit visits every combination of the fields' values. A field without any stays empty.
func (b *body) emit(fields []Field) {
	switch {
	case b.records > maxRecords:
	case len(fields) == 0:
		b.records++
		b.visit(&b.record)
	case len(b.row[fields[0]]) == 0:
		b.record.Values[fields[0]] = ""
		b.emit(fields[1:])
	default:
		for _, value := range b.row[fields[0]] {
			b.record.Values[fields[0]] = value
			b.emit(fields[1:])
		}
	}
}

func (b *body) combinePairs(row sheet.Row) {
	before := b.records
	valuesAt := func(field Field, pair int) []string { // its faults have been reported with the row
		cell := row.Cell(b.columns[field][pair].place)
		if cell.Text == "" || isPlaceholder(cell.Text) || !faultOf(cell).IsZero() {
			return nil
		}
		return field.read(cell.Text, b.styles[field]).values
	}
	for pair, workplace := range b.columns[Workplace] {
		b.row[BusinessRole], b.row[Workplace] = valuesAt(BusinessRole, pair), valuesAt(Workplace, pair)
		b.record.WorkplaceColumn = workplace.place
		if (b.row[BusinessRole] != nil || b.row[Workplace] != nil) && !b.isAmbiguous(row) {
			b.emit(b.codes)
		}
	}
	if b.records == before {
		b.emit(b.codes)
	}
}

func (b *body) combineMatrix(row sheet.Row) {
	m, marked := b.matrix, false
	for i, c := range m.columns {
		cell := row.Cell(c.place)
		if cell.Text == "" || isPlaceholder(cell.Text) || m.inside == noField && isNo(cell.Text) {
			continue
		}
		marked = true
		var sound bool
		if m.inside == noField {
			sound = b.checkMark(row.Number, cell)
		} else {
			b.row[m.inside], sound = b.appendValues(nil, row.Number, m.inside, cell)
		}
		if m.inside == Workplace || m.across == Workplace || m.across == Instance {
			b.record.WorkplaceColumn, b.record.InstanceColumn = c.place, c.place
		}
		if sound && len(b.across[i]) > 0 {
			b.row[m.across] = append(b.row[m.across][:0], b.across[i]...)
			b.markedColumns[i] = true
			b.emit(b.codes)
		}
	}
	b.row[m.across] = b.row[m.across][:0]
	switch {
	case marked:
	case m.across == b.lead() || b.Layout == Assignments:
		b.account.passRow(row, text.T("it has no mark", "nemá žádnou značku"))
	default:
		b.emit(b.codes)
	}
}

func (b *body) checkMark(row int, cell sheet.Cell) bool {
	fault := faultOf(cell)
	if fault.IsZero() && !isYes(cell.Text) {
		fault = text.F("%q is no mark of a matrix; write X, or leave the cell empty",
			"%q není značka matice; napište X, nebo nechte buňku prázdnou", text.Clip(cell.Text, 60))
	}
	if !fault.IsZero() {
		b.account.Faults.Add(row, cell.Column, func() text.Text { return fault })
	}
	return fault.IsZero()
}

// closeMatrix keeps the type or business roles across the header that have no mark, so that the rules see them.
func (b *body) closeMatrix() {
	if b.matrix.across != b.lead() || b.Layout == Assignments {
		return
	}
	for i, roles := range b.across {
		if !b.markedColumns[i] && len(roles) > 0 {
			b.row = values{}
			b.row[b.lead()], b.record.Row, b.record.Values[Description] = roles, b.bottom, ""
			b.emit(b.codes)
		}
	}
}
