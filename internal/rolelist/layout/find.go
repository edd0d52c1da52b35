package layout

import (
	"fmt"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/sheet"
	"github.com/idmcheck/idmcheck/internal/text"
)

const (
	// headerReach is how many filled rows may stand above the header, and sampleSize how many below it show what its columns hold.
	headerReach = 30
	sampleSize  = 100
	headSize    = headerReach + 2 + sampleSize
	// widestHeader keeps the search for a header quick. A matrix may have this many roles across.
	widestHeader = 5000
)

// finder looks for one list.
type finder struct {
	*Layout
	names    Named
	headings headings
	// start is the first row that was seen, and marks where a matrix seemed to be, to explain that no header was found.
	start string
	marks text.Text
}

// table is a list that was found.
type table struct {
	*plan
	sheet sheet.Sheet
	form  sheet.Form
	head  []sheet.Row
}

// find picks the one visible sheet that has the list, unless a sheet is named. It also returns the sheets that came close.
func (f *finder) find(book *sheet.Book) (found *table, lesser []*table, err error) {
	var tables []*table
	for _, s := range book.Sheets {
		if book.Wanted == "" && s.Hidden || book.Wanted != "" && book.Wanted != s.Sheet {
			continue
		}
		t, err := f.inSheet(s)
		if err != nil {
			return nil, nil, err
		}
		if t != nil {
			tables = append(tables, t)
		}
	}
	if tables == nil {
		return nil, nil, f.noHeader(book)
	}
	best := slices.MaxFunc(tables, func(a, b *table) int { return a.standing() - b.standing() })
	var rivals []string
	for _, t := range tables {
		if t.standing() == best.standing() {
			rivals = append(rivals, t.sheet.Sheet)
		} else if t.hasValues() {
			lesser = append(lesser, t)
		}
	}
	switch {
	case len(rivals) > 1:
		return nil, nil, text.Errorf("%[1]s: several sheets could be this list (%[2]s); name one, as in %[1]s#%[3]s",
			"%[1]s: tímto seznamem může být více listů (%[2]s); uveďte jeden, například %[1]s#%[3]s",
			book.File, text.Sample(rivals), rivals[0])
	case !best.ambiguity.IsZero():
		return nil, nil, text.Errorf("%s: %s", "%s: %s", best.sheet.At(best.top), best.ambiguity)
	}
	return best, lesser, nil
}

// standing puts a list before an empty form, and one that maps roles before one that only names them.
func (t *table) standing() int {
	if !t.hasValues() {
		return 0
	}
	return min(t.codeFields(), 2)
}

// hasValues is false for an empty form, and for a legend, which goes on with further abbreviations.
func (t *table) hasValues() bool {
	return slices.ContainsFunc(t.codes, func(field Field) bool {
		return slices.ContainsFunc(t.columns[field], func(c column) bool { return !every(c.values, isTerm) })
	})
}

func isTerm(cell string) bool {
	if isCode(cell) {
		return false
	}
	h := parseHeading(cell)
	return h.subject != noField && !h.further || isCross(cell) || isCapitals(cell) && len(cell) <= 3
}

func (f *finder) inSheet(s sheet.Sheet) (best *table, err error) {
	for _, form := range s.Forms {
		var head []sheet.Row
		err := form.Rows(func(row sheet.Row) bool {
			head = append(head, row.Clone())
			return len(head) < headSize
		})
		if err != nil || head == nil {
			return best, err
		}
		if f.start == "" {
			f.start = head[0].String()
		}
		if p := f.inRows(s.Source, head); p != nil && (best == nil || p.score > best.score) {
			best = &table{plan: p, sheet: s, form: form, head: head}
		}
		if best != nil && best.codeFields() > 1 {
			break
		}
	}
	return best, nil
}

// inRows tries each early row as a header, alone and with the next.
func (f *finder) inRows(source sheet.Source, head []sheet.Row) (best *plan) {
	rows := filter(head, func(row sheet.Row) bool { return !row.Unclosed && !isChatter(row) })
	totals := map[int]bool{}
	for _, row := range rows {
		totals[row.Number] = isTotal(row)
	}
	for _, rule := range filter(head, isComputeRule) {
		totals[rule.Number+1] = true
	}
	try := func(header []column, bonus int, top, bottom sheet.Row, below []sheet.Row) {
		if len(header) > widestHeader || isTitle(header, below) {
			return
		}
		header = withCorner(header, below)
		below = filter(below[:min(len(below), sampleSize)], func(row sheet.Row) bool { return !totals[row.Number] })
		f.headings.sample(header, below)
		p := f.planFor(withContinuations(header, below))
		if p == nil {
			if f.marks.IsZero() && len(filter(header, column.holdsMarks)) > 1 {
				f.marks = source.At(top.Number)
			}
			return
		}
		p.top, p.bottom, p.score = top.Number, bottom.Number, p.score+bonus
		p.width = max(top.Width, bottom.Width, p.header[len(p.header)-1].place+1)
		if best == nil || p.score > best.score {
			best = p
		}
	}
	const perJoinedHeading = 10
	for i, row := range rows[:min(len(rows), headerReach+1)] {
		try(f.headings.oneRowHeader(row), 0, row, row, rows[i+1:])
		if i+1 < len(rows) && !rows[i+1].AfterGap {
			header, joined := f.headings.twoRowHeader(row, rows[i+1])
			if joined > 0 || !slices.ContainsFunc(header, func(c column) bool { return c.place == header[0].place && c.likeValue }) {
				try(header, min(joined, 9)*perJoinedHeading-1, row, rows[i+1], rows[i+2:])
			}
		}
	}
	if best != nil && f.names != (Named{}) && best.headsNothing() {
		best.bottom = best.top - 1
	}
	return best
}

func (f *finder) planFor(header []column) *plan {
	p := newPlan(f.Layout, header, f.names)
	if p == nil || p.ambiguity.IsZero() {
		return p
	}
	// Lists that stand side by side are parted by an empty column.
	var sides []*plan
	for start, end := 0, 1; end <= len(header); end++ {
		if end < len(header) && header[end].place == header[end-1].place+1 {
			continue
		}
		if side := newPlan(f.Layout, header[start:end], f.names); side != nil {
			sides = append(sides, side)
		}
		start = end
	}
	if len(sides) != 1 || len(filter(header, func(c column) bool { return c.subject.isRole() })) == len(slices.Concat(p.columns[:]...)) {
		return p
	}
	sides[0].score = p.score
	return sides[0]
}

func (f *finder) noHeader(book *sheet.Book) error {
	if named := filter(f.names[:], func(name string) bool { return name != "" }); named != nil {
		return text.Errorf("%s: no header in the first %d rows has the named columns (%s) and all that the list needs: %s",
			"%s: žádné záhlaví v prvních %d řádcích nemá určené sloupce (%s) a vše, co seznam potřebuje: %s",
			book.File, headerReach, strings.Join(named, "; "), f.needs)
	}
	seen := text.T("it is empty", "soubor je prázdný")
	switch {
	case !f.marks.IsZero():
		seen = text.F("%s looks like a matrix, but nothing says what runs down and what across; head its first column, or %s",
			"%s vypadá jako matice, ale není zřejmé, co je v řádcích a co ve sloupcích; nadepište první sloupec, nebo %s",
			f.marks, f.howToName(f.lead()))
	case f.start != "":
		seen = text.F("it starts with %s; if its headings are other words, %s", "začíná textem %s; má-li jiná záhlaví, %s",
			fmt.Sprintf("%q", text.Clip(f.start, 80)), f.howToName(f.lead()))
	}
	if at := slices.IndexFunc(book.Sheets, func(s sheet.Sheet) bool { return s.Hidden }); at >= 0 && book.Wanted == "" {
		seen = text.F(
			"%s; a hidden sheet is read only if it is named, as in %s#%s",
			"%s; skrytý list se čte, jen je-li uveden, například %s#%s",
			seen, book.File, book.Sheets[at].Sheet)
	}
	return text.Errorf("%s: no header with %s was found in the first %d rows; %s",
		"%s: záhlaví se sloupci %s se v prvních %d řádcích nenašlo; %s", book.File, f.needs, headerReach, seen)
}
