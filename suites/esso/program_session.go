package esso

import (
	"context"
	"fmt"

	"github.com/idmcheck/idmcheck/internal/login"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/internal/desktop"
	"github.com/idmcheck/idmcheck/suites/supplier"
)

// programSession is a session in a Windows program.
type programSession struct {
	entry
	judge desktop.Judge
}

var loggingInToProgram = NewExperiment(func(ctx context.Context, app *supplier.App) *programSession {
	After(ctx, app, controlsFoundCheck, controlsAddressable)
	After(ctx, app, programUnattendedCheck, programUnattended)
	After(ctx, app, programLengthCheck, programPasswordFits)
	s := &programSession{}
	s.judge.Refusal = new(s.try(ctx, app.App(), stranger()))
	s.enter(ctx, app, func(app *supplier.App) {
		attempt := s.try(ctx, app, s.credentials)
		app.Attach("esso-first-login", unlessWanted(attempt, true))
		expectAdmitted(attempt.Reading, s.created.user.ID != "")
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
