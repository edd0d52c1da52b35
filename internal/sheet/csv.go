package sheet

import (
	"regexp"
	"strings"

	"github.com/idmcheck/idmcheck/internal/files"
	"github.com/idmcheck/idmcheck/internal/text"
)

// maxLine keeps one endless line from becoming millions of cells.
const maxLine = 64 << 10

var separatorHint = regexp.MustCompile(`(?i)^"?sep=([;,|\t])`)

func openText(file string, data []byte) ([]Sheet, error) {
	if err := foreignBinary(file, data); err != nil {
		return nil, err
	}
	content, err := files.Decode(file, data)
	if err != nil {
		return nil, err
	}
	if err := foreignText(file, content); err != nil {
		return nil, err
	}
	only := Sheet{Source: Source{File: file}}
	if err := withinLimits(only.Source, content); err != nil {
		return nil, err
	}
	only.Forms, err = spoolForms(only.Source, content)
	if err != nil {
		return nil, err
	}
	separators := ";,\t|"
	if hint := separatorHint.FindStringSubmatch(content); hint != nil {
		separators = hint[1]
	}
	for _, separator := range []byte(separators) {
		name := text.F("cells parted by %q", "buňky oddělené znakem %q", separator)
		only.Forms = append(only.Forms, Form{Rows: delimited(content, separator), Name: name, Separator: separator})
	}
	only.Forms = append(only.Forms, inOneColumn(delimited(content, ';'), ';', ','), inOneColumn(delimited(content, ','), ',', ';'))
	only.Forms = append(only.Forms, alignedForms(content)...)
	return []Sheet{only}, nil
}

func withinLimits(source Source, content string) error {
	number := 0
	for line := range strings.Lines(content) {
		number++
		if len(line) > maxLine {
			return text.Errorf("%s: the row is longer than the limit of %d KB",
				"%s: řádek je delší než povolených %d KB", source.At(number), maxLine>>10)
		}
		if number > MaxRows {
			return tooManyRows(source)
		}
	}
	return nil
}

// delimited reads CSV. Unlike encoding/csv it bears spaces after a closing quote, and still notices one that is missing.
func delimited(content string, separator byte) Rows {
	return func(visit func(Row) bool) error {
		var row Row
		for rest, line := content, 1; rest != ""; {
			row = Row{Number: line, Cells: row.Cells[:0], AfterGap: line > 1 && len(row.Cells) == 0}
			after := row.parse(rest, separator)
			line += strings.Count(rest[:len(rest)-len(after)], "\n")
			rest = after
			if len(row.Cells) > 0 && !visit(row) {
				break
			}
		}
		return nil
	}
}

// parse fills the row from the first record of content, and returns what follows it.
func (r *Row) parse(content string, separator byte) (rest string) {
	for rest = content; ; rest = rest[1:] {
		value, after, closed := nextField(rest, separator)
		if !closed || r.Width > maxLine {
			line, after, _ := strings.Cut(content, "\n")
			r.Cells, r.Unclosed = r.Cells[:0], true
			r.add(Cell{Text: line})
			return after
		}
		r.add(Cell{Text: value, Column: r.Width})
		r.Width++
		rest = after
		if rest == "" || rest[0] == '\n' {
			return strings.TrimPrefix(rest, "\n")
		}
	}
}

// nextField returns the first field, and the rest from the separator or line feed that ends it.
func nextField(content string, separator byte) (value, rest string, closed bool) {
	padding := " \t\u00a0"
	if separator == '\t' {
		padding = " \u00a0"
	}
	end := 0
	for end < len(content) && content[end] != separator && content[end] != '\n' && content[end] != '"' {
		end++
	}
	if end == len(content) || content[end] != '"' || strings.TrimLeft(content[:end], padding) != "" {
		for end < len(content) && content[end] != separator && content[end] != '\n' {
			end++
		}
		return content[:end], content[end:], true
	}
	quoted := content[end+1:]
	for end = 0; ; end += 2 {
		next := strings.IndexByte(quoted[end:], '"')
		if next < 0 {
			return "", "", false
		}
		end += next
		if !strings.HasPrefix(quoted[end:], `""`) {
			break
		}
	}
	rest = strings.TrimLeft(quoted[end+1:], padding)
	return strings.ReplaceAll(quoted[:end], `""`, `"`), rest, rest == "" || rest[0] == separator || rest[0] == '\n'
}

// inOneColumn reads CSV that a spreadsheet opened with the wrong separator, outer, and then saved.
func inOneColumn(rows Rows, outer, inner byte) Form {
	recut := func(visit func(Row) bool) error {
		var row Row
		return rows(func(whole Row) bool {
			var line strings.Builder
			column := 0
			for _, cell := range whole.Cells {
				line.WriteString(strings.Repeat(string(outer), cell.Column-column) + strings.ReplaceAll(cell.Text, "\n", " "))
				column = cell.Column
			}
			row = Row{Number: whole.Number, Cells: row.Cells[:0], AfterGap: whole.AfterGap, Unclosed: whole.Unclosed}
			row.parse(line.String(), inner)
			for i := range row.Cells {
				row.Cells[i].Marks = whole.Cells[0].Marks
			}
			return len(row.Cells) == 0 || visit(row)
		})
	}
	return Form{Rows: recut, Separator: inner, Name: text.F("one column, parted again by %q",
		"jeden sloupec, znovu rozdělený znakem %q", inner)}
}
