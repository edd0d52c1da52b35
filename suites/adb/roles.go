package adb

import (
	"github.com/idmcheck/idmcheck/internal/fixture"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	. "github.com/idmcheck/idmcheck/suites/check"
)

const (
	roleExpansion    reports.CheckID = "adb.roles.expansion"
	noRoles          reports.CheckID = "adb.roles.none"
	severalTypeRoles reports.CheckID = "adb.roles.several-type-roles"
	overlappingRoles reports.CheckID = "adb.roles.overlap"
	lookAlikeRole    reports.CheckID = "adb.roles.look-alike"
)

var uniteRoles = text.T("Unite the application roles of all the assignments that cover the workplace.",
	"Sjednoťte aplikační role všech přiřazení, která dané pracoviště pokrývají.")

// §2.3.3, §2.3.4: a user is assigned type roles, several at one workplace if need be. Each is a set of
// application roles, and the application gets exactly those.
func roleChecks() []requirement {
	return []requirement{{
		Spec: Spec{ID: roleExpansion, Clause: "2.3.3",
			Title: text.T("A type role gives its application roles", "Typová role dává své aplikační role"),
			Remedy: text.T("Answer with every application role of the type role, not with the type role itself.",
				"Vracejte všechny aplikační role dané typové role, nikoli typovou roli samotnou.")},
		needs: checkIDs{existingUser},
		ask:   func(a application) { a.expectRoles("novak72", "7200") },
	}, {
		Spec: Spec{ID: noRoles, Clause: "2.3.3",
			Title: text.T("A user without roles gets none", "Uživatel bez rolí žádné nezíská"),
			Remedy: text.T(
				"Answer with an empty list: no default role, and no error.",
				"Vracejte prázdný seznam: žádnou výchozí roli ani chybu.")},
		needs: checkIDs{roleExpansion},
		ask:   func(a application) { a.expectRoles("bezroli", "7200", "0") },
	}, {
		Spec: Spec{ID: severalTypeRoles, Clause: "2.3.4", Remedy: uniteRoles,
			Title: text.T("Several type roles at one workplace add up", "Více typových rolí na jednom pracovišti se sčítá")},
		needs: checkIDs{roleExpansion},
		ask:   func(a application) { a.expectRoles("dverole", "7200") },
	}, {
		Spec: Spec{ID: overlappingRoles, Clause: "2.3.3", Remedy: uniteRoles,
			Title: text.T("Type roles may share an application role", "Typové role mohou sdílet aplikační roli")},
		needs: checkIDs{severalTypeRoles},
		ask:   func(a application) { a.expectRoles("prekryv", "7200") },
	}, {
		Spec: Spec{ID: lookAlikeRole, Clause: "2.3.3",
			Title: text.T("Roles with similar codes are not confused", "Role s podobnými kódy se nezaměňují"),
			Remedy: text.T("Compare the codes of roles whole and exactly: no LIKE, no substring, no change of case and no dropped zeros.",
				"Kódy rolí porovnávejte celé a přesně: bez LIKE, hledání podřetězce, změny velikosti písmen a vypouštění nul.")},
		needs: checkIDs{severalTypeRoles},
		ask: func(a application) {
			a.on("look-alike-roles.xml", fixture.LookAlikeRoles(a.code())).expectEveryonesRoles()
		},
	}, {
		Spec: Spec{ID: "adb.roles.unknown", Clause: "2.3.3",
			Title: text.T("A type role that does not exist grants nothing", "Neexistující typová role nic nepovolí"),
			Remedy: text.T("Skip an assignment whose type role is not defined; put no other role in its place.",
				"Přiřazení, jehož typová role není definována, přeskočte; nenahrazujte ji žádnou jinou.")},
		needs: checkIDs{noRoles, lookAlikeRole},
		ask: func(a application) {
			a = a.onFlawed("unknown-role.xml", fixture.WithUndeclaredTypeRole(a.code()))
			a.expectNothing(a.rolesQuestion(a.firstLogin(), "7200"))
		},
	}}
}
