package scaffold

import (
	"errors"
	"fmt"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/idmcheck/idmcheck/fixtures"
)

const guideSheet = "Návod"

var listSheets = []struct{ name, file string }{
	{"Katalog", "catalog.csv"}, {"Business role", "business.csv"}, {"Přiřazení", "assignments.csv"}, {"Pracoviště", "workplaces.csv"},
}

// listsWorkbook returns the four lists, with sample rows, behind a guide.
func listsWorkbook() (string, error) {
	book := excelize.NewFile()
	defer book.Close()
	err := writeGuide(book)
	for _, list := range listSheets {
		err = errors.Join(err, writeList(book, list.name, fixtures.Read("lists/"+list.file)))
	}
	var saved strings.Builder
	err = errors.Join(err, book.Write(&saved))
	return saved.String(), err
}

func writeGuide(book *excelize.File) error {
	wrapped := &excelize.Alignment{WrapText: true, Vertical: "top"}
	plain, plainErr := book.NewStyle(&excelize.Style{Alignment: wrapped})
	bold, boldErr := book.NewStyle(&excelize.Style{Alignment: wrapped, Font: &excelize.Font{Bold: true}})
	err := errors.Join(plainErr, boldErr, book.SetSheetName(book.GetSheetName(0), guideSheet), book.SetColWidth(guideSheet, "A", "A", 120))
	row := 1
	for part := range strings.SplitSeq(fixtures.Read("lists/guide.txt"), "\n\n") {
		style := bold
		for line := range strings.Lines(part) {
			cell := fmt.Sprint("A", row)
			err = errors.Join(err, book.SetCellStr(guideSheet, cell, strings.TrimSpace(line)),
				book.SetCellStyle(guideSheet, cell, cell, style))
			style = plain
			row++
		}
		row++
	}
	return err
}

// writeList formats whole columns as text, so that Excel keeps the zero of 0100 in the rows that are added.
func writeList(book *excelize.File, sheet, content string) error {
	const textFormat = 49
	plain, plainErr := book.NewStyle(&excelize.Style{NumFmt: textFormat})
	bold, boldErr := book.NewStyle(&excelize.Style{NumFmt: textFormat, Font: &excelize.Font{Bold: true}})
	_, err := book.NewSheet(sheet)
	err = errors.Join(err, plainErr, boldErr, book.SetColWidth(sheet, "A", "D", 32), book.SetColStyle(sheet, "A:D", plain),
		book.SetPanes(sheet, &excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}))
	for row, line := range strings.Split(strings.TrimSpace(content), "\n") {
		err = errors.Join(err, book.SetSheetRow(sheet, fmt.Sprint("A", row+1), new(strings.Split(line, ";"))))
	}
	return errors.Join(err, book.SetCellStyle(sheet, "A1", "D1", bold))
}
