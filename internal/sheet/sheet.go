// Package sheet turns a workbook or a text export into rows of cells, as a person sees them. It knows nothing of what they mean.
package sheet

import (
	"bytes"
	"path/filepath"
	"strings"

	"github.com/idmcheck/idmcheck/internal/files"
	"github.com/idmcheck/idmcheck/internal/text"
)

// The limits of a file.
const (
	MaxSize     = 64 * files.MB
	MaxUnzipped = 256 * files.MB
	MaxRows     = 1_048_576 // as in Excel
	maxColumns  = 16_384
	maxSheets   = 100
)

// Source is a file, and a sheet if it has any.
type Source struct{ File, Sheet string }

// Name names the source for a person.
func (s Source) Name() text.Text {
	if s.Sheet == "" {
		return text.Raw(s.File)
	}
	return text.F("%s, sheet %s", "%s, list %s", s.File, s.Sheet)
}

// At names a row.
func (s Source) At(row int) text.Text { return text.F("%s, row %d", "%s, řádek %d", s.Name(), row) }

// AtCell names a cell.
func (s Source) AtCell(row, column int) text.Text {
	return text.F("%s, cell %s%d", "%s, buňka %s%d", s.At(row), ColumnName(column), row)
}

// Rows visits the filled rows in order, until visit returns false. The row's cells are reused.
type Rows func(visit func(Row) bool) error

// Form is one way to cut a sheet into cells. Only a header can show which is right.
type Form struct {
	Rows Rows
	// Name says how the text was cut. A workbook's own cells need none.
	Name text.Text
	// Separator is set if a value that holds it may have spilled into further cells.
	Separator byte
}

// Sheet is a sheet of a workbook, or the whole of a text file.
type Sheet struct {
	Source
	Hidden bool
	Forms  []Form
}

// Book is a file's sheets.
type Book struct {
	File   string
	Sheets []Sheet
	// Wanted is the sheet that the path names, if any.
	Wanted string
}

// Open opens a file, given as PATH or PATH#SHEET. Its content decides how it is read, whatever its extension.
func Open(path string) (*Book, error) {
	var wanted string
	for cut := strings.LastIndex(path, "#"); cut > 0 && !files.Exists(path); cut = strings.LastIndex(path[:cut], "#") {
		if files.Exists(path[:cut]) {
			path, wanted = path[:cut], path[cut+1:]
			break
		}
	}
	data, err := files.Read(path, MaxSize)
	if err != nil {
		return nil, err
	}
	book := &Book{File: filepath.Base(path)}
	if !bytes.HasPrefix(data, []byte("PK\x03\x04")) {
		book.Sheets, err = openText(book.File, data)
		return book, err
	}
	book.Sheets, err = openArchive(book.File, data)
	if err != nil || wanted == "" {
		return book, err
	}
	return book, book.want(wanted)
}

func (b *Book) want(name string) error {
	var names []string
	for _, s := range b.Sheets {
		if strings.EqualFold(clean(s.Sheet), clean(name)) {
			b.Wanted = s.Sheet
			return nil
		}
		names = append(names, s.Sheet)
	}
	return text.Errorf("%s: there is no sheet %q, only: %s", "%s: list %q neexistuje, jsou tu jen: %s", b.File, name, text.Sample(names))
}

func tooManyRows(source Source) error {
	return text.Errorf("%s: the list is longer than the limit of %d rows",
		"%s: seznam je delší než povolených %d řádků", source.At(MaxRows+1), MaxRows)
}
