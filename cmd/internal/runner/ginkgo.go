package runner

import (
	"io"
	"sync"
	"time"

	"github.com/onsi/ginkgo/v2"
	"github.com/onsi/ginkgo/v2/extensions/globals"
	"github.com/onsi/ginkgo/v2/formatter"
	"github.com/onsi/ginkgo/v2/types"

	"github.com/idmcheck/idmcheck/reports"
)

// spec is a check made ready for Ginkgo.
type spec struct {
	id  reports.CheckID
	run func() reports.Check
}

// Ginkgo keeps its suite in globals, so runs in one process take turns.
var ginkgoTurn sync.Mutex

type ignoredT struct{}

func (ignoredT) Fail() {}

// execute runs specs in order, and passes on each result as it comes. A spec that Ginkgo skips,
// as it does after a signal, yields none.
func execute(specs []spec, done func(reports.Check)) {
	ginkgoTurn.Lock()
	defer ginkgoTurn.Unlock()
	defer globals.Reset()
	formatter.ColorableStdOut = io.Discard

	// A repeated signal makes Ginkgo leave a spec behind, and cleanup must not start beside it.
	var running sync.Mutex
	defer running.Lock()

	ginkgo.ReportAfterEach(func(report ginkgo.SpecReport) {
		for _, entry := range report.ReportEntries {
			if result, ok := entry.GetRawValue().(reports.Check); ok {
				done(result)
			}
		}
	})
	// Without Ordered, Ginkgo sorts specs declared on one line by their names.
	ginkgo.Describe("idmcheck", ginkgo.Ordered, ginkgo.ContinueOnFailure, func() {
		for _, s := range specs {
			// Taking a context makes Ginkgo wait for the spec after a signal, instead of leaving it running.
			ginkgo.It(string(s.id), func(ctx ginkgo.SpecContext) {
				running.Lock()
				defer running.Unlock()
				result := s.run()
				if ctx.Err() != nil {
					return
				}
				ginkgo.AddReportEntry("result", result, ginkgo.ReportEntryVisibilityNever)
				switch result.Status {
				case reports.Passed:
				case reports.Failed:
					ginkgo.Fail(result.Actual)
				default:
					ginkgo.Skip(result.Reason)
				}
			})
		}
	})
	// Fresh settings, so that no GINKGO_ variable can filter a run. Deadlines are ours, not Ginkgo's.
	settings := types.NewDefaultSuiteConfig()
	settings.Timeout, settings.GracePeriod = 365*24*time.Hour, time.Hour
	ginkgo.RunSpecs(ignoredT{}, "idmcheck", settings, types.NewDefaultReporterConfig())
}
