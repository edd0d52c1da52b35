package api

import (
	"context"

	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/internal/plan"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

var purposes = map[standard.Procedure]text.Text{
	standard.CreateUser:     text.T("CreateUser creates an account", "CreateUser založí účet"),
	standard.UpdateUser:     text.T("UpdateUser accepts new details", "UpdateUser přijme nové údaje"),
	standard.ChangePassword: text.T("ChangePassword accepts a new password", "ChangePassword přijme nové heslo"),
	standard.LockUser:       text.T("LockUser locks an account", "LockUser zamkne účet"),
	standard.UnlockUser:     text.T("UnlockUser unlocks an account", "UnlockUser odemkne účet"),
	standard.DeleteUser:     text.T("DeleteUser deletes an account", "DeleteUser smaže účet"),
	standard.AddRole:        text.T("AddRole assigns a role", "AddRole přiřadí roli"),
	standard.RemoveRole:     text.T("RemoveRole takes a role away", "RemoveRole odebere roli"),
}

// §4.1 to §4.8: each procedure does what it is for, and says so in Result. §4.9 names no value for that.
func declareProcedures(s *Suite) {
	for _, procedure := range standard.Procedures {
		s.Check(Spec{
			ID: plan.Works(procedure), Clause: procedure.Clause(), Writes: true, Uses: plan.Walk, Title: purposes[procedure],
			Remedy: text.F(
				"Make a valid call of %s do its work and set Result to the success value.",
				"Zajistěte, aby platné volání %s změnu provedlo a nastavilo Result na hodnotu úspěchu.", procedure),
		}, func(ctx context.Context, app *supplier.App) {
			answer := app.Works(ctx, procedure)
			plan.Walk.Result(ctx, app).Report(app, plan.Works(procedure))
			app.Remark = answer.Sentence()
		})
	}

	s.Check(Spec{
		ID: "api.calls.same-success", Clause: "4.9", Level: Should, Writes: true,
		Title: text.T("All procedures report success in the same way", "Všechny procedury hlásí úspěch stejně"),
		Remedy: text.T(
			"Return one value for success everywhere; otherwise OIM's connector needs a rule for each procedure.",
			"Vracejte při úspěchu všude stejnou hodnotu; jinak konektor OIM potřebuje pro každou proceduru zvláštní pravidlo."),
	}, func(ctx context.Context, app *supplier.App) {
		var first supplier.Answer
		var others []text.Text
		for _, procedure := range standard.Procedures {
			witness := app.App()
			answer := verdict.Need(plan.Works(procedure), func() supplier.Answer { return witness.Works(ctx, procedure) })
			if procedure == standard.CreateUser {
				first = answer
			} else if answer.Value != first.Value {
				app.Answers, others = witness.Answers, append(others, answer.Sentence())
			}
		}
		Expect(others).To(BeNone(text.F("%s, as from CreateUser", "%s jako u CreateUser", first.Text())))
	})
}
