package sheet

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"io/fs"
	"strconv"
	"strings"

	"golang.org/x/net/html/charset"

	"github.com/idmcheck/idmcheck/internal/files"
	"github.com/idmcheck/idmcheck/internal/text"
)

// maxDepth bounds the nesting of XML, for which the decoder keeps a stack.
const maxDepth = 100

// archive is the parts of a zipped workbook, by their names in lower case.
type archive struct {
	file  string
	parts map[string]*zip.File
}

func openArchive(file string, data []byte) (sheets []Sheet, err error) {
	zipped, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, damaged(Source{File: file}, err)
	}
	a := archive{file: file, parts: map[string]*zip.File{}}
	var unzipped uint64
	for _, part := range zipped.File {
		unzipped += min(part.UncompressedSize64, MaxUnzipped+1)
		a.parts[partKey(part.Name)] = part
	}
	switch {
	case unzipped > MaxUnzipped:
		return nil, text.Errorf("%s: unzipped, the workbook is larger than the limit of %d MB",
			"%s: sešit je po rozbalení větší než povolených %d MB", file, MaxUnzipped/files.MB)
	case a.has("xl/workbook.bin"):
		return nil, saveAgain(file, text.T("a binary workbook (XLSB)", "binární sešit (XLSB)"))
	case a.has("word/document.xml"):
		return nil, notATable(file, document)
	case a.has("encrypted-package"):
		return nil, encrypted(file)
	case a.has("content.xml"):
		sheets, err = a.openODS()
	case a.has("_rels/.rels"):
		sheets, err = a.openXLSX()
	default:
		return nil, text.Errorf("%s: this is a ZIP archive, and no XLSX or ODS workbook; unpack it, or save the list as XLSX or CSV",
			"%s: toto je archiv ZIP, nikoli sešit XLSX nebo ODS; rozbalte ho, nebo seznam uložte jako XLSX či CSV", file)
	}
	if len(sheets) > maxSheets {
		return nil, text.Errorf("%s: the workbook has more than the limit of %d sheets",
			"%s: sešit má více než povolených %d listů", file, maxSheets)
	}
	return sheets, damaged(Source{File: file}, err)
}

func partKey(name string) string {
	return strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(name, `\`, "/"), "/"))
}

func (a archive) has(name string) bool { return a.parts[partKey(name)] != nil }

func (a archive) open(name string) (io.ReadCloser, error) {
	if !a.has(name) {
		return nil, &fs.PathError{Op: "open", Path: name, Err: fs.ErrNotExist}
	}
	return a.parts[partKey(name)].Open()
}

// damaged words an error of ZIP or XML. Our own errors stay as they are.
func damaged(source Source, err error) error {
	if _, worded := errors.AsType[text.Localized](err); worded || err == nil {
		return err
	}
	return text.Errorf("%s: the workbook is damaged (%s); export it again, or let Excel repair it",
		"%s: sešit je poškozený (%s); exportujte ho znovu, nebo ho nechte opravit v Excelu", source.Name(), text.Clip(err.Error(), 120))
}

// walker is told what an XML part holds, piece by piece, so that no part is ever in memory whole.
type walker interface {
	start(element xml.StartElement) error
	chars(content []byte)
	end(name string) error
}

var (
	errStop    = errors.New("enough was read")
	errTooDeep = errors.New("XML is nested too deeply")
)

func (a archive) walk(name string, w walker) error {
	part, err := a.open(name)
	if err != nil {
		return err
	}
	defer part.Close()
	decoder := xml.NewDecoder(part)
	decoder.CharsetReader = charset.NewReaderLabel
	for depth, started := 0, false; err == nil; {
		var token xml.Token
		token, err = decoder.Token()
		switch token := token.(type) {
		case xml.StartElement:
			depth, started = depth+1, true
			if depth > maxDepth {
				return errTooDeep
			}
			err = w.start(token)
		case xml.CharData:
			w.chars(token)
		case xml.EndElement:
			depth--
			err = w.end(token.Name.Local)
		}
		if errors.Is(err, errStop) || errors.Is(err, io.EOF) && started {
			return nil
		}
	}
	return err
}

// onStart is a walker for a part whose attributes say everything.
type onStart func(element xml.StartElement) error

func (visit onStart) start(element xml.StartElement) error { return visit(element) }
func (onStart) chars([]byte)                               {}
func (onStart) end(string) error                           { return nil }

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// number reads an attribute that counts something.
func number(element xml.StartElement, name string, otherwise int) int {
	value, err := strconv.ParseUint(attribute(element, name), 10, 30)
	if err != nil {
		return otherwise
	}
	return int(value)
}

// workbookSheet gives a sheet its own cells, and the forms of CSV that was opened as one column.
func workbookSheet(source Source, hidden bool, rows Rows) Sheet {
	return Sheet{Source: source, Hidden: hidden, Forms: []Form{{Rows: rows}, inOneColumn(rows, ';', ','), inOneColumn(rows, ',', ';')}}
}
