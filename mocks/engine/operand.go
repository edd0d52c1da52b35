package engine

import (
	"crypto/rand"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/idmcheck/idmcheck/mocks/tns"
)

// operand is a compiled PL/SQL expression.
type operand struct {
	dataType tns.Type
	get      func() string
	// target is set where the expression can be assigned to.
	target *variable
}

func constant(dataType tns.Type, text string) operand {
	return operand{dataType: dataType, get: func() string { return text }}
}

func (v *variable) operand() operand {
	return operand{dataType: v.value.Type, get: func() string { return v.value.Text }, target: v}
}

func (c *compiler) operand() operand {
	left := c.term()
	if c.accept("+") {
		return c.daysLater(left)
	}
	if !c.accept("||") {
		return left
	}
	right := c.operand()
	return operand{dataType: tns.Varchar, get: func() string { return left.get() + right.get() }}
}

func (c *compiler) term() operand {
	switch next := c.peek(0); {
	case next.kind == stringToken:
		return constant(tns.Varchar, c.next().text)
	case next.kind == numberToken:
		return constant(tns.Number, c.next().text)
	case next.kind == bindToken:
		return c.binds[c.next().bind].operand()
	case c.accept("NULL"):
		return constant(0, "")
	case c.accept("SYSDATE"):
		return operand{dataType: tns.Date, get: sysdate}
	case c.accept("DATE"):
		return constant(tns.Date, toDate(c.next().text, "YYYY-MM-DD"))
	case c.accept("DBMS_UTILITY . FORMAT_ERROR_BACKTRACE"):
		return constant(tns.Varchar, "ORA-06512: at line 1")
	}
	name := strings.Join(c.dottedName(), ".")
	if c.accept("(") {
		args := list(c.scanner, c.operand)
		c.expect(")")
		return builtIn(name, args)
	}
	for _, declared := range c.variables {
		if declared.name == name {
			return declared.operand()
		}
	}
	compileError("PLS-00201: identifier '" + name + "' must be declared")
	return operand{}
}

var unicodeEscape = regexp.MustCompile(`\\[0-9A-Fa-f]{4}`)

func builtIn(name string, args []operand) operand {
	number := func(i int) int {
		value, _ := strconv.Atoi(args[i].get())
		return value
	}
	result := operand{dataType: tns.Varchar}
	switch name + strconv.Itoa(len(args)) {
	case "TO_DATE2":
		result.dataType, result.get = tns.Date, func() string { return toDate(args[0].get(), args[1].get()) }
	case "NVL2":
		result.get = func() string { return choose(args[0].get() != "", args[0].get(), args[1].get()) }
	case "RPAD3":
		result.get = func() string {
			padded := []rune(args[0].get() + strings.Repeat(args[2].get(), number(1)))
			return choose(args[0].get() == "", "", string(padded[:min(len(padded), number(1))]))
		}
	case "SUBSTR3":
		result.get = func() string {
			whole := []rune(args[0].get())
			return string(whole[min(number(1)-1, len(whole)):min(number(1)-1+number(2), len(whole))])
		}
	case "UNISTR1":
		result.get = func() string {
			return unicodeEscape.ReplaceAllStringFunc(args[0].get(), func(escape string) string {
				code, _ := strconv.ParseInt(escape[1:], 16, 32) // the pattern admits only hex digits
				return string(rune(code))
			})
		}
	case "DBMS_RANDOM.STRING2":
		result.get = func() string { return strings.Repeat(rand.Text(), number(1))[:number(1)] }
	default:
		compileError("PLS-00201: identifier '" + name + "' must be declared")
	}
	return result
}

func toDate(text, mask string) string {
	if text == "" {
		return ""
	}
	at, err := time.Parse(tns.TimeLayout[:maskLength(mask, tns.Date)], text)
	if err != nil {
		refuse(1861, "literal does not match format string")
	}
	return at.Format(tns.TimeLayout)
}

// dbmsOutput lets the blocks that idmcheck prints for SQL*Plus run here too.
func dbmsOutput(printLine func(line string)) []Object {
	putLine := Procedure{Name: "PUT_LINE", Parameters: []Parameter{{Name: "A", Type: tns.Varchar, Direction: "IN"}},
		Run: func(_ *Call, in []string) (string, error) {
			if printLine != nil {
				printLine(in[0])
			}
			return "", nil
		}}
	return []Object{
		{Owner: "SYS", Name: "DBMS_OUTPUT", Kind: Package, Procedures: []Procedure{putLine}},
		{Owner: Public, Name: "DBMS_OUTPUT", Kind: Synonym, TargetOwner: "SYS", TargetName: "DBMS_OUTPUT"},
	}
}
