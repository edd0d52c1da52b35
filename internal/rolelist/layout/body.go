package layout

import (
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/sheet"
	"github.com/idmcheck/idmcheck/internal/text"
)

// The limits of a list, beyond those of its file.
const (
	maxCell    = 4000
	maxRecords = 2_000_000
)

// Read finds a list in a file, given as PATH or PATH#SHEET, and visits its records. The record is reused.
func Read(path string, l *Layout, names Named, visit func(*Record)) (*Account, error) {
	account := &Account{}
	book, err := sheet.Open(path)
	if err != nil {
		return account, err
	}
	f := &finder{Layout: l, names: names, headings: headings{}}
	found, lesser, err := f.find(book)
	if err != nil {
		return account, err
	}
	account.Source = found.sheet.Source
	b := newBody(found, f.headings, account, visit)
	if err := b.readAll(); err != nil {
		return account, err
	}
	b.describe()
	b.describeSheets(book, lesser)
	return account, nil
}

// values holds each field's values in one row.
type values [fieldCount][]string

// body reads the rows of a table.
type body struct {
	*table
	headings   headings
	account    *Account
	visit      func(*Record)
	fieldAt    []Field
	amongCodes fieldSet
	// across holds the values in the heading of each column of a matrix.
	across        [][]string
	markedColumns []bool
	readings      [fieldCount]map[string]reading

	row, above values
	record     Record
	records    int
	// opener is a row that names only its group. It is dropped if the next rows go on with the group.
	opener *Record
	// gap is set after an empty row, which ends a group.
	gap, inNotes, otherTable bool

	unused                                   map[int]*unusedColumn
	filledDown                               [fieldCount]tally
	hidden, trimmed, placeholders, otherRows tally
}

func newBody(t *table, known headings, account *Account, visit func(*Record)) *body {
	b := &body{table: t, headings: known, account: account, visit: visit, unused: map[int]*unusedColumn{}}
	b.fieldAt = make([]Field, t.header[len(t.header)-1].place+1)
	for _, field := range t.fields() {
		b.readings[field] = map[string]reading{}
		for _, c := range t.columns[field] {
			b.fieldAt[c.place] = field
			b.amongCodes[field] = b.amongCodes[field] || c.grade(field) == codes
		}
	}
	for _, c := range t.matrix.columns {
		b.fieldAt[c.place] = anyRole
		cell := sheet.Cell{Text: c.title, Column: c.place}
		if at := slices.IndexFunc(t.head, func(row sheet.Row) bool { return row.Number == t.bottom }); at >= 0 {
			cell.Marks = t.head[at].Cell(c.place).Marks
		}
		cell.Text = strings.ReplaceAll(cell.Text, "\n", " – ") // a name under its code
		across, _ := b.appendValues(nil, t.bottom, t.matrix.across, cell)
		b.across, b.markedColumns = append(b.across, across), append(b.markedColumns, false)
	}
	return b
}

func (b *body) readAll() (failure error) {
	visit := func(row sheet.Row) bool {
		failure = b.read(row)
		return failure == nil
	}
	if len(b.head) < headSize { // it is all there
		for i := 0; i < len(b.head) && visit(b.head[i]); i++ {
		}
	} else if err := b.form.Rows(visit); err != nil {
		return err
	}
	b.closeOpener()
	b.closeMatrix()
	return failure
}

func (b *body) read(row sheet.Row) error {
	switch {
	case row.Number < b.top:
		b.passAboveHeader(row)
		return nil
	case row.Number <= b.bottom:
		return nil
	case row.Unclosed && !sheet.IsChatter(row.Cells[0].Text):
		return text.Errorf("%s: a quotation mark is not closed, or text follows it",
			"%s: uvozovky nejsou uzavřeny, nebo za nimi následuje text", b.sheet.At(row.Number))
	}
	for _, cell := range row.Cells {
		if len(cell.Text) > maxCell && b.isUsed(cell.Column) {
			return text.Errorf("%s: a cell is longer than the limit of %d bytes",
				"%s: buňka je delší než povolených %d bajtů", b.sheet.AtCell(row.Number, cell.Column), maxCell)
		}
	}
	b.gap = b.gap || row.AfterGap
	if !b.isPlain(row) {
		if aside, err := b.setAside(row); aside {
			return err
		}
	}
	if b.form.Separator != 0 && row.Cells[len(row.Cells)-1].Column >= b.width {
		return text.Errorf("%s: the row has more cells than the header; put a value that holds %q in quotes",
			"%s: řádek má více buněk než záhlaví; hodnotu obsahující %q dejte do uvozovek", b.sheet.At(row.Number), b.form.Separator)
	}
	b.readCells(row)
	if b.records > maxRecords {
		return text.Errorf("%s: the list gives more than the limit of %d combinations",
			"%s: seznam dává více než povolených %d kombinací", b.sheet.At(row.Number), maxRecords)
	}
	return nil
}

func (b *body) isUsed(place int) bool { return place < len(b.fieldAt) && b.fieldAt[place] != noField }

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
		read = field.read(cell.Text, b.amongCodes[field])
		if len(b.readings[field]) < remembered {
			b.readings[field][cell.Text] = read
		}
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
