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
	headings headings
	account  *Account
	visit    func(*Record)
	fieldAt  []Field
	styles   [fieldCount]style
	// spelledOut is set if logins are repeated on the rows of one user, so that an empty one was forgotten.
	spelledOut bool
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
	// titles stand above the header, and may come again on each page. computed is the number of the row under a COMPUTE's line.
	titles   []string
	computed int

	unused                                   map[int]*unusedColumn
	filledDown                               [fieldCount]tally
	odd                                      [fieldCount]tally
	hidden, trimmed, placeholders, otherRows tally
}

func newBody(t *table, known headings, account *Account, visit func(*Record)) *body {
	b := &body{table: t, headings: known, account: account, visit: visit, unused: map[int]*unusedColumn{}}
	b.fieldAt = make([]Field, t.header[len(t.header)-1].place+1)
	for _, field := range t.fields() {
		b.readings[field] = map[string]reading{}
		for _, c := range t.columns[field] {
			b.fieldAt[c.place] = field
			b.styles[field] = max(b.styles[field], styleOf(c, field))
		}
	}
	if logins := t.columns[Login]; logins != nil {
		b.spelledOut = len(slices.Compact(slices.Clone(logins[0].values))) < len(logins[0].values)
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
		slices.Values(b.head)(visit)
	} else if err := b.form.Rows(visit); err != nil {
		return err
	}
	b.closeOpener()
	b.closeMatrix()
	return failure
}

func (b *body) read(row sheet.Row) error {
	switch {
	case b.top <= b.bottom && (row.Number == b.top || row.Number == b.bottom):
		return nil
	case row.Number <= b.bottom:
		b.passAboveHeader(row)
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
	if row.Number == b.computed || !b.isPlain(row) {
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
