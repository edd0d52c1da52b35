package api

import (
	"context"

	"github.com/idmcheck/idmcheck/internal/model"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/internal/plan"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// §4.6: a deleted account is gone with all that it had, so its id can be used again.
func declareDeleteUser(s *Suite) {
	planned(s, Spec{
		ID: plan.CreateAgain, Clause: "4.6",
		Title: text.T("A deleted account can be created again", "Smazaný účet lze založit znovu"),
		Remedy: text.T(
			"People come back. If DeleteUser only marks the row, CreateUser must revive it or add another.",
			"Lidé se vracejí. Pokud DeleteUser řádek jen označí, musí ho CreateUser obnovit, nebo přidat nový."),
	}, working(standard.DeleteUser))

	planned(s, Spec{
		ID: plan.RemovesRoles, Clause: "4.6",
		Title: text.T("No role survives DeleteUser", "Žádná role nepřežije DeleteUser"),
		Remedy: text.T(
			"Remove the account's roles in DeleteUser, or the next holder of the id inherits them.",
			"V DeleteUser odeberte i role účtu, jinak je zdědí další držitel téhož identifikátoru."),
	}, working(standard.DeleteUser, standard.AddRole), createdAgain)
}

// createdAgain needs a deleted account to come back. Where none can, there is nothing left to go wrong with it.
func createdAgain(ctx context.Context, app *supplier.App) {
	result := plan.Walk.Result(ctx, app)
	if result.Fails(plan.CreateAgain) && !result.Judged(plan.InState(model.CreatedAgain)) {
		verdict.NotRun(reports.NotObserved, text.T(
			"No account could be created again, so nothing could show this.",
			"Žádný účet nešlo založit znovu, nic to proto nemohlo ukázat."))
	}
}
