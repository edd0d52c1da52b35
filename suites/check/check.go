// Package check is the vocabulary in which the suites are written.
package check

import (
	"cmp"
	"context"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/suites/supplier"
)

// Should marks our own advice. A check without a level is a must.
const Should = reports.Should

// Spec declares a check. Fields left empty come from its suite.
type Spec struct {
	ID     reports.CheckID
	Clause string
	Phase  standard.Phase
	Level  reports.Level
	Store  standard.Store
	// Step is the row of §3.1 that the check speaks to.
	Step standard.StepID
	// Writes marks a check that changes something, which production forbids.
	Writes bool
	Pair   *reports.Pair
	// Unless gives the reason why the check does not apply to a configuration, if it does not.
	Unless func(*config.Config) text.Text
	// Relaxed reports that a setting turns this must into a should.
	Relaxed func(*config.Config) bool
	// Tightened reports that a setting turns this should into a must.
	Tightened func(*config.Config) bool
	// Uses is started in the background as soon as the run begins.
	Uses Starter
	// Alone makes the check wait until all others are done and nothing runs in the background.
	Alone bool
	// Seeded marks a check whose rerun command must carry the seed.
	Seeded bool
	// RerunWith replaces the id in the rerun command, for a check that judges what others provoke.
	RerunWith     string
	Title, Remedy text.Text
}

// Body is what a check does. It passes by returning.
type Body func(ctx context.Context, app *supplier.App)

// Check is an entry of the catalog. One without a body is a manual step.
type Check struct {
	Spec
	Body Body
}

// Manual reports a step that a person must attest.
func (c Check) Manual() bool { return c.Body == nil }

// LevelIn is the check's level under a configuration.
func (c Check) LevelIn(settings *config.Config) reports.Level {
	switch {
	case c.Tightened != nil && c.Tightened(settings):
		return reports.Must
	case c.Relaxed != nil && c.Relaxed(settings):
		return reports.Should
	}
	return c.Level
}

// StepFor is the check's row of §3.1 for a kind of store: the table has the role list once for each.
func (c Check) StepFor(store standard.Store) standard.StepID {
	if c.Step == standard.StepOIMRoles && c.Store == "" && store == standard.ADBStore {
		return standard.StepADBRoles
	}
	return c.Step
}

// Owners lists whose move it is when the check blocks a gate.
func (c Check) Owners() []standard.Party {
	for _, step := range standard.Steps {
		// An automated check of a manual row looks only at the supplier's side of it.
		if step.ID == c.Step && (c.Manual() || step.ID != standard.StepIntegration) {
			return step.Parties
		}
	}
	return []standard.Party{standard.Supplier}
}

// Suite collects checks.
type Suite struct {
	// Defaults says where the checks belong: their clause, phase, store and step. It is set once.
	// What a check needs, and whether it writes, stands in its own Spec.
	Defaults Spec
	Checks   []Check
}

// Check adds a check.
func (s *Suite) Check(spec Spec, body Body) {
	spec.Clause = cmp.Or(spec.Clause, s.Defaults.Clause)
	spec.Phase = cmp.Or(spec.Phase, s.Defaults.Phase, standard.Vyvoj)
	spec.Level = cmp.Or(spec.Level, reports.Must)
	spec.Store = cmp.Or(spec.Store, s.Defaults.Store)
	spec.Step = cmp.Or(spec.Step, s.Defaults.Step)
	spec.Writes = spec.Writes || s.Defaults.Writes
	if spec.Unless == nil {
		spec.Unless = s.Defaults.Unless
	}
	if spec.Uses == nil {
		spec.Uses = s.Defaults.Uses
	}
	s.Checks = append(s.Checks, Check{Spec: spec, Body: body})
}

// ID joins the parts of a check's id.
func ID(suite, subject, rule string) reports.CheckID {
	return reports.CheckID(suite + "." + subject + "." + rule)
}
