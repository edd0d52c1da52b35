// Package portfolio runs many applications' configurations, each in a process of its own, and keeps their history.
package portfolio

import (
	"bytes"
	"cmp"
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"time"

	"github.com/idmcheck/idmcheck/internal/files"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/reports/pages"
)

const (
	// OverviewFile is the page of all applications.
	OverviewFile = "index.html"
	// historyDir is beside the applications' folders, so that signing one does not cover it.
	historyDir     = "_history"
	standingFormat = 1
	keptRuns       = 14
	// cleanupGrace is how long a stopped run may take to remove its accounts.
	cleanupGrace = 5 * time.Minute
)

// Portfolio is a folder of results, and the way to get new ones.
type Portfolio struct {
	Out string
	// Command is idmcheck and the arguments of a run, without -c and --out.
	Command []string
	// Prior, if set, is the Out of an earlier Test run.
	Prior   string
	Timeout time.Duration
}

func (p Portfolio) history(app Application, suffix string) string {
	return filepath.Join(p.Out, historyDir, app.Name+suffix)
}

// Standing returns what is known of an application. Damaged history is told, and then begins anew.
func (p Portfolio) Standing(app Application) reports.Standing {
	fresh, path := reports.Standing{Format: standingFormat, Name: app.Name}, p.history(app, ".standing.json")
	if !files.Exists(path) {
		return fresh
	}
	content, err := files.ReadText(path, 4*files.MB)
	var stored *reports.Standing
	if err == nil {
		stored, err = reports.DecodeJSON[reports.Standing](path, content)
	}
	if err != nil {
		fresh.Problem = err.Error()
		return fresh
	}
	stored.Name = app.Name
	return *stored
}

// Run checks one application. Whatever goes wrong with it becomes its Problem; only a failure to record that is an error.
func (p Portfolio) Run(ctx context.Context, app Application) (reports.Standing, error) {
	standing := p.Standing(app)
	standing.Gates, standing.Changes, standing.NotDemanded = nil, nil, nil
	past := reports.Past{At: time.Now().UTC(), Verdict: reports.Incomplete}
	report, problem := p.execute(ctx, app)
	standing.Problem = problem
	if report != nil {
		standing.Application, standing.Gates, past.Verdict = report.Application, report.Gates, report.Verdict()
		standing.NotDemanded = report.Concessions()
		// The baseline is the last report there was, so that a night without one hides no regression.
		baseline := p.history(app, ".report.json")
		if previous, err := reports.Load(baseline); err == nil {
			standing.Changes = new(reports.Compare(previous, report))
		}
		if err := writeJSON(baseline, report); err != nil {
			return standing, err
		}
	}
	standing.History = append(standing.History[max(0, len(standing.History)+1-keptRuns):], past)
	return standing, writeJSON(p.history(app, ".standing.json"), standing)
}

func writeJSON[T any](path string, value T) error {
	data, err := reports.Encode(value)
	if err != nil {
		return err
	}
	return files.Write(path, data)
}

func (p Portfolio) execute(ctx context.Context, app Application) (report *reports.Report, problem string) {
	ctx, cancel := context.WithTimeout(ctx, p.Timeout)
	defer cancel()
	out, started := filepath.Join(p.Out, app.Name), time.Now().Truncate(time.Second)
	cmd := exec.CommandContext(ctx, p.Command[0],
		append(p.Command[1:len(p.Command):len(p.Command)], "--config="+app.Config, "--out="+out)...)
	if prior := filepath.Join(p.Prior, app.Name, reports.File); p.Prior != "" && files.Exists(prior) {
		cmd.Args = append(cmd.Args, "--prior="+prior)
	}
	var complaints bytes.Buffer
	cmd.Stderr, cmd.WaitDelay = &complaints, cleanupGrace
	cmd.Cancel = func() error { return cmd.Process.Signal(syscall.SIGTERM) } // lets it clean up
	failure := cmd.Run()
	report, err := reports.Load(out)
	// A run that refuses its input leaves the last report in place, and that must not pass for today's.
	if err == nil && complaints.Len() == 0 && !report.Started.Before(started) {
		return report, ""
	}
	problem = strings.TrimSpace(complaints.String())
	if problem == "" {
		problem = cmp.Or(failure, err, os.ErrNotExist).Error()
	}
	return nil, text.Clip(problem, 500)
}

// WriteOverview renders the page from whatever results the folder holds, those of other shards included.
func (p Portfolio) WriteOverview(apps []Application, lang text.Lang) error {
	var standings []reports.Standing
	for _, app := range apps {
		standings = append(standings, p.Standing(app))
	}
	page, err := pages.Overview(standings, lang)
	if err != nil {
		return err
	}
	return files.Write(filepath.Join(p.Out, OverviewFile), page)
}
