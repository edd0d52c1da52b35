package sheet

import (
	"encoding/xml"
	"path"
	"regexp"
	"strconv"
	"strings"
	"sync"
)

// xlsx is what the sheets of a workbook share. Excelize is not used to read: it loads a whole sheet to tell its
// merged cells or styles, and ends a damaged one without an error.
type xlsx struct {
	archive
	strings sharedStrings
	styles  styles
}

type relation struct{ id, kind, target string }

// relations lists the parts that a part refers to.
func (a archive) relations(part string) (all []relation, err error) {
	folder, name := path.Split(part)
	err = a.walk(folder+"_rels/"+name+".rels", onStart(func(e xml.StartElement) error {
		target := attribute(e, "Target")
		if !strings.HasPrefix(target, "/") {
			target = path.Join(folder, target)
		}
		all = append(all, relation{id: attribute(e, "Id"), kind: path.Base(attribute(e, "Type")), target: target})
		return nil
	}))
	return all, err
}

func (a archive) openXLSX() (sheets []Sheet, err error) {
	main := "xl/workbook.xml"
	roots, err := a.relations("")
	if err != nil {
		return nil, err
	}
	for _, r := range roots {
		if r.kind == "officeDocument" {
			main = r.target
		}
	}
	related, err := a.relations(main)
	book, parts := &xlsx{archive: a}, map[string]string{}
	for _, r := range related {
		parts[r.id] = r.target
		switch {
		case err != nil || !a.has(r.target):
		case r.kind == "sharedStrings":
			err = a.walk(r.target, &book.strings)
		case r.kind == "styles":
			err = a.walk(r.target, &book.styles)
		}
	}
	if err != nil {
		return nil, err
	}
	err = a.walk(main, onStart(func(e xml.StartElement) error {
		if e.Name.Local == "sheet" && len(sheets) <= maxSheets {
			source := Source{File: a.file, Sheet: attribute(e, "name")}
			hidden := strings.HasSuffix(strings.ToLower(attribute(e, "state")), "hidden")
			sheets = append(sheets, workbookSheet(source, hidden, book.rows(source, parts[attribute(e, "id")])))
		}
		return nil
	}))
	return sheets, err
}

func (x *xlsx) rows(source Source, part string) Rows {
	blocks := sync.OnceValues(func() ([]block, error) { return x.mergedBlocks(part) })
	return func(visit func(Row) bool) error {
		merged, err := blocks()
		if err != nil {
			return damaged(source, err)
		}
		sheet := &worksheet{book: x, source: source, emitter: emitter{merger: merger{waiting: merged}, visit: visit}}
		return damaged(source, x.walk(part, sheet))
	}
}

func isOn(value string) bool { return value == "1" || value == "true" }

func strikes(e xml.StartElement) bool {
	value := attribute(e, "val")
	return e.Name.Local == "strike" && (value == "" || isOn(value))
}

// richText gathers a string that may consist of runs, each with its own font.
type richText struct {
	content                      []byte
	marks                        Marks
	inText, inPhonetic, striking bool
}

func (r *richText) start(e xml.StartElement) {
	switch e.Name.Local {
	case "t":
		r.inText = !r.inPhonetic
	case "rPh":
		r.inPhonetic = true
	case "strike":
		r.striking = strikes(e)
	}
}

func (r *richText) chars(content []byte) {
	if !r.inText {
		return
	}
	r.content = append(r.content, content...)
	if r.striking && strings.TrimSpace(string(content)) != "" {
		r.marks |= Struck
	}
}

func (r *richText) end(name string) {
	r.inText = false
	r.inPhonetic = r.inPhonetic && name != "rPh"
	r.striking = r.striking && name != "r"
}

var escapedCharacter = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

// take returns the string, and starts another.
func (r *richText) take() (string, Marks) {
	content, marks := string(r.content), r.marks
	*r = richText{content: r.content[:0]}
	if strings.Contains(content, "_x") {
		content = escapedCharacter.ReplaceAllStringFunc(content, func(escape string) string {
			character, _ := strconv.ParseUint(escape[2:6], 16, 16) // the pattern allows only hex digits
			return string(rune(character))
		})
	}
	return content, marks
}

// sharedStrings keeps the strings end to end, which costs five bytes each beyond their text.
type sharedStrings struct {
	current richText
	joined  strings.Builder
	ends    []uint32
	marks   []Marks
}

func (s *sharedStrings) start(e xml.StartElement) error {
	s.current.start(e)
	return nil
}

func (s *sharedStrings) chars(content []byte) { s.current.chars(content) }

func (s *sharedStrings) end(name string) error {
	s.current.end(name)
	if name == "si" {
		content, marks := s.current.take()
		s.joined.WriteString(content)
		s.ends, s.marks = append(s.ends, uint32(s.joined.Len())), append(s.marks, marks)
	}
	return nil
}

func (s *sharedStrings) at(index int) (string, Marks) {
	var start uint32
	if index > 0 {
		start = s.ends[index-1]
	}
	return s.joined.String()[start:s.ends[index]], s.marks[index]
}
