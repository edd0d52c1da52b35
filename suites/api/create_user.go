package api

import (
	"context"

	"github.com/onsi/gomega/types"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/internal/plan"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

var lockRemedy = text.T(
	"Store UserLocked in CreateUser. If the application spells it in a way of its own, say so in api.user_locked.",
	"V CreateUser ukládejte UserLocked. Používá-li aplikace vlastní hodnoty, uveďte je v api.user_locked.")

// §4.1: CreateUser makes one account under a unique id, locked or not as UserLocked says.
func declareCreateUser(s *Suite) {
	s.Check(Spec{
		ID: plan.CreatedUnlocked, Clause: "4.1", Writes: true, Uses: plan.Walk, Remedy: lockRemedy,
		Title: text.T("An account created as unlocked is unlocked", "Účet založený jako odemčený je odemčený"),
	}, func(ctx context.Context, app *supplier.App) {
		result, values := plan.Walk.Result(ctx, app), app.Dialect(ctx).UserLocked
		outcome := verdict.Of(func() { result.Report(app, plan.CreatedUnlocked) })
		if outcome.Failed() && result.Fails(plan.CreatedLocked) {
			outcome.Reason = text.F(
				"The two values look swapped. If that is meant, set api.user_locked to {locked: %q, unlocked: %q}.",
				"Obě hodnoty jsou zřejmě prohozené. Je-li to záměr, nastavte api.user_locked na {locked: %q, unlocked: %q}.",
				values.Unlocked, values.Locked)
		}
		outcome.Raise()
	})

	planned(s, Spec{
		ID: plan.CreatedLocked, Clause: "4.1", Remedy: lockRemedy,
		Title: text.T("An account created as locked is locked", "Účet založený jako zamčený je zamčený"),
	}, func(ctx context.Context, app *supplier.App) { app.NeedUnlockedAtBirth(ctx) })

	s.Check(Spec{
		ID: "api.create-user.concurrent", Clause: "4.1", Writes: true,
		Title: text.T(
			"Of two simultaneous CreateUser calls, exactly one succeeds",
			"Ze dvou souběžných volání CreateUser uspěje právě jedno"),
		Remedy: text.T(
			"Put a unique constraint on the user id and turn DUP_VAL_ON_INDEX into USER_EXIST. "+
				"To reproduce it, call CreateUser with one id in two sessions before either commits.",
			"Dejte na identifikátor uživatele unikátní omezení a DUP_VAL_ON_INDEX převeďte na USER_EXIST. "+
				"Chybu vyvoláte voláním CreateUser s týmž identifikátorem ve dvou relacích dříve, než některá potvrdí transakci."),
	}, func(ctx context.Context, app *supplier.App) {
		app.NeedRefusedRepeat(ctx, standard.CreateUser)
		const rounds = 8 // a race is won by chance
		for range rounds {
			app.Occupy(ctx, app.TakeSeat(ctx, 1), func(seated *supplier.App) {
				user := seated.FreeID(ctx)
				answers := seated.Simultaneously(ctx, user.Create())
				app.Answers = answers[:]
				app.KeepAsEvidence() // one session cannot reproduce it
				if !user.IsForeign() {
					Expect(answers).To(haveOneWinner())
				}
			})
		}
	})
}

func haveOneWinner() types.GomegaMatcher {
	return Satisfy(func(answers [2]supplier.Answer) {
		if answers[0].Succeeded() == answers[1].Succeeded() {
			verdict.Fail(text.T("one success and one refusal", "jeden úspěch a jedno odmítnutí"),
				text.F("The two calls answered %s and %s.", "Obě volání vrátila %s a %s.", answers[0].Text(), answers[1].Text()))
		}
	})
}

// §4.1, §4.2: both procedures take a person's details. §4.9 has codes only for missing names and a missing telephone.
func declareDetails(s *Suite) {
	for _, procedure := range []standard.Procedure{standard.CreateUser, standard.UpdateUser} {
		planned(s, Spec{
			ID: plan.OptionalNull(procedure), Clause: procedure.Clause(),
			Title: text.F("%s accepts NULL in the optional parameters", "%s přijme NULL v nepovinných parametrech", procedure),
			Remedy: text.T(
				"§4.9 requires only the names, the telephone and the password. Allow NULL in ManagerID, Email and both dates.",
				"§4.9 vyžaduje jen jméno, příjmení, telefon a heslo. Povolte NULL v ManagerID, Email a v obou datech."),
		}, working(procedure))

		planned(s, Spec{
			ID: plan.CzechText(procedure), Clause: procedure.Clause(),
			Title: text.F("%s accepts Czech letters and apostrophes", "%s přijme česká písmena a apostrofy", procedure),
			Remedy: text.T(
				"Bind values instead of joining them into dynamic SQL, and allow any letter, spaces and hyphens in names.",
				"Hodnoty předávejte vázanými proměnnými, neskládejte z nich dynamické SQL, a ve jménech povolte všechna písmena, "+
					"mezery i spojovníky."),
		}, working(procedure))
	}

	planned(s, Spec{
		ID: plan.ClearsValues, Clause: "4.2", Level: Should,
		Title: text.T("UpdateUser clears a value that is sent as NULL", "UpdateUser vymaže hodnotu, která přijde jako NULL"),
		Remedy: text.T(
			"Store each parameter as it comes. With NVL(EndDate, end_date), a contract that becomes permanent still ends.",
			"Ukládejte každý parametr tak, jak přijde. S NVL(EndDate, platnost_do) skončí i smlouva změněná na dobu neurčitou."),
	}, working(standard.UpdateUser), plan.Need(plan.Effect(standard.UpdateUser)), func(ctx context.Context, app *supplier.App) {
		app.TheView(ctx, config.UsersView)
	})
}
