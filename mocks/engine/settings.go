package engine

import (
	"slices"
	"strings"
)

// alter carries out ALTER SESSION SET, whose keywords have been read.
func (s *session) alter(tokens *scanner) {
	for first := true; first || tokens.peek(0).kind != endToken; first = false {
		name := tokens.next().text
		if !tokens.accept("=") || !slices.Contains([]string{"NLS_LANGUAGE", "NLS_TERRITORY", "TIME_ZONE"}, name) {
			refuse(2248, "invalid option for ALTER SESSION")
		}
		value := strings.ToUpper(tokens.next().text)
		if name == "NLS_TERRITORY" {
			s.territory = value
		}
	}
}

// HasCzechDates reports whether text becomes a date in this session as 31.12.2099, and not as 31-DEC-2099.
func (c *Call) HasCzechDates() bool { return c.session.territory == "CZECH REPUBLIC" }
