package esso

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/onsi/gomega/types"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/internal/desktop"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

const (
	startsCheck reports.CheckID = "esso.desktop.starts"
	// starts is how often the program is started, to see what stays the same.
	starts = 3
)

// observation is the program's dialog as several starts saw it. Nothing changes it once it is made.
type observation struct {
	arrivals []desktop.Arrival
	profile  reports.Profile
	evidence *supplier.App
}

func hasProgram(c *config.Config) bool { return c.ESSO != nil && c.ESSO.Program != "" }

func noProgram(c *config.Config) text.Text {
	if isDesktop(c) && !hasProgram(c) {
		return text.T("The dialog is only declared; with esso.program, idmcheck looks at it.",
			"Dialog je pouze uveden v konfiguraci; s esso.program ho idmcheck prozkoumá.")
	}
	return notDesktop(c)
}

// eitherKind starts the experiment that suits the kind of dialog.
type eitherKind struct{ web, program Starter }

func (e eitherKind) Start(ctx context.Context, run *supplier.Run) {
	if hasProgram(run.Config) {
		e.program.Start(ctx, run)
	} else if !isDesktop(run.Config) {
		e.web.Start(ctx, run)
	}
}

func configuredProgram(app *supplier.App) desktop.Program {
	settings := app.ESSO()
	return desktop.Program{Path: string(settings.Program), Arguments: settings.Arguments, Settings: settings,
		Patience: app.Config.Timeout.Duration}
}

// launch lends one start of a program. An error ends the check without an answer.
func launch(ctx context.Context, program desktop.Program, work func(desktop.Instance) error) {
	err := program.With(ctx, work)
	if errors.Is(err, desktop.ErrNeedsWindows) || errors.Is(err, desktop.ErrCannotStart) {
		verdict.NotRun(reports.NotConfigured, text.Of(err))
	}
	supplier.TryLogin(err)
}

// arrive starts a program once and notes what it shows, with a screenshot unless that has no name.
func arrive(ctx context.Context, app *supplier.App, program desktop.Program, earlier *desktop.Arrival,
	screenshot string) (arrival desktop.Arrival) {
	launch(ctx, program, func(running desktop.Instance) (err error) {
		arrival, err = running.Await(ctx, earlier)
		if err != nil || arrival.Window == nil {
			return err
		}
		app.Evidence = append(app.Evidence, fmt.Sprintf("%s, %s %q: %s, %s, %s",
			arrival.Executable, arrival.Class, arrival.Title, arrival.User, arrival.Password, arrival.Submit))
		if screenshot != "" {
			app.Attach(screenshot, running.Screenshot(arrival.Window))
		}
		running.TryPassword(arrival.Dialog, passwordLength(app.Config))
		return nil
	})
	return arrival
}

var observing = NewExperiment(func(ctx context.Context, app *supplier.App) *observation {
	o := &observation{evidence: app, arrivals: []desktop.Arrival{arrive(ctx, app, configuredProgram(app), nil, "esso-login")}}
	for o.last().Found() && len(o.arrivals) < starts {
		o.arrivals = append(o.arrivals, arrive(ctx, app, configuredProgram(app), &o.arrivals[0], ""))
	}
	if !o.last().Found() || !o.last().MayBeLogin() {
		return o
	}
	var dialogs []desktop.Dialog
	for _, arrival := range o.arrivals {
		dialogs = append(dialogs, arrival.Dialog)
	}
	o.profile = desktop.Derive(dialogs)
	o.profile.Kind, o.profile.Source = string(app.ESSO().Kind), reports.Observed
	app.Learn(func(l *supplier.Learned) { l.Handover.ESSO = new(o.profile) })
	return o
})

func (o *observation) last() desktop.Arrival { return o.arrivals[len(o.arrivals)-1] }

func programStarts(ctx context.Context, app *supplier.App) *observation {
	seen := observing.Result(ctx, app)
	app.Evidence, app.Screenshots = slices.Clone(seen.evidence.Evidence), slices.Clone(seen.evidence.Screenshots)
	if len(seen.arrivals) > 1 && !seen.last().Found() { // it may be reacting to having been ended
		verdict.NotRun(reports.Inconclusive, text.Join(" ",
			text.T("The dialog appeared at the first start, but not at a later one.",
				"Dialog se objevil při prvním spuštění, při dalším však ne."),
			seen.last().Problem))
	}
	Expect(seen.last()).To(showALogin())
	return seen
}

func showALogin() types.GomegaMatcher {
	return Satisfy(func(arrival desktop.Arrival) {
		if arrival.Doubtful {
			verdict.NotRun(reports.Inconclusive, arrival.Problem)
		}
		if !arrival.Found() {
			verdict.Fail(text.T("a login dialog", "přihlašovací dialog"), arrival.Problem)
		}
	})
}

// observed returns the observation once the dialog has appeared.
func observed(ctx context.Context, app *supplier.App) *observation {
	return verdict.Need(startsCheck, func() *observation { return programStarts(ctx, app) })
}

// withProgramProfile returns the observation once its window is known to be a login, or cannot be told from one.
func withProgramProfile(ctx context.Context, app *supplier.App) *observation {
	if seen := observed(ctx, app); seen.last().MayBeLogin() {
		return seen
	}
	return withControls(ctx, app)
}

// ExpectSameDialog fails unless a command line leads to the dialog of esso.program.
func ExpectSameDialog(ctx context.Context, app *supplier.App, commandLine string) {
	seen, program := withProgramProfile(ctx, app.App()), configuredProgram(app)
	path, arguments, err := desktop.SplitCommand(commandLine)
	verdict.Try(err)
	program.Path, program.Arguments = path, arguments
	arrival := arrive(ctx, app, program, &seen.arrivals[0], "esso-rap-login")
	Expect(arrival).To(showALogin())
	Expect(arrival).To(showTheDialogOf(seen.profile))
	// What both dialogs ask for is left to esso.desktop.unattended.
	if obstacles := arrival.Obstacles(); len(obstacles) > len(seen.last().Obstacles()) {
		Expect(obstacles).To(BeNone(onlyCredentials))
	}
	if len(arrival.Unexplained(app.ESSO().ExtraFields)) > len(seen.last().Unexplained(app.ESSO().ExtraFields)) {
		needExplainedFields(app, arrival.Dialog)
	}
}

func showTheDialogOf(profile reports.Profile) types.GomegaMatcher {
	return Satisfy(func(arrival desktop.Arrival) {
		if desktop.Shows(profile, arrival.Dialog) {
			return
		}
		expected := text.F("the dialog %q (%s, %s), with the same fields", "dialog %q (%s, %s) se stejnými poli",
			profile.Title, profile.Class, profile.Executable)
		verdict.Fail(expected, text.F("RAP's command leads to %q (%s, %s).", "Příkaz z RAP vede na %q (%s, %s).",
			arrival.Title, arrival.Class, arrival.Executable))
	})
}
