package esso

import (
	"context"
	"strings"
	"time"

	"github.com/idmcheck/idmcheck/internal/login"
	"github.com/idmcheck/idmcheck/internal/secret"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// §2.5.1: OIM runs the lifecycle of accounts, and tells Logon Manager of each change as it makes it.
// So the login follows every call of §4 at once.
func declareLifecycle(s *Suite) {
	for _, event := range lifecycleEvents {
		s.Check(Spec{
			ID: event.id, Clause: event.clause, Level: event.level, Title: event.title, Remedy: event.remedy,
			Store: standard.OwnStore, Writes: true, Unless: unseen, Uses: followingLifecycle,
		}, func(ctx context.Context, app *supplier.App) {
			followingLifecycle.Result(ctx, app)[event.id].Report(app)
		})
	}
}

// lifecycleEvent is something that OIM does to an account, with what the login must then do.
type lifecycleEvent struct {
	id            reports.CheckID
	clause        string
	level         reports.Level
	title, remedy text.Text
	examine       func(*lifecycle, context.Context, *supplier.App)
}

var checkEveryLogin = text.T("Have the login check the account's current state in the store that the API changes.",
	"Při přihlášení ověřujte aktuální stav účtu v úložišti, které mění API.")

// lifecycleEvents happen in this order, to one account.
var lifecycleEvents = []lifecycleEvent{
	{
		id: "esso.account.new-password", examine: (*lifecycle).changePassword, clause: "4.3",
		title: text.T("After ChangePassword the new password works at once", "Po ChangePassword nové heslo ihned funguje"),
		remedy: text.T("Accept the password that OIM set, and do not demand a change: the user does not know it.",
			"Přijměte heslo nastavené z OIM a nevyžadujte jeho změnu: uživatel ho nezná."),
	},
	{
		id: "esso.account.old-password", examine: (*lifecycle).tryOldPassword, clause: "4.3", remedy: checkEveryLogin,
		title: text.T("After ChangePassword the old password fails", "Po ChangePassword staré heslo nefunguje"),
	},
	{
		id: "esso.account.updated", examine: (*lifecycle).update, clause: "4.2",
		title: text.T("After UpdateUser the password still works", "Po UpdateUser heslo dál funguje"),
		remedy: text.T("Leave the password alone in UpdateUser: OIM sends none, and Logon Manager keeps the one that it has.",
			"V UpdateUser heslo neměňte: OIM žádné neposílá a Logon Manager dál používá to dosavadní."),
	},
	{
		id: "esso.account.locked", examine: (*lifecycle).lock, clause: "4.4", remedy: checkEveryLogin,
		title: text.T("A locked account cannot log in", "Zamčený účet se nepřihlásí"),
	},
	{
		id: "esso.account.unlocked", examine: (*lifecycle).unlock, clause: "4.5", remedy: checkEveryLogin,
		title: text.T("An unlocked account logs in again", "Odemčený účet se opět přihlásí"),
	},
	{
		id: "esso.account.deleted", examine: (*lifecycle).delete, clause: "4.6", remedy: checkEveryLogin,
		title: text.T("A deleted account cannot log in", "Smazaný účet se nepřihlásí"),
	},
	{
		id: "esso.account.created-again", examine: (*lifecycle).createAgain, clause: "4.1",
		title: text.T("An account created again logs in only with its new password", "Znovu založený účet se přihlásí jen novým heslem"),
		remedy: text.T("When CreateUser revives a deleted account, store the password that it was given and forget the earlier one.",
			"Když CreateUser obnovuje smazaný účet, uložte předané heslo a dřívější zapomeňte."),
	},
	{
		id: "esso.account.dates", examine: (*lifecycle).tryOutsideDates, clause: "4.1", level: Should,
		title:  text.T("An account cannot log in outside its dates", "Mimo dobu platnosti se účet nepřihlásí"),
		remedy: text.T("Refuse a login before StartDate and after EndDate.", "Odmítněte přihlášení před StartDate a po EndDate."),
	},
}

// lifecycle follows one account, which has already logged in once, so that a cache of its state would show.
type lifecycle struct {
	loginMethod
	account
	event                    reports.CheckID
	oldPassword              secret.Value
	passwordChange, deletion verdict.Outcome
	// spoilt is set when the account can no longer log in, so that a refusal would prove nothing.
	spoilt bool
}

var followingLifecycle = NewExperiment(func(ctx context.Context, app *supplier.App) map[reports.CheckID]Finding {
	app.API()
	method, first := entered(ctx, app)
	l, findings := &lifecycle{loginMethod: method, account: first}, map[reports.CheckID]Finding{}
	for _, event := range lifecycleEvents {
		l.event = event.id
		findings[event.id] = Find(app, func(app *supplier.App) { event.examine(l, ctx, app) })
	}
	return findings
})

func (l *lifecycle) changePassword(ctx context.Context, app *supplier.App) {
	l.spoilt = true
	change := l.user.ChangePassword()
	l.passwordChange = verdict.Of(func() { app.Given(ctx, change) })
	l.passwordChange.Raise()
	l.oldPassword, l.password = l.password, passwordIn(change)
	l.expectEntry(ctx, app)
}

func (l *lifecycle) tryOldPassword(ctx context.Context, app *supplier.App) {
	l.passwordChange.Raise()
	Expect(l.try(ctx, app, account{l.user, l.oldPassword}, false)).To(beKeptOut())
}

func (l *lifecycle) update(ctx context.Context, app *supplier.App) {
	l.renew(ctx, app)
	app.Given(ctx, l.user.Update())
	l.expectEntry(ctx, app)
}

func (l *lifecycle) lock(ctx context.Context, app *supplier.App) {
	l.renew(ctx, app)
	app.Given(ctx, l.user.Lock())
	Expect(l.try(ctx, app, l.account, false)).To(beKeptOut())
}

func (l *lifecycle) unlock(ctx context.Context, app *supplier.App) {
	l.spoilt = true
	app.Given(ctx, l.user.Unlock())
	l.expectEntry(ctx, app)
}

func (l *lifecycle) delete(ctx context.Context, app *supplier.App) {
	l.deletion = verdict.Of(func() {
		l.renew(ctx, app)
		app.Given(ctx, l.user.Delete())
	})
	l.deletion.Raise()
	Expect(l.try(ctx, app, l.account, false)).To(beKeptOut())
}

func (l *lifecycle) createAgain(ctx context.Context, app *supplier.App) {
	l.deletion.Raise()
	earlier := l.account
	l.account = provision(ctx, app, l.user, l.user.Create())
	l.expectEntry(ctx, app)
	Expect(l.try(ctx, app, earlier, false)).To(beKeptOut())
}

func (l *lifecycle) tryOutsideDates(ctx context.Context, app *supplier.App) {
	app.Discard(ctx, l.user)
	expectRefused := func(parameter standard.Parameter, days int) {
		user := app.FreeID(ctx)
		defer app.Discard(ctx, user)
		create := user.Create().With(parameter, time.Now().AddDate(0, 0, days).Format(time.DateOnly))
		Expect(l.try(ctx, app, provision(ctx, app, user, create), false)).To(beKeptOut())
	}
	expectRefused(standard.EndDate, -3)
	expectRefused(standard.StartDate, 3)
}

func (l *lifecycle) renew(ctx context.Context, app *supplier.App) {
	if l.spoilt {
		app.Discard(ctx, l.user)
		l.account, l.spoilt = newAccount(ctx, app), false
	}
}

func (l *lifecycle) expectEntry(ctx context.Context, app *supplier.App) {
	l.spoilt = true
	Expect(l.try(ctx, app, l.account, true)).To(beAdmitted(true))
	l.spoilt = false
}

func (l *lifecycle) try(ctx context.Context, app *supplier.App, as account, wantsEntry bool) login.Reading {
	app.KeepAsEvidence()
	return l.logIn(ctx, app, as.credentials(), wantsEntry, strings.ReplaceAll(string(l.event), ".", "-"))
}
