// Package details writes whole lists of differences as a workbook. They name people, so they stay out of the report.
package details

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/xuri/excelize/v2"

	"github.com/idmcheck/idmcheck/internal/files"
	"github.com/idmcheck/idmcheck/internal/text"
)

// Sheet is one check's differences.
type Sheet struct {
	// Title has at most 27 characters, which leaves room for a number.
	Title  text.Text
	Header []text.Text
	Rows   [][]string
}

// Write stores the sheets. Every cell is text, so 0100 keeps its zero and =1+1 stays as it is.
func Write(path string, sheets []Sheet, lang text.Lang) error {
	book := excelize.NewFile()
	defer book.Close()
	if len(sheets) == 0 {
		sheets = []Sheet{
			{Title: text.T("Differences", "Rozdíly"), Header: []text.Text{text.T(
				"This run compared nothing.",
				"Tento běh nic neporovnával.")}},
		}
	}
	blank := book.GetSheetName(0)
	for _, sheet := range sheets {
		const room = excelize.TotalRows - 1
		for part := 0; part == 0 || part*room < len(sheet.Rows); part++ {
			name := sheet.Title.In(lang)
			if part > 0 {
				name = fmt.Sprint(name, " ", part+1)
			}
			if err := writeSheet(book, name, sheet.Header, sheet.Rows[part*room:min(len(sheet.Rows), (part+1)*room)], lang); err != nil {
				return err
			}
		}
	}
	var saved bytes.Buffer
	if err := errors.Join(book.DeleteSheet(blank), book.Write(&saved)); err != nil {
		return err
	}
	return files.WritePrivate(path, saved.Bytes())
}

func writeSheet(book *excelize.File, name string, header []text.Text, rows [][]string, lang text.Lang) error {
	const textFormat = 49
	plain, plainErr := book.NewStyle(&excelize.Style{NumFmt: textFormat})
	bold, boldErr := book.NewStyle(&excelize.Style{NumFmt: textFormat, Font: &excelize.Font{Bold: true}})
	_, sheetErr := book.NewSheet(name)
	stream, err := book.NewStreamWriter(name)
	if err := errors.Join(plainErr, boldErr, sheetErr, err); err != nil {
		return err
	}
	err = errors.Join(stream.SetColWidth(1, len(header), 28),
		stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}))
	writeRow := func(number, style int, values []string) {
		cells := make([]any, len(values)) // as the library wants them
		for i, value := range values {
			cells[i] = excelize.Cell{StyleID: style, Value: text.Printable(value)}
		}
		err = errors.Join(err, stream.SetRow(fmt.Sprint("A", number), cells))
	}
	titles := make([]string, len(header))
	for i, title := range header {
		titles[i] = title.In(lang)
	}
	writeRow(1, bold, titles)
	for i, row := range rows {
		writeRow(i+2, plain, row)
	}
	return errors.Join(err, stream.Flush())
}
