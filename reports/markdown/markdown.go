// Package markdown renders a report's summary for a CI job's page.
package markdown

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
)

// Besides markup, this covers what would become a link, a mention, an emoji or a formula.
var active = regexp.MustCompile("[\\\\`*_\\[\\]<>|#!~&$@]|://|www\\.|:[a-z]")

// Escape keeps text from being read as Markdown or HTML.
func Escape(s string) string {
	return active.ReplaceAllStringFunc(strings.Join(strings.Fields(text.Printable(s)), " "), func(found string) string {
		switch found {
		case "www.":
			return `www\.`
		case "@":
			return "@\u200b" // an escaped one still notifies people
		}
		return `\` + found
	})
}

type writer struct {
	strings.Builder
	lang text.Lang
}

func (w *writer) line(prefix string, message text.Text) {
	w.WriteString(prefix + Escape(message.In(w.lang)) + "\n")
}

func (w *writer) section(title text.Text) {
	w.line("\n## ", title)
	w.WriteString("\n")
}

func (w *writer) row(cells ...text.Text) {
	for _, cell := range cells {
		w.WriteString("| " + Escape(cell.In(w.lang)) + " ")
	}
	w.WriteString("|\n")
}

// Render writes summary.md.
func Render(r *reports.Report, lang text.Lang) []byte {
	w := &writer{lang: lang}
	w.line("# idmcheck: ", text.Raw(r.Application.Heading()))
	fmt.Fprintf(w, "\n**%s %s**\n\n", r.Verdict().Label().Mark, Escape(r.Answer().In(lang)))
	w.row(text.T("Gate", "Brána"), text.T("Technical", "Technicky"), text.T("Acceptance", "Akceptace"), text.T("Note", "Poznámka"))
	w.WriteString("|---|---|---|---|\n")
	for _, gate := range r.Gates {
		w.row(text.Raw(gate.Phase.Name()), gate.Technical.Label().Marked(), gate.Acceptance.Label().Marked(), gate.Reason)
	}
	for _, proviso := range r.Provisos() {
		w.line("\n", text.F("%s:", "%s:", proviso.Title))
		w.WriteString("\n")
		for _, line := range proviso.Lines {
			w.line("- ", line)
		}
	}
	w.line("\n", text.F("Checks: %s.", "Kontroly: %s.", reports.TallyText(r.Where(reports.Check.Asked))))
	if len(r.Coverage) > 0 {
		w.line("\n", r.CoverageText())
	}
	for _, duty := range r.Duties() {
		w.section(text.F("Whose move: %s", "Na tahu: %s", duty.Party.Name()))
		w.checks(duty.Failures)
		for _, group := range duty.Missing {
			w.line("- ? ", text.F("%s Not run (%d): %s", "%s Neověřeno (%d): %s", group.Reason, len(group.Checks), group.IDs()))
		}
		for _, step := range duty.Steps {
			w.line("- ? ", text.F("To attest: %s (%s)", "K potvrzení: %s (%s)", step.Heading(), step.ID))
		}
	}
	if caveats := r.Where(reports.Check.IsCaveat); len(caveats)+len(r.Notices) > 0 {
		w.section(text.T("Warnings and waivers", "Varování a výjimky"))
		w.checks(caveats)
		for _, notice := range r.Notices {
			w.line("- ", notice)
		}
	}
	return []byte(w.String())
}

func (w *writer) checks(checks []reports.Check) {
	for _, c := range checks {
		fmt.Fprintf(w, "- %s **%s** (§%s): %s\n", c.Label().Mark, Escape(string(c.ID)), Escape(c.Clause), Escape(c.In(w.lang).Title))
		for _, field := range c.Fields() {
			w.line("  - ", text.Join(": ", field.Name, field.Value))
		}
	}
}
