package supplier

import (
	"slices"
	"strconv"
	"strings"

	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
)

// Answer is a call and what came of it.
type Answer struct {
	oracle.Step
	// Value is the Result; NULL is empty.
	Value string
	// Raised is an exception that escaped.
	Raised *oracle.Refusal
	// successes is asked only when needed, since learning it takes calls of its own.
	successes func() []string
}

// Is reports whether the Result is exactly the code.
func (a Answer) Is(code standard.Code) bool { return a.Raised == nil && a.Value == string(code) }

// Succeeded reports whether the Result is one that means success.
func (a Answer) Succeeded() bool { return a.plain() && slices.Contains(a.successes(), a.Value) }

// plain reports an answer that could mean success: no exception and no error code.
func (a Answer) plain() bool { return a.Raised == nil && !standard.IsCode(a.Value) }

func (a Answer) same(other Answer) bool {
	return a.Value == other.Value && (a.Raised == nil) == (other.Raised == nil)
}

// Spell shows a Result so that NULL and stray spaces can be seen.
func Spell(value string) string {
	switch {
	case value == "":
		return "NULL"
	case value == "NULL" || strings.TrimSpace(value) != value:
		return strconv.Quote(value)
	}
	return value
}

func (a Answer) outcome() string {
	if a.Raised != nil {
		return a.Raised.Text
	}
	return Spell(a.Value)
}

// Text is the Result, or the exception.
func (a Answer) Text() text.Text { return text.Raw(a.outcome()) }

// Wanted describes success.
func (a Answer) Wanted() text.Text {
	return text.F("success (%s)", "úspěch (%s)", Spell(a.successes()[0]))
}

// valueError is ORA-06502, which a value that is too long for a variable raises.
const valueError = 6502

// Hint points out an exception or a misspelt code.
func (a Answer) Hint() text.Text {
	if a.Raised != nil && a.Raised.Code == valueError {
		return text.T(
			"An exception escaped from the procedure. Its handler does not cover its declarations, "+
				"such as l_login VARCHAR2(30) := UserID; "+
				"assign such values after BEGIN.",
			"Z procedury unikla výjimka. Její obsluha nepokrývá deklarace jako l_login VARCHAR2(30) := UserID; "+
				"takové hodnoty přiřazujte až za BEGIN.")
	}
	if a.Raised != nil {
		return text.T("An exception escaped from the procedure.", "Z procedury unikla výjimka.")
	}
	if nearest, ok := text.Nearest(a.Value, standard.Codes()); ok && a.plain() {
		return text.F("This looks like a misspelling of %s.", "Vypadá to jako překlep v kódu %s.", nearest)
	}
	return text.Text{}
}

// Sentence says which procedure answered what.
func (a Answer) Sentence() text.Text {
	if a.ReadOnly {
		return text.F("In a read-only transaction, %s answered %s.", "V transakci jen pro čtení vrátila %s %s.",
			a.Call.Procedure, a.outcome())
	}
	return text.F("%s answered %s.", "%s vrátila %s.", a.Call.Procedure, a.outcome())
}

// String is a line of evidence. A query or a pause has none.
func (a Answer) String() string {
	switch {
	case !a.IsCall():
		return text.Masked(a.Statement)
	case a.ReadOnly:
		return "READ ONLY: " + a.Call.String() + " → " + text.Masked(a.outcome())
	case a.Locale != oracle.Locale{}:
		return a.Locale.Language + "_" + a.Locale.Territory + ": " + a.Call.String() + " → " + text.Masked(a.outcome())
	}
	return a.Call.String() + " → " + text.Masked(a.outcome())
}
