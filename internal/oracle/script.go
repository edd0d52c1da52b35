package oracle

import (
	"fmt"
	"math"
	"strings"
	"time"
	"unicode"

	"github.com/idmcheck/idmcheck/internal/secret"
	"github.com/idmcheck/idmcheck/internal/sqlname"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
)

const scriptWidth = 74

// String shows the call in brief, without its password.
func (c Call) String() string {
	var values []string
	for _, parameter := range c.Procedure.Parameters() {
		switch value := c.Values[parameter]; {
		case parameter == standard.Result:
		case parameter == c.Oversized:
			values = append(values, "<5000 B>")
		case value == "":
			values = append(values, "NULL")
		case parameter == standard.UserPassword:
			values = append(values, secret.Mask)
		default:
			values = append(values, "'"+value+"'")
		}
	}
	return string(c.Procedure) + "(" + strings.Join(values, ", ") + ")"
}

// Step is a part of a script: a call, one of the supplier's own statements, a query or a pause.
type Step struct {
	Call    Call
	Routine Routine
	// ReadOnly puts the call in a read-only transaction.
	ReadOnly bool
	// Locale, if set, is the session's during the call.
	Locale    Locale
	Statement string
	Query     string
	Pause     time.Duration
}

// IsCall reports a call of one of the eight procedures.
func (s Step) IsCall() bool { return s.Call.Procedure != "" }

// Script writes steps for SQL*Plus, which prints each Result.
type Script struct {
	// Locale is that of the run's sessions, since code may work in one and not in another.
	Locale Locale
	// BadPassword is asked for by SQL*Plus. Every other password is made up anew.
	BadPassword string

	parts []string
	// block holds the lines of the PL/SQL block that is open.
	block []string
	// current is the locale that the script has set, if any.
	current Locale
}

// Add appends steps. They start a new block, so that they run even if an exception ends the one before.
func (s *Script) Add(steps ...Step) {
	for _, step := range steps {
		s.use(step.Locale)
		switch {
		case step.Query != "":
			s.stand(step.Query)
		case step.Pause > 0:
			s.stand(waitingBlock(step.Pause))
		case step.Statement != "":
			s.stand(executingBlock(step.Statement))
		default:
			s.block = append(s.block, s.callLines(step)...)
		}
	}
	s.closeBlock()
}

func (s *Script) String() string {
	return strings.Join(append([]string{"SET SERVEROUTPUT ON"}, s.parts...), "\n")
}

func (s *Script) use(locale Locale) {
	if locale == (Locale{}) {
		locale = s.Locale
	}
	if locale != s.current {
		s.current = locale
		s.stand(fmt.Sprintf("ALTER SESSION SET NLS_LANGUAGE = %s\n  NLS_TERRITORY = %s;\nALTER SESSION SET TIME_ZONE = %s;",
			literal(locale.Language), literal(locale.Territory), literal(s.Locale.TimeZone)))
	}
}

// stand adds a part that stands outside the block of calls.
func (s *Script) stand(part string) {
	s.closeBlock()
	s.parts = append(s.parts, part)
}

func (s *Script) closeBlock() {
	if len(s.block) > 0 {
		s.parts = append(s.parts, "DECLARE\n  answer VARCHAR2(4000);\nBEGIN\n"+strings.Join(s.block, "\n")+"\nEND;\n/")
		s.block = nil
	}
}

// waitingBlock watches the clock, since DBMS_LOCK needs a grant and DBMS_SESSION.SLEEP came only with 18c.
func waitingBlock(span time.Duration) string {
	return fmt.Sprintf("DECLARE\n  started DATE := SYSDATE;\nBEGIN\n  WHILE SYSDATE < started + %d / 86400 LOOP NULL; END LOOP;\nEND;\n/",
		int(math.Ceil(span.Seconds())))
}

func executingBlock(typed string) string {
	quoted := literal(text.Masked(normalize(typed)))
	if strings.HasPrefix(quoted, "UNISTR") { // EXECUTE IMMEDIATE refuses the national character set
		quoted = "TO_CHAR(" + quoted + ")"
	}
	return "BEGIN\n  EXECUTE IMMEDIATE " + quoted + ";\nEND;\n/"
}

func (s *Script) callLines(step Step) (lines []string) {
	if step.ReadOnly {
		s.closeBlock() // an exception must not take the steps before it along
		lines = []string{"  COMMIT;", "  SET TRANSACTION READ ONLY;"}
	}
	arguments := step.Call.arguments(func(i int) string { return formalName(step, i) }, func(parameter standard.Parameter) string {
		switch value := step.Call.Values[parameter]; {
		case value == "":
		case parameter == standard.UserPassword && value == s.BadPassword:
			return "'&bad_password'"
		case parameter == standard.UserPassword:
			return madeUp(value)
		case parameter.Type() == "DATE":
			return "DATE " + literal(value)
		}
		return literal(step.Call.Values[parameter])
	})
	lines = append(lines, fill("  "+step.Routine.Name.String()+"(", arguments)...)
	return append(lines, fmt.Sprintf("  DBMS_OUTPUT.PUT_LINE('%s: ' || NVL(answer, 'NULL')); COMMIT;", step.Call.Procedure))
}

// madeUp is an expression for a new password that the policy which took this one will take too.
// Of the password it tells only the length, the number of digits and the punctuation.
func madeUp(password string) string {
	var fixed string
	var letters, digits int
	for _, r := range password {
		switch {
		case unicode.IsLetter(r):
			letters++
		case unicode.IsDigit(r):
			fixed += string("7294"[digits%4])
			digits++
		default:
			fixed += string(r)
		}
	}
	if letters < 3 {
		return "'&password'"
	}
	return fmt.Sprintf("%s || DBMS_RANDOM.STRING('a', %d)", literal("Xk"+fixed), letters-2)
}

func formalName(step Step, i int) string {
	formal, usual := step.Routine.Formals[i], string(step.Call.Procedure.Parameters()[i])
	if formal == strings.ToUpper(usual) {
		return usual
	}
	return sqlname.Name{formal}.String()
}

// fill lays a call's arguments out in lines that fit a terminal.
func fill(opening string, arguments []string) []string {
	lines := []string{opening}
	for i, argument := range arguments {
		ending := ","
		if i == len(arguments)-1 {
			ending = ");"
		}
		argument += ending
		switch last := &lines[len(lines)-1]; {
		case len(*last)+1+len(argument) > scriptWidth:
			lines = append(lines, "    "+argument)
		case i == 0:
			*last += argument
		default:
			*last += " " + argument
		}
	}
	return lines
}
