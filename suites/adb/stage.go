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

// scene is a fixture as the probe gets it.
type scene struct {
	*fixture.Fixture
	name               string
	missing, truncated bool
}

// stage keeps one probe running on one scene, and changes both when a check needs another.
// The suite's checks run one after another, so it needs no lock.
type stage struct {
	settings *config.Config
	renderer *fixture.Renderer
	path     string
	scene    *scene
	written  []byte
	probe    probe.Probe
	// modified lists the fixtures that were not left as they were written.
	modified []string
}

func stageOf(ctx context.Context, app *supplier.App) *stage {
	return supplier.Share(app, protocolCheck, func() *stage {
		adb := app.Config.ADB
		if adb == nil {
			verdict.NotConfigured("adb")
		}
		s := &stage{settings: app.Config, renderer: verdict.Input(fixture.NewRenderer(string(adb.Template), adb.Encoding)), path: string(adb.Probe.FixturePath)}
		if adb.Probe.URL == "" {
			dir := verdict.Input(os.MkdirTemp("", "idmcheck-adb-"))
			s.path = filepath.Join(dir, "fixture.xml")
			app.Defer(func() error {
				_ = s.clear() // the checks have judged what it could report
				return os.RemoveAll(dir)
			})
			return s
		}
		if !app.Writes {
			verdict.NotRun(reports.ReadOnly, text.T("The run is read-only, and this probe needs a deployed file replaced; use --prior.",
				"Běh pouze čte a tato sonda vyžaduje výměnu nasazeného souboru; použijte --prior."))
		}
		loan, err := probe.Borrow(ctx, app.Config)
		if err != nil {
			verdict.NotRun(reports.BadInput, text.F("adb.probe.fixture_path: %s", "adb.probe.fixture_path: %s", err))
		}
		app.Defer(func() error { return errors.Join(s.clear(), loan.Return(context.WithoutCancel(ctx))) })
		return s
	})
}

// clear ends the probe and looks at what it left of the fixture.
func (s *stage) clear() (err error) {
	if s.probe == nil {
		return nil
	}
	err = s.probe.Close()
	if now, _ := os.ReadFile(s.path); !bytes.Equal(now, s.written) && !s.scene.missing {
		s.modified = append(s.modified, s.scene.name)
	}
	s.probe, s.scene = nil, nil
	return err
}

func (s *stage) set(ctx context.Context, next *scene) (err error) {
	if s.scene == next {
		return nil
	}
	if err := s.clear(); err != nil {
		return err
	}
	if s.written = verdict.Input(s.renderer.Render(next.Fixture, next.truncated)); next.missing {
		err = files.Remove(s.path)
	} else {
		err = files.Write(s.path, s.written)
	}
	// An application may rightly refuse to reload a broken file; it is asked all the same.
	if failed := probe.Reload(ctx, s.settings, s.path); err == nil && !next.missing && !next.truncated {
		err = failed
	}
	verdict.Input(next, err)
	s.probe, s.scene = open(s.settings, s.settings.ADB.Probe, s.path), next
	return nil
}

func open(settings *config.Config, configured config.Probe, path string) probe.Probe {
	if configured.URL != "" {
		return probe.Dial(configured.URL, settings.Timeout.Duration)
	}
	return verdict.Input(probe.Start(configured.Command, settings.Dir, path, settings.Timeout.Duration))
}

// try asks one question on a scene. A probe that fails is stopped, and the end of its standard error goes into the error.
func (s *stage) try(ctx context.Context, on *scene, question probe.Question) (answer probe.Answer, err error) {
	if err := s.set(ctx, on); err != nil {
		return answer, err
	}
	asked := s.probe
	if answer, err = asked.Ask(ctx, question); err != nil {
		_ = s.clear() // the first error is the cause
		err = withStderr(err, asked)
	}
	return answer, err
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

// settle fails on a probe's misbehaviour, and ends without an answer on anything else.
func settle(answer probe.Answer, err error) probe.Answer {
	if _, misbehaved := errors.AsType[*probe.Misbehaviour](err); misbehaved {
		verdict.Fail(text.T("one line of JSON for each question", "jeden řádek JSON na každou otázku"), text.Of(err))
	}
	return verdict.Get(answer, err)
}
