package runner

import (
	"context"
	"fmt"
	"time"

	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// maxEvidence bounds the lines that one check keeps; the last ones are nearest to the verdict.
const maxEvidence = 60

// result words an outcome for the report.
func (r *runner) result(c check.Check, outcome verdict.Outcome) reports.Check {
	result := reports.Check{ID: c.ID, Clause: c.Clause, Phase: c.Phase, Level: c.LevelIn(r.Config), Manual: c.Manual(), Writes: c.Writes,
		Step: c.StepFor(
			r.Config.Store), Owners: c.Owners(), Pair: c.Pair, Status: outcome.Status, Cause: outcome.Cause, BlockedBy: outcome.BlockedBy}
	if level, set := r.Policy.Level(string(c.ID)); set && reports.Level(level) != result.Level {
		result.Level, result.UsualLevel = reports.Level(level), result.Level
	}
	word := func(lang text.Lang) reports.Wording {
		wording := reports.Wording{Title: c.Title.In(lang), Expected: fit(outcome.Expected.In(lang)),
			Actual: fit(outcome.Actual.In(lang)), Reason: fit(outcome.Reason.In(lang))}
		if outcome.Failed() || c.Manual() {
			wording.Remedy = c.Remedy.In(lang)
		}
		return wording
	}
	result.Wording, result.Czech = word(text.English), word(text.Czech)
	return result
}

// fit makes text safe to print, and bounds it.
func fit(message string) string { return text.Clip(text.Printable(message), 4000) }

// clean is fit for foreign text that is no part of a message.
func (r *runner) clean(foreign string) string { return fit(text.Masked(foreign)) }

func (r *runner) examine(ctx context.Context, c check.Check) reports.Check {
	app, started := r.supplier.App(), time.Now()
	outcome := verdict.Of(func() {
		verdict.Try(ctx.Err())
		c.Body(ctx, app)
	})
	if outcome.Passed() {
		outcome.Reason = app.Remark
	}
	if ctx.Err() != nil { // what was seen while everything shut down proves nothing
		outcome = r.stopped(ctx)
	}
	result := r.result(c, outcome)
	result.Millis, result.Screenshots = time.Since(started).Milliseconds(), app.Screenshots
	lines := app.EvidenceLines()
	for _, line := range lines[max(0, len(lines)-maxEvidence):] {
		result.Evidence = append(result.Evidence, fit(line))
	}
	if outcome.Failed() {
		verdict.Of(func() { result.Reproduce = text.Printable(app.Script(ctx)) })
		result.Rerun = r.rerun(c)
	}
	return result
}

func (r *runner) stopped(ctx context.Context) verdict.Outcome {
	if ctx.Err() == context.DeadlineExceeded {
		return verdict.Unanswered(reports.TimedOut, text.F("The run reached its limit of %s (the setting deadline).",
			"Běh dosáhl svého limitu %s (nastavení deadline).", r.Config.Deadline))
	}
	return verdict.Unanswered(reports.Interrupted, text.T("The run was stopped.", "Běh byl zastaven."))
}

func (r *runner) rerun(c check.Check) string {
	if r.Command == "" {
		return ""
	}
	command := r.Command + " --only " + string(c.ID)
	if c.RerunWith != "" {
		command = r.Command + " --only " + c.RerunWith
	}
	if c.Seeded {
		command += fmt.Sprint(" --set seed=", r.Config.Seed)
	}
	return fit(command)
}
