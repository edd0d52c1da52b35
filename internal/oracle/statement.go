package oracle

import (
	"database/sql/driver"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"unicode/utf16"

	"github.com/idmcheck/idmcheck/internal/secret"
	"github.com/idmcheck/idmcheck/internal/text"
)

type sqlText string

type bindValue struct {
	value  string
	secret bool
}

// statement is SQL with its bound values. Oracle binds by order of appearance, so placeholders
// must be made in the order in which they stand.
type statement struct {
	sql   sqlText
	binds []bindValue
	// typed marks one of the supplier's own, which may hold a password.
	typed bool
	// frequent marks a query that is sent again and again.
	frequent bool
	// each, if set, takes a query's rows one by one, and there is then no limit on them.
	each func(row []string)
}

func (q *statement) bind(value string) string { return q.add(bindValue{value: value}) }

func (q *statement) add(value bindValue) string {
	q.binds = append(q.binds, value)
	return ":" + strconv.Itoa(len(q.binds))
}

// is sets the text from its parts.
func (q *statement) is(parts ...string) *statement {
	q.sql = sqlText(strings.Join(parts, ""))
	return q
}

func (q *statement) arguments() []driver.NamedValue {
	arguments := make([]driver.NamedValue, len(q.binds))
	for i, bound := range q.binds {
		arguments[i] = driver.NamedValue{Ordinal: i + 1, Value: bound.value}
	}
	return arguments
}

var placeholder = regexp.MustCompile(`"[^"]*"|'[^']*'|:\d+`)

// script is the query as a person would type it into SQL*Plus.
func (q *statement) script() string {
	return placeholder.ReplaceAllStringFunc(string(q.sql), func(found string) string {
		if number, err := strconv.Atoi(found[1:]); err == nil {
			return literal(q.binds[number-1].value)
		}
		return found
	}) + ";"
}

// literal quotes a value. Anything but plain ASCII is escaped, so that it survives any NLS_LANG,
// and & so that SQL*Plus does not ask for a variable.
func literal(value string) string {
	special := func(r rune) bool { return r < ' ' || r > '~' || r == '&' }
	quoted := strings.ReplaceAll(value, "'", "''")
	if value == "" {
		return "NULL"
	} else if !strings.ContainsFunc(value, special) {
		return "'" + quoted + "'"
	}
	var escaped strings.Builder
	for _, unit := range utf16.Encode([]rune(quoted)) {
		if special(rune(unit)) || unit == '\\' {
			fmt.Fprintf(&escaped, `\%04X`, unit)
		} else {
			escaped.WriteRune(rune(unit))
		}
	}
	return "UNISTR('" + escaped.String() + "')"
}

// tracer writes each statement before it is sent.
type tracer struct {
	mu  sync.Mutex
	out io.Writer
	err error
}

func (t *tracer) write(session int, q *statement) {
	if t.out == nil {
		return
	}
	entry := fmt.Sprintf("-- connection %d\n", session)
	for i, bound := range q.binds {
		shown := strconv.Quote(bound.value)
		if bound.value == "" {
			shown = "NULL"
		} else if bound.secret {
			shown = secret.Mask
		}
		entry += fmt.Sprintf("-- :%d = %s\n", i+1, shown)
	}
	sql := string(q.sql)
	if q.typed {
		sql = text.Masked(sql)
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	if _, err := io.WriteString(t.out, text.Printable(entry+sql)+"\n/\n\n"); err != nil {
		t.err = err
	}
}
