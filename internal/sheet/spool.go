package sheet

import (
	"regexp"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/text"
)

// rulerReach is how many lines of a spool may precede the dashes under its header.
const rulerReach = 200

var (
	ruler   = regexp.MustCompile(`^ *(-+( +-+)*|_+( +_+)*)\s*$`)
	dashes  = regexp.MustCompile(`[-_]+`)
	drawn   = regexp.MustCompile(`^[-_=+|:; ]*[-_=]{3}[-_=+|:; ]*$`)
	chatter = regexp.MustCompile(`(?i)^(SQL>|(\d+|no) rows? selected|(\d+ )?(řád|rad)\pL* (ne)?vybr|(ne)?vybr\pL+ (\d+ )?(řád|rad)|` +
		`(elapsed|uplynulo): |PL/SQL proce|session altered|(dis)?connected(\.| to| from))`)
)

// IsChatter reports a line that a database client writes around its rows.
func IsChatter(line string) bool { return chatter.MatchString(line) || drawn.MatchString(line) }

// spoolForms returns the form of a spool in columns, if the content has a header underlined as SQL*Plus does it.
func spoolForms(source Source, content string) ([]Form, error) {
	lines := strings.SplitN(content, "\n", rulerReach+1)
	lines = lines[:min(len(lines), rulerReach)]
	underlines := func(i int) bool {
		return i < len(lines) && ruler.MatchString(lines[i]) && len(lines[i]) > 2 &&
			strings.TrimSpace(lines[i-1]) != "" && !IsChatter(lines[i-1])
	}
	for i := 1; i < len(lines); i++ {
		if !underlines(i) {
			continue
		}
		// A line of SQL*Plus is 80 characters unless it is set; what does not fit gets a header of its own.
		if underlines(i+2) && !strings.ContainsAny(lines[i+1], ";,|") {
			return nil, text.Errorf(
				"%s: the spool wraps each row over several lines; spool it again after SET LINESIZE 32767 or SET MARKUP CSV ON",
				"%s: výpis zalamuje každý záznam na více řádků; vytvořte ho znovu po SET LINESIZE 32767 nebo SET MARKUP CSV ON",
				source.At(i+2))
		}
		if columns := dashes.FindAllStringIndex(lines[i], -1); len(columns) > 1 {
			return []Form{{Rows: inColumns(content, columns), Name: text.T("a spool in columns", "výpis ve sloupcích")}}, nil
		}
	}
	return nil, nil
}

var wordGroups = regexp.MustCompile(`\S+( \S+)*`)

// alignedForms returns the form of text in columns without an underlining, taking them from the first line that has wide spaces.
func alignedForms(content string) []Form {
	lines := strings.SplitN(content, "\n", rulerReach+1)
	for _, line := range lines[:min(len(lines), rulerReach)] {
		// Each character becomes one byte, so that the places count characters.
		shape := strings.Map(func(r rune) rune { return min(r, 'x') }, string(expandTabs(line)))
		columns := wordGroups.FindAllStringIndex(shape, -1)
		if len(columns) > 1 && !IsChatter(line) {
			return []Form{{Rows: inColumns(content, columns), Name: text.T("text in columns", "text ve sloupcích")}}
		}
	}
	return nil
}

// inColumns cuts each line where the columns of its header start.
func inColumns(content string, columns [][]int) Rows {
	return func(visit func(Row) bool) error {
		var row Row
		var full []int // the columns that the line above fills to their last character
		for rest, number := content, 1; rest != ""; number++ {
			var line string
			line, rest, _ = strings.Cut(rest, "\n")
			row = Row{Number: number, Cells: row.Cells[:0], AfterGap: number > 1 && len(row.Cells) == 0}
			if IsChatter(strings.TrimSpace(line)) {
				row.add(Cell{Text: line})
				full = nil
			} else {
				above := full
				full = row.cut(expandTabs(line), columns)
				next, _, _ := strings.Cut(rest, "\n")
				if strings.TrimSpace(next) == "" && len(row.Cells) < len(columns) {
					row.markWrapped(above)
				}
			}
			if len(row.Cells) > 0 && !visit(row) {
				break
			}
		}
		return nil
	}
}

func (r *Row) cut(line []rune, columns [][]int) (full []int) {
	for i, column := range columns {
		start, end := min(column[0], len(line)), len(line)
		if i == 0 {
			start = 0
		}
		if i+1 < len(columns) {
			end = min(end, columns[i+1][0])
		}
		if end < len(line) && line[end-1] != ' ' {
			r.Cells = r.Cells[:0]
			r.add(Cell{Text: string(line), Marks: Cut})
			return nil
		}
		value := strings.TrimSpace(string(line[start:end]))
		if len(value) > 1 && value[0] == '"' && value[len(value)-1] == '"' {
			value = value[1 : len(value)-1]
		}
		r.add(Cell{Text: value, Column: i})
		if column[1] <= len(line) && line[column[1]-1] != ' ' {
			full = append(full, i)
		}
	}
	return full
}

// markWrapped marks a row that holds only the ends of values which were too long for their columns.
func (r *Row) markWrapped(fullAbove []int) {
	if slices.ContainsFunc(r.Cells, func(c Cell) bool { return !slices.Contains(fullAbove, c.Column) }) {
		return
	}
	for i := range r.Cells {
		r.Cells[i].Marks |= Cut
	}
}

// expandTabs undoes SET TAB ON, which is the default. The form feed of SET NEWPAGE 0 takes no place.
func expandTabs(line string) (expanded []rune) {
	const stop = 8
	for _, r := range line {
		switch r {
		case '\t':
			expanded = append(expanded, slices.Repeat([]rune{' '}, stop-len(expanded)%stop)...)
		case '\f':
		default:
			expanded = append(expanded, r)
		}
	}
	return expanded
}
