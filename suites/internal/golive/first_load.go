package golive

import (
	"context"
	"slices"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/details"
	"github.com/idmcheck/idmcheck/internal/rolelist"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/internal/plan"
	"github.com/idmcheck/idmcheck/suites/internal/sources"
	"github.com/idmcheck/idmcheck/suites/supplier"
)

// §3.1: OIM's first load gives every listed role at every listed workplace to people as GMUSERS has them. It must not be the first try.
func declareFirstLoad(s *Suite) {
	header := []text.Text{text.T("Role", "Role"), text.T("Workplace", "Pracoviště"), text.T("Procedure", "Procedura"), text.Raw("Result")}
	refusal := func(row []string) string { return row[0] + "/" + row[1] + " (" + row[2] + ": " + row[3] + ")" }

	s.Check(Spec{
		ID: "golive.first-load.roles", Clause: "3.1", Phase: standard.Test, Store: standard.OwnStore, Step: standard.StepIntegration,
		Writes: true,
		Title: text.T(
			"Every type role of the catalog can be granted and removed",
			"Každou typovou roli z katalogu lze přidělit i odebrat"),
		Remedy: text.T(
			"Make AddRole and RemoveRole accept these roles, or take them out of the catalog.",
			"Zajistěte, aby AddRole a RemoveRole tyto role přijaly, nebo je z katalogu odeberte."),
	}, func(ctx context.Context, app *supplier.App) {
		app.NeedWorking(ctx, standard.AddRole, standard.RemoveRole, standard.DeleteUser)
		lists := sources.SoundLists(ctx, app, rolelist.Catalog)
		planned := plannedGrants(lists, app)
		var groups [][]supplier.Grant
		for _, role := range lists.TypeRolesOf(app.Config.Application.Code) {
			if !app.Lacks(ctx, config.RolesView, role) { // or roles.catalog.matches-codebook says so
				groups = append(groups,
					slices.Concat(firstFew(planned, func(g supplier.Grant) bool { return g.Role == role }), usualPlaces(app, role)))
			}
		}
		expectNone(app, details.Sheet{Title: text.T("Refused roles", "Odmítnuté role"), Header: header, Rows: rehearse(ctx, app, groups)},
			text.T("each role is accepted at some workplace", "každá role je přijata na některém pracovišti"), refusal)
		app.Remark = text.F("Roles tried: %d.", "Vyzkoušené role: %d.", len(groups))
	})

	s.Check(Spec{
		ID: "golive.first-load.workplaces", Clause: "3.1", Phase: standard.Test, Level: Should, Store: standard.OwnStore,
		Step: standard.StepIntegration, Writes: true,
		Title: text.T("Every workplace in the assignments is accepted", "Každé pracoviště z přiřazení je přijato"),
		Remedy: text.T(
			"Add these workplaces to the application, or correct the list of assignments.",
			"Doplňte tato pracoviště do aplikace, nebo opravte seznam přiřazení."),
	}, func(ctx context.Context, app *supplier.App) {
		app.NeedWorking(ctx, standard.AddRole, standard.RemoveRole, standard.DeleteUser)
		planned := plannedGrants(allLists(ctx, app), app)
		var workplaces []string
		var groups [][]supplier.Grant
		for _, grant := range planned {
			if !slices.Contains(workplaces, grant.Workplace) {
				workplaces = append(workplaces, grant.Workplace)
				here := firstFew(planned, func(g supplier.Grant) bool { return g.Workplace == grant.Workplace })
				groups = append(groups, append(here, supplier.Grant{Role: app.Grant().Role, Workplace: grant.Workplace}))
			}
		}
		expectNone(app,
			details.Sheet{Title: text.T("Refused workplaces", "Odmítnutá pracoviště"), Header: header, Rows: rehearse(ctx, app, groups)},
			text.T("each workplace is accepted with some role", "každé pracoviště je přijato s některou rolí"), refusal)
		app.Remark = text.F("Workplaces tried: %d.", "Vyzkoušená pracoviště: %d.", len(groups))
	})

	s.Check(Spec{
		ID: "golive.first-load.lengths", Clause: "2.7", Phase: standard.Test, Level: Should, Store: standard.OwnStore,
		Step: standard.StepIntegration, Writes: true, Uses: plan.Walk,
		Title: text.T(
			"The longest login, name, e-mail and telephone in GMUSERS fit",
			"Nejdelší login, jméno, e-mail a telefon z GMUSERS se vejdou"),
		Remedy: text.T(
			"Widen the columns, or agree with VZP how OIM is to shorten these values.",
			"Rozšiřte sloupce, nebo se s VZP dohodněte, jak má OIM tyto hodnoty zkracovat."),
	}, rehearseLengths)
}

// plannedGrants lists each type role and workplace that the lists put together, once.
func plannedGrants(lists *rolelist.Lists, app *supplier.App) (grants []supplier.Grant) {
	own, seen := lists.TypeRolesOf(app.Config.Application.Code), map[supplier.Grant]bool{}
	for _, user := range lists.Model().Users {
		for _, holding := range user.Roles {
			for _, role := range holding.TypeRoles {
				if grant := (supplier.Grant{Role: role, Workplace: holding.Workplace}); !seen[grant] && slices.Contains(own, role) {
					grants, seen[grant] = append(grants, grant), true
				}
			}
		}
	}
	return grants
}

func firstFew(grants []supplier.Grant, keep func(supplier.Grant) bool) (kept []supplier.Grant) {
	const few = 3
	for _, grant := range grants {
		if len(kept) < few && keep(grant) {
			kept = append(kept, grant)
		}
	}
	return kept
}

// usualPlaces is a role at a workplace of each tier, since it may be bound to one.
func usualPlaces(app *supplier.App, role string) (grants []supplier.Grant) {
	for _, workplace := range []string{app.Grant().Workplace, standard.Headquarters, standard.AllOfVZP, "1", "2100"} {
		grants = append(grants, supplier.Grant{Role: role, Workplace: workplace})
	}
	return grants
}

// rehearse gives and takes one grant of each group, and returns a row for each group of which none works.
func rehearse(ctx context.Context, app *supplier.App, groups [][]supplier.Grant) (refused [][]string) {
	app.Occupy(ctx, app.TakeSeat(ctx, 1), func(seated *supplier.App) {
		user := seated.NewUser(ctx)
		creation := slices.Clone(seated.Answers)
		for _, group := range groups {
			var first []supplier.Answer
			works := slices.ContainsFunc(group, func(grant supplier.Grant) bool {
				seated.Answers = nil
				works := givesAndTakes(ctx, seated, user, grant)
				if first == nil {
					first = seated.Answers
				}
				return works
			})
			if last := first[len(first)-1]; !works {
				refused = append(refused, []string{group[0].Role, group[0].Workplace, string(last.Call.Procedure), last.Text().EN})
				if app.Answers == nil {
					app.Answers = slices.Concat(creation, first)
				}
			}
		}
	})
	return refused
}

func givesAndTakes(ctx context.Context, app *supplier.App, user supplier.User, grant supplier.Grant) bool {
	given := app.Call(ctx, user.AddRole(grant))
	if given.Is(standard.RoleExist) { // a default role, or one that came with another
		return true
	}
	return given.Succeeded() && app.Call(ctx, user.RemoveRole(grant)).Succeeded()
}
