package adb

import (
	"bytes"
	"context"
	"errors"
	"os"
	"path/filepath"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/files"
	"github.com/idmcheck/idmcheck/internal/fixture"
	"github.com/idmcheck/idmcheck/internal/probe"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// flaw is what is wrong with a fixture on purpose.
type flaw int

const (
	sound flaw = iota
	missing
	truncated
	// incomplete data lack something that a question or an assignment names.
	incomplete
)

// fixtureFile is a fixture as the probe gets it.
type fixtureFile struct {
	*fixture.Fixture
	name string
	flaw flaw
}

// probeRunner keeps one probe running on one fixture, and changes both when a check needs another.
// The suite's checks run one after another, so it needs no lock.
type probeRunner struct {
	settings *config.Config
	renderer *fixture.Renderer
	path     string
	// deployed is set where the path is the application's own.
	deployed *probe.DeployedFixture
	file     *fixtureFile
	written  []byte
	probe    probe.Probe
	// modified lists the fixtures that were not left as they were written.
	modified []string
	// firstWrongForm is the check that first got an answer of the wrong form.
	firstWrongForm reports.CheckID
}

func (a application) runner() *probeRunner {
	return supplier.Share(a.App, probeProtocol, func() *probeRunner { return newProbeRunner(a.ctx, a.App) })
}

func newProbeRunner(ctx context.Context, app *supplier.App) *probeRunner {
	adb := app.Config.ADB
	if adb == nil {
		verdict.NotConfigured("adb")
	}
	r := &probeRunner{settings: app.Config, renderer: verdict.Input(fixture.NewRenderer(string(adb.Template), adb.Encoding))}
	if adb.Probe.URL == "" {
		dir := verdict.Input(os.MkdirTemp("", "idmcheck-adb-"))
		r.path = filepath.Join(dir, "fixture.xml")
		app.Defer(func() error {
			_ = r.stop() // the checks have judged what it could report
			return os.RemoveAll(dir)
		})
		return r
	}
	if !app.Writes {
		verdict.NotRun(reports.ReadOnly, text.T("The run is read-only, and this probe needs a deployed file replaced; use --prior.",
			"Běh pouze čte a tato sonda vyžaduje výměnu nasazeného souboru; použijte --prior."))
	}
	deployed, err := probe.SetAside(ctx, app.Config)
	if err != nil {
		verdict.NotRun(reports.BadInput, text.F("adb.probe.fixture_path: %s", "adb.probe.fixture_path: %s", err))
	}
	r.path, r.deployed = string(adb.Probe.FixturePath), deployed
	app.Defer(func() error { return errors.Join(r.stop(), deployed.Restore(context.WithoutCancel(ctx))) })
	return r
}

// stop ends the probe and looks at what it left of the fixture.
func (r *probeRunner) stop() error {
	if r.probe == nil {
		return nil
	}
	err := r.probe.Close()
	now, _ := os.ReadFile(r.path) // a removed file differs too
	if !bytes.Equal(now, r.written) && r.file.flaw != missing {
		r.modified = append(r.modified, r.file.name)
		if r.deployed != nil && files.Exists(r.path) {
			err = errors.Join(err, r.deployed.Disown())
		}
	}
	r.probe, r.file = nil, nil
	return err
}

func (r *probeRunner) startOn(ctx context.Context, file *fixtureFile) error {
	if r.file == file {
		return nil
	}
	if err := r.stop(); err != nil {
		return err
	}
	if err := r.deliver(ctx, file); err != nil {
		verdict.NotRun(reports.BadInput, text.Of(err))
	}
	r.probe, r.file = verdict.Input(probe.Open(r.settings, r.settings.ADB.Probe, r.path)), file
	return nil
}

func (r *probeRunner) deliver(ctx context.Context, file *fixtureFile) (err error) {
	r.written = verdict.Input(r.renderer.Render(file.Fixture, file.flaw == truncated))
	switch {
	case r.deployed != nil && file.flaw == missing:
		err = r.deployed.Put(nil)
	case r.deployed != nil:
		err = r.deployed.Put(r.written)
	case file.flaw == missing:
		err = files.Remove(r.path)
	default:
		err = files.Write(r.path, r.written)
	}
	if err != nil {
		return err
	}
	refusal := probe.Reload(ctx, r.settings, r.path)
	if file.flaw != sound {
		return nil // an application may rightly refuse to reload a flawed file; it is asked all the same
	}
	return refusal
}

// ask stops a probe that fails, and puts the end of its standard error into the error.
func (r *probeRunner) ask(ctx context.Context, file *fixtureFile, question probe.Question) (probe.Answer, error) {
	if err := r.startOn(ctx, file); err != nil {
		return probe.Answer{}, err
	}
	asked := r.probe
	answer, err := asked.Ask(ctx, question)
	if err != nil {
		_ = r.stop() // the first error is the cause
		return answer, withStderr(err, asked)
	}
	return answer, nil
}

func withStderr(err error, from probe.Probe) error {
	message := text.Of(err)
	for i, line := range from.Stderr() {
		if i == 0 {
			message = text.Join(" ", message, text.T("Its standard error ends:", "Její chybový výstup končí takto:"))
		}
		message = text.Join("\n", message, text.Raw(text.Clip(line, 300)))
	}
	return text.Wrap(err, message)
}
