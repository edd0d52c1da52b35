package sheet

import (
	"archive/zip"
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	. "github.com/onsi/gomega"
)

func zipped(t testing.TB, parts map[string]string) string {
	var content bytes.Buffer
	g, archive := NewWithT(t), zip.NewWriter(&content)
	for name, part := range parts {
		writer, err := archive.Create(name)
		g.Expect(err).NotTo(HaveOccurred())
		g.Expect(writer.Write([]byte(part))).To(Equal(len(part)))
	}
	g.Expect(archive.Close()).To(Succeed())
	return content.String()
}

func xlsxOf(t testing.TB, worksheet string) string {
	return zipped(t, map[string]string{
		"_rels/.rels":     `<Relationships><Relationship Type="x/officeDocument" Target="xl/workbook.xml"/></Relationships>`,
		"xl/workbook.xml": `<workbook xmlns:r="r"><sheets><sheet name="List" r:id="a"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="a" Target="/xl/s.xml"/>
			<Relationship Type="x/sharedStrings" Target="t.xml"/><Relationship Type="x/styles" Target="f.xml"/></Relationships>`,
		"xl/t.xml": `<sst><si><t>a_x000D_&#10;b</t><rPh><t>no</t></rPh></si><si><r><t>c </t></r><r><rPr><strike/>` +
			`</rPr><t>d</t></r></si></sst>`,
		"xl/f.xml": `<styleSheet><fonts><font><strike val="0"/></font><font><strike/></font></fonts>
			<cellStyleXfs><xf fontId="1"/></cellStyleXfs>
			<cellXfs><xf fontId="0"/><xf fontId="1"/><xf numFmtId="14"/></cellXfs></styleSheet>`,
		"xl/s.xml": worksheet})
}

func odsOf(t testing.TB, table string) string {
	return zipped(t, map[string]string{"content.xml": `<document-content>
		<style name="s"><text-properties text-line-through-style="solid"/></style>
		<spreadsheet><table name="List">` + table + `</table></spreadsheet></document-content>`})
}

// cellsOf spells out the first form of the first sheet, as A1=text with a letter for each mark.
func cellsOf(t testing.TB, content string) (string, error) {
	path := filepath.Join(t.TempDir(), "list")
	NewWithT(t).Expect(os.WriteFile(path, []byte(content), 0o600)).To(Succeed())
	book, err := Open(path)
	if err != nil || len(book.Sheets) == 0 {
		return "", err
	}
	var cells []string
	err = book.Sheets[0].Forms[0].Rows(func(row Row) bool {
		for _, cell := range row.Cells {
			spelt := fmt.Sprintf("%s%d=%s", ColumnName(cell.Column), row.Number, cell.Text)
			for i, letter := range "HSFUCD" {
				if cell.Has(1 << i) {
					spelt += "/" + string(letter)
				}
			}
			cells = append(cells, spelt)
		}
		return len(cells) < 1000
	})
	return strings.Join(cells, " "), err
}

func TestTheCellsOfAnXLSX(t *testing.T) {
	for worksheet, cells := range map[string]string{
		`<row><c t="s"><v>0</v></c><c t="s"><v>1</v></c></row>`:                                         "A1=a\nb B1=c d/S",
		`<row r="3"><c r="B3" s="" t="inlineStr"><is><t>a</t></is></c><c><v>7.2E3</v></c></row>`:        "B3=a C3=7200",
		`<row><c s="1"><v>1</v></c><c s="2"><v>45000</v></c><c s="1"/><c t="b"><v>1</v></c></row>`:      "A1=1/S B1=45000/D D1=TRUE",
		`<row><c t="e"><f>X()</f><v>#N/A</v></c><c><f>A1</f><v/></c><c t="str"><f>""</f><v/></c></row>`: "A1=#N/A/F B1==A1/U",
		`<cols><col min="2" max="2" hidden="1"/></cols><row><c><v>1</v></c><c><v>2</v></c></row>` +
			`<row hidden="true"><c><v>3</v></c></row>`: "A1=1 B1=2/H A2=3/H",
		`<row><c><v>1</v></c></row><row><c r="B2"><v>2</v></c></row><row><c s="1"/></row>` +
			`<x:mergeCell xmlns:x="x" ref="A1:A1048576"/>`: "A1=1 A2=1 B2=2",
	} {
		NewWithT(t).Expect(cellsOf(t, xlsxOf(t, "<worksheet>"+worksheet+"</worksheet>"))).To(Equal(cells))
	}
}

func TestTheCellsOfAnODS(t *testing.T) {
	const a = `<p>a</p></table-cell>`
	for table, cells := range map[string]string{
		`<table-row number-rows-repeated="2"><table-cell/><table-cell number-columns-repeated="2">` + a + `</table-row>` +
			`<table-row number-rows-repeated="1048574"><table-cell number-columns-repeated="16384"/></table-row>`: "B1=a C1=a B2=a C2=a",
		`<table-row><table-cell><annotation><p>no</p></annotation><p>a<s/>b</p><p><span style-name="s">c</span>` +
			`</p></table-cell></table-row>`: "A1=a b\nc/S",
		`<table-row><table-cell number-rows-spanned="2">` + a + `</table-row><table-row visibility="filter"><covered-table-cell/>` +
			`<table-cell value-type="float" value="7200"><p>7 200,00</p></table-cell></table-row>`: "A1=a A2=a B2=7200/H",
		`<table-row><table-cell formula="of:=X()"/><table-cell value-type="error"><p>#N/A</p></table-cell>` +
			`</table-row>`: "A1==X()/U B1=#N/A/F",
	} {
		NewWithT(t).Expect(cellsOf(t, odsOf(t, table))).To(Equal(cells))
	}
}

func TestTheCellsOfText(t *testing.T) {
	for content, cells := range map[string]string{
		"a; \"b;\"\"c\"\"\"  ;5\" disk\r\n\r\n\"d\ne\";=\"01\"\nf":     "A1=a B1=b;\"c\" C1=5\" disk A3=d\ne B3=01 A5=f",
		"A     B\n----- -------\nč d   e\n      f\n\n2 rows selected.": "A1=A B1=B A2=----- ------- A3=č d B3=e B4=f A6=2 rows selected.",
	} {
		NewWithT(t).Expect(cellsOf(t, content)).To(Equal(cells))
	}
}

func TestWhatCannotBeReadIsNamedForWhatItIs(t *testing.T) {
	const compound, row = "\xD0\xCF\x11\xE0", `<worksheet><row><c><v>1</v></c></row>`
	for _, c := range [][2]string{
		{compound, "old XLS"},
		{compound + strings.Join(strings.Split("EncryptedPackage", ""), "\x00"), "remove the password"},
		{zipped(t, map[string]string{"xl/workbook.bin": ""}), "XLSB"},
		{zipped(t, map[string]string{"word/document.xml": ""}), "text document"},
		{zipped(t, map[string]string{"role.csv": ""}), "ZIP archive"},
		{zipped(t, map[string]string{"content.xml": "", "META-INF/manifest.xml": "<encryption-data/>"}), "remove the password"},
		{"\uFEFF\n<TABLE border=1><tr>", "web page"},
		{`<?xml version="1.0"?><Workbook/>`, "XML Spreadsheet"},
		{"%PDF-1.7", "PDF"},
		{"A\n-----\nB\n-----\na\nb\n", "SET LINESIZE"},
		{xlsxOf(t, row)[:300], "damaged"},
		{xlsxOf(t, row), "sheet List: the workbook is damaged"},
		{xlsxOf(t, ""), "damaged"},
		{xlsxOf(t, row+`<row><c t="s"><v>9</v></c></row></worksheet>`), "the text of A2 is missing"},
		{xlsxOf(t, strings.Repeat("<a>", 200)), "nested too deeply"},
		{xlsxOf(t, `<worksheet><row r="1048577"/></worksheet>`), "limit of 1048576 rows"},
		{
			odsOf(t, `<table-row number-rows-repeated="9999"><table-cell number-columns-repeated="9999"><p>a</p></table-cell></table-row>`),
			"filled cells",
		},
	} {
		_, err := cellsOf(t, c[0])
		NewWithT(t).Expect(err).To(MatchError(And(HavePrefix("list"), ContainSubstring(c[1]))))
	}
}

func FuzzWorkbookXML(f *testing.F) {
	f.Add(`<row r="1"><c r="A1" s="1" t="s"><v>1</v></c></row><mergeCell ref="A1:B2"/>`)
	f.Add(`<table-row><table-cell number-rows-spanned="2"><p>a</p></table-cell></table-row>`)
	f.Fuzz(func(t *testing.T, xml string) {
		for _, content := range []string{xlsxOf(t, "<w>"+xml+"</w>"), odsOf(t, xml)} {
			if _, err := cellsOf(t, content); err != nil {
				NewWithT(t).Expect(err.Error()).To(HavePrefix("list"))
			}
		}
	})
}
