package sheet

import (
	"bytes"
	"regexp"
	"strings"

	"github.com/idmcheck/idmcheck/internal/text"
)

func saveAgain(file string, what text.Text) error {
	return text.Errorf("%s: this is %s; open it in Excel or LibreOffice, and save it as XLSX or CSV",
		"%s: toto je %s; soubor otevřete v Excelu nebo LibreOffice a uložte jako XLSX nebo CSV", file, what)
}

func notATable(file string, what text.Text) error {
	return text.Errorf("%s: this is %s; copy the table into a workbook, and save it as XLSX or CSV",
		"%s: toto je %s; tabulku zkopírujte do sešitu a uložte jako XLSX nebo CSV", file, what)
}

var document = text.T("a text document", "textový dokument")

// foreignBinary names a format that is not read.
func foreignBinary(file string, data []byte) error {
	compound := bytes.HasPrefix(data, []byte{0xD0, 0xCF, 0x11, 0xE0})
	hasStream := func(name string) bool { // a compound file names its streams in UTF-16
		return compound && bytes.Contains(data, []byte(strings.Join(strings.Split(name, ""), "\x00")))
	}
	switch {
	case hasStream("EncryptedPackage"):
		return encrypted(file)
	case hasStream("WordDocument"), bytes.HasPrefix(data, []byte(`{\rtf`)):
		return notATable(file, document)
	case compound:
		return saveAgain(file, text.T("an old XLS workbook, or one with a password", "sešit ve starém formátu XLS, nebo sešit s heslem"))
	case bytes.HasPrefix(data, []byte("%PDF-")):
		return notATable(file, text.T("a PDF", "PDF"))
	}
	return nil
}

func encrypted(file string) error {
	return text.Errorf("%s: the workbook is encrypted with a password; open it, remove the password, and save it as XLSX or CSV",
		"%s: sešit je zašifrován heslem; otevřete ho, heslo odeberte a uložte ho jako XLSX nebo CSV", file)
}

var webPage = regexp.MustCompile(`(?im)^\s*(<!doctype html|<(html|head|body|table|meta)[\s>]|MIME-Version:)`)

// foreignText names the markup that applications export under the name of a workbook.
func foreignText(file, content string) error {
	head := strings.TrimSpace(content[:min(len(content), 2000)])
	switch {
	case webPage.MatchString(head):
		return saveAgain(file, text.T("a web page (HTML), whatever its name says", "webová stránka (HTML), ať se jmenuje jakkoli"))
	case strings.HasPrefix(head, "<?xml"):
		return saveAgain(file, text.T("XML, such as an XML Spreadsheet 2003", "XML, například tabulka XML 2003"))
	}
	return nil
}
