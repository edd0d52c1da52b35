package recon

import (
	"context"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// §2.1.2, §2.4.2: an assignment joins a user, a role and a workplace that OIM knows from the other views.
func declareReferences(s *Suite) {
	for _, reference := range []struct {
		rule   string
		field  config.Field
		parent config.ViewKind
		title  text.Text
	}{
		{"known-user", config.UserID, config.UsersView, text.T("Every assignment's user exists", "Uživatel každého přiřazení existuje")},
		{"known-role", config.Role, config.RolesView, text.T(
			"Every assignment's role is in the codebook",
			"Role každého přiřazení je v číselníku")},
		{"known-workplace", config.Workplace, config.WorkplacesView, text.T(
			"Every assignment's workplace is in the codebook",
			"Pracoviště každého přiřazení je v číselníku")},
	} {
		s.Check(Spec{
			ID: supplier.ViewCheck(config.UserRolesView, reference.rule), Title: reference.title,
			Remedy: text.T(
				"Remove the orphaned assignments, or make both views show the same rows.",
				"Odstraňte osiřelá přiřazení, nebo sjednoťte, které řádky oba pohledy ukazují."),
			Unless: func(c *config.Config) text.Text {
				if reference.parent == config.WorkplacesView && c.Views != nil && c.Views.Workplaces == nil {
					return text.T(
						"The application has no workplace codebook; only the roles' is required.",
						"Aplikace nemá číselník pracovišť; povinný je jen číselník rolí.")
				}
				return text.Text{}
			},
		}, func(ctx context.Context, app *supplier.App) {
			child, parent := app.TheView(ctx, config.UserRolesView), app.TheView(ctx, reference.parent)
			if parent.DeletesByEndDate() { // an expired account keeps its roles
				parent.Relation.Deleted = nil
			}
			dangling := func(r oracle.Relation) (oracle.Finding, error) {
				return app.DB(ctx).Dangling(ctx, r, child.Fields[reference.field], parent.Relation)
			}
			finding := amongPeople(app, child, dangling)
			if finding.Count > 0 && app.Delay() > 0 { // the two may be refreshed at different moments
				supplier.Pause(ctx, app.Delay())
				finding = amongPeople(app, child, dangling)
			}
			Expect(finding).To(FindNothing(app, child.Name, text.F(
				"assignments point to a row of %s",
				"přiřazení odkazují na řádek v %s", parent.Name)))
		})
	}

	s.Check(Spec{
		ID: "recon.user-roles.workplace-codes", Clause: "2.4.2", Level: Should,
		Title: text.T("Assignments use VZP's workplace codes", "Přiřazení používají kódy pracovišť VZP"),
		Remedy: text.T(
			"Use VZP's codes, and keep them as text so that 0100 does not become 100.",
			"Používejte kódy VZP a ukládejte je jako text, aby se z 0100 nestalo 100."),
	}, func(ctx context.Context, app *supplier.App) {
		view := app.TheView(ctx, config.UserRolesView)
		Expect(verdict.Get(app.DB(ctx).Mismatches(ctx, view.Relation, view.Fields[config.Workplace], standard.WorkplacePattern))).To(
			FindNothing(app, view.Name, standard.WorkplaceRule))
	})
}
