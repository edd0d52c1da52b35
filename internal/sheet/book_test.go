package sheet

import (
	"os"
	"strings"
	"testing"

	. "github.com/onsi/gomega"
	"github.com/xuri/excelize/v2"
)

func opened(t *testing.T, content string) *Book {
	t.Chdir(t.TempDir())
	g := NewWithT(t)
	g.Expect(os.WriteFile("role#1.xls", []byte(content), 0o600)).To(Succeed())
	book, err := Open("role#1.xls")
	g.Expect(err).NotTo(HaveOccurred())
	return book
}

// shown spells a form with a line for each row, and an empty line for a gap.
func shown(t *testing.T, form Form) string {
	var lines []string
	NewWithT(t).Expect(form.Rows(func(row Row) bool {
		if row.AfterGap {
			lines = append(lines, "")
		}
		lines = append(lines, row.String())
		return true
	})).To(Succeed())
	return strings.Join(lines, "\n")
}

func TestEveryDocumentedExportHasAFormThatReadsIt(t *testing.T) {
	for name, content := range map[string]string{
		"commas":          "TR,Popis\r\nT1,Žák šel\r\n",
		"semicolons":      "\uFEFFTR;Popis\nT1;\"Žák šel\"",
		"tabs":            "TR\tPopis\nT1\tŽák šel",
		"bars":            "TR |Popis\nT1 |Žák šel  ",
		"saved again":     "\"TR,Popis\";\n\"T1,\"\"Žák šel\"\"\";",
		"columns":         "TR   Popis\nT1   Žák šel",
		"SET TAB ON":      "TR\tPopis\nT1      Žák šel",
		"Windows-1250":    "TR;Popis\nT1;\x8e\xe1k \x9ael",
		"ISO-8859-2":      "TR;Popis\nT1;\xae\xe1k \xb9el",
		"code page 852":   "TR;Popis\nT1;\xa6\xa0k \xe7el",
		"what is unseen":  "TR\u200b;\u00a0Popis\nT1;Z\u030ca\u0301k \u00a0šel",
		"one XLSX column": xlsxOf(t, `<w><row><c t="str"><v>TR;Popis</v></c></row><row><c t="str"><v>T1;Žák šel</v></c></row></w>`),
	} {
		t.Run(name, func(t *testing.T) {
			var readings []string
			for _, form := range opened(t, content).Sheets[0].Forms {
				readings = append(readings, shown(t, form))
			}
			NewWithT(t).Expect(readings).To(ContainElement("TR | Popis\nT1 | Žák šel"))
		})
	}
}

func TestASheetIsChosenByItsNameAfterTheHash(t *testing.T) {
	g := NewWithT(t)
	book := opened(t, zipped(t, map[string]string{"content.xml": `<d><style name="h"><table-properties display="false"/></style>
		<spreadsheet><table name="Staré" style-name="h"/><table name="Role #2"/></spreadsheet></d>`}))
	g.Expect(book.Wanted).To(BeEmpty())
	g.Expect(book.Sheets).To(HaveExactElements(HaveField("Hidden", true), HaveField("Hidden", false)))
	g.Expect(book.Sheets[1].AtCell(3, 27).EN).To(Equal("role#1.xls, sheet Role #2, row 3, cell AB3"))
	g.Expect(Open("role#1.xls#role #2")).To(HaveField("Wanted", "Role #2"))
	_, err := Open("role#1.xls#BR")
	g.Expect(err).To(MatchError(HaveSuffix(`no sheet "BR", only: Staré, Role #2`)))
}

func TestAWorkbookOfAnotherWriterReadsAsItLooks(t *testing.T) {
	g, file := NewWithT(t), excelize.NewFile()
	for cell, format := range map[string]string{"B1": `d.m.yyyy`, "B2": `0 "dny";[Red]0`} {
		style, err := file.NewStyle(&excelize.Style{CustomNumFmt: &format})
		g.Expect(err).NotTo(HaveOccurred())
		g.Expect(file.SetCellValue("Sheet1", cell, 7200)).To(Succeed())
		g.Expect(file.SetCellStyle("Sheet1", cell, cell, style)).To(Succeed())
	}
	g.Expect(file.SetCellValue("Sheet1", "A1", "TR1")).To(Succeed())
	g.Expect(file.MergeCell("Sheet1", "A1", "A4")).To(Succeed())
	g.Expect(file.SetCellValue("Sheet1", "B4", "'0100")).To(Succeed())
	g.Expect(file.SetCellValue("Sheet1", "B6", "0200")).To(Succeed())
	g.Expect(file.NewSheet("Staré")).To(Equal(1))
	g.Expect(file.SetSheetVisible("Staré", false, true)).To(Succeed())
	content, err := file.WriteToBuffer()
	g.Expect(err).NotTo(HaveOccurred())

	g.Expect(cellsOf(t, content.String())).To(Equal("A1=TR1 B1=7200/D A2=TR1 B2=7200 A4=TR1 B4=0100 B6=0200"))
	sheets := opened(t, content.String()).Sheets
	g.Expect(sheets).To(HaveExactElements(HaveField("Hidden", false), HaveField("Hidden", true)))
	g.Expect(shown(t, sheets[0].Forms[0])).To(Equal("TR1 | 7200\nTR1 | 7200\nTR1 | 0100\n\n0200"), "a merged group has no gap")
}

func TestASpooledValueThatLeavesItsColumnIsMarked(t *testing.T) {
	const head, cells = "A    B\n---- ----\n", "A1=A B1=B A2=---- ---- "
	for rows, want := range map[string]string{
		"abcdef g":        "A3=abcdef g/C",
		"abcd e\nfg\n\n":  "A3=abcd B3=e A4=fg/C",
		"abc  e\nfg\n\n":  "A3=abc B3=e A4=fg",
		"\f\"ab\" \"cd\"": "A3=ab B3=cd",
	} {
		NewWithT(t).Expect(cellsOf(t, head+rows)).To(Equal(cells + want))
	}
}

func TestAMissingQuoteSpoilsOnlyItsRow(t *testing.T) {
	g := NewWithT(t)
	var rows []Row
	g.Expect(opened(t, "a;\"b\nc;;\"d\";").Sheets[0].Forms[0].Rows(func(row Row) bool {
		rows = append(rows, row.Clone())
		return true
	})).To(Succeed())
	g.Expect(rows).To(HaveExactElements(HaveField("Unclosed", true),
		Equal(Row{Number: 2, Width: 4, Cells: []Cell{{Text: "c"}, {Text: "d", Column: 2}}})))
}

func TestWhatExceedsALimitIsRefusedAndNotCutShort(t *testing.T) {
	for limit, content := range map[string]string{
		"row 2: the row is longer than the limit of 64 KB": "a\n" + strings.Repeat("b", 64<<10+1),
		"limit of 1048576 rows":                            strings.Repeat("\n", 1<<20) + "a",
		"limit of 100 sheets":                              odsOf(t, strings.Repeat(`</table><table name="a">`, 100)),
	} {
		NewWithT(t).Expect(cellsOf(t, content)).Error().To(MatchError(ContainSubstring(limit)))
	}
}

func TestColumnsAreNamedAsInExcel(t *testing.T) {
	g := NewWithT(t)
	for name, column := range map[string]int{"A": 0, "Z": 25, "AA": 26, "ZZ": 701, "AAA": 702, "XFD": 16383} {
		number, valid := ColumnNumber(name)
		g.Expect([]any{ColumnName(column), number, valid}).To(Equal([]any{name, column, true}))
	}
	for _, name := range []string{"", "XFE", "A1", "Č", "APPLICATIONROLECODE"} {
		_, valid := ColumnNumber(name)
		g.Expect(valid).To(BeFalse(), name)
	}
}
