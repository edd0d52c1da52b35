package esso

import (
	"context"
	"strings"
	"time"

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
	door
	account
	oldPassword              secret.Value
	passwordChange, deletion verdict.Outcome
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
			change := l.user.ChangePassword()
			l.passwordChange = verdict.Of(func() { app.Given(ctx, change) })
			l.passwordChange.Raise()
			l.oldPassword, l.password = l.password, passwordIn(change)
			l.expectEntry(ctx, app, screenshot)
		}},
	{Spec{ID: "esso.account.old-password", Clause: "4.3", Remedy: checkEveryLogin,
		Title: text.T("After ChangePassword the old password fails", "Po ChangePassword staré heslo nefunguje")},
		func(l *life, ctx context.Context, app *supplier.App, screenshot string) {
			l.passwordChange.Raise()
			l.attempt(ctx, app, account{l.user, l.oldPassword}, false, screenshot)
		}},
	{Spec{ID: "esso.account.updated", Clause: "4.2",
		Title: text.T("After UpdateUser the password still works", "Po UpdateUser heslo dál funguje"),
		Remedy: text.T("Leave the password alone in UpdateUser: OIM sends none, and Logon Manager keeps the one that it has.",
			"V UpdateUser heslo neměňte: OIM žádné neposílá a Logon Manager dál používá to dosavadní.")},
		func(l *life, ctx context.Context, app *supplier.App, screenshot string) {
			l.renew(ctx, app)
			app.Given(ctx, l.user.Update())
			l.expectEntry(ctx, app, screenshot)
		}},
	{Spec{ID: "esso.account.locked", Clause: "4.4", Remedy: checkEveryLogin,
		Title: text.T("A locked account cannot log in", "Zamčený účet se nepřihlásí")},
		func(l *life, ctx context.Context, app *supplier.App, screenshot string) {
			l.renew(ctx, app)
			app.Given(ctx, l.user.Lock())
			l.attempt(ctx, app, l.account, false, screenshot)
		}},
	{Spec{ID: "esso.account.unlocked", Clause: "4.5", Remedy: checkEveryLogin,
		Title: text.T("An unlocked account logs in again", "Odemčený účet se opět přihlásí")},
		func(l *life, ctx context.Context, app *supplier.App, screenshot string) {
			l.spoilt = true
			app.Given(ctx, l.user.Unlock())
			l.expectEntry(ctx, app, screenshot)
		}},
	{Spec{ID: "esso.account.deleted", Clause: "4.6", Remedy: checkEveryLogin,
		Title: text.T("A deleted account cannot log in", "Smazaný účet se nepřihlásí")},
		func(l *life, ctx context.Context, app *supplier.App, screenshot string) {
			l.deletion = verdict.Of(func() {
				l.renew(ctx, app)
				app.Given(ctx, l.user.Delete())
			})
			l.deletion.Raise()
			l.attempt(ctx, app, l.account, false, screenshot)
		}},
	{Spec{ID: "esso.account.created-again", Clause: "4.1",
		Title: text.T("An account created again logs in only with its new password", "Znovu založený účet se přihlásí jen novým heslem"),
		Remedy: text.T("When CreateUser revives a deleted account, store the password that it was given and forget the earlier one.",
			"Když CreateUser obnovuje smazaný účet, uložte předané heslo a dřívější zapomeňte.")},
		func(l *life, ctx context.Context, app *supplier.App, screenshot string) {
			l.deletion.Raise()
			earlier := l.account
			l.account = provision(ctx, app, l.user, l.user.Create())
			l.expectEntry(ctx, app, screenshot)
			l.attempt(ctx, app, earlier, false, screenshot)
		}},
	{Spec{ID: "esso.account.dates", Clause: "4.1", Level: Should,
		Title:  text.T("An account cannot log in outside its dates", "Mimo dobu platnosti se účet nepřihlásí"),
		Remedy: text.T("Refuse a login before StartDate and after EndDate.", "Odmítněte přihlášení před StartDate a po EndDate.")},
		func(l *life, ctx context.Context, app *supplier.App, screenshot string) {
			app.Discard(ctx, l.user)
			expectRefused := func(parameter standard.Parameter, days int) {
				user := app.FreeID(ctx)
				defer app.Discard(ctx, user)
				create := user.Create().With(parameter, time.Now().AddDate(0, 0, days).Format(time.DateOnly))
				l.attempt(ctx, app, provision(ctx, app, user, create), false, screenshot)
			}
			expectRefused(standard.EndDate, -3)
			expectRefused(standard.StartDate, 3)
		}},
}

func (l *life) renew(ctx context.Context, app *supplier.App) {
	if l.spoilt {
		app.Discard(ctx, l.user)
		l.account, l.spoilt = newAccount(ctx, app), false
	}
}

func (l *life) expectEntry(ctx context.Context, app *supplier.App, screenshot string) {
	l.spoilt = true
	l.attempt(ctx, app, l.account, true, screenshot)
	l.spoilt = false
}

func (l *life) attempt(ctx context.Context, app *supplier.App, as account, admitted bool, screenshot string) {
	app.KeepAsEvidence()
	reading := l.logIn(ctx, app, as.credentials(), admitted, screenshot)
	if admitted {
		expectAdmitted(reading, true)
	} else {
		expectKeptOut(reading)
	}
}

var living = NewExperiment(func(ctx context.Context, app *supplier.App) map[reports.CheckID]Finding {
	app.API()
	way, first := entered(ctx, app)
	l, findings := &life{door: way, account: first}, map[reports.CheckID]Finding{}
	for _, stage := range stages {
		findings[stage.ID] = Find(app, func(app *supplier.App) { stage.play(l, ctx, app, strings.ReplaceAll(string(stage.ID), ".", "-")) })
	}
	return findings
})

func declareLife(s *Suite) {
	for _, stage := range stages {
		stage.Unless = unseen
		s.Check(stage.Spec, func(ctx context.Context, app *supplier.App) { living.Result(ctx, app)[stage.ID].Report(app) })
	}
}
