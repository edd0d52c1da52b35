package reports

import (
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/text"
)

// Label is a state as every format shows it: a word and a mark, so that none relies on colour.
type Label struct {
	// Class names the state for styles and filters.
	Class string
	Mark  string
	Text  text.Text
}

// Warning marks a failed should check, or a notice.
var Warning = Label{"warning", "!", text.T("warning", "varování")}

// Name explains the level.
func (l Level) Name() text.Text {
	if l == Must {
		return text.T("must", "povinná")
	}
	return text.T("should", "doporučená")
}

// Label names the status.
func (s Status) Label() Label {
	return map[Status]Label{
		Passed:        {"passed", "✓", text.T("passed", "splněno")},
		Failed:        {"failed", "✗", text.T("failed", "nesplněno")},
		Waived:        {"waived", "§", text.T("waived", "výjimka")},
		Attested:      {"attested", "✓", text.T("attested", "potvrzeno")},
		NotApplicable: {"not_applicable", "–", text.T("not applicable", "neuplatní se")},
		NotRun:        {"not_run", "?", text.T("not run", "neověřeno")},
	}[s]
}

// Label names the result; a failed should check is a warning.
func (c Check) Label() Label {
	label := c.Status.Label()
	switch {
	case c.IsWarning():
		return Warning
	case c.Cause == NotAttested:
		label.Text = text.T("not attested", "nepotvrzeno")
	case c.Cause == NotObserved:
		label.Text = text.T("not observed", "nepozorováno")
	}
	return label
}

// Label names the verdict.
func (v Verdict) Label() Label {
	return map[Verdict]Label{
		Ready:      {"passed", "✓", text.T("ready", "připraveno")},
		NotReady:   {"failed", "✗", text.T("not ready", "nepřipraveno")},
		Incomplete: {"not_run", "?", text.T("incomplete", "neúplné")},
	}[v]
}

// Marked is the word with its mark.
func (l Label) Marked() text.Text { return text.Join(" ", text.Raw(l.Mark), l.Text) }

// Heading is the check's title.
func (c Check) Heading() text.Text { return text.T(c.Title, c.Czech.Title) }

// Finding is a failure in one line.
func (c Check) Finding() text.Text {
	return text.F("Expected: %s. Actual: %s", "Očekáváno: %s. Zjištěno: %s",
		text.T(c.Expected, c.Czech.Expected), text.T(c.Actual, c.Czech.Actual))
}

// Field is a named part of a result.
type Field struct{ Name, Value text.Text }

// Fields lists what there is to say about a result.
func (c Check) Fields() []Field {
	fields := []Field{
		{text.T("Expected", "Očekáváno"), text.T(c.Expected, c.Czech.Expected)},
		{text.T("Actual", "Zjištěno"), text.T(c.Actual, c.Czech.Actual)},
		{text.T("Blocked by", "Blokuje"), text.Raw(string(c.BlockedBy))},
		{text.T("Note", "Poznámka"), text.T(c.Reason, c.Czech.Reason)},
	}
	if c.Waiver != nil {
		fields = append(fields, Field{text.T("Waiver", "Výjimka"), c.Waiver.Text()})
	}
	if c.Attestation != nil {
		fields = append(fields, Field{text.T("Attested", "Potvrzeno"), c.Attestation.Text()})
	} else if c.Status != NotApplicable {
		fields = append(fields, Field{text.T("Remedy", "Náprava"), text.T(c.Remedy, c.Czech.Remedy)})
	}
	return slices.DeleteFunc(fields, func(f Field) bool { return f.Value.IsZero() })
}

// SuiteTitle says what a suite is about.
func SuiteTitle(suite string) text.Text {
	switch suite {
	case "api":
		return text.Raw("PL/SQL API")
	case "recon":
		return text.T("Reconciliation views", "Pohledy pro rekonciliaci")
	case "roles":
		return text.T("Role lists", "Seznamy rolí")
	case "esso":
		return text.T("Login dialog (eSSO)", "Přihlašovací dialog (eSSO)")
	case "golive":
		return text.T("First load and go-live", "První nahrání a náběh provozu")
	case "steps":
		return text.T("Attested steps", "Potvrzované kroky")
	}
	return text.Raw(strings.ToUpper(suite))
}
