package pages

import (
	"slices"

	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
)

type stepRow struct {
	reports.Step
	Label reports.Label
	Basis text.Text
}

func (s stepRow) Involves(party standard.Party) bool { return slices.Contains(s.Parties, party) }

type stepGroup struct {
	Phase standard.Phase
	Rows  []stepRow
}

func (p reportPage) StepGroups() (groups []stepGroup) {
	for _, phase := range standard.Phases {
		group := stepGroup{Phase: phase}
		for _, step := range p.Steps {
			if step.Phase == phase {
				group.Rows = append(group.Rows, p.stepRow(step))
			}
		}
		groups = append(groups, group)
	}
	return groups
}

func (p reportPage) stepRow(step reports.Step) stepRow {
	row := stepRow{Step: step, Label: step.Status.Label()}
	checks := p.Where(func(c reports.Check) bool { return c.Step == step.ID && c.Asked() && c.Status != reports.NotApplicable })
	if automated := slices.DeleteFunc(slices.Clone(checks), func(c reports.Check) bool { return c.Manual }); len(automated) > 0 {
		row.Basis = text.F("Checks: %s", "Kontroly: %s", reports.TallyText(automated))
	}
	for _, c := range checks {
		if c.Attestation != nil {
			row.Basis = text.Join(". ", row.Basis, c.Attestation.Text())
		} else if c.Manual && step.Status == reports.NotRun {
			row.Label = c.Label()
		}
	}
	return row
}
