package sheet

import (
	"encoding/xml"
	"regexp"
)

// styles knows which cell formats strike their text through, and which show a number as a date.
type styles struct {
	section     string
	struckFonts []bool
	dateFormats map[int]bool
	marks       []Marks
}

var (
	formatLiterals = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].`)
	dateParts      = regexp.MustCompile(`(?i)[dmy]`)
)

func (s *styles) start(e xml.StartElement) error {
	switch name := e.Name.Local; {
	case name == "numFmts":
		s.section, s.dateFormats = name, map[int]bool{}
	case name == "fonts" || name == "cellXfs":
		s.section = name
	case s.section == "numFmts":
		s.dateFormats[number(e, "numFmtId", 0)] = dateParts.MatchString(formatLiterals.ReplaceAllString(attribute(e, "formatCode"), ""))
	case s.section == "fonts" && name == "font":
		s.struckFonts = append(s.struckFonts, false)
	case s.section == "fonts" && strikes(e) && len(s.struckFonts) > 0:
		s.struckFonts[len(s.struckFonts)-1] = true
	case s.section == "cellXfs" && name == "xf":
		s.marks = append(s.marks, s.marksOf(number(e, "fontId", 0), number(e, "numFmtId", 0)))
	}
	return nil
}

func (s *styles) marksOf(font, format int) (marks Marks) {
	const firstBuiltInDate, lastBuiltInDate = 14, 22
	if font < len(s.struckFonts) && s.struckFonts[font] {
		marks |= Struck
	}
	if s.dateFormats[format] || format >= firstBuiltInDate && format <= lastBuiltInDate {
		marks |= Date
	}
	return marks
}

func (*styles) chars([]byte) {}

func (s *styles) end(name string) error {
	if name == s.section {
		s.section = ""
	}
	return nil
}

func (s *styles) at(index int) Marks {
	if index < len(s.marks) {
		return s.marks[index]
	}
	return 0
}
