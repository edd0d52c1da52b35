package sheet

import (
	"bufio"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// worksheet walks the XML of one sheet.
type worksheet struct {
	emitter
	book          *xlsx
	source        Source
	hiddenColumns [maxColumns]bool
	row           Row
	rowHidden     bool
	nextColumn    int
	cell          storedCell
	inline        richText
	// inside is the element whose text is being read.
	inside string
}

// storedCell is a cell as the file has it.
type storedCell struct {
	column, style     int
	kind              string
	value, formula    []byte
	computed, hasText bool
}

func (w *worksheet) start(e xml.StartElement) error {
	w.inside = e.Name.Local
	switch w.inside {
	case "col":
		if isOn(attribute(e, "hidden")) {
			for column := max(number(e, "min", 1), 1); column <= min(number(e, "max", 0), maxColumns); column++ {
				w.hiddenColumns[column-1] = true
			}
		}
	case "row":
		w.row = Row{Number: number(e, "r", w.row.Number+1), Cells: w.row.Cells[:0]}
		w.rowHidden, w.nextColumn = isOn(attribute(e, "hidden")) || attribute(e, "ht") == "0", 0
		if w.row.Number > MaxRows {
			return tooManyRows(w.source)
		}
	case "c":
		return w.startCell(e)
	case "f":
		w.cell.computed = true
	case "v", "is":
		w.cell.hasText = true
	default:
		w.inline.start(e)
	}
	return nil
}

func (w *worksheet) startCell(e xml.StartElement) error {
	column, valid := w.nextColumn, w.nextColumn < maxColumns
	if reference := attribute(e, "r"); reference != "" {
		column, valid = ColumnNumber(strings.TrimRight(reference, "0123456789"))
	}
	if !valid || column < w.nextColumn {
		return fmt.Errorf("XML: a cell of row %d is out of place", w.row.Number)
	}
	w.cell = storedCell{column: column, style: number(e, "s", 0), kind: attribute(e, "t"),
		value: w.cell.value[:0], formula: w.cell.formula[:0]}
	w.nextColumn = column + 1
	return nil
}

func (w *worksheet) chars(content []byte) {
	switch w.inside {
	case "v":
		w.cell.value = append(w.cell.value, content...)
	case "f":
		w.cell.formula = append(w.cell.formula, content...)
	default:
		w.inline.chars(content)
	}
}

func (w *worksheet) end(name string) error {
	w.inside = ""
	w.inline.end(name)
	switch {
	case name == "c" && (w.cell.hasText || w.cell.computed):
		return w.endCell()
	case name == "row" && !w.emit(&w.row):
		return errStop
	}
	return nil
}

func (w *worksheet) endCell() error {
	stored, style := w.cell, w.book.styles.at(w.cell.style)
	cell := Cell{Column: stored.column, Text: string(stored.value)}
	inline, inlineMarks := w.inline.take()
	switch {
	case inline != "":
		cell.Text, cell.Marks = inline, inlineMarks
	case stored.computed && cell.Text == "" && (stored.kind != "str" || !stored.hasText): // an empty string is a value
		cell.Text, cell.Marks = "="+string(stored.formula), Uncomputed
	case cell.Text == "":
	case stored.kind == "s":
		index, err := strconv.Atoi(strings.TrimSpace(cell.Text))
		if err != nil || index < 0 || index >= len(w.book.strings.ends) {
			return fmt.Errorf("XML: the text of %s%d is missing", ColumnName(stored.column), w.row.Number)
		}
		cell.Text, cell.Marks = w.book.strings.at(index)
	case stored.kind == "e":
		cell.Marks = Failed
	case stored.kind == "d":
		cell.Marks = Date
	case stored.kind == "b":
		cell.Text = strings.ToUpper(strconv.FormatBool(isOn(cell.Text)))
	case stored.kind == "" || stored.kind == "n":
		cell.Text, cell.Marks = plainNumber(cell.Text), style&Date
	}
	cell.Marks |= style & Struck
	if w.rowHidden || w.hiddenColumns[stored.column] {
		cell.Marks |= Hidden
	}
	w.row.add(cell)
	return nil
}

// plainNumber spells 7.2E3 and 1000001.0 as their cells show them.
func plainNumber(stored string) string {
	value, err := strconv.ParseFloat(stored, 64)
	if err != nil || !strings.ContainsAny(stored, ".eE") {
		return stored
	}
	return strconv.FormatFloat(value, 'f', -1, 64)
}

var mergeReference = regexp.MustCompile(`^(?:\w+:)?mergeCell\s[^>]*?ref=["']([A-Z]+)(\d{1,7}):([A-Z]+)(\d{1,7})`)

// mergedBlocks looks ahead, since merged cells are listed after the rows. A search for tags is many times faster than parsing.
func (x *xlsx) mergedBlocks(name string) (blocks []block, err error) {
	part, err := x.open(name)
	if err != nil {
		return nil, err
	}
	defer part.Close()
	tags := bufio.NewReader(part)
	for err == nil || errors.Is(err, bufio.ErrBufferFull) {
		var tag []byte
		tag, err = tags.ReadSlice('<')
		if !bytes.Contains(tag, []byte("mergeCell")) {
			continue
		}
		if found := mergeReference.FindStringSubmatch(string(tag)); found != nil {
			var b block // the pattern leaves nothing to fail but a column past the last, which then holds no cell
			b.left, _ = ColumnNumber(found[1])
			b.right, _ = ColumnNumber(found[3])
			b.top, _ = strconv.Atoi(found[2])
			b.bottom, _ = strconv.Atoi(found[4])
			blocks = append(blocks, b)
		}
	}
	if !errors.Is(err, io.EOF) {
		return nil, err
	}
	slices.SortFunc(blocks, func(a, b block) int { return a.top - b.top })
	return blocks, nil
}
