// Package roles checks the role lists that are handed over with an application (§2.4, §3.1).
package roles

import (
	"context"
	"slices"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/rolelist"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/internal/sources"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

const applicationCheck reports.CheckID = "roles.catalog.this-application"

var defaults = map[rolelist.Name]Spec{
	rolelist.Catalog:     {Step: standard.StepOIMRoles},
	rolelist.Business:    {Phase: standard.Test, Step: standard.StepBusinessRoles},
	rolelist.Assignments: {Phase: standard.Test, Step: standard.StepUserMapping},
	rolelist.Workplaces:  {Phase: standard.Test, Step: standard.StepUserMapping},
}

// Checks lists the suite.
func Checks() []Check {
	s := &Suite{Defaults: defaults[rolelist.Catalog]}
	declareCatalog(s)
	checks := s.Checks
	for _, c := range ListChecks() {
		s := &Suite{Defaults: defaults[c.List]}
		s.Check(Spec{ID: c.ID, Level: c.Level, Clause: c.Clause, Title: c.Title, Remedy: c.Remedy}, c.judge)
		checks = append(checks, s.Checks...)
	}
	return checks
}

func (c ListCheck) judge(ctx context.Context, app *supplier.App) {
	all := sources.Lists(ctx, app, append([]rolelist.Name{c.List}, c.Needs...)...)
	if c.tellsReading {
		account, _, _ := all.State(c.List)
		app.Remark = text.F("%s. %s.", "%s. %s.", account.Source.Name(), text.Join(". ", account.Lines()...))
	}
	breaches, total := all.Check(c.Rule)
	more := text.F("Findings in all: %d. \"idmcheck roles\" shows more.", "Celkem nálezů: %d. Více ukáže „idmcheck roles“.", total)
	Expect(breaches).To(BeNone(c.Title, more, app.Remark))
}

var noneInCatalog = text.T("The catalog has none.", "Katalog žádné neobsahuje.")

func declared(ctx context.Context, app *supplier.App) []string {
	code := app.Config.Application.Code
	roles := sources.Lists(ctx, app, rolelist.Catalog).TypeRolesOf(code)
	if len(roles) == 0 {
		verdict.Fail(text.F("type roles of %s", "typové role aplikace %s", code), noneInCatalog)
	}
	app.Learn(func(l *supplier.Learned) { l.Handover.TypeRoles = roles })
	return roles
}

// §3.1: in Vývoj the supplier hands over the list of its type roles, and for ADB also their application roles.
func declareCatalog(s *Suite) {
	s.Check(Spec{
		ID: applicationCheck, Clause: "3.1",
		Title: text.T("The catalog lists this application's type roles", "Katalog uvádí typové role této aplikace"),
		Remedy: text.T(
			"Write application.code in the catalog's application column.",
			"Ve sloupci Aplikace uveďte hodnotu application.code."),
	}, func(ctx context.Context, app *supplier.App) { declared(ctx, app) })

	s.Check(Spec{
		ID: "roles.catalog.mapped", Clause: "3.1", Store: standard.ADBStore, Step: standard.StepADBRoles,
		Title: text.T("The catalog maps type roles to application roles", "Katalog mapuje typové role na aplikační"),
		Remedy: text.T(
			"ADB holds the mapping, so list the application roles of each type role.",
			"Mapování se ukládá v ADB; u každé typové role proto uveďte její aplikační role."),
	}, func(ctx context.Context, app *supplier.App) {
		if sources.Lists(ctx, app, rolelist.Catalog).Unmapped() {
			verdict.Fail(text.T("application roles", "aplikační role"), noneInCatalog)
		}
	})

	s.Check(Spec{
		ID: "roles.catalog.matches-codebook", Clause: "2.1.2.1", Store: standard.OwnStore,
		Title: text.T("The catalog and the role codebook list the same roles", "Katalog a číselník rolí uvádějí stejné role"),
		Remedy: text.T(
			"OIM is set up from the list and reconciles from the view, so make them agree.",
			"OIM se nastavuje podle seznamu a rekonciluje z pohledu; oba se proto musí shodovat."),
	}, func(ctx context.Context, app *supplier.App) {
		const limit = 9000
		listed := verdict.Need(applicationCheck, func() []string { return declared(ctx, app) })
		view := app.TheView(ctx, config.RolesView)
		stored := verdict.Get(app.DB(ctx).Keys(ctx, view.Relation, limit+1))
		if len(stored) > limit {
			verdict.NotRun(reports.Inconclusive, text.F(
				"%s has more than the limit of %d roles.",
				"%s má více než povolených %d rolí.", view.Name, limit))
		}
		var differences []text.Text
		for _, role := range slices.Concat(listed, stored) {
			if !slices.Contains(stored, role) {
				differences = append(differences, text.F(
					"%s is in the catalog, but not in %s.",
					"%s je v katalogu, ale ne v %s.", role, view.Name))
			} else if !slices.Contains(listed, role) && !app.IsDefaultRole(ctx, role) { // OIM never has to grant that one
				differences = append(differences, text.F(
					"%s is in %s, but not in the catalog.",
					"%s je v %s, ale ne v katalogu.", role, view.Name))
			}
		}
		Expect(differences).To(BeNone(text.T("the same type roles", "stejné typové role")))
	})
}
