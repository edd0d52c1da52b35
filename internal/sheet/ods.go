package sheet

import (
	"cmp"
	"encoding/xml"
	"strings"

	"github.com/idmcheck/idmcheck/internal/text"
)

// maxODSCells bounds an ODS. Its sheets are one stream, so they are kept in memory, and one tag may repeat a cell a million times.
const maxODSCells = 4_000_000

type odsTable struct {
	name   string
	hidden bool
	rows   []Row
	blocks []block
}

// ods walks the styles and the content of an OpenDocument spreadsheet.
type ods struct {
	file          string
	isSpreadsheet bool
	tables        []*odsTable
	cells         int
	// styles holds Struck for a style of text or cells, and Hidden for one of a sheet.
	styles     map[odsStyle]Marks
	style      odsStyle
	columns    []Marks
	row        Row
	rowMarks   Marks
	rowRepeats int
	nextColumn int
	cell       *odsCell
	// ignored counts the open elements of a comment or a drawing, whose text is not the cell's.
	ignored int
}

type odsStyle string

type odsCell struct {
	Cell
	content               []byte
	value, formula        string
	repeats, rows         int
	inParagraph, hasValue bool
}

func (a archive) openODS() (sheets []Sheet, err error) {
	book := &ods{file: a.file, styles: map[odsStyle]Marks{}}
	if a.has("META-INF/manifest.xml") {
		err = a.walk("META-INF/manifest.xml", onStart(func(e xml.StartElement) error {
			if e.Name.Local == "encryption-data" {
				return encrypted(a.file)
			}
			return nil
		}))
	}
	if err == nil && a.has("styles.xml") {
		err = a.walk("styles.xml", onStart(book.readStyle))
	}
	if err == nil {
		err = a.walk("content.xml", book)
	}
	if err == nil && !book.isSpreadsheet {
		err = notATable(a.file, document)
	}
	for _, table := range book.tables {
		sheets = append(sheets, workbookSheet(Source{File: a.file, Sheet: table.name}, table.hidden, table.visit))
	}
	return sheets, err
}

func (t *odsTable) visit(visit func(Row) bool) error {
	out := emitter{merger: merger{waiting: t.blocks}, visit: visit}
	for _, row := range t.rows {
		if !out.emit(new(row.Clone())) {
			break
		}
	}
	return nil
}

func (o *ods) readStyle(e xml.StartElement) error {
	switch line := attribute(e, "text-line-through-style"); {
	case e.Name.Local == "style":
		o.style = odsStyle(attribute(e, "name"))
		o.styles[o.style] = o.styles[odsStyle(attribute(e, "parent-style-name"))]
	case line == "none":
		o.styles[o.style] = 0
	case line != "":
		o.styles[o.style] = Struck
	case e.Name.Local == "table-properties" && attribute(e, "display") == "false":
		o.styles[o.style] = Hidden
	}
	return nil
}

// inherited is what a row or a column gives its cells.
func (o *ods) inherited(e xml.StartElement) Marks {
	marks := o.styles[odsStyle(attribute(e, "default-cell-style-name"))]
	if cmp.Or(attribute(e, "visibility"), "visible") != "visible" {
		marks |= Hidden
	}
	return marks
}

func (o *ods) start(e xml.StartElement) error {
	switch name := e.Name.Local; {
	case o.ignored > 0:
		o.ignored++
	case o.cell != nil:
		o.startInCell(e)
	case name == "spreadsheet":
		o.isSpreadsheet = true
	case name == "table":
		hidden := o.styles[odsStyle(attribute(e, "style-name"))] == Hidden
		o.tables = append(o.tables, &odsTable{name: attribute(e, "name"), hidden: hidden})
		o.columns, o.row = nil, Row{Number: 1}
		if len(o.tables) > maxSheets {
			return errStop
		}
	case len(o.tables) == 0:
		return o.readStyle(e)
	case name == "table-column":
		for range min(number(e, "number-columns-repeated", 1), maxColumns-len(o.columns)) {
			o.columns = append(o.columns, o.inherited(e))
		}
	case name == "table-row":
		o.rowMarks, o.rowRepeats, o.nextColumn = o.inherited(e), number(e, "number-rows-repeated", 1), 0
	case name == "table-cell":
		o.startCell(e)
	case name == "covered-table-cell":
		o.nextColumn += number(e, "number-columns-repeated", 1)
		o.ignored = 1
	}
	return nil
}

func (o *ods) startCell(e xml.StartElement) {
	c := &odsCell{formula: attribute(e, "formula"),
		repeats: number(e, "number-columns-repeated", 1), rows: number(e, "number-rows-spanned", 1)}
	c.Span, c.Marks = max(0, number(e, "number-columns-spanned", 1)-1), o.rowMarks
	if o.nextColumn < len(o.columns) {
		c.Marks |= o.columns[o.nextColumn]
	}
	if style := attribute(e, "style-name"); style != "" {
		c.Marks = c.Marks&Hidden | o.styles[odsStyle(style)]
	}
	for _, a := range e.Attr { // LibreOffice gives the type twice, and names an error only in its own
		switch {
		case a.Name.Local != "value-type":
		case a.Value == "error":
			c.Marks |= Failed
		case a.Value == "date":
			c.Marks |= Date
		case a.Value == "float":
			c.value = plainNumber(attribute(e, "value"))
		case a.Value == "boolean":
			c.value = strings.ToUpper(attribute(e, "boolean-value"))
		}
		c.hasValue = c.hasValue || a.Name.Local == "value-type"
	}
	o.cell = c
}

func (o *ods) startInCell(e xml.StartElement) {
	c := o.cell
	switch name := e.Name.Local; {
	case name == "p" || name == "line-break":
		c.content, c.inParagraph, c.hasValue = append(c.content, '\n'), true, true
	case !c.inParagraph:
		o.ignored = 1
	case name == "s" || name == "tab":
		c.content = append(c.content, ' ')
	case name == "span":
		c.Marks |= o.styles[odsStyle(attribute(e, "style-name"))]
	}
}

func (o *ods) chars(content []byte) {
	if o.ignored == 0 && o.cell != nil && o.cell.inParagraph {
		o.cell.content = append(o.cell.content, content...)
	}
}

func (o *ods) end(name string) error {
	switch {
	case o.ignored > 0:
		o.ignored--
	case name == "p" && o.cell != nil:
		o.cell.inParagraph = false
	case name == "table-cell" && o.cell != nil:
		o.endCell()
	case name == "table-row" && len(o.tables) > 0:
		return o.endRow()
	}
	return nil
}

func (o *ods) endCell() {
	c, table := o.cell, o.tables[len(o.tables)-1]
	c.Text = clean(cmp.Or(c.value, string(c.content)))
	if c.formula != "" && !c.hasValue {
		c.Text, c.Marks = strings.TrimPrefix(c.formula, "of:"), c.Marks|Uncomputed
	}
	if c.Text != "" && c.rows > 1 {
		table.blocks = append(table.blocks, block{left: o.nextColumn, right: o.nextColumn + c.Span,
			top: o.row.Number, bottom: o.row.Number + c.rows - 1})
	}
	for c.Column = o.nextColumn; c.Text != "" && c.Column < min(o.nextColumn+c.repeats, maxColumns); c.Column++ {
		o.row.Cells = append(o.row.Cells, c.Cell)
	}
	o.nextColumn, o.cell = o.nextColumn+c.repeats, nil
}

func (o *ods) endRow() error {
	table, next := o.tables[len(o.tables)-1], o.row.Number+o.rowRepeats
	for ; len(o.row.Cells) > 0 && o.row.Number < next; o.row.Number++ {
		o.cells += len(o.row.Cells)
		if o.row.Number > MaxRows {
			return tooManyRows(Source{File: o.file, Sheet: table.name})
		}
		if o.cells > maxODSCells {
			return text.Errorf("%s: the ODS has more than the limit of %d filled cells; save it as XLSX or CSV",
				"%s: soubor ODS má více než povolených %d vyplněných buněk; uložte ho jako XLSX nebo CSV", o.file, maxODSCells)
		}
		table.rows = append(table.rows, o.row)
	}
	o.row = Row{Number: next}
	return nil
}
