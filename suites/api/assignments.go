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

var keyRemedy = text.T(
	"Identify an assignment by all three of user, role and workplace, and compare each whole.",
	"Přiřazení určujte všemi třemi údaji: uživatelem, rolí a pracovištěm, a každý porovnávejte celý.")

func twoWorkplaces(ctx context.Context, app *supplier.App) { app.SecondWorkplace(ctx) }

func twoRoles(ctx context.Context, app *supplier.App) { app.SecondRole(ctx) }

// twoAssignments needs either of the two.
func twoAssignments(ctx context.Context, app *supplier.App) {
	if !verdict.Of(func() { twoRoles(ctx, app) }).Passed() {
		twoWorkplaces(ctx, app)
	}
}

// §2.3.4, §4.7, §4.8: a role can be held at several workplaces, and several roles at one. Each is given and taken alone.
func declareAssignments(s *Suite) {
	planned(s, Spec{
		ID: plan.TwoWorkplaces, Clause: "2.3.4", Remedy: keyRemedy,
		Title: text.T("One role can be held at two workplaces", "Jednu roli lze mít na dvou pracovištích"),
	}, twoWorkplaces)

	planned(s, Spec{
		ID: plan.TwoRoles, Clause: "2.3.4", Remedy: keyRemedy,
		Title: text.T("Two roles can be held at one workplace", "Na jednom pracovišti lze mít dvě role"),
	}, twoRoles)

	planned(s, Spec{
		ID: plan.OnlyNamed, Clause: "4.8", Remedy: keyRemedy,
		Title: text.T("RemoveRole removes only the named assignment", "RemoveRole odebere jen uvedené přiřazení"),
	}, working(standard.RemoveRole), twoAssignments)

	for _, unknown := range []struct {
		id        reports.CheckID
		situation standard.Code
	}{
		{plan.UnknownUser, standard.RoleUserNotExist},
		{plan.UnknownPlace, standard.RoleWorkplaceNotExist},
		{plan.UnknownRole, standard.RoleRightsNotExist},
	} {
		planned(s, Spec{
			ID: unknown.id, Clause: "4.9", Level: Should,
			Title: text.F(
				"RemoveRole returns ROLE_NOT_EXIST when %s",
				"RemoveRole vrací ROLE_NOT_EXIST, když %s", situations[unknown.situation]),
			Remedy: text.T(
				"§4.9 gives RemoveRole no other code for a missing assignment; return ROLE_NOT_EXIST whatever the reason.",
				"§4.9 dává RemoveRole pro chybějící přiřazení jediný kód; vracejte ROLE_NOT_EXIST bez ohledu na příčinu."),
		}, working(standard.RemoveRole), plan.Need(plan.Returns(standard.RemoveRole, standard.RoleNotExist)))
	}
}
