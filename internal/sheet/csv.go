package sheet

import (
	"encoding/csv"
	"errors"
	"io"
	"regexp"
	"strings"

	"github.com/idmcheck/idmcheck/internal/files"
	"github.com/idmcheck/idmcheck/internal/text"
)

// maxLine keeps one endless line from becoming millions of cells.
const maxLine = 64 << 10

var separatorHint = regexp.MustCompile(`(?i)^"?sep=([;,|\t])`)

// records reads CSV strictly, except for a quotation mark inside an unquoted cell.
type records struct {
	*csv.Reader
	content string
}

func newRecords(content string, separator rune) records {
	reader := csv.NewReader(strings.NewReader(content))
	reader.Comma, reader.FieldsPerRecord, reader.ReuseRecord, reader.TrimLeadingSpace = separator, -1, true, separator != '\t'
	return records{reader, content}
}

func (r records) next() (line int, cells []string, err error) {
	start := r.InputOffset()
	if cells, err = r.Read(); err == nil {
		line, _ = r.FieldPos(0)
		return line, cells, nil
	}
	malformed, ok := errors.AsType[*csv.ParseError](err)
	if !ok {
		return 0, nil, err
	}
	if errors.Is(err, csv.ErrBareQuote) {
		lenient := newRecords(r.content[start:r.InputOffset()], r.Comma)
		lenient.LazyQuotes = true
		cells, err = lenient.Read()
	}
	return malformed.StartLine, cells, err
}

func (t *table) readCSV(data []byte) error {
	content, err := files.Decode(t.File, data)
	if err != nil {
		return err
	}
	number := 0
	for line := range strings.Lines(content) {
		if number++; len(line) > maxLine {
			return text.Errorf("%s: the row is longer than the limit of %d KB", "%s: řádek je delší než povolených %d KB", t.At(number), maxLine>>10)
		} else if number > MaxRows {
			return t.row(number, nil)
		}
	}
	separator, headerLine, firstRow := t.findHeader(content)
	if headerLine == 0 {
		return t.noHeader(firstRow)
	}
	for rows, width := newRecords(content, separator), 0; ; {
		line, cells, err := rows.next()
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case line < headerLine:
			err = nil
		case err != nil:
			return text.Errorf("%s: a quotation mark is not closed, or text follows it", "%s: uvozovky nejsou uzavřeny, nebo za nimi následuje text", t.At(line))
		case line == headerLine:
			width, err = len(cells), t.useHeader(line, cells)
		case len(cells) > width && !isBlank(cells[width:]):
			return text.Errorf("%s: the row has more cells than the header; put a value that holds %q in quotes",
				"%s: řádek má více buněk než záhlaví; hodnotu obsahující %q dejte do uvozovek", t.At(line), separator)
		default:
			err = t.row(line, cells)
		}
		if err != nil {
			return err
		}
	}
}

// findHeader picks the separator under which some early row names the most columns.
func (t *table) findHeader(content string) (separator rune, headerLine int, firstRow []string) {
	separators, best := ";,\t|", 0
	if hint := separatorHint.FindStringSubmatch(content); hint != nil {
		separators = hint[1]
	}
	for _, candidate := range separators {
		rows := newRecords(content, candidate)
		for filled := 0; filled <= headerReach; {
			line, cells, err := rows.next()
			if errors.Is(err, io.EOF) {
				break
			} else if err == nil && isBlank(cells) {
				continue
			}
			if filled++; firstRow == nil {
				firstRow = append([]string{}, cells...)
			}
			if _, score, _ := t.layout.recognise(cells); score > best {
				separator, headerLine, best = candidate, line, score
			}
		}
	}
	return separator, headerLine, firstRow
}
