package esso

import (
	"context"
	"crypto/rand"

	"github.com/idmcheck/idmcheck/internal/login"
	"github.com/idmcheck/idmcheck/internal/secret"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// entry is the first login of an account, on a page or in a program.
type entry struct {
	// created is the account, if idmcheck made it.
	created     account
	credentials login.Credentials
	admission   Finding
}

// door logs in afresh. If the outcome is not the wanted one, it attaches a screenshot.
type door interface {
	logIn(ctx context.Context, app *supplier.App, credentials login.Credentials, wantsEntry bool, screenshot string) login.Reading
}

// stranger does not exist, so that no account collects a wrong password.
func stranger() login.Credentials {
	return login.Credentials{User: nobody(), Password: secret.Value(rand.Text()[:8])}
}

func isWanted(reading login.Reading, wantsEntry bool) bool {
	return wantsEntry && reading.Outcome == login.Admitted || !wantsEntry && reading.KeptOut()
}

// enter chooses an account, has admit log it in, and reports whether that worked.
func (e *entry) enter(ctx context.Context, app *supplier.App, admit func(*supplier.App)) (admitted bool) {
	e.admission = Find(app, func(app *supplier.App) {
		e.chooseAccount(ctx, app)
		admit(app)
		admitted = true
	})
	if !admitted && e.created.user.ID != "" {
		app.Discard(ctx, e.created.user) // it has no life to follow
	}
	return admitted
}

func (e *entry) chooseAccount(ctx context.Context, app *supplier.App) {
	switch given := app.ESSO().Account; {
	case mayCreate(app):
		e.created = newAccount(ctx, app)
		e.credentials = e.created.credentials()
		app.KeepAsEvidence()
	case given != nil:
		e.credentials = login.Credentials{User: given.User, Password: given.Password}
	default:
		verdict.NotConfigured("esso.account")
	}
}

// need blocks the calling check unless the login has worked.
func (e *entry) need(ctx context.Context, app *supplier.App) {
	After(ctx, app, loginCheck, func(_ context.Context, app *supplier.App) { e.admission.Report(app) })
}

// entered returns the way in, and the account that has used it.
func entered(ctx context.Context, app *supplier.App) (door, account) {
	if !hasProgram(app.Config) {
		s := loggedIn(ctx, app)
		return s, s.created
	}
	s := loggingInToProgram.Result(ctx, app)
	s.need(ctx, app)
	return s, s.created
}
