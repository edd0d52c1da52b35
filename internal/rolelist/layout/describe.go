package layout

import (
	"maps"
	"slices"

	"github.com/idmcheck/idmcheck/internal/sheet"
	"github.com/idmcheck/idmcheck/internal/text"
)

// unusedColumn is a column that is not read, with its first cell that holds a code.
type unusedColumn struct {
	codeRow int
	code    string
}

func (b *body) passCell(row int, cell sheet.Cell) {
	c := b.unused[cell.Column]
	if c == nil {
		c = &unusedColumn{}
		b.unused[cell.Column] = c
	}
	if c.code == "" && (isCode(cell.Text) || isCapitals(cell.Text) && len(cell.Text) > longestMark) {
		c.codeRow, c.code = row, cell.Text
	}
}

func (b *body) passAboveHeader(row sheet.Row) {
	holdsCode := func(c sheet.Cell) bool { return b.isCodeColumn(c.Column) && isCode(c.Text) }
	if len(filter(row.Cells, holdsCode)) < min(b.codeFields(), 2) || b.matrix.columns != nil || isChatter(row) {
		b.account.passRow(row, text.T("above the header", "nad záhlavím"))
		if title := b.pageTitle(row); title != "" && len(b.titles) < headSize {
			b.titles = append(b.titles, title)
		}
		return
	}
	b.account.Doubts.Add(row.Number, WholeRow, func() text.Text {
		return text.F(
			"%q stands above the header, and was passed over",
			"%q stojí nad záhlavím a přeskočilo se", text.Clip(row.String(), 60))
	})
}

// passEmptyRow accounts for a row with nothing in the columns of codes.
func (b *body) passEmptyRow(row sheet.Row) {
	b.rememberApplication()
	if len(row.Cells) == 1 || len(b.matrix.columns) > 0 || b.inNotes {
		b.account.passRow(row, text.F("no %s", "bez hodnoty %s", b.key(b.lead())))
		return
	}
	b.account.Doubts.Add(row.Number, WholeRow, func() text.Text {
		return text.F(
			"%q has no %s, and was passed over",
			"%q nemá hodnotu %s a přeskočilo se", text.Clip(row.String(), 60), b.key(b.lead()))
	})
}

func (b *body) doubt(row, column int, problem text.Text) {
	b.account.Doubts.Add(row, column, func() text.Text { return problem })
}

// describe completes the account once all rows are read.
func (b *body) describe() {
	header := text.F("Header: row %d", "Záhlaví: řádek %d", b.top)
	if b.bottom > b.top {
		header = text.F("Header: rows %d and %d", "Záhlaví: řádky %d a %d", b.top, b.bottom)
	} else if b.bottom < b.top {
		header = text.T("No header", "Bez záhlaví")
	}
	a := b.account
	a.Used = []text.Text{text.Join("; ", header, b.form.Name)}
	for _, field := range b.fields() {
		columns := b.columns[field]
		if columns != nil {
			a.Used = append(a.Used, text.F("%s: column %s", "%s: sloupec %s", b.key(field), listed(columns)))
		}
		if b.merges[field] {
			b.doubt(b.bottom, columns[0].place, text.F("the columns %s were all read as %s, though their headings differ; to settle it, %s",
				"sloupce %s se všechny načetly jako %s, ačkoli se jejich záhlaví liší; %s",
				listed(columns), b.key(field), b.howToName(field)))
		}
		if odd := b.odd[field]; odd.count > 0 {
			b.doubt(odd.top, WholeRow, text.F("what looks like names rather than codes was read as %s (%s)",
				"jako %s se načetlo, co vypadá spíše jako název než kód (%s)", b.key(field), odd.rows()))
		}
		b.doubtLevel(field)
		if filled := b.filledDown[field]; filled.count > 0 {
			b.doubt(filled.top, WholeRow, text.F("%s is not given, and was filled down from the row above (%s)",
				"hodnota %s chybí a doplnila se z řádku nad ní (%s)", b.key(field), filled.rows()))
		}
	}
	if m := b.matrix; m.columns != nil {
		a.Used = append(a.Used, text.F("%s: the headings of the matrix in %s",
			"%s: záhlaví matice ve sloupcích %s", b.key(m.across), listed(m.columns)))
		if m.inside != noField {
			a.Used = append(a.Used, text.F("%s: the cells of the matrix", "%s: buňky matice", b.key(m.inside)))
		}
	}
	b.describeRows()
	b.describeUnused()
}

// doubtLevel notices roles of another level in a column, as where an outline was typed into one or two were swapped.
func (b *body) doubtLevel(field Field) {
	for _, c := range b.columns[field] {
		foreign := filter(c.values, func(v string) bool {
			return isCode(v) && !slices.Contains([]Field{noField, field}, levelOf([]string{v}))
		})
		// An application may declare its application roles to be type roles (§2.4).
		declared := field == TypeRole && len(foreign) == len(c.values) && b.columns[ApplicationRole] == nil
		if field.isRole() && foreign != nil && !declared {
			b.doubt(b.bottom, c.place,
				text.F("%s was read as %s, though its code suggests %s", "%s se načetlo jako %s, ačkoli kód napovídá %s",
					text.Clip(foreign[0], 60), b.key(field), b.key(levelOf(foreign[:1]))))
		}
	}
}

func (b *body) describeRows() {
	if b.placeholders.count > 0 {
		b.account.Used = append(b.account.Used, text.F("A dash, NULL or the like was read as empty: %s",
			"Pomlčka, NULL apod. se načetly jako prázdná hodnota: %s", b.placeholders.rows()))
	}
	if b.hidden.count > 0 {
		b.doubt(b.hidden.top, WholeRow, text.F("hidden cells were read like the others (%s); delete those that no longer hold",
			"skryté buňky se načetly jako ostatní (%s); ty, které už neplatí, smažte", b.hidden.rows()))
	}
	if b.trimmed.count > 0 {
		b.doubt(b.trimmed.top, WholeRow, text.F("only the code was read, and the words beside it were passed over (%s)",
			"načetl se jen kód a slova vedle něj se přeskočila (%s)", b.trimmed.rows()))
	}
	if b.otherRows.count > 0 {
		b.doubt(b.otherRows.top, WholeRow, text.F("the header of another list starts here, so what follows was passed over (%s)",
			"zde začíná záhlaví jiného seznamu, a proto se to, co následuje, přeskočilo (%s)", b.otherRows.rows()))
	}
}

// describeUnused lists the columns that were not read, and doubts those that seem to hold the list's codes.
func (b *body) describeUnused() {
	unused := filter(b.free(), func(c column) bool { return c.title != "" || b.unused[c.place] != nil })
	for _, place := range slices.Sorted(maps.Keys(b.unused)) {
		if !slices.ContainsFunc(b.header, func(c column) bool { return c.place == place }) {
			unused = append(unused, column{place: place})
		}
	}
	if unused == nil {
		return
	}
	b.account.Passed = slices.Insert(b.account.Passed, 0, text.F("column %s", "sloupec %s", listed(unused)))
	member := b.codes[1]
	missing := b.Layout == Catalog && !b.has()[member]
	flags := filter(unused, func(c column) bool { return c.holdsMarks() && c.aspect != attribute })
	if b.matrix.columns != nil {
		member = b.matrix.across
	}
	ticked := slices.ContainsFunc(flags, func(c column) bool { return mostly(c.values, isCross) })
	if missing && (len(flags) > 1 || ticked) || b.matrix.columns != nil && ticked {
		b.doubt(b.bottom, flags[0].place, text.F("the columns %s were passed over; if they are a matrix of roles, %s",
			"sloupce %s se přeskočily; jde-li o matici rolí, %s", listed(flags), b.howToName(member)))
	}
	for _, c := range unused {
		cell := b.unused[c.place]
		if cell == nil || cell.code == "" || c.title != "" && c.aspect < named {
			continue
		}
		field := member
		if level := levelOf([]string{cell.code}); slices.Contains(b.codes, c.subject) {
			field = c.subject
		} else if slices.Contains(b.codes, level) {
			field = level
		} else if !missing && c.title != "" {
			continue
		}
		b.doubt(cell.codeRow, c.place, text.F("the column %s was passed over, though it holds codes such as %s; if it is %s, %s",
			"sloupec %s se přeskočil, ačkoli obsahuje kódy jako %s; znamená-li %s, %s",
			c, text.Clip(cell.code, 60), b.key(field), b.howToName(field)))
	}
}

func (b *body) describeSheets(book *sheet.Book, lesser []*table) {
	var others []text.Text
	for _, s := range book.Sheets {
		if s.Hidden && s.Sheet != b.sheet.Sheet {
			others = append(others, text.F("%s (hidden)", "%s (skrytý)", s.Sheet))
		} else if s.Sheet != b.sheet.Sheet {
			others = append(others, text.Raw(s.Sheet))
		}
	}
	if others != nil {
		b.account.Passed = slices.Insert(b.account.Passed, 0, text.F("sheet %s", "list %s", text.Join(", ", others...)))
	}
	for _, t := range filter(lesser, func(t *table) bool {
		return t.columns[t.lead()] != nil && t.columns[t.lead()][0].grade(t.lead()) == codes
	}) {
		b.doubt(b.top, WholeRow, text.F("the sheet %s also names such roles, and was passed over; to settle it, write %s#%s",
			"takové role uvádí i list %s, který se přeskočil; volbu potvrdíte zápisem %s#%s", t.sheet.Sheet, book.File, b.sheet.Sheet))
	}
}
