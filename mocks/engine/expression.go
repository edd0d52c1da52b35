package engine

import (
	"fmt"
	"strings"

	"github.com/idmcheck/idmcheck/mocks/tns"
)

// boolean is the type of a condition, which Oracle's SQL never accepts as a value. NULL has type 0.
const boolean tns.Type = 255

type expression struct {
	sql      string
	dataType tns.Type
	name     string
	length   int
	// literal is the text of a string literal.
	literal string
	// bare lists the columns used outside any aggregate.
	bare                 []string
	aggregated, windowed bool
}

func combine(sql string, dataType tns.Type, parts ...expression) expression {
	combined := expression{sql: sql, dataType: dataType}
	for _, part := range parts {
		combined.bare = append(combined.bare, part.bare...)
		combined.aggregated = combined.aggregated || part.aggregated
		combined.windowed = combined.windowed || part.windowed
		combined.length = max(combined.length, part.length)
	}
	return combined
}

func joined(parts []expression) string {
	sql := make([]string, len(parts))
	for i, part := range parts {
		sql[i] = part.sql
	}
	return strings.Join(sql, ", ")
}

// compatible is stricter than Oracle, whose implicit conversions depend on session settings.
func compatible(a, b tns.Type) bool {
	local := func(t tns.Type) bool { return t == tns.Date || t == tns.Timestamp }
	return a == b || a == 0 || b == 0 || a.IsText() && b.IsText() || local(a) && local(b)
}

func (t *translator) condition() expression {
	whole := t.disjunction()
	if whole.dataType != boolean {
		refuse(920, "invalid relational operator")
	}
	return whole
}

func (t *translator) value() expression {
	whole := t.sum()
	if whole.dataType == boolean {
		refuse(936, "missing expression")
	}
	return whole
}

func (t *translator) disjunction() expression { return t.chain("OR", t.conjunction) }

func (t *translator) conjunction() expression { return t.chain("AND", t.predicate) }

func (t *translator) chain(operator string, operand func() expression) expression {
	left := operand()
	for t.accept(operator) {
		right := operand()
		if left.dataType != boolean || right.dataType != boolean {
			refuse(920, "invalid relational operator")
		}
		left = combine(left.sql+" "+operator+" "+right.sql, boolean, left, right)
	}
	return left
}

func (t *translator) predicate() expression {
	switch {
	case t.accept("NOT"):
		inner := t.predicate()
		return combine("NOT ("+inner.sql+")", inner.dataType, inner)
	case t.accept("EXISTS ("):
		inner := t.query()
		t.expect(")")
		return expression{sql: "EXISTS (" + inner.sql + ")", dataType: boolean}
	case t.accept("ROWNUM <="):
		t.scopes[len(t.scopes)-1].limit = " LIMIT " + t.value().sql
		return expression{sql: "1", dataType: boolean}
	}
	left := t.sum()
	for _, test := range []string{"IS NULL", "IS NOT NULL"} {
		if t.accept(test) {
			return combine(left.sql+" "+test, boolean, left)
		}
	}
	for _, operator := range []string{"IN (", "NOT IN ("} {
		if t.accept(operator) {
			options := list(t.scanner, t.value)
			t.expect(")")
			return compare(left, operator, options, ")")
		}
	}
	for _, operator := range []string{"=", "<>", "<", ">", "<=", ">=", "LIKE", "NOT LIKE"} {
		if t.accept(operator) {
			return compare(left, operator, []expression{t.value()}, "")
		}
	}
	return left
}

func compare(left expression, operator string, right []expression, closing string) expression {
	for _, other := range right {
		if !compatible(left.dataType, other.dataType) {
			refuse(932, "inconsistent datatypes")
		}
	}
	return combine(left.sql+" "+operator+" "+joined(right)+closing, boolean, append(right, left)...)
}

// sum adds and subtracts numbers, and adds a second to a time.
func (t *translator) sum() expression {
	left := t.primary()
	for t.sees("+") || t.sees("-") {
		operator := t.next().text
		if operator == "+" && left.dataType.IsTime() && t.accept("INTERVAL") {
			seconds := t.next().text
			t.expect("SECOND")
			left = combine(shifted(left.sql, Literal("+"+seconds+" seconds")), left.dataType, left)
			continue
		}
		right := t.primary()
		if left.dataType != tns.Number || right.dataType != tns.Number {
			notUnderstood("this sum")
		}
		left = combine("("+left.sql+" "+operator+" "+right.sql+")", tns.Number, left, right)
	}
	return left
}

func (t *translator) primary() expression {
	switch next := t.peek(0); {
	case next.kind == stringToken:
		return expression{sql: Literal(t.next().text), dataType: tns.Varchar, literal: next.text}
	case next.kind == numberToken:
		return expression{sql: t.next().text, dataType: tns.Number}
	case t.sees("-") && t.peek(1).kind == numberToken:
		return expression{sql: t.next().text + t.next().text, dataType: tns.Number}
	case next.kind == bindToken:
		return expression{sql: fmt.Sprint("?", t.next().bind+1), dataType: t.values[next.bind].Type, length: 4000}
	case t.accept("NULL"):
		return expression{sql: "NULL"}
	case t.accept("USER"):
		return expression{sql: Literal(t.user), dataType: tns.Varchar}
	case t.accept("SYSDATE"):
		return expression{sql: SysdateSQL, dataType: tns.Date}
	case t.accept("SYSTIMESTAMP"):
		return expression{sql: utcNowSQL, dataType: tns.TimestampTZ}
	case t.accept("CASE WHEN"):
		when := t.condition()
		t.expect("THEN")
		then := t.value()
		t.expect("END")
		return combine("CASE WHEN "+when.sql+" THEN "+then.sql+" END", then.dataType, when, then)
	case t.accept("( SELECT"):
		t.at--
		inner := t.query()
		t.expect(")")
		return expression{sql: "(" + inner.sql + ")", dataType: inner.columns[0].Type, length: inner.columns[0].Length}
	case t.accept("("):
		inner := t.disjunction()
		t.expect(")")
		return combine("("+inner.sql+")", inner.dataType, inner)
	case next.kind == wordToken && t.peek(1).kind == symbolToken && t.peek(1).text == "(":
		t.at += 2
		return t.function(next.text)
	}
	return t.column()
}
