package check

import (
	"context"

	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// Starter is work that can begin before the checks that need it.
type Starter interface {
	Start(ctx context.Context, run *supplier.Run)
}

// Experiment is work whose observations several checks judge. It happens once in a run, and nothing changes its result.
// Ginkgo executes specs one by one, so this is what lets waiting, the browser and the database overlap.
type Experiment[T any] struct {
	observe func(context.Context, *supplier.App) T
}

// NewExperiment declares an experiment.
func NewExperiment[T any](observe func(context.Context, *supplier.App) T) *Experiment[T] {
	return &Experiment[T]{observe: observe}
}

// Result waits for the observations. If the experiment ended early, so does the calling check.
func (e *Experiment[T]) Result(ctx context.Context, app *supplier.App) T {
	return supplier.Share(app, e, func() T { return e.observe(ctx, app.App()) })
}

// Start runs the experiment and keeps its outcome for the checks.
func (e *Experiment[T]) Start(ctx context.Context, run *supplier.Run) {
	verdict.Of(func() { e.Result(ctx, run.App()) })
}

// Finding is a check's outcome with its evidence, which an experiment keeps for that check.
type Finding struct {
	outcome  verdict.Outcome
	evidence *supplier.App
}

// Find runs part of a check and keeps how it ended.
func Find(app *supplier.App, examine func(*supplier.App)) Finding {
	evidence := app.App()
	return Finding{outcome: verdict.Of(func() { examine(evidence) }), evidence: evidence}
}

// Report ends the calling check as the finding did.
func (f Finding) Report(app *supplier.App) {
	app.Cite(f.evidence)
	app.Remark = f.evidence.Remark
	f.outcome.Raise()
}

// Need blocks the calling check unless the finding, which is that of the given check, is a pass.
func (f Finding) Need(owner reports.CheckID) {
	verdict.Need(owner, func() Finding {
		f.outcome.Raise()
		return f
	})
}
