package layout

import (
	"slices"
	"strconv"

	"github.com/idmcheck/idmcheck/internal/sheet"
	"github.com/idmcheck/idmcheck/internal/text"
)

// Account tells what became of a file's filled cells.
type Account struct {
	Source sheet.Source
	// Used says which header and columns were read, and Passed what was not.
	Used, Passed []text.Text
	// Faults are cells that cannot be read, and Doubts are readings that a person should confirm.
	Faults, Doubts Remarks
	passedRows     int
}

// Remark is something about a cell, or about a whole row if Column is WholeRow.
type Remark struct {
	Row, Column int
	Problem     text.Text
}

// WholeRow is the column of a remark that has none.
const WholeRow = -1

// Remarks keeps the first remarks, and counts all.
type Remarks struct {
	First []Remark
	Total int
}

const maxRemarks, maxPassedRows = 50, 20

// Add takes the problem as a function, since wording a million of them would be slow.
func (r *Remarks) Add(row, column int, problem func() text.Text) {
	r.Total++
	if len(r.First) < maxRemarks {
		r.First = append(r.First, Remark{Row: row, Column: column, Problem: problem()})
	}
}

// Lines tells the whole account.
func (a *Account) Lines() []text.Text {
	lines := slices.Clone(a.Used)
	for _, passed := range a.Passed {
		lines = append(lines, text.F("Passed over: %s", "Přeskočeno: %s", passed))
	}
	if more := a.passedRows - maxPassedRows; more > 0 {
		lines = append(lines, text.F("Further rows passed over: %d", "Další přeskočené řádky: %d", more))
	}
	return lines
}

func (a *Account) passRow(row sheet.Row, why text.Text) {
	a.passedRows++
	if a.passedRows <= maxPassedRows {
		a.Passed = append(a.Passed, text.F("row %d, %s: %q", "řádek %d, %s: %q", row.Number, why, text.Clip(row.String(), 50)))
	}
}

// talliedRows is one more than text.Sample shows.
const talliedRows = 6

// tally counts rows, and keeps the first few.
type tally struct {
	first     []string
	top, last int
	count     int
}

func (t *tally) add(row int) {
	if row == t.last {
		return
	}
	if t.count == 0 {
		t.top = row
	}
	if t.count < talliedRows {
		t.first = append(t.first, strconv.Itoa(row))
	}
	t.count, t.last = t.count+1, row
}

func (t *tally) rows() text.Text {
	if t.count == 1 {
		return text.F("row %d", "řádek %d", t.top)
	}
	if t.count < talliedRows {
		return text.F("rows %s", "řádky %s", text.Sample(t.first))
	}
	return text.F("rows %s, %d in all", "řádky %s, celkem %d", text.Sample(t.first), t.count)
}
