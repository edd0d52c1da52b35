package plan

import (
	"cmp"
	"context"
	"slices"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/model"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// finding is a difference from the model.
type finding struct {
	check                  reports.CheckID
	expected, actual, hint text.Text
	evidence               []supplier.Answer

	procedure standard.Procedure
	states    []model.State
	// cause is the same for findings that one fault would explain, if it showed in the states of both.
	cause   cause
	special []model.State
	// ordinary is set if only those states set the call apart, and not its id, its language or its being random.
	ordinary bool
}

type cause struct {
	check  reports.CheckID
	aspect string
}

func (f finding) explains(other finding) bool {
	lacks := func(state model.State) bool { return !slices.Contains(other.special, state) }
	return f.ordinary && f.cause == other.cause && other.check != RandomCalls && !slices.ContainsFunc(f.special, lacks)
}

func (f finding) isHarm() bool { return f.check == Bystander || f.check == ShownBystander }

type cell struct {
	procedure standard.Procedure
	state     model.State
}

// gap is why some calls were not made, and for which check if that is known.
type gap struct {
	check   reports.CheckID
	outcome verdict.Outcome
}

// record is what one track saw.
type record struct {
	findings []finding
	// judged counts the calls that could have failed each check.
	judged map[reports.CheckID]int
	// examples has one of them for each check, as evidence of a pass.
	examples  map[reports.CheckID][]supplier.Answer
	calls     map[cell]int
	gaps      []gap
	timeOfDay map[config.ViewKind]bool
}

func newRecord() *record {
	return &record{
		judged: map[reports.CheckID]int{}, examples: map[reports.CheckID][]supplier.Answer{},
		calls: map[cell]int{}, timeOfDay: map[config.ViewKind]bool{},
	}
}

func (r *record) end(outcome verdict.Outcome) {
	if !outcome.Passed() {
		r.gaps = append(r.gaps, gap{outcome: outcome})
	}
}

func (r *record) sawHarm() bool { return slices.ContainsFunc(r.findings, finding.isHarm) }

func (r *record) firstHarm() finding { return r.findings[slices.IndexFunc(r.findings, finding.isHarm)] }

// distrust turns the findings into gaps, since another track's call may have caused them.
func (r *record) distrust(harm finding) {
	for _, f := range r.findings {
		r.gaps = append(r.gaps, gap{f.check, blockedBy(harm)})
	}
	r.findings = nil
}

func blockedBy(f finding) verdict.Outcome {
	return verdict.Of(func() { verdict.Block(f.check, f.actual) })
}

// Result is what the tracks saw together.
type Result struct {
	record
	grid []reports.PlanCell
}

func conclude(records []*record) *Result {
	result := &Result{record: *newRecord()}
	var all []finding
	for _, r := range records {
		all, result.gaps = append(all, r.findings...), append(result.gaps, r.gaps...)
		for id, count := range r.judged {
			result.judged[id] += count
			if result.examples[id] == nil {
				result.examples[id] = r.examples[id]
			}
		}
		for at, count := range r.calls {
			result.calls[at] += count
		}
		for kind := range r.timeOfDay {
			result.timeOfDay[kind] = true
		}
	}
	// One cause is one failure: that of the plainest call which showed it.
	slices.SortStableFunc(all, func(a, b finding) int {
		return cmp.Or(
			rank(a.ordinary)-rank(b.ordinary), len(a.special)-len(b.special), rank(a.check == a.cause.check)-rank(b.check == b.cause.check),
			slices.Index(standard.Procedures, a.procedure)-slices.Index(standard.Procedures, b.procedure))
	})
	for i, f := range all {
		earlier := slices.IndexFunc(result.findings, func(g finding) bool { return g.explains(f) })
		if earlier < 0 {
			result.findings = append(result.findings, f)
			continue
		}
		all[i].check = result.findings[earlier].check
		if f.check == OtherLanguage || f.check == OversizedValues {
			result.gaps = append(result.gaps, gap{f.check, blockedBy(result.findings[earlier])})
		}
	}
	result.grid = grid(result.calls, all)
	return result
}

// rank sorts what holds before what does not.
func rank(holds bool) int {
	if holds {
		return 0
	}
	return 1
}

func grid(calls map[cell]int, findings []finding) (cells []reports.PlanCell) {
	for _, state := range model.States {
		for _, procedure := range standard.Procedures {
			filled := reports.PlanCell{Procedure: procedure, State: state, Calls: calls[cell{procedure, state}]}
			for _, f := range findings {
				if filled.Check == "" && f.procedure == procedure && slices.Contains(f.states, state) {
					filled.Check = f.check
				}
			}
			cells = append(cells, filled)
		}
	}
	return cells
}

// Fails reports whether a check has a finding.
func (r *Result) Fails(id reports.CheckID) bool { return len(r.Failing(id)) > 0 }

// Failing lists the procedures that a check has findings for.
func (r *Result) Failing(id reports.CheckID) (procedures []standard.Procedure) {
	for _, f := range r.findings {
		if f.check == id {
			procedures = append(procedures, f.procedure)
		}
	}
	return procedures
}

// Judged reports whether any call could have failed a check.
func (r *Result) Judged(id reports.CheckID) bool { return r.judged[id] > 0 }

// StampsTimeOfDay reports whether a call gave a row of a view a stamp other than midnight. It is false if no call could be made.
func StampsTimeOfDay(ctx context.Context, app *supplier.App, kind config.ViewKind) (stamps bool) {
	verdict.Optional(func() {
		result := Walk.Result(ctx, app)
		result.NeedWhole()
		stamps = result.timeOfDay[kind]
	})
	return stamps
}

// NeedWhole ends a check if trouble has left a part of the plan unwalked.
func (r *Result) NeedWhole() {
	for _, g := range r.gaps {
		if isTrouble(g.outcome) {
			g.outcome.Raise()
		}
	}
}

// Need blocks a check while the plan has a finding for another one.
func Need(id reports.CheckID) check.Body {
	return func(ctx context.Context, app *supplier.App) { Walk.Result(ctx, app).BlockIfFails(id) }
}

// BlockIfFails blocks the calling check if another one has a finding.
func (r *Result) BlockIfFails(id reports.CheckID) {
	for _, f := range r.findings {
		if f.check == id {
			blockedBy(f).Raise()
		}
	}
}

// Report ends a check as the plan found. A pass needs calls that could have failed it, and no trouble in any track.
func (r *Result) Report(app *supplier.App, id reports.CheckID) {
	r.failIfFound(app, id)
	r.NeedWhole()
	for _, g := range r.gaps {
		if g.check == id && g.outcome.Cause == reports.Blocked {
			g.outcome.Raise()
		}
	}
	if r.Judged(id) {
		app.Answers, app.Remark = r.examples[id], text.F("Calls judged: %d.", "Posouzená volání: %d.", r.judged[id])
		return
	}
	for _, wanted := range []reports.CheckID{id, ""} {
		for _, g := range r.gaps {
			if g.check == wanted {
				g.outcome.Raise()
			}
		}
	}
	verdict.NotRun(reports.NotObserved, text.T(
		"Nothing could show this; it holds no gate.", "Nic to nemohlo ukázat; žádnou bránu to neblokuje."))
}

// isTrouble reports an end that says nothing about the supplier, and leaves a part of the plan unwalked.
func isTrouble(outcome verdict.Outcome) bool {
	return outcome.Status == reports.NotRun && !slices.Contains(
		[]reports.Cause{reports.Blocked, reports.NotConfigured, reports.NotObserved}, outcome.Cause)
}

func (r *Result) failIfFound(app *supplier.App, id reports.CheckID) {
	const shown = 4
	findings := slices.DeleteFunc(slices.Clone(r.findings), func(f finding) bool { return f.check != id })
	if len(findings) == 0 {
		return
	}
	var sentences []text.Text
	var causes []cause
	for _, f := range findings {
		if !slices.Contains(causes, f.cause) {
			sentences, causes = append(sentences, f.actual), append(causes, f.cause)
		}
	}
	sentences = text.Distinct(sentences)
	if more := len(sentences) - shown; more > 0 {
		sentences = append(sentences[:shown], text.F("… and %d more", "… a další (%d)", more))
	}
	app.Answers = findings[0].evidence
	verdict.Fail(findings[0].expected, text.Join("\n", sentences...), findings[0].hint)
}
