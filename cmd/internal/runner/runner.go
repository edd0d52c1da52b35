// Package runner executes the catalog against one configuration and assembles the report.
package runner

import (
	"context"
	"io"
	"slices"
	"sync"
	"time"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/details"
	"github.com/idmcheck/idmcheck/internal/policy"
	"github.com/idmcheck/idmcheck/internal/secret"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/suites"
	"github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/supplier"
)

// Options is what a run is asked to do.
type Options struct {
	Config      *config.Config
	Phase       standard.Phase
	Only        []string
	Acceptance  bool
	AllowWrites bool
	// ReadOnly forbids writing in any environment.
	ReadOnly bool
	// SubmitNothing keeps the login checks from sending any form.
	SubmitNothing bool
	// Trace, if set, receives every statement sent to the database.
	Trace io.Writer
	// Command is the start of the command that reruns a check.
	Command string
	// Version is idmcheck's own.
	Version string
	// Policy, if set, is VZP's word on the checks' levels.
	Policy *policy.Policy
	// Prior, if set, is a Test report, which knows what a run that only reads cannot learn.
	Prior *reports.Report
	// Details, if set, receives the whole of each list of differences.
	Details func(details.Sheet)
	// Progress, if set, is told what is being done and each result.
	Progress Progress
}

// Progress follows a run.
type Progress interface {
	Doing(activity text.Text, done, total int)
	Done(result reports.Check)
}

type silent struct{}

func (silent) Doing(text.Text, int, int) {}
func (silent) Done(reports.Check)        {}

// The Produkce phase is read-only too, in case a production system is mislabelled.
func (o Options) writes() bool {
	return o.AllowWrites || !o.ReadOnly && o.Config.Environment != config.Production && o.Phase != standard.Produkce
}

type runner struct {
	Options
	secrets  *secret.Redactor
	supplier *supplier.Run
	report   *reports.Report
	pace     *pace
}

// Run executes the checks and cleans up, also when ctx is cancelled. It returns the report with its
// gates computed, and the files that belong beside it.
func Run(ctx context.Context, options Options) (*reports.Report, []reports.Attachment) {
	if options.Progress == nil {
		options.Progress = silent{}
	}
	catalog := suites.Catalog()
	secrets, stopMasking := MaskSecrets(options.Config)
	defer stopMasking()
	r := &runner{Options: options, secrets: secrets, pace: &pace{progress: options.Progress}}
	r.report = &reports.Report{Format: reports.Format, Phase: r.Phase, Partial: len(r.Only) > 0, Acceptance: r.Acceptance, Started: now()}

	var due []check.Check
	for _, c := range catalog {
		outcome, settled := r.settled(c)
		if !settled {
			due, outcome = append(due, c), r.stopped(ctx) // stands if the check is never reached
		}
		r.report.Checks = append(r.report.Checks, r.result(c, outcome))
	}

	resources, release := r.acquire(ctx, due)
	resources.Advance, resources.Details = r.pace.advance, r.Details
	if r.Prior != nil && r.Prior.Application.Is(r.Config.Application.Code) {
		resources.Earlier = r.Prior.Handover
	}
	for _, c := range due {
		resources.Due = append(resources.Due, c.ID)
	}
	r.supplier = supplier.NewRun(resources)
	if r.writes() && r.Config.API != nil && r.Config.Database != nil {
		r.reportCleanup(r.supplier.Recover(ctx), true)
	}
	r.execute(ctx, due)
	r.Progress.Doing(text.T("cleaning up", "úklid"), len(due), len(due))
	r.reportCleanup(r.supplier.CleanUp(context.WithoutCancel(ctx)), false)
	release()
	return r.conclude(), r.supplier.Learned().Files
}

func now() time.Time { return time.Now().UTC().Truncate(time.Millisecond) }

func (r *runner) execute(ctx context.Context, due []check.Check) {
	ctx, cancel := context.WithTimeout(ctx, r.Config.Deadline.Duration)
	var background sync.WaitGroup
	defer background.Wait()
	defer cancel()

	var started []check.Starter
	for _, c := range due {
		if c.Uses != nil && !slices.Contains(started, c.Uses) {
			started = append(started, c.Uses)
			background.Go(func() { c.Uses.Start(ctx, r.supplier) })
		}
	}
	// Checks that wait for an experiment come after those that can work meanwhile.
	turn := func(c check.Check) int {
		switch {
		case c.Alone:
			return 2
		case c.Uses != nil:
			return 1
		}
		return 0
	}
	specs := make([]spec, len(due))
	for i, c := range slices.SortedStableFunc(slices.Values(due), func(a, b check.Check) int { return turn(a) - turn(b) }) {
		specs[i] = spec{id: c.ID, run: func() reports.Check {
			r.pace.examining(c.ID, i, len(due))
			if c.Alone {
				background.Wait()
			}
			return r.examine(ctx, c)
		}}
	}
	execute(specs, func(result reports.Check) {
		*r.report.Check(result.ID) = result
		r.pace.done(result)
	})
}

func (r *runner) reportCleanup(cleanup supplier.Cleanup, earlier bool) {
	if earlier && cleanup.Checked > 0 {
		r.notify(text.F("Test accounts of an earlier run were cleaned up: %d.", "Uklizené testovací účty z dřívějšího běhu: %d.",
			cleanup.Checked))
	}
	for _, problem := range slices.Concat(cleanup.Problems, cleanup.Warnings) {
		r.notify(problem)
	}
}

func (r *runner) notify(notice text.Text) { r.report.Notify(notice.Map(fit)) }
