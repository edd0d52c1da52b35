package esso

import (
	"context"
	"fmt"

	"github.com/idmcheck/idmcheck/internal/login"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

const loginCheck reports.CheckID = "esso.account.login"

// session is one refused login, and one that is proved to work. Nothing changes it once its experiment has ended.
type session struct {
	entry
	seen  *Inspection
	judge login.Judge
	// otherPages and logout are those of a second session, since the proof uses up the first.
	otherPages, logout Finding
}

var loggingIn = NewExperiment(func(ctx context.Context, app *supplier.App) *session {
	s := &session{seen: WithProfile(ctx, app)}
	verdict.Need(lengthCheck, func() *Inspection { return passwordFits(ctx, app) })
	verdict.Need(noticeCheck, func() *Inspection { return uncovered(ctx, app) })
	s.judge = login.Judge{Profile: s.seen.Profile, LoggedInText: app.ESSO().LoggedInText, Lateness: s.seen.last().Page.Late}

	app.Browse(ctx, func(agent login.Agent) error {
		refusal, err := agent.LogIn(ctx, s.judge, stranger())
		s.judge.Refusal = &refusal
		return err
	})
	if s.enter(ctx, app, func(app *supplier.App) { s.admit(ctx, app) }) {
		s.lookAround(ctx, app)
	}
	return s
})

func (s *session) admit(ctx context.Context, app *supplier.App) {
	app.Browse(ctx, func(agent login.Agent) (err error) {
		attempt, proof := s.try(ctx, app, agent, s.credentials, true, "esso-first-login")
		Expect(proof).To(beAdmitted(s.created.user.ID != ""))
		app.Remark = proof.Why
		s.judge, err = agent.Welcomed(ctx, s.judge, attempt)
		// This try may count as a wrong password, so it is not made on esso.account.
		if err == nil && s.created.user.ID != "" && s.seen.last().Page.Scripted && !s.seen.Profile.KeyEvents {
			s.tryWithoutKeys(ctx, app, agent)
		}
		return err
	})
}

func (s *session) tryWithoutKeys(ctx context.Context, app *supplier.App, agent login.Agent) {
	assigned := s.credentials
	assigned.Assigned = true
	attempt := got(agent.LogIn(ctx, s.judge, assigned))
	if got(agent.Prove(ctx, s.judge, attempt)).Outcome != login.Admitted {
		AmendProfile(app, func(profile *reports.Profile) { profile.KeyEvents = true })
		app.Remark = text.Join(" ", app.Remark, text.T("It works only when typed: the template needs key events or SendKeys.",
			"Funguje jen při psaní z klávesnice: šablona potřebuje události klávesnice nebo SendKeys."))
	}
}

// got is verdict.Get for a step of the agent's.
func got[T any](value T, err error) T {
	supplier.TryLogin(err)
	return value
}

// try logs in and proves what came of it. If that is not what was wanted, a screenshot shows the page.
func (s *session) try(ctx context.Context, app *supplier.App, agent login.Agent, credentials login.Credentials, wantsEntry bool,
	screenshot string) (login.Attempt, login.Reading) {
	attempt := got(agent.LogIn(ctx, s.judge, credentials))
	page := attempt.Page
	app.Evidence = append(app.Evidence, fmt.Sprintf("login %s → HTTP %d %s %q", credentials.User, page.Status, page.URL, page.Title))
	var png []byte
	if !isWanted(s.judge.Glance(attempt), wantsEntry) { // the proof leaves the page
		png = agent.Tab.Screenshot(ctx)
	}
	reading := got(agent.Prove(ctx, s.judge, attempt))
	if !isWanted(reading, wantsEntry) {
		app.Attach(screenshot, png)
	}
	return attempt, reading
}

func (s *session) logIn(ctx context.Context, app *supplier.App, credentials login.Credentials, wantsEntry bool,
	screenshot string) (reading login.Reading) {
	app.Browse(ctx, func(agent login.Agent) error {
		_, reading = s.try(ctx, app, agent, credentials, wantsEntry, screenshot)
		return nil
	})
	return reading
}

// loggedIn returns the session once its login has worked.
func loggedIn(ctx context.Context, app *supplier.App) *session {
	s := loggingIn.Result(ctx, app)
	s.need()
	return s
}

// §2.5.1: OIM gives Logon Manager the name and password of an account, and those alone get the user in.
func declareLogin(s *Suite) {
	s.Check(Spec{
		ID: loginCheck, Clause: "2.5.1", Unless: unseen, Uses: eitherKind{loggingIn, loggingInToProgram},
		Title: text.T("An account logs in, and is proved to be in", "Účet se prokazatelně přihlásí"),
		Remedy: text.T(
			"Let a provisioned account in with its name and password alone. If idmcheck misread the answer, set esso.logged_in_text.",
			"Umožněte založenému účtu přihlášení pouze jménem a heslem. "+
				"Pokud idmcheck odpověď špatně vyhodnotil, nastavte esso.logged_in_text."),
	}, func(ctx context.Context, app *supplier.App) {
		if hasProgram(app.Config) {
			loggingInToProgram.Result(ctx, app).admission.Report(app)
			return
		}
		if challenge := LoadedPage(ctx, app.App()).Profile.Challenge; challenge != "" {
			signOn(ctx, app, challenge)
			return
		}
		loggingIn.Result(ctx, app).admission.Report(app)
	})
}
