// Package recon checks the views from which OIM reconciles (§2.1.2, §2.1.2.1).
package recon

import (
	"context"
	"strings"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// Checks lists the suite.
func Checks() []Check {
	s := &Suite{Defaults: Spec{Store: standard.OwnStore, Step: standard.StepAPI, Clause: "2.1.2"}}
	for _, g := range groups {
		declareStructure(s, g)
	}
	declareReferences(s)
	declarePasswords(s)
	for _, g := range groups {
		declareLastChange(s, g)
	}
	declareEffects(s)
	declareStamps(s)
	declareIncremental(s)
	return s.Checks
}

// transferClause is the section on what the views carry.
const transferClause = "2.1.2.1"

// group is the views that share a set of checks.
type group struct {
	kinds []config.ViewKind
	name  text.Text
}

var groups = []group{
	{[]config.ViewKind{config.UsersView}, text.T("Users", "Uživatelé")},
	{[]config.ViewKind{config.UserRolesView}, text.T("User roles", "Role uživatelů")},
	{[]config.ViewKind{config.RolesView}, text.T("Role codebook", "Číselník rolí")},
	{[]config.ViewKind{config.WorkplacesView, config.CodebookView}, text.T("Further codebooks", "Další číselníky")},
}

func (g group) optional() bool { return len(g.kinds) > 1 }

// check declares a check that every view of the group must pass.
func (g group) check(s *Suite, rule string, spec Spec, examine func(context.Context, *supplier.App, config.ViewKind, *config.View)) {
	spec.ID, spec.Title = supplier.ViewCheck(g.kinds[0], rule), text.Join(": ", g.name, spec.Title)
	spec.Unless = func(c *config.Config) text.Text {
		if g.optional() && c.Views != nil && c.Views.Workplaces == nil && len(c.Views.Codebooks) == 0 {
			return text.T(
				"The application has no further codebook; only the roles' is required.",
				"Aplikace nemá další číselník; povinný je jen číselník rolí.")
		}
		return text.Text{}
	}
	s.Check(spec, func(ctx context.Context, app *supplier.App) {
		if app.Config.Views == nil {
			verdict.NotConfigured("views")
		} else if !g.optional() && len(app.Config.Views.Of(g.kinds[0])) == 0 {
			verdict.NotConfigured("views." + string(g.kinds[0]))
		}
		var outcomes []verdict.Outcome
		for _, kind := range g.kinds {
			for _, configured := range app.Config.Views.Of(kind) {
				outcome := verdict.Of(func() { examine(ctx, app, kind, configured) })
				if outcome.Failed() { // a breach in one view outweighs no answer from another
					outcome.Raise()
				}
				outcomes = append(outcomes, outcome)
			}
		}
		for _, outcome := range outcomes {
			outcome.Raise()
		}
	})
}

// checkData is check for a rule that needs the view's columns.
func (g group) checkData(s *Suite, rule string, spec Spec, examine func(context.Context, *supplier.App, supplier.View)) {
	g.check(s, rule, spec, func(ctx context.Context, app *supplier.App, kind config.ViewKind, configured *config.View) {
		view := app.View(ctx, kind, configured)
		examine(ctx, app, view)
		if view.Empty {
			app.Remark = text.F("%s had no rows when the run began.", "%s na začátku běhu neobsahoval žádné řádky.", view.Name)
		}
	})
}

func notIncremental(c *config.Config) bool { return c.Views != nil && !*c.Views.Incremental }

func keyNames(view supplier.View) string {
	var names []string
	for _, column := range view.Relation.Key {
		names = append(names, column.Name)
	}
	return strings.Join(names, ", ")
}
