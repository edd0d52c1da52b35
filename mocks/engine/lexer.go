package engine

import (
	"regexp"
	"slices"
	"strings"
)

type tokenKind int

const (
	endToken tokenKind = iota
	stringToken
	quotedToken
	bindToken
	numberToken
	wordToken
	symbolToken
)

type token struct {
	kind tokenKind
	text string
	// bind is the placeholder's place in the order of appearance.
	bind int
}

// The groups are in the order of the token kinds.
var tokenPattern = regexp.MustCompile(`^(?:'((?:[^']|'')*)'|"([^"]+)"|:(\w+)|(\d+)|(\pL[\pL\d_$#]*)|(<>|<=|>=|=>|:=|\|\||[(),.;=<>*+/-]))`)

var gap = regexp.MustCompile(`^(?:\s+|--.*|/\*(?s:.*?)\*/)*`)

// skipGap drops the spaces and comments before a token.
func skipGap(sql string) string { return sql[len(gap.FindString(sql)):] }

var reserved = strings.Fields(`ALL AND AS BY CHAR COLUMN COMMENT CURRENT DATE DEFAULT DELETE DISTINCT ELSE EXISTS FOR FROM GROUP HAVING
	IN INSERT INTO IS LEVEL LIKE LOCK MODE NOT NULL NUMBER OF ON OR ORDER ROW ROWNUM ROWS SELECT SESSION SET SIZE START SYSDATE
	TABLE THEN TO UID UNION UPDATE USER VALUES VIEW WHERE WITH`)

// scanner walks the tokens of one statement.
type scanner struct {
	tokens []token
	at     int
	binds  int
}

// scan splits a statement. In PL/SQL a repeated placeholder is one bind; in SQL each is its own.
func scan(sql string) *scanner {
	s := &scanner{}
	var placeholders []string
	for sql = skipGap(sql); sql != ""; {
		match := tokenPattern.FindStringSubmatchIndex(sql)
		if match == nil {
			refuse(911, "invalid character")
		}
		next := token{kind: stringToken}
		for match[2*next.kind] < 0 {
			next.kind++
		}
		next.text = sql[match[2*next.kind]:match[2*next.kind+1]]
		switch next.kind {
		case stringToken:
			next.text = strings.ReplaceAll(next.text, "''", "'")
		case wordToken:
			next.text = strings.ToUpper(next.text)
		case bindToken:
			next.bind = slices.Index(placeholders, next.text)
			if next.bind < 0 || !s.isBlock() {
				next.bind, placeholders = len(placeholders), append(placeholders, next.text)
			}
		}
		if (next.kind == wordToken || next.kind == quotedToken) && len(next.text) > 30 {
			refuse(972, "identifier is too long")
		}
		s.tokens, sql = append(s.tokens, next), skipGap(sql[match[1]:])
	}
	s.binds = len(placeholders)
	return s
}

func (s *scanner) isBlock() bool {
	return len(s.tokens) > 0 && (s.tokens[0].text == "BEGIN" || s.tokens[0].text == "DECLARE")
}

func (s *scanner) peek(ahead int) token {
	if s.at+ahead >= len(s.tokens) {
		return token{}
	}
	return s.tokens[s.at+ahead]
}

func (s *scanner) next() token {
	s.at++
	return s.peek(-1)
}

// sees reports whether the given keywords and symbols, separated by spaces, come next.
func (s *scanner) sees(words string) bool {
	ahead := 0
	for word := range strings.FieldsSeq(words) {
		if t := s.peek(ahead); t.text != word || t.kind != wordToken && t.kind != symbolToken {
			return false
		}
		ahead++
	}
	return true
}

func (s *scanner) accept(words string) bool {
	if !s.sees(words) {
		return false
	}
	s.at += strings.Count(words, " ") + 1
	return true
}

func (s *scanner) expect(words string) {
	if !s.accept(words) {
		s.syntaxError(words)
	}
}

func (s *scanner) syntaxError(expected string) {
	switch {
	case s.isBlock():
		compileError(`PLS-00103: Encountered the symbol "` + s.peek(0).text + `" when expecting ` + expected)
	case expected == ")":
		refuse(907, "missing right parenthesis")
	}
	refuse(936, "missing expression")
}

func (s *scanner) seesName() bool {
	t := s.peek(0)
	return t.kind == quotedToken || t.kind == wordToken && !slices.Contains(reserved, t.text)
}

func (s *scanner) name() string {
	if !s.seesName() {
		s.syntaxError("an identifier")
	}
	return s.next().text
}

func (s *scanner) dottedName() []string {
	parts := []string{s.name()}
	for s.accept(".") {
		parts = append(parts, s.name())
	}
	return parts
}

// list reads items separated by commas.
func list[T any](s *scanner, item func() T) []T {
	items := []T{item()}
	for s.accept(",") {
		items = append(items, item())
	}
	return items
}
