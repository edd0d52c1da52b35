package api

import (
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/internal/plan"
)

// §4: each procedure has one purpose. OIM makes no second call to put right what the first should have left alone.
func declareEffects(s *Suite) {
	for _, procedure := range standard.Procedures {
		if procedure == standard.DeleteUser { // it leaves nothing
			continue
		}
		planned(s, Spec{
			ID: plan.NothingElse(procedure), Clause: procedure.Clause(),
			Title: text.F("%s changes nothing else about the account", "%s na účtu nemění nic dalšího", procedure),
			Remedy: text.F(
				"Make %s, and the triggers that it fires, change only what §%s gives it. OIM believes that the rest has stayed.",
				"Zajistěte, aby %s i triggery, které spustí, měnily jen to, co jí přisuzuje §%s. OIM počítá s tím, že zbytek zůstal.",
				procedure, procedure.Clause()),
		}, working(procedure))
	}

	planned(s, Spec{
		ID: plan.Bystander, Clause: "4",
		Title: text.T("A call leaves other accounts alone", "Volání nemění jiné účty"),
		Remedy: text.T(
			"Compare the whole id with =, and not with LIKE or SUBSTR. In PL/SQL, WHERE userid = UserID compares the column with itself; "+
				"qualify the parameter with the procedure's name. Pass no change on to a manager's subordinates.",
			"Porovnávejte celý identifikátor pomocí =, nikoli LIKE či SUBSTR. "+
				"V PL/SQL porovnává WHERE userid = UserID sloupec se sebou samým; "+
				"parametr kvalifikujte názvem procedury. Změny nepřenášejte z nadřízeného na podřízené."),
	})

	planned(s, Spec{
		ID: plan.RefusedCall, Clause: "4.9",
		Title: text.T("A refused call changes nothing", "Odmítnuté volání nic nezmění"),
		Remedy: text.T(
			"Validate before the first change, or roll back to a savepoint before returning a code.",
			"Ověřujte vstupy před první změnou, nebo se před vrácením kódu vraťte k savepointu."),
	})
}
