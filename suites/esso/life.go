package esso

import (
	"context"
	"strings"
	"time"

	"github.com/idmcheck/idmcheck/internal/login"
	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/secret"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// life follows one account, which has already logged in once, so that a cache of its state would show.
type life struct {
	*session
	user           supplier.User
	password       secret.Value
	passwordChange verdict.Outcome
	// spoilt is set when the account can no longer log in, so that a refusal would prove nothing.
	spoilt bool
}

type stage struct {
	Spec
	play func(l *life, ctx context.Context, app *supplier.App, screenshot string)
}

var checkEveryLogin = text.T("Have the login check the account's current state in the store that the API changes.",
	"Při přihlášení ověřujte aktuální stav účtu v úložišti, které mění API.")

var stages = []stage{
	{Spec{ID: "esso.account.new-password", Clause: "4.3",
		Title: text.T("After ChangePassword the new password works at once", "Po ChangePassword nové heslo ihned funguje"),
		Remedy: text.T("Accept the password that OIM set, and do not demand a change: the user does not know it.",
			"Přijměte heslo nastavené z OIM a nevyžadujte jeho změnu: uživatel ho nezná.")},
		func(l *life, ctx context.Context, app *supplier.App, screenshot string) {
			l.spoilt = true
			l.passwordChange = verdict.Of(func() { app.Given(ctx, l.user.ChangePassword()) })
			l.passwordChange.Raise()
			l.password = app.NewPassword()
			l.expectAdmitted(ctx, app, screenshot)
		}},
	{Spec{ID: "esso.account.old-password", Clause: "4.3", Remedy: checkEveryLogin,
		Title: text.T("After ChangePassword the old password fails", "Po ChangePassword staré heslo nefunguje")},
		func(l *life, ctx context.Context, app *supplier.App, screenshot string) {
			l.passwordChange.Raise()
			l.attempt(ctx, app, l.user, app.Password(), false, screenshot)
		}},
	{Spec{ID: "esso.account.locked", Clause: "4.4", Remedy: checkEveryLogin,
		Title: text.T("A locked account cannot log in", "Zamčený účet se nepřihlásí")},
		func(l *life, ctx context.Context, app *supplier.App, screenshot string) {
			l.renew(ctx, app)
			app.Given(ctx, l.user.Lock())
			l.attempt(ctx, app, l.user, l.password, false, screenshot)
		}},
	{Spec{ID: "esso.account.unlocked", Clause: "4.5", Remedy: checkEveryLogin,
		Title: text.T("An unlocked account logs in again", "Odemčený účet se opět přihlásí")},
		func(l *life, ctx context.Context, app *supplier.App, screenshot string) {
			l.spoilt = true
			app.Given(ctx, l.user.Unlock())
			l.expectAdmitted(ctx, app, screenshot)
		}},
	{Spec{ID: "esso.account.deleted", Clause: "4.6", Remedy: checkEveryLogin,
		Title: text.T("A deleted account cannot log in", "Smazaný účet se nepřihlásí")},
		func(l *life, ctx context.Context, app *supplier.App, screenshot string) {
			l.renew(ctx, app)
			app.Given(ctx, l.user.Delete())
			l.attempt(ctx, app, l.user, l.password, false, screenshot)
		}},
	{Spec{ID: "esso.account.dates", Clause: "4.1", Level: Should,
		Title:  text.T("An account cannot log in outside its dates", "Mimo dobu platnosti se účet nepřihlásí"),
		Remedy: text.T("Refuse a login before StartDate and after EndDate.", "Odmítněte přihlášení před StartDate a po EndDate.")},
		func(l *life, ctx context.Context, app *supplier.App, screenshot string) {
			expectRefused := func(parameter standard.Parameter, days int) {
				user := app.UnusedID()
				app.Given(ctx, withRole(ctx, app, user, user.Create().With(parameter, time.Now().AddDate(0, 0, days).Format(time.DateOnly)))...)
				l.attempt(ctx, app, user, app.Password(), false, screenshot)
			}
			expectRefused(standard.EndDate, -3)
			expectRefused(standard.StartDate, 3)
		}},
}

// withRole adds the configured role, since many applications turn away an account that has none.
func withRole(ctx context.Context, app *supplier.App, user supplier.User, create oracle.Call) []oracle.Call {
	calls := []oracle.Call{create}
	verdict.Optional(func() {
		app.NeedWorking(ctx, standard.AddRole)
		calls = append(calls, user.AddRole(app.Grant()))
	})
	return calls
}

func newAccount(ctx context.Context, app *supplier.App) supplier.User {
	user := app.UnusedID()
	app.Given(ctx, withRole(ctx, app, user, user.Create())...)
	app.NeedUnlockedAtBirth(ctx)
	return user
}

func (l *life) renew(ctx context.Context, app *supplier.App) {
	if l.spoilt {
		l.user, l.password, l.spoilt = newAccount(ctx, app), app.Password(), false
	}
}

func (l *life) expectAdmitted(ctx context.Context, app *supplier.App, screenshot string) {
	l.spoilt = true
	l.attempt(ctx, app, l.user, l.password, true, screenshot)
	l.spoilt = false
}

func (l *life) attempt(ctx context.Context, app *supplier.App, user supplier.User, password secret.Value, admitted bool, screenshot string) {
	app.KeepAsEvidence()
	app.Browse(ctx, func(agent login.Agent) error {
		l.expect(ctx, app, agent, login.Credentials{User: user.ID, Password: password}, admitted, screenshot)
		return nil
	})
}

var living = NewExperiment(func(ctx context.Context, app *supplier.App) map[reports.CheckID]Finding {
	app.API()
	s := loggedIn(ctx, app)
	l, findings := &life{session: s, user: s.created, password: app.Password()}, map[reports.CheckID]Finding{}
	for _, stage := range stages {
		findings[stage.ID] = Find(app, func(app *supplier.App) { stage.play(l, ctx, app, strings.ReplaceAll(string(stage.ID), ".", "-")) })
	}
	return findings
})

func declareLife(s *Suite) {
	for _, stage := range stages {
		s.Check(stage.Spec, func(ctx context.Context, app *supplier.App) { living.Result(ctx, app)[stage.ID].Report(app) })
	}
}
