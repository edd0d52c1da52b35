package terminal

import (
	"path/filepath"

	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
)

// Brief writes what to mend first, with each cause once and in a few lines. Dir is the report's folder.
func (p *Printer) Brief(r *reports.Report, dir string) {
	p.Blank()
	p.suites(r)
	if hasCoverage(r) {
		p.Indented(r.CoverageText())
	}
	findings := r.Findings()
	for _, finding := range findings {
		p.finding(finding, dir)
	}
	p.remarks(r)
	if len(findings) > 0 {
		p.Blank()
		p.Say(text.T(
			"For all of a finding, run again with --only ID or --verbose.",
			"Celý nález zobrazí nový běh s --only ID nebo --verbose."))
	}
	p.Gates(r)
}

func (p *Printer) finding(f reports.Finding, dir string) {
	p.headline(f.Check)
	p.hanging("  ", f.In(p.lang).Actual)
	if f.IsWarning() {
		return
	}
	p.Field(text.T("Expected", "Očekáváno"), text.T(f.Expected, f.Czech.Expected))
	p.Field(text.T("Remedy", "Náprava"), text.Join(" ", text.T(f.Reason, f.Czech.Reason), text.T(f.Remedy, f.Czech.Remedy)))
	p.Field(text.T("Also in", "Také v"), text.Raw(reports.Group{Checks: f.Echoes}.IDs()))
	if file := f.BlockFile(); file != "" {
		p.Path(text.Raw("  SQL*Plus"), filepath.Join(dir, file))
	}
	for _, screenshot := range f.Screenshots {
		p.Path(text.T("  Screenshot", "  Snímek"), filepath.Join(dir, screenshot))
	}
}
