package reports

import (
	"slices"

	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
)

// Verdict is a gate's state.
type Verdict string

// The verdicts.
const (
	Ready      Verdict = "ready"
	NotReady   Verdict = "not_ready"
	Incomplete Verdict = "incomplete"
)

// Gate is the readiness for one phase.
type Gate struct {
	Phase standard.Phase `json:"phase"`
	// Technical counts the automated checks, and Acceptance the attested steps too.
	Technical  Verdict `json:"technical"`
	Acceptance Verdict `json:"acceptance"`
	// Reason is set where something other than a check keeps the gate from being ready.
	Reason text.Text `json:"reason,omitzero"`
}

// Conclude derives the gates, the coverage and the steps from the checks.
func (r *Report) Conclude() {
	r.Gates, r.Coverage, r.Steps = r.ComputeGates(), nil, nil
	r.NotDemanded = r.Concessions()
	for _, c := range r.Checks {
		if c.Pair != nil && c.Status != NotApplicable {
			r.Coverage = append(r.Coverage, Coverage{Pair: *c.Pair, Check: c.ID, Status: c.Status, Observed: c.Status == Passed})
		}
	}
	for _, row := range standard.Steps {
		r.Steps = append(r.Steps, Step{ID: row.ID, Phase: row.Phase, Store: row.Store, Parties: row.Parties, Manual: row.Manual,
			Title: row.Title, Status: r.stepStatus(row)})
	}
}

// ComputeGates judges each phase by its own checks and those of earlier phases.
func (r *Report) ComputeGates() []Gate {
	var gates []Gate
	for _, phase := range standard.Phases {
		due := r.Where(func(c Check) bool { return !c.Phase.After(phase) })
		gate := Gate{Phase: phase, Technical: judge(automated(due)), Acceptance: judge(r.forAcceptance(due)), Reason: r.obstacle(phase)}
		for _, verdict := range []*Verdict{&gate.Technical, &gate.Acceptance} {
			if *verdict == Ready && !gate.Reason.IsZero() {
				*verdict = Incomplete
			}
		}
		gates = append(gates, gate)
	}
	return gates
}

func (r *Report) obstacle(phase standard.Phase) text.Text {
	switch {
	case r.Partial:
		return text.T("only some checks were selected", "byly vybrány jen některé kontroly")
	case phase.After(r.Phase):
		return text.T("not asked in this run", "v tomto běhu nevyžádáno")
	case phase != standard.Produkce:
		return text.Text{}
	case r.Target.Environment != "production":
		return text.T("needs a run with environment: production", "vyžaduje běh s environment: production")
	case r.Prior == nil:
		return text.T("needs --prior, a ready Test report of this version", "vyžaduje --prior, úspěšný protokol fáze Test pro tuto verzi")
	}
	return text.Text{}
}

func automated(checks []Check) []Check {
	return slices.DeleteFunc(slices.Clone(checks), func(c Check) bool { return c.Manual })
}

func judge(checks []Check) Verdict {
	answered := func(c Check) bool { return c.Status != NotRun && c.Status != NotApplicable }
	switch {
	case slices.ContainsFunc(checks, Check.IsFailure):
		return NotReady
	case slices.ContainsFunc(checks, Check.Missing), !slices.ContainsFunc(checks, answered):
		return Incomplete
	}
	return Ready
}

// Gate returns the gate of a phase.
func (r *Report) Gate(phase standard.Phase) Gate {
	return r.Gates[slices.Index(standard.Phases, phase)]
}

// Verdict is the answer to what was asked, which the exit code follows: the phase's gate, or with
// --only the selected checks alone.
func (r *Report) Verdict() Verdict {
	switch {
	case r.Partial && r.Acceptance:
		return judge(r.Where(Check.Asked))
	case r.Partial:
		return judge(automated(r.Where(Check.Asked)))
	case r.Acceptance:
		return r.Gate(r.Phase).Acceptance
	}
	return r.Gate(r.Phase).Technical
}

func (r *Report) stepStatus(row standard.Step) Status {
	if !row.Store.Covers(r.Application.Store) {
		return NotApplicable
	}
	checks := r.Where(func(c Check) bool { return c.Step == row.ID && c.Level == Must && (c.Status != NotRun || c.Missing()) })
	for _, status := range []Status{Failed, NotRun, Waived, Attested, Passed} {
		if slices.ContainsFunc(checks, func(c Check) bool { return c.Status == status }) {
			return status
		}
	}
	return NotApplicable
}
