package api

import (
	"github.com/idmcheck/idmcheck/internal/model"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/internal/plan"
)

var datesRemedy = text.T(
	"The dates say when the person may log in, not whether the account exists. Take them out of the procedures' conditions.",
	"Data určují, kdy se člověk smí přihlásit, nikoli zda účet existuje. Z podmínek v procedurách je odeberte.")

// §4: the procedures know an account by its id alone. §4.9 has no code with which to refuse one for its state.
func declareStates(s *Suite) {
	planned(s, Spec{
		ID: plan.InState(model.Locked), Clause: "4",
		Title: text.T("Every procedure works on a locked account", "Každá procedura funguje i pro zamčený účet"),
		Remedy: text.T(
			"A lock only stops logins. OIM still updates a locked account, changes its roles and deletes it.",
			"Zámek jen brání přihlášení. OIM zamčený účet dál aktualizuje, mění mu role a maže ho."),
	}, working(standard.LockUser))

	planned(s, Spec{
		ID: plan.InState(model.Expired), Clause: "4", Remedy: datesRemedy,
		Title: text.T("Every procedure works on an expired account", "Každá procedura funguje i pro účet s prošlou platností"),
	})

	planned(s, Spec{
		ID: plan.InState(model.NotStarted), Clause: "4", Remedy: datesRemedy,
		Title: text.T(
			"Every procedure works on an account that has not started",
			"Každá procedura funguje i pro účet před začátkem platnosti"),
	})

	planned(s, Spec{
		ID: plan.InState(model.CreatedAgain), Clause: "4",
		Title: text.T("Every procedure works on an account that was created again", "Každá procedura funguje i pro znovu založený účet"),
		Remedy: text.T(
			"If the old row stays, make every procedure look for the live one.",
			"Pokud starý řádek zůstává, musí každá procedura hledat ten platný."),
	}, working(standard.DeleteUser), createdAgain)

	planned(s, Spec{
		ID: plan.InState(model.SeveralRoles), Clause: "4",
		Title: text.T("Every procedure works on an account with several roles", "Každá procedura funguje i pro účet s více rolemi"),
		Remedy: text.T(
			"Look for a SELECT INTO that expects one assignment, or a foreign key that holds the account back.",
			"Hledejte SELECT INTO, který čeká jediné přiřazení, nebo cizí klíč, který účet drží."),
	}, twoAssignments)

	planned(s, Spec{
		ID: plan.InState(model.Manager), Clause: "4",
		Title: text.T("Every procedure works on somebody's manager", "Každá procedura funguje i pro účet nadřízeného"),
		Remedy: text.T(
			"Managers leave too. Keep or clear the ManagerID of their staff, but do not let it hold the account back.",
			"I nadřízení odcházejí. ManagerID jejich podřízených ponechte, nebo vymažte, ale nesmí účet držet."),
	}, working(standard.UpdateUser))

	planned(s, Spec{
		ID: plan.AnyID, Clause: "4",
		Title: text.T(
			"An account works under any id that CreateUser accepts",
			"Účet funguje s každým identifikátorem, který CreateUser přijme"),
		Remedy: text.T(
			"Treat the id alike in all procedures: if one applies UPPER, TRIM or SUBSTR, all must. Most of VZP's logins look like abrai72.",
			"S identifikátorem zacházejte ve všech procedurách stejně: použije-li jedna UPPER, TRIM nebo SUBSTR, musí všechny. "+
				"Většina loginů VZP vypadá jako abrai72."),
	})
}
