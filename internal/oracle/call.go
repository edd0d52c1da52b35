package oracle

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"strings"

	"github.com/idmcheck/idmcheck/internal/sqlname"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
)

// Call is a call of one of the eight procedures. A missing value is NULL; a date is YYYY-MM-DD.
type Call struct {
	Procedure standard.Procedure
	Values    map[standard.Parameter]string
	// Oversized names a parameter that is padded beyond what any VARCHAR2(4000) column holds.
	Oversized standard.Parameter
}

// With returns the call with one value changed.
func (c Call) With(parameter standard.Parameter, value string) Call {
	c.Values = maps.Clone(c.Values)
	c.Values[parameter] = value
	return c
}

// Account is the UserID.
func (c Call) Account() string { return c.Values[standard.UserID] }

// Routine is where a procedure lives in the supplier's database.
type Routine struct {
	Name sqlname.Name
	// Formals are the supplier's names of the standard's parameters, in the standard's order.
	Formals []string
}

// arguments lists the call's arguments by name, which also picks the right overload.
func (c Call) arguments(formal func(i int) string, value func(standard.Parameter) string) []string {
	var arguments []string
	for i, parameter := range c.Procedure.Parameters() {
		actual := "answer"
		if parameter != standard.Result {
			actual = value(parameter)
		}
		if parameter == c.Oversized { // padded on the server: a long bind has limits of its own
			actual = "RPAD(" + actual + ", 5000, 'X')"
		}
		arguments = append(arguments, formal(i)+" => "+actual)
	}
	return arguments
}

// swallowed is the error number under which our block passes on NO_DATA_FOUND, which go-ora would
// take for the end of a fetch and report as success.
const swallowed = 20403

func (c Call) block(routine Routine) *statement {
	q := new(statement)
	arguments := c.arguments(func(i int) string { return sqlname.Name{routine.Formals[i]}.SQL() },
		func(parameter standard.Parameter) string {
			bound := q.add(bindValue{value: c.Values[parameter], secret: parameter == standard.UserPassword})
			if parameter.Type() == "DATE" { // the driver would bind a time as TIMESTAMP WITH TIME ZONE
				return "TO_DATE(" + bound + ", 'YYYY-MM-DD')"
			}
			return bound
		})
	return q.is("DECLARE\n  answer VARCHAR2(32767);\nBEGIN\n  ", routine.Name.SQL(), "(\n    ", strings.Join(arguments, ",\n    "), ");\n",
		"  :answer := SUBSTR(answer, 1, 500);\n  :finished := 'Y';\nEXCEPTION\n  WHEN NO_DATA_FOUND THEN\n",
		fmt.Sprintf("    RAISE_APPLICATION_ERROR(-%d, 'ORA-01403: no data found ' || DBMS_UTILITY.FORMAT_ERROR_BACKTRACE);\nEND;",
			swallowed))
}

// Caller is a connection held for a series of calls.
type Caller struct{ session *session }

// WithCaller lends a calling connection.
func (c *Client) WithCaller(ctx context.Context, work func(Caller) error) error {
	return c.use(ctx, forCalling, func(s *session) error { return work(Caller{s}) })
}

// Call runs a procedure once, commits, and returns its Result. An escaped exception is a *Refusal.
// After any other error it is unknown whether the call took effect.
func (c Caller) Call(ctx context.Context, routine Routine, call Call) (string, error) {
	outputs, err := c.session.execute(ctx, call.block(routine), 2)
	if refusal, ok := errors.AsType[*Refusal](err); ok {
		if original, ours := strings.CutPrefix(refusal.Text, fmt.Sprintf("ORA-%d: ORA-01403", swallowed)); ours {
			return "", &Refusal{Code: 1403, Text: "ORA-01403" + original}
		}
	}
	if err != nil {
		return "", err
	}
	if outputs[1] != "Y" {
		return "", text.Errorf("The call ended without an error and without a result.", "Volání skončilo bez chyby i bez výsledku.")
	}
	return outputs[0], nil
}

// CallReadOnly is Call in a read-only transaction, where any change raises ORA-01456 inside the procedure.
// It needs no privilege, and other sessions notice nothing.
func (c Caller) CallReadOnly(ctx context.Context, routine Routine, call Call) (answer string, err error) {
	// A query through a database link leaves a transaction open, and SET TRANSACTION must come first.
	if err := c.session.rollback(ctx); err != nil {
		return "", err
	}
	err = c.session.beginReadOnly(ctx)
	if err == nil {
		answer, err = c.Call(ctx, routine, call)
	}
	// A procedure that commits first leaves the read-only transaction, and what it then changes counts, as it would for OIM.
	if unended := c.session.commit(context.WithoutCancel(ctx)); unended != nil {
		return "", unended
	}
	return answer, err
}

// commit ends a transaction, and switches the driver's autocommit on again.
func (s *session) commit(ctx context.Context) error {
	return s.run(ctx, new(statement).is("COMMIT"), func(context.Context) error {
		transaction, err := s.conn.Begin()
		if err != nil {
			return err
		}
		return transaction.Commit()
	})
}

var (
	execShorthand   = regexp.MustCompile(`(?is)^(?:exec|execute|call)\s+(.*)$`)
	leadingComments = regexp.MustCompile(`(?s)^(\s+|--[^\n]*|/\*.*?\*/)*`)
	blockStart      = regexp.MustCompile(`(?i)^(begin|declare)\b`)
)

// Run executes one of the supplier's own statements, written as for SQL*Plus.
func (c Caller) Run(ctx context.Context, typed string) error {
	_, err := c.session.execute(ctx, (&statement{typed: true}).is(normalize(typed)), 0)
	return err
}

func normalize(typed string) string {
	sql := strings.TrimRight(leadingComments.ReplaceAllString(typed, ""), "/; \t\r\n")
	if shorthand := execShorthand.FindStringSubmatch(sql); shorthand != nil {
		return "BEGIN " + shorthand[1] + "; END;"
	}
	if blockStart.MatchString(sql) {
		return sql + ";"
	}
	return sql
}
