package terminal

import (
	"slices"

	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
)

// Report writes the results in full: an overview, then the failures, then the three gates.
func (p *Printer) Report(r *reports.Report) {
	p.Blank()
	p.suites(r)
	p.coverage(r)
	for _, kind := range []func(reports.Check) bool{reports.Check.IsFailure, reports.Check.IsWarning} {
		for _, c := range r.Where(kind) {
			p.failure(c)
		}
	}
	p.remarks(r)
	p.Gates(r)
}

func (p *Printer) remarks(r *reports.Report) {
	p.unanswered(r)
	for _, c := range r.Where(func(c reports.Check) bool { return c.Waiver != nil }) {
		p.Blank()
		p.Item(c.Label(), text.F("%s is waived: %s", "%s má výjimku: %s", c.ID, c.Waiver.Text()))
	}
	for _, notice := range r.Notices {
		p.Blank()
		p.Item(reports.Warning, notice)
	}
}

func (p *Printer) suites(r *reports.Report) {
	var seen []string
	for _, c := range r.Where(reports.Check.Asked) {
		if suite := c.ID.Suite(); !slices.Contains(seen, suite) {
			seen = append(seen, suite)
			p.hanging("  "+bold.Render(pad(text.Clip(text.Printable(suite), 20), 9)),
				reports.TallyText(r.Where(func(c reports.Check) bool { return c.Asked() && c.ID.Suite() == suite })).In(p.lang))
		}
	}
}

func hasCoverage(r *reports.Report) bool {
	return slices.ContainsFunc(r.Coverage, func(pair reports.Coverage) bool { return pair.Status != reports.NotRun })
}

func (p *Printer) coverage(r *reports.Report) {
	if !hasCoverage(r) {
		return
	}
	p.Blank()
	p.Heading(r.CoverageText())
	for _, procedure := range standard.Procedures {
		lead, width := "  "+pad(string(procedure), 16), 18
		for _, pair := range r.Coverage {
			if pair.Procedure != procedure {
				continue
			}
			width += len(pair.Code) + 4
			if width > Width+2 {
				p.line(lead)
				lead, width = pad("", 18), 18+len(pair.Code)+4
			}
			label := pair.Status.Label()
			lead += styleOf(label).Render(label.Mark) + " " + text.Printable(string(pair.Code)) + "  "
		}
		p.line(lead)
	}
}

func (p *Printer) headline(c reports.Check) {
	label := c.Label()
	p.Blank()
	p.line(styleOf(label).Render(label.Mark+" "+text.Printable(string(c.ID))),
		faint.Render("  §"+text.Printable(c.Clause)+", "+label.Text.In(p.lang)))
}

func (p *Printer) failure(c reports.Check) {
	p.headline(c)
	p.hanging("  ", c.In(p.lang).Title)
	for _, field := range c.Fields() {
		p.Field(field.Name, field.Value)
	}
	for _, screenshot := range c.Screenshots {
		p.Field(text.T("Screenshot", "Snímek"), text.Raw(screenshot))
	}
	if c.Reproduce != "" {
		p.line("  ", faint.Render(text.T("Reproduce in SQL*Plus", "Reprodukce v SQL*Plus").In(p.lang)))
		p.Code(c.Reproduce)
	}
	if c.Rerun != "" {
		p.line("  ", faint.Render(text.T("Rerun", "Opakování").In(p.lang)))
		p.command(c.Rerun)
	}
}

func (p *Printer) unanswered(r *reports.Report) {
	for _, group := range reports.ByReason(r.Where(func(c reports.Check) bool {
		return c.Status == reports.NotRun && c.Asked() && (!c.Manual || r.Acceptance)
	})) {
		p.Blank()
		p.Item(reports.NotRun.Label(), group.Reason)
		p.hanging("  ", text.F("Not run (%d): %s", "Neověřeno (%d): %s", len(group.Checks), group.IDs()).In(p.lang))
	}
}

// Gates writes the three gates, and the answer to what was asked.
func (p *Printer) Gates(r *reports.Report) {
	p.Blank()
	if !r.Partial {
		p.line(bold.Render("  " + pad(text.T("Gate", "Brána").In(p.lang), 11) + pad(text.T("Technical", "Technicky").In(p.lang), 17) +
			text.T("Acceptance", "Akceptace").In(p.lang)))
		for _, gate := range r.Gates {
			row := "  " + pad(gate.Phase.Name(), 11) + pad(p.state(gate.Technical.Label()), 17) + pad(p.state(gate.Acceptance.Label()), 16)
			if gate.Phase.After(r.Phase) {
				row += faint.Render(text.T("not asked in this run", "v tomto běhu nevyžádáno").In(p.lang))
			}
			p.line(row)
		}
		if reason := r.Gate(r.Phase).Reason; !reason.IsZero() {
			p.Indented(text.Join(" ", text.Raw(r.Phase.Name()), reason))
		}
		p.Blank()
	}
	for _, proviso := range r.Provisos() {
		p.Item(reports.Warning, proviso.Title)
		for _, line := range proviso.Lines {
			p.Indented(line)
		}
		p.Blank()
	}
	p.Item(r.Verdict().Label(), r.Answer())
}
