package sheet

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Marks is what is known of a cell besides its text.
type Marks uint8

// The marks.
const (
	// Hidden is a cell in a hidden row or column.
	Hidden Marks = 1 << iota
	// Struck is a cell that is struck through, wholly or in part.
	Struck
	// Failed is an error value, such as #N/A.
	Failed
	// Uncomputed is a formula whose value was not saved.
	Uncomputed
	// Cut is text of a spool that does not keep to its column.
	Cut
	// Date is a number that the cell shows as a date.
	Date
)

// Cell is a filled cell. Lines within it are parted by line feeds.
type Cell struct {
	Text string
	// Column counts from zero.
	Column int
	// Span is how many further columns it is merged across.
	Span  int
	Marks Marks
}

// Has reports any of the marks.
func (c Cell) Has(marks Marks) bool { return c.Marks&marks != 0 }

// Row is the filled cells of a row, from the left.
type Row struct {
	Number int
	Cells  []Cell
	// Width counts the cells of a row of CSV, empty ones included.
	Width int
	// Unclosed is a row of CSV whose quotation marks do not pair.
	Unclosed bool
	// AfterGap is set if an empty row precedes it.
	AfterGap bool
}

// Cell returns the cell in a column, which may be empty.
func (r Row) Cell(column int) Cell {
	if column < len(r.Cells) && r.Cells[column].Column == column {
		return r.Cells[column]
	}
	at, found := slices.BinarySearchFunc(r.Cells, column, func(c Cell, column int) int { return c.Column - column })
	if !found {
		return Cell{Column: column}
	}
	return r.Cells[at]
}

// Clone returns a row that may be kept.
func (r Row) Clone() Row {
	r.Cells = slices.Clone(r.Cells)
	return r
}

// String shows the row on one line.
func (r Row) String() string {
	texts := make([]string, len(r.Cells))
	for i, cell := range r.Cells {
		texts[i] = strings.ReplaceAll(cell.Text, "\n", " ")
	}
	return strings.Join(texts, " | ")
}

// add cleans a cell, and keeps it if anything is left.
func (r *Row) add(cell Cell) {
	cell.Text = clean(cell.Text)
	if cell.Text != "" {
		r.Cells = append(r.Cells, cell)
	}
}

// ColumnName spells a column as a spreadsheet does: A, B, … AA.
func ColumnName(column int) string {
	letter := string(rune('A' + column%26))
	if column < 26 {
		return letter
	}
	return ColumnName(column/26-1) + letter
}

// ColumnNumber is the reverse of ColumnName.
func ColumnNumber(name string) (column int, valid bool) {
	for _, letter := range name {
		if letter < 'A' || letter > 'Z' || column > maxColumns {
			return 0, false
		}
		column = column*26 + int(letter-'A') + 1
	}
	return column - 1, column > 0 && column <= maxColumns
}

// clean removes what a person cannot see in a cell, and what they add to make Excel keep a leading zero.
func clean(cell string) string {
	plain := !strings.HasPrefix(cell, "=") && !strings.HasPrefix(cell, "'")
	for i := 0; i < len(cell) && plain; i++ {
		plain = cell[i] > ' ' && cell[i] < utf8.RuneSelf
	}
	if plain {
		return cell
	}
	visible := strings.Map(func(r rune) rune {
		if r >= utf8.RuneSelf && unicode.Is(unicode.Cf, r) {
			return -1
		}
		return r
	}, norm.NFC.String(cell))
	var lines []string
	for line := range strings.Lines(visible) {
		if words := strings.Fields(line); len(words) > 0 {
			lines = append(lines, strings.Join(words, " "))
		}
	}
	cell = strings.Join(lines, "\n")
	if inner := strings.TrimSuffix(strings.TrimPrefix(cell, `="`), `"`); len(inner) == len(cell)-3 {
		return inner
	}
	if digits := strings.TrimPrefix(cell, "'"); strings.Trim(digits, "0123456789") == "" {
		return digits
	}
	return cell
}
