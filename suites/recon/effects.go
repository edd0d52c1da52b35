package recon

import (
	"cmp"
	"context"
	"strings"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/internal/plan"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

var bothViews = []config.ViewKind{config.UsersView, config.UserRolesView}

// planned declares a check that reports what the plan found under its id. A finding stands even if the check's needs are not met.
func planned(s *Suite, spec Spec, needs ...Body) {
	spec.Clause, spec.Writes, spec.Uses = cmp.Or(spec.Clause, transferClause), true, plan.Walk
	s.Check(spec, func(ctx context.Context, app *supplier.App) {
		if app.Config.Views == nil {
			verdict.NotConfigured("views")
		}
		result := plan.Walk.Result(ctx, app)
		for _, need := range needs {
			if !result.Fails(spec.ID) {
				need(ctx, app)
			}
		}
		remark := app.Remark
		result.Report(app, spec.ID)
		app.Remark = text.Join(" ", app.Remark, remark)
	})
}

func readable(kinds ...config.ViewKind) Body {
	return func(ctx context.Context, app *supplier.App) {
		for _, kind := range kinds {
			app.TheView(ctx, kind)
		}
	}
}

// §2.1.2.1: the views carry the identities and their roles, so they show what each call did, and nothing that none did.
func declareEffects(s *Suite) {
	for _, procedure := range standard.Procedures {
		planned(s, Spec{
			ID:    plan.Effect(procedure),
			Title: text.F("The views show what %s did", "Pohledy ukazují, co provedla %s", procedure),
			Remedy: text.F(
				"Make %s do exactly what it was asked, and the view show it, for every account and every role.",
				"Zajistěte, aby %s provedla přesně to, oč byla požádána, a aby to pohled ukázal u každého účtu a každé role.", procedure),
		}, readable(plan.ChangedBy(procedure)...), showing(procedure))
	}

	planned(s, Spec{
		ID:    plan.ShownRefusedCall,
		Title: text.T("A refused call shows no change in the views", "Odmítnuté volání se v pohledech neprojeví"),
		Remedy: text.T(
			"Validate before the first change, or roll back to a savepoint before returning a code.",
			"Ověřujte vstupy před první změnou, nebo se před vrácením kódu vraťte k savepointu."),
	}, readable(bothViews...))

	planned(s, Spec{
		ID:    plan.ShownBystander,
		Title: text.T("Changes to other accounts leave an account's rows alone", "Změny jiných účtů nemění řádky účtu"),
		Remedy: text.T(
			"Check the WHERE clause of each UPDATE and DELETE, and compare the whole id with =.",
			"Zkontrolujte podmínku WHERE každého příkazu UPDATE a DELETE a porovnávejte celý identifikátor pomocí =."),
	}, readable(bothViews...))
}

// showing needs a column in which a procedure's work can be seen.
func showing(procedure standard.Procedure) Body {
	return func(ctx context.Context, app *supplier.App) {
		app.NeedWorking(ctx, procedure)
		switch procedure {
		case standard.CreateUser:
			app.Remark = uncompared(app.TheView(ctx, config.UsersView))
		case standard.UpdateUser:
			app.TheView(ctx, config.UsersView).NeedField(config.LastName, config.FirstName, config.Telephone, config.Email)
			app.Remark = uncompared(app.TheView(ctx, config.UsersView))
		case standard.LockUser, standard.UnlockUser:
			app.TheView(ctx, config.UsersView).NeedField(config.Locked)
		case standard.ChangePassword:
			result := plan.Walk.Result(ctx, app)
			result.NeedWhole()
			if !result.Judged(plan.Effect(procedure)) {
				verdict.NotRun(reports.NotObserved, text.T(
					"The view shows no password, so only a login in the phase Test can show the change. This holds no gate.",
					"Pohled heslo neukazuje, změnu proto ukáže až přihlášení ve fázi Test. Žádnou bránu to neblokuje."))
			}
		}
	}
}

func uncompared(users supplier.View) text.Text {
	var missing []string
	for _, field := range config.UsersView.Fields() {
		if _, mapped := users.Fields[field]; field != config.Password && !mapped {
			missing = append(missing, string(field))
		}
	}
	if len(missing) == 0 {
		return text.Text{}
	}
	return text.F("Not mapped, so not compared: %s.", "Nenamapováno, a tedy neporovnáno: %s.", strings.Join(missing, ", "))
}
