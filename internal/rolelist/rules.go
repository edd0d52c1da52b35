package rolelist

import (
	"slices"

	"github.com/idmcheck/idmcheck/internal/rolelist/layout"
	"github.com/idmcheck/idmcheck/internal/text"
)

// Rule is something that a list is to satisfy.
type Rule struct {
	List Name
	// Needs are the other lists without which it cannot be judged.
	Needs []Name
	check func(*Lists, *findings)
}

// The rules of §2.4.
var (
	TypeRolesFilled     = Rule{List: Catalog, check: typeRolesFilled}
	OneApplication      = Rule{List: Catalog, check: oneApplication}
	NoRepeatsInCatalog  = Rule{List: Catalog, check: repeatedCatalogRows}
	BusinessRolesFilled = Rule{List: Business, check: businessFilled}
	KnownTypeRoles      = Rule{List: Business, Needs: []Name{Catalog}, check: knownTypeRoles}
	NoRepeatsInBusiness = Rule{List: Business, check: repeatedBusinessRows}

	AssignmentsWellFormed = Rule{List: Assignments, check: assignmentsWellFormed}
	KnownRoles            = Rule{List: Assignments, Needs: []Name{Business}, check: knownRoles}
	AssignedCodes         = Rule{List: Assignments, check: assignedCodes}
	NoDisputedRegion      = Rule{List: Assignments, check: assignedDisputedRegion}
	KnownWorkplaces       = Rule{List: Assignments, Needs: []Name{Workplaces}, check: knownWorkplaces}
	NoRepeatedAssignments = Rule{List: Assignments, check: repeatedAssignments}

	WorkplaceCodes       = Rule{List: Workplaces, check: workplaceCodes}
	Hierarchy            = Rule{List: Workplaces, check: hierarchy}
	NoRepeatedWorkplaces = Rule{List: Workplaces, check: repeatedWorkplaces}
)

// Readable is the rule that each cell of a list holds what its column is for.
func Readable(list Name) Rule {
	return Rule{List: list, check: func(_ *Lists, f *findings) { f.Remarks = f.account.Faults }}
}

// Unambiguous is the rule that nothing in a list had to be assumed.
func Unambiguous(list Name) Rule {
	return Rule{List: list, check: func(_ *Lists, f *findings) { f.Remarks = f.account.Doubts }}
}

type findings struct {
	layout.Remarks
	account *layout.Account
}

func (f *findings) add(row int, problem func() text.Text) { f.Add(row, layout.WholeRow, problem) }

// Check returns the first breaches of a rule, each with its place, and how many there are in all.
func (l *Lists) Check(rule Rule) (first []text.Text, total int) {
	found := &findings{}
	found.account, _, _ = l.State(rule.List)
	rule.check(l, found)
	byRow := func(a, b layout.Remark) int { return a.Row - b.Row }
	for _, remark := range slices.SortedStableFunc(slices.Values(found.First), byRow) {
		place := found.account.Source.At(remark.Row)
		if remark.Column != layout.WholeRow {
			place = found.account.Source.AtCell(remark.Row, remark.Column)
		}
		first = append(first, text.Join(": ", place, remark.Problem))
	}
	return first, found.Total
}
