package roles

import (
	"slices"

	"github.com/idmcheck/idmcheck/internal/rolelist"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
)

// ListCheck declares a check that needs nothing but the lists, so "idmcheck roles" makes it too.
type ListCheck struct {
	rolelist.Rule
	ID            reports.CheckID
	Clause        string
	Level         reports.Level
	Title, Remedy text.Text
	// tellsReading marks the check whose result says how its list was read.
	tellsReading bool
}

// ListChecks lists them, each list's reading before its rules.
func ListChecks() (all []ListCheck) {
	for _, list := range rolelist.Names {
		others := func(c ListCheck) bool { return c.List != list }
		all = slices.Concat(all, readingChecks(list), slices.DeleteFunc(slices.Clone(ruleChecks), others))
	}
	return all
}

var inList = map[rolelist.Name]text.Text{
	rolelist.Catalog:     text.T("the catalog", "katalogu"),
	rolelist.Business:    text.T("the list of business roles", "seznamu business rolí"),
	rolelist.Assignments: text.T("the list of assignments", "seznamu přiřazení"),
	rolelist.Workplaces:  text.T("the list of workplaces", "seznamu pracovišť"),
}

func readingChecks(list rolelist.Name) []ListCheck {
	return []ListCheck{
		{Rule: rolelist.Readable(list), ID: reports.CheckID("roles." + list + ".readable"), Clause: "2.4", Level: reports.Must,
			Title:  text.F("Every value in %s can be read", "Každou hodnotu v %s lze přečíst", inList[list]),
			Remedy: text.T("Correct or delete the cells that are named.", "Uvedené buňky opravte, nebo smažte."), tellsReading: true},
		{Rule: rolelist.Unambiguous(list), ID: reports.CheckID("roles." + list + ".unambiguous"), Clause: "2.4", Level: reports.Should,
			Title: text.F("Nothing in %s had to be assumed", "V %s nebylo třeba nic domýšlet", inList[list]),
			Remedy: text.T("See with \"idmcheck roles\" that the list was read as it is meant, or write it out in full.",
				"Příkazem „idmcheck roles“ ověřte, že se seznam načetl tak, jak je míněn, nebo ho vypište úplně.")},
	}
}

var (
	removeRepeats = text.T("Delete the repeated rows; they may hide a typing error.", "Opakované řádky smažte; mohou skrývat překlep.")
	useCodes      = text.F("Use VZP's codes: %s.", "Použijte kódy VZP: %s.", standard.WorkplaceRule)
)

// §2.4: a business role is made of type roles, and a type role of one application's roles.
// §2.4.2: a person holds a role at a workplace, and workplaces form VZP's hierarchy.
var ruleChecks = []ListCheck{
	{Rule: rolelist.TypeRolesFilled, ID: "roles.catalog.not-empty", Clause: "2.4.1", Level: reports.Must,
		Title:  text.T("Every type role has application roles", "Každá typová role má aplikační role"),
		Remedy: text.T("Give each row its type role and an application role.", "Na každém řádku uveďte typovou i aplikační roli.")},
	{Rule: rolelist.OneApplication, ID: "roles.catalog.one-application", Clause: "2.4.1", Level: reports.Must,
		Title: text.T("A type role belongs to one application", "Typová role náleží jedné aplikaci"),
		Remedy: text.T("Split it into a type role for each application, and join those in a business role.",
			"Rozdělte ji na typové role jednotlivých aplikací a ty spojte v business roli.")},
	{Rule: rolelist.NoRepeatsInCatalog, ID: "roles.catalog.no-duplicates", Clause: "2.4.1", Level: reports.Should,
		Title:  text.T("No row of the catalog is repeated", "Žádný řádek katalogu se neopakuje"),
		Remedy: removeRepeats},
	{Rule: rolelist.BusinessRolesFilled, ID: "roles.business.filled", Clause: "2.4", Level: reports.Must,
		Title:  text.T("Every business role has type roles", "Každá business role má typové role"),
		Remedy: text.T("Give each row its business role and a type role.", "Na každém řádku uveďte business roli i typovou roli.")},
	{Rule: rolelist.KnownTypeRoles, ID: "roles.business.known-type-roles", Clause: "2.4", Level: reports.Must,
		Title: text.T("Business roles name existing type roles", "Business role uvádějí existující typové role"),
		Remedy: text.T("Correct the name, or add the type role to the catalog, also if it is another application's.",
			"Opravte název, nebo typovou roli doplňte do katalogu, i když patří jiné aplikaci.")},
	{Rule: rolelist.NoRepeatsInBusiness, ID: "roles.business.no-duplicates", Clause: "2.4", Level: reports.Should,
		Title:  text.T("No row of the business roles is repeated", "Žádný řádek business rolí se neopakuje"),
		Remedy: removeRepeats},
	{Rule: rolelist.AssignmentsWellFormed, ID: "roles.assignments.well-formed", Clause: "2.4.2", Level: reports.Must,
		Title: text.T("Every assignment has a login, a role and a workplace", "Každé přiřazení má login, roli a pracoviště"),
		Remedy: text.T("Fill in the cells. An instance is the role, an underscore and the workplace, as in BR15_7200.",
			"Vyplňte buňky. Instance je role, podtržítko a pracoviště, například BR15_7200.")},
	{Rule: rolelist.KnownRoles, ID: "roles.assignments.known-roles", Clause: "2.4.2", Level: reports.Must,
		Title: text.T("Assignments name existing roles", "Přiřazení uvádějí existující role"),
		Remedy: text.T("Correct the name, or add the role to its list.",
			"Opravte název, nebo roli doplňte do příslušného seznamu.")},
	{Rule: rolelist.AssignedCodes, ID: "roles.assignments.workplace-codes", Clause: "2.4.2", Level: reports.Must,
		Title:  text.T("Assignments use VZP's workplace codes", "Přiřazení používají kódy pracovišť VZP"),
		Remedy: useCodes},
	{Rule: rolelist.NoDisputedRegion, ID: "roles.assignments.no-region-15", Clause: "2.4.2", Level: reports.Should,
		Title: text.T("No assignment is at the workplace 15", "Žádné přiřazení není na pracovišti 15"),
		Remedy: text.T("§2.4.2 ends the regions at 14, though one of its examples has 15. Ask VZP what it means; headquarters is 9800.",
			"Podle §2.4.2 končí kraje číslem 14, ač jeden z příkladů uvádí 15. Ověřte význam u VZP; ústředí má kód 9800.")},
	{Rule: rolelist.KnownWorkplaces, ID: "roles.assignments.known-workplaces", Clause: "2.4.2", Level: reports.Must,
		Title:  text.T("Assignments name listed workplaces", "Přiřazení uvádějí pracoviště ze seznamu"),
		Remedy: text.T("Correct the code, or add the workplace to its list.", "Opravte kód, nebo pracoviště doplňte do seznamu.")},
	{Rule: rolelist.NoRepeatedAssignments, ID: "roles.assignments.no-duplicates", Clause: "2.4.2", Level: reports.Should,
		Title:  text.T("No assignment is repeated", "Žádné přiřazení se neopakuje"),
		Remedy: removeRepeats},
	{Rule: rolelist.WorkplaceCodes, ID: "roles.workplaces.codes", Clause: "2.4.2", Level: reports.Must,
		Title:  text.T("Workplaces have VZP's codes", "Pracoviště mají kódy VZP"),
		Remedy: useCodes},
	{Rule: rolelist.Hierarchy, ID: "roles.workplaces.hierarchy", Clause: "2.4.2", Level: reports.Must,
		Title: text.T("Workplaces form VZP's hierarchy", "Pracoviště tvoří hierarchii VZP"),
		Remedy: text.T("Put the regions, 9800 and 9900 under 0, and each local office under exactly one region.",
			"Kraje, 9800 a 9900 zařaďte pod 0 a každé územní pracoviště právě pod jeden kraj.")},
	{Rule: rolelist.NoRepeatedWorkplaces, ID: "roles.workplaces.no-duplicates", Clause: "2.4.2", Level: reports.Should,
		Title:  text.T("No workplace is repeated", "Žádné pracoviště se neopakuje"),
		Remedy: removeRepeats},
}
