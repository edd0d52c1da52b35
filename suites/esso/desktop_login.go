package esso

import (
	"context"
	"fmt"

	"github.com/idmcheck/idmcheck/internal/login"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/internal/desktop"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// programSession is a session in a Windows program.
type programSession struct {
	entry
	judge desktop.Judge
}

var loggingInToProgram = NewExperiment(func(ctx context.Context, app *supplier.App) *programSession {
	verdict.Need(controlsFoundCheck, func() *observation { return controlsAddressable(ctx, app) })
	verdict.Need(programUnattendedCheck, func() *observation { return programUnattended(ctx, app) })
	verdict.Need(programLengthCheck, func() *observation { return programPasswordFits(ctx, app) })
	s := &programSession{}
	s.judge.Refusal = new(s.try(ctx, app.App(), stranger()))
	s.enter(ctx, app, func(app *supplier.App) {
		attempt := s.try(ctx, app, s.credentials)
		app.Attach("esso-first-login", unlessWanted(attempt, true))
		Expect(attempt.Reading).To(beAdmitted(s.created.user.ID != ""))
		app.Remark, s.judge.Welcome = attempt.Why, &attempt
	})
	return s
})

func (s *programSession) try(ctx context.Context, app *supplier.App, credentials login.Credentials) (attempt desktop.Attempt) {
	launch(ctx, configuredProgram(app), func(running desktop.Instance) (err error) {
		attempt, err = running.LogIn(ctx, s.judge, credentials)
		return err
	})
	app.Evidence = append(app.Evidence, fmt.Sprintf("login %s → %s", credentials.User, attempt.Why.EN))
	return attempt
}

func (s *programSession) logIn(ctx context.Context, app *supplier.App, credentials login.Credentials, wantsEntry bool,
	screenshot string) login.Reading {
	attempt := s.try(ctx, app, credentials)
	app.Attach(screenshot, unlessWanted(attempt, wantsEntry))
	return attempt.Reading
}

func unlessWanted(attempt desktop.Attempt, wantsEntry bool) (screenshot []byte) {
	if isWanted(attempt.Reading, wantsEntry) {
		return nil
	}
	return attempt.Screenshot
}
