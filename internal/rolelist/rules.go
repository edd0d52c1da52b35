package rolelist

import (
	"slices"

	"github.com/idmcheck/idmcheck/internal/sheet"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
)

// Rule is something that a list must, or should, satisfy.
type Rule struct {
	List Name
	Slug string
	// Needs are the other lists without which it cannot be judged.
	Needs []Name
	// Advice marks a rule whose breach is only a warning.
	Advice        bool
	Clause        string
	Title, Remedy text.Text
	check         func(*Lists, *findings)
}

// ID names the rule as a check.
func (r Rule) ID() reports.CheckID { return reports.CheckID("roles." + string(r.List) + "." + r.Slug) }

// Level says whether a breach holds a gate.
func (r Rule) Level() reports.Level {
	if r.Advice {
		return reports.Should
	}
	return reports.Must
}

// Finding is a breach of a rule.
type Finding struct {
	Place, Problem text.Text
	row            int
}

// Text says where and what.
func (f Finding) Text() text.Text { return text.Join(": ", f.Place, f.Problem) }

// maxFindings bounds what one rule keeps; the rest are only counted.
const maxFindings = 50

type findings struct {
	source *sheet.Source
	kept   []Finding
	total  int
}

// add takes the problem as a function, since wording a million of them would be slow.
func (f *findings) add(row int, problem func() text.Text) {
	if f.total++; len(f.kept) < maxFindings {
		f.kept = append(f.kept, Finding{Place: f.source.At(row), Problem: problem(), row: row})
	}
}

// Check returns the first findings of a rule, and how many there are in all.
func (l *Lists) Check(rule Rule) (first []Finding, total int) {
	found := &findings{}
	found.source, _, _ = l.State(rule.List)
	rule.check(l, found)
	slices.SortStableFunc(found.kept, func(a, b Finding) int { return a.row - b.row })
	return found.kept, found.total
}

var removeRepeats = text.T("Delete the repeated rows; they may hide a typing error.", "Opakované řádky smažte; mohou skrývat překlep.")

// Rules lists every rule.
var Rules = []Rule{
	{List: Catalog, Slug: "not-empty", Clause: "2.4.1", check: typeRolesFilled,
		Title:  text.T("Every type role has application roles", "Každá typová role má aplikační role"),
		Remedy: text.T("Give each row its type role and an application role.", "Na každém řádku uveďte typovou i aplikační roli.")},
	{List: Catalog, Slug: "one-application", Clause: "2.4.1", check: oneApplication,
		Title:  text.T("A type role belongs to one application", "Typová role náleží jedné aplikaci"),
		Remedy: text.T("Split it into a type role for each application, and join those in a business role.", "Rozdělte ji na typové role jednotlivých aplikací a ty spojte v business roli.")},
	{List: Catalog, Slug: "no-duplicates", Clause: "2.4.1", Advice: true, Remedy: removeRepeats,
		Title: text.T("No row of the catalog is repeated", "Žádný řádek katalogu se neopakuje"),
		check: func(l *Lists, f *findings) {
			repeats(f, l.catalog.rows, func(r catalogRow) (int, [3]string) {
				return r.row, [3]string{r.application, r.typeRole, r.applicationRole}
			})
		}},

	{List: Business, Slug: "filled", Clause: "2.4", check: businessFilled,
		Title:  text.T("Every business role has type roles", "Každá business role má typové role"),
		Remedy: text.T("Give each row its business role and a type role.", "Na každém řádku uveďte business roli i typovou roli.")},
	{List: Business, Slug: "known-type-roles", Clause: "2.4", Needs: []Name{Catalog}, check: knownTypeRoles,
		Title:  text.T("Business roles name existing type roles", "Business role uvádějí existující typové role"),
		Remedy: text.T("Correct the name, or add the type role to the catalog, also if it is another application's.", "Opravte název, nebo typovou roli doplňte do katalogu, i když patří jiné aplikaci.")},
	{List: Business, Slug: "no-duplicates", Clause: "2.4", Advice: true, Remedy: removeRepeats,
		Title: text.T("No row of the business roles is repeated", "Žádný řádek business rolí se neopakuje"),
		check: func(l *Lists, f *findings) {
			repeats(f, l.business.rows, func(r businessRow) (int, [3]string) { return r.row, [3]string{r.businessRole, r.typeRole} })
		}},

	{List: Assignments, Slug: "well-formed", Clause: "2.4.2", check: assignmentsWellFormed,
		Title:  text.T("Every assignment has a login, a role and a workplace", "Každé přiřazení má login, roli a pracoviště"),
		Remedy: text.T("Fill in the cells. An instance is the role, an underscore and the workplace, as in BR15_7200.", "Vyplňte buňky. Instance je role, podtržítko a pracoviště, například BR15_7200.")},
	{List: Assignments, Slug: "known-roles", Clause: "2.4.2", Needs: []Name{Business}, check: knownRoles,
		Title:  text.T("Assignments name existing roles", "Přiřazení uvádějí existující role"),
		Remedy: text.T("Correct the name, or add the role to its list.", "Opravte název, nebo roli doplňte do příslušného seznamu.")},
	{List: Assignments, Slug: "workplace-codes", Clause: "2.4.2", Remedy: useCodes,
		Title: text.T("Assignments use VZP's workplace codes", "Přiřazení používají kódy pracovišť VZP"),
		check: func(l *Lists, f *findings) { eachAssignedWorkplace(l, f, isInvalid, notACode) }},
	{List: Assignments, Slug: "no-region-15", Clause: "2.4.2", Advice: true,
		Title:  text.T("No assignment is at the workplace 15", "Žádné přiřazení není na pracovišti 15"),
		Remedy: text.T("§2.4.2 ends the regions at 14, though one of its examples has 15. Ask VZP what it means; headquarters is 9800.", "Podle §2.4.2 končí kraje číslem 14, ač jeden z příkladů uvádí 15. Ověřte význam u VZP; ústředí má kód 9800."),
		check: func(l *Lists, f *findings) {
			eachAssignedWorkplace(l, f, func(c string) bool { return c == disputedRegion }, notACode)
		}},
	{List: Assignments, Slug: "known-workplaces", Clause: "2.4.2", Needs: []Name{Workplaces}, check: knownWorkplaces,
		Title:  text.T("Assignments name listed workplaces", "Přiřazení uvádějí pracoviště ze seznamu"),
		Remedy: text.T("Correct the code, or add the workplace to its list.", "Opravte kód, nebo pracoviště doplňte do seznamu.")},
	{List: Assignments, Slug: "no-duplicates", Clause: "2.4.2", Advice: true, Remedy: removeRepeats, check: repeatedAssignments,
		Title: text.T("No assignment is repeated", "Žádné přiřazení se neopakuje")},

	{List: Workplaces, Slug: "codes", Clause: "2.4.2", Remedy: useCodes, check: workplaceCodes,
		Title: text.T("Workplaces have VZP's codes", "Pracoviště mají kódy VZP")},
	{List: Workplaces, Slug: "hierarchy", Clause: "2.4.2", check: hierarchy,
		Title:  text.T("Workplaces form VZP's hierarchy", "Pracoviště tvoří hierarchii VZP"),
		Remedy: text.T("Put the regions and 9800 under 0, and each local office under exactly one region.", "Kraje a 9800 zařaďte pod 0 a každé územní pracoviště právě pod jeden kraj.")},
	{List: Workplaces, Slug: "no-duplicates", Clause: "2.4.2", Advice: true, Remedy: removeRepeats,
		Title: text.T("No workplace is repeated", "Žádné pracoviště se neopakuje"),
		check: func(l *Lists, f *findings) {
			repeats(f, l.workplaces.rows, func(r workplaceRow) (int, [3]string) { return r.row, [3]string{r.code, r.parent} })
		}},
}

var useCodes = text.Join(": ", text.T("Use VZP's codes", "Použijte kódy VZP"), standard.WorkplaceRule).Map(func(s string) string { return s + "." })
