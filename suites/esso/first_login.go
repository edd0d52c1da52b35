package esso

import (
	"context"
	"crypto/rand"

	"github.com/onsi/gomega/types"

	"github.com/idmcheck/idmcheck/internal/login"
	"github.com/idmcheck/idmcheck/internal/secret"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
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

// loginMethod logs in afresh. If the outcome is not the wanted one, it attaches a screenshot.
type loginMethod interface {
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
		app.Discard(ctx, e.created.user) // no later check can use it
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
func (e *entry) need() { e.admission.Need(loginCheck) }

// entered returns the way in, and the account that has used it.
func entered(ctx context.Context, app *supplier.App) (loginMethod, account) {
	if !hasProgram(app.Config) {
		s := loggedIn(ctx, app)
		return s, s.created
	}
	s := loggingInToProgram.Result(ctx, app)
	s.need()
	return s, s.created
}

// beAdmitted matches a login that got in. A refusal blames the supplier only if the account is one that idmcheck made.
func beAdmitted(ownAccount bool) types.GomegaMatcher {
	return Satisfy(func(reading login.Reading) {
		switch {
		case reading.Outcome == login.Unclear:
			verdict.NotRun(reports.Inconclusive, reading.Why)
		case reading.Outcome == login.Refused && !ownAccount:
			verdict.NotRun(reports.NotConfigured, text.Join(" ", accountRefused, reading.Why))
		case reading.Outcome != login.Admitted:
			verdict.Fail(text.T("the user is logged in", "uživatel je přihlášen"), reading.Why)
		}
	})
}

var accountRefused = text.T(
	"The application refused esso.account, which was tried once; check its name, password and rights, and that it is active.",
	"Aplikace odmítla účet esso.account, který se zkoušel jednou; zkontrolujte jeho jméno, heslo, práva a to, zda je aktivní.")

func beKeptOut() types.GomegaMatcher {
	refused := text.T("the login is refused", "přihlášení je odmítnuto")
	return Satisfy(func(reading login.Reading) {
		switch {
		case reading.Outcome == login.Unclear:
			verdict.NotRun(reports.Inconclusive, reading.Why)
		case reading.Outcome == login.Admitted:
			verdict.Fail(refused, text.Join(" ", text.T("The user was logged in.", "Uživatel byl přihlášen."), reading.Why))
		case !reading.KeptOut():
			verdict.Fail(refused, reading.Why)
		}
	})
}
