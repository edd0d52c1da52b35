package layout

import (
	"regexp"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/sheet"
	"github.com/idmcheck/idmcheck/internal/text"
)

var (
	total = regexp.MustCompile(`(?i)^(celkem|celkov\pL+ \pL+|(mezi)?sou[čc]et|suma?|po[čc]et|count|(grand |sub)?total)([ :]|$)|` +
		`\s(celkem|total):?$`)
	// remark starts as a footnote or a comment does, or is a label with its colon.
	remark = regexp.MustCompile(`(?i)^(\*|#|--|//)+ ?\pL|^(pozn(\.|ámk\pL)|legenda|vysvětlivky)( |$)|^\pL[\pL .]*:( |$)|` +
		`^\S+ = |^\([\pL ]+\)$`)
)

func isChatter(row sheet.Row) bool {
	first := row.Cells[0].Text
	drawn := every(row.Cells, func(c sheet.Cell) bool { return strings.Trim(c.Text, "-_=+:") == "" }) || strings.HasPrefix(first, "```")
	return drawn || isComputeRule(row) || strings.Trim(first, "-_=+:") != "" && sheet.IsChatter(first)
}

func isTotal(row sheet.Row) bool {
	isLabel := func(c sheet.Cell) bool { return total.MatchString(c.Text) }
	counts := func(c sheet.Cell) bool { return isDigit(rune(c.Text[0])) || c.Has(sheet.Uncomputed|sheet.Failed) }
	label := slices.IndexFunc(row.Cells[:min(len(row.Cells), 2)], isLabel)
	if label < 0 || len(row.Cells) == 1 && row.Cells[0].Text == "TOTAL" { // which may be a role
		return false
	}
	// Before the label stands at most the group that it sums, and after it only figures.
	return (label == 0 || label == 1 && len(row.Cells) > 2) &&
		every(row.Cells[label:], func(c sheet.Cell) bool { return isLabel(c) || counts(c) })
}

// isPlain spares nearly every row the patterns: it starts as no note does, and has codes with digits wherever codes belong.
// Beside a workplace's number, single words will do.
func (b *body) isPlain(row sheet.Row) bool {
	first := row.Cells[0].Text
	if b.otherTable || b.Layout == Workplaces || strings.ContainsAny(first[:1], "#*-/`") || strings.Contains(first, ":") {
		return false
	}
	var codes, words, workplace bool
	for _, cell := range row.Cells {
		if !b.isCodeColumn(cell.Column) {
			continue
		}
		switch field := b.fieldAt[cell.Column]; {
		case field == Workplace && isNumber(cell.Text):
			workplace = true
		case isNumberedCode(cell.Text):
			codes = codes || cell.Text != b.columns[field][0].title
		case isPlainWord(cell.Text):
			words = true
		default:
			return false
		}
	}
	if words {
		return workplace && !isTotal(row)
	}
	return codes
}

func (b *body) isCodeColumn(place int) bool {
	return place < len(b.fieldAt) && slices.Contains(b.codes, b.fieldAt[place])
}

// setAside reports a row that is not the list's, and accounts for it.
func (b *body) setAside(row sheet.Row) (bool, error) {
	own := filter(row.Cells, func(c sheet.Cell) bool { return b.isCodeColumn(c.Column) })
	hasCode := slices.ContainsFunc(own, func(c sheet.Cell) bool {
		return isCode(c.Text) && b.headings.of(c.Text).subject == noField || b.fieldAt[c.Column].isWorkplace() && isNumber(c.Text)
	})
	switch {
	case !hasCode && isChatter(row):
		if isComputeRule(row) {
			b.computed = row.Number + 1
		}
		b.account.passRow(row, text.T("output of the database client", "výstup databázového klienta"))
		return true, nil
	case !hasCode && b.repeatsHeader(own):
		b.otherTable, b.inNotes, b.gap = false, false, false
		b.account.passRow(row, text.T("the header again", "opakované záhlaví"))
		return true, nil
	case !hasCode && b.startsTable(row, b.Layout) && len(own) > 1:
		return true, text.Errorf("%s: a second header starts here, with other columns; give both parts the same columns",
			"%s: zde začíná druhé záhlaví s jinými sloupci; dejte oběma částem stejné sloupce", b.sheet.At(row.Number))
	case b.otherTable, !hasCode && slices.ContainsFunc(layouts, func(l *Layout) bool { return l != b.Layout && b.startsTable(row, l) }):
		b.otherTable = true
		b.otherRows.add(row.Number)
		return true, nil
	case row.Number == b.computed && hasOnlyFigures(row.Cells[1:]), isTotal(row):
		b.account.passRow(row, text.T("a total", "součet"))
		return true, nil
	case b.repeatsTitle(row):
		b.account.passRow(row, text.T("the title again", "opakovaný nadpis"))
		return true, nil
	}
	return b.setNoteAside(row, own), nil
}

func (b *body) repeatsHeader(own []sheet.Cell) bool {
	return own != nil && every(own, func(c sheet.Cell) bool {
		field, h := b.fieldAt[c.Column], b.headings.of(c.Text)
		same := slices.ContainsFunc(b.columns[field], func(head column) bool { return head.title == c.Text && b.bottom >= b.top })
		// A lone USER or ROLE may well be a value.
		worded := len(own) > 1 || strings.Contains(c.Text, " ")
		return same || worded && !h.likeValue && !h.further && (h.subject == field || h.subject == noField && h.stem != "")
	})
}

func (b *body) startsTable(row sheet.Row, l *Layout) bool {
	var has fieldSet
	for _, cell := range row.Cells {
		if h := b.headings.of(cell.Text); !h.further && !h.likeValue && h.aspect >= named {
			has[h.subject] = true
			has[Workplace] = has[Workplace] || h.subject == noField && h.aspect == coded
		}
	}
	return l.fits(has) && has[l.codes[1]]
}

// setNoteAside finds notes, legends and headings between the rows. One that could also be a role is a doubt.
func (b *body) setNoteAside(row sheet.Row, own []sheet.Cell) bool {
	first, lone := row.Cells[0], len(row.Cells) == 1
	explains := slices.ContainsFunc(row.Cells, func(c sheet.Cell) bool {
		return b.isUsed(c.Column) && len(c.Text) > longestMark && !isMark(c.Text)
	})
	if own == nil && b.matrix.columns != nil && b.matrix.inside == noField && explains && (row.AfterGap || b.inNotes) {
		b.inNotes = true
		b.account.passRow(row, text.T("a legend", "legenda"))
		return true
	}
	if own == nil || slices.ContainsFunc(own, func(c sheet.Cell) bool {
		return !faultOf(sheet.Cell{Text: c.Text, Marks: c.Marks &^ sheet.Cut}).IsZero()
	}) {
		return false
	}
	field := b.fieldAt[own[0].Column]
	holdsValue := func(c sheet.Cell) bool {
		f := b.fieldAt[c.Column]
		read := f.read(c.Text, terse)
		return slices.ContainsFunc(read.values, func(v string) bool {
			return isCode(v) || isCapitals(v) && len(v) > 3 && !b.inNotes || isNumber(v) && (f.isWorkplace() || f == Login)
		})
	}
	amongCodes := b.styles[field] != worded
	labelled := remark.MatchString(first.Text) && (first.Column == own[0].Column || !slices.ContainsFunc(own, holdsValue))
	merged := lone && b.spansCodes(first) && !isCode(first.Text)
	apart := row.AfterGap || b.inNotes
	phrase := strings.Contains(own[0].Text, " ")
	switch {
	case labelled && !slices.ContainsFunc(own[1:], holdsValue) && !b.hasMark(row), labelled && strings.HasSuffix(first.Text, ":"), merged:
	case slices.ContainsFunc(own, holdsValue), b.hasMark(row):
		return false
	case amongCodes && apart && (b.inNotes || phrase && lone):
	case amongCodes && (apart || lone && phrase), b.styles[field] == lettered && len(own) == 1 && isProperName(own[0].Text),
		apart && lone && phrase && len(b.header) > 1:
		b.account.Doubts.Add(row.Number, own[0].Column, func() text.Text {
			return text.F("%q was taken for a note or a heading, and passed over",
				"%q se považuje za poznámku nebo nadpis a přeskočilo se", text.Clip(row.String(), 60))
		})
		return true
	default:
		return false
	}
	b.inNotes = b.inNotes || labelled
	b.account.passRow(row, text.T("a note", "poznámka"))
	return true
}

// spansCodes reports a cell that is merged into a further column of codes.
func (b *body) spansCodes(cell sheet.Cell) bool {
	for place := cell.Column + 1; place <= min(cell.Column+cell.Span, len(b.fieldAt)); place++ {
		if b.isCodeColumn(place) {
			return true
		}
	}
	return false
}

func (b *body) hasMark(row sheet.Row) bool {
	return slices.ContainsFunc(b.matrix.columns, func(c column) bool {
		cell := row.Cell(c.place).Text
		return isYes(cell) || cell != "" && (b.matrix.inside != noField || len(cell) <= longestMark)
	})
}
