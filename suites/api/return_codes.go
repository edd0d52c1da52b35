package api

import (
	"context"

	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/internal/plan"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// situations words, for each code, the one fault that provokes it.
var situations = map[standard.Code]text.Text{
	standard.UserExist:             text.T("the account already exists", "účet již existuje"),
	standard.UserNotExist:          text.T("the account does not exist", "účet neexistuje"),
	standard.UserIsLocked:          text.T("the account is already locked", "je účet již zamčen"),
	standard.UserIsUnlocked:        text.T("the account is already unlocked", "je účet již odemčen"),
	standard.UserPhoneNull:         text.T("Telephone is NULL", "Telephone je NULL"),
	standard.UserPasswBad:          text.T("the password is not valid", "heslo není platné"),
	standard.UserLastNameNull:      text.T("LastName is NULL", "LastName je NULL"),
	standard.UserFirstNameNull:     text.T("FirstName is NULL", "FirstName je NULL"),
	standard.RoleExist:             text.T("the assignment already exists", "přiřazení již existuje"),
	standard.RoleNotExist:          text.T("the assignment does not exist", "přiřazení neexistuje"),
	standard.RoleUserNotExist:      text.T("the account does not exist", "účet neexistuje"),
	standard.RoleWorkplaceNotExist: text.T("the workplace does not exist", "pracoviště neexistuje"),
	standard.RoleRightsNotExist:    text.T("the role does not exist", "role neexistuje"),
}

// §4.9: a call with a fault is refused with that fault's code. A deleted account does not exist.
func declareReturnCodes(s *Suite) {
	for _, procedure := range standard.Procedures {
		for _, code := range procedure.Codes() {
			if code == standard.UnknownError {
				continue
			}
			planned(s, Spec{
				ID: plan.Returns(procedure, code), Clause: "4.9", Pair: &reports.Pair{Procedure: procedure, Code: code},
				Title: text.F("%s returns %s when %s", "%s vrací %s, když %s", procedure, code, situations[code]),
				Remedy: text.F(
					"When %s, %s must change nothing and set Result to exactly '%s'.",
					"Když %s, nesmí %s nic změnit a musí nastavit Result přesně na '%s'.", situations[code], procedure, code),
			}, working(procedure))
		}
	}
}

// §4.9: any other error is OIM_UNKNOWN_ERROR, and leaves the account as it was.
func declareUnknownErrors(s *Suite) {
	for _, procedure := range standard.Procedures {
		id := plan.Returns(procedure, standard.UnknownError)
		s.Check(Spec{
			ID: id, Clause: "4.9", Writes: true, Alone: true, Uses: plan.EarlyErrors,
			Pair: &reports.Pair{Procedure: procedure, Code: standard.UnknownError},
			Title: text.F(
				"%s returns OIM_UNKNOWN_ERROR on any other error",
				"%s vrací OIM_UNKNOWN_ERROR při jakékoli jiné chybě", procedure),
			Remedy: text.F(
				"Every error in %s must reach an EXCEPTION WHEN OTHERS that undoes its changes and sets Result to 'OIM_UNKNOWN_ERROR'.",
				"Každá chyba v %s musí dojít do větve EXCEPTION WHEN OTHERS, "+
					"která vrátí její změny a nastaví Result na 'OIM_UNKNOWN_ERROR'.",
				procedure),
		}, func(ctx context.Context, app *supplier.App) {
			app.NeedWorking(ctx, procedure)
			outcome := verdict.Of(func() { plan.Errors.Result(ctx, app).Report(app, id) })
			walked := plan.Walk.Result(ctx, app)
			if outcome.Reason == plan.Swallowed { // unless it has no effect even without an error
				walked.BlockIfFails(plan.Effect(procedure))
			}
			if !outcome.Failed() && walked.Fails(id) {
				walked.Report(app, id)
			}
			outcome.Raise()
		})
	}

	planned(s, Spec{
		ID: plan.OversizedValues, Clause: "4.9", Level: Should, Alone: true,
		Title: text.T("No exception escapes for a value that is too long", "Kvůli příliš dlouhé hodnotě neunikne výjimka"),
		Remedy: text.T(
			"Let the handler cover every use of a parameter, and answer OIM_UNKNOWN_ERROR.",
			"Zajistěte, aby obsluha výjimek pokryla každé použití parametru, a vracejte OIM_UNKNOWN_ERROR."),
	}, func(ctx context.Context, app *supplier.App) {
		for _, procedure := range plan.Walk.Result(ctx, app).Failing(plan.OversizedValues) { // it may have no handler at all
			plan.Errors.Result(ctx, app).BlockIfFails(plan.Returns(procedure, standard.UnknownError))
		}
	})
}
