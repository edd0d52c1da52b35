// Package sheet reads a table from a CSV or XLSX file as people really save it.
package sheet

import (
	"bytes"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/idmcheck/idmcheck/internal/files"
	"github.com/idmcheck/idmcheck/internal/text"
)

// The limits of a list.
const (
	MaxSize     = 64 * files.MB
	MaxUnzipped = 256 * files.MB
	MaxRows     = 1_048_576 // as in Excel
	MaxCell     = 4000
	// headerReach is how many filled rows may stand above the header.
	headerReach = 30
)

// Layout says how to recognise a list's header.
type Layout struct {
	// Columns gives each column's names; the first is the English one.
	Columns [][]string
	// Fits reports whether the columns found, by their place in Columns, make this list.
	Fits func(found []bool) bool
	// Needs describes the columns that it must have.
	Needs text.Text
}

// Source is where a list was found.
type Source struct{ File, Sheet string }

// At names a row for a person.
func (s Source) At(row int) text.Text {
	if s.Sheet == "" {
		return text.F("%s, row %d", "%s, řádek %d", s.File, row)
	}
	return text.F("%s, sheet %s, row %d", "%s, list %s, řádek %d", s.File, s.Sheet, row)
}

// Visit receives a row's number and its cleaned cells, in the layout's order. The slice is reused.
type Visit func(row int, cells []string)

// Read finds a list in a file, given as PATH or PATH#SHEET, and visits each of its filled rows.
func Read(path string, layout Layout, visit Visit) (Source, error) {
	var sheetName string
	if cut := strings.LastIndex(path, "#"); cut > 0 && !files.Exists(path) && files.Exists(path[:cut]) {
		path, sheetName = path[:cut], path[cut+1:]
	}
	data, err := files.Read(path, MaxSize)
	if err != nil {
		return Source{}, err
	}
	t := &table{layout: layout, visit: visit, Source: Source{File: filepath.Base(path)}}
	switch {
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		err = t.readWorkbook(data, sheetName)
	case bytes.HasPrefix(data, []byte{0xD0, 0xCF, 0x11, 0xE0}):
		err = text.Errorf("%s: this is an old XLS or a workbook with a password; save it as XLSX or CSV without one",
			"%s: toto je starý formát XLS nebo sešit s heslem; uložte ho jako XLSX nebo CSV bez hesla", t.File)
	default:
		err = t.readCSV(data)
	}
	return t.Source, err
}

// table maps a list's rows onto a layout.
type table struct {
	Source
	layout Layout
	visit  Visit
	// places gives, for each of the layout's columns, where it is in the file, or -1.
	places []int
	header []string
	cells  []string
}

// recognise returns where the layout's columns are in a row, and how many there are if it is a header.
func (l Layout) recognise(cells []string) (places []int, score int, repeated string) {
	places = slices.Repeat([]int{-1}, len(l.Columns))
	found := make([]bool, len(l.Columns))
	for place, cell := range cells {
		if len(cell) > 100 || cell == "" {
			continue
		}
		// "Typová role (TR)" is known by the part before the bracket.
		name, _, _ := strings.Cut(cell, "(")
		name = text.Fold(name)
		column := slices.IndexFunc(l.Columns, func(names []string) bool {
			return slices.ContainsFunc(names, func(known string) bool { return text.Fold(known) == name })
		})
		switch {
		case column < 0:
		case !found[column]:
			places[column], found[column] = place, true
			score++
		case cell != cells[place-1]: // a header merged across columns repeats itself
			repeated = cell
		}
	}
	if !l.Fits(found) {
		return places, 0, ""
	}
	return places, score, repeated
}

func (t *table) useHeader(row int, cells []string) error {
	places, _, repeated := t.layout.recognise(cells)
	if repeated != "" {
		return text.Errorf("%s: two columns mean the same as %q; rename one", "%s: dva sloupce znamenají totéž co %q; jeden přejmenujte", t.At(row), repeated)
	}
	t.places, t.cells = places, make([]string, len(places))
	t.pick(cells)
	t.header = slices.Clone(t.cells)
	return nil
}

func (t *table) pick(cells []string) (filled bool) {
	for column, place := range t.places {
		if t.cells[column] = ""; place >= 0 && place < len(cells) {
			t.cells[column] = clean(cells[place])
		}
		filled = filled || t.cells[column] != ""
	}
	return filled
}

func (t *table) row(number int, cells []string) error {
	if number > MaxRows {
		return text.Errorf("%s: the list is longer than the limit of %d rows", "%s: seznam je delší než povolených %d řádků", t.At(number), MaxRows)
	}
	// A header that is repeated, as where two exports were joined, is no data.
	if !t.pick(cells) || slices.Equal(t.cells, t.header) {
		return nil
	}
	for _, cell := range t.cells {
		if len(cell) > MaxCell {
			return text.Errorf("%s: a cell is longer than the limit of %d bytes", "%s: buňka je delší než povolených %d bajtů", t.At(number), MaxCell)
		}
	}
	t.visit(number, t.cells)
	return nil
}

func (t *table) noHeader(firstRow []string) error {
	seen := text.T("it is empty", "soubor je prázdný")
	if firstRow != nil {
		seen = text.F("it starts with %s", "začíná textem %s", fmt.Sprintf("%q", text.Clip(strings.Join(firstRow, " | "), 80)))
	}
	return text.Errorf("%s: no header with %s was found in the first %d rows; %s", "%s: záhlaví se sloupci %s se v prvních %d řádcích nenašlo; %s", t.File, t.layout.Needs, headerReach, seen)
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
	cell = strings.Join(strings.Fields(strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Cf, r) {
			return -1
		}
		return r
	}, norm.NFC.String(cell))), " ")
	if inner := strings.TrimSuffix(strings.TrimPrefix(cell, `="`), `"`); len(inner) == len(cell)-3 {
		return inner
	}
	if digits := strings.TrimPrefix(cell, "'"); strings.Trim(digits, "0123456789") == "" {
		return digits
	}
	return cell
}

func isBlank(cells []string) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return clean(cell) != "" })
}
