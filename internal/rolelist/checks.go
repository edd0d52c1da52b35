package rolelist

import (
	"maps"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
)

// disputedRegion is excluded by the rule of §2.4.2, and used by one of its examples.
const disputedRegion = "15"

func emptyCell(column text.Text) func() text.Text {
	return func() text.Text { return text.F("%s is empty", "%s není vyplněno", column) }
}

var (
	typeRoleColumn     = text.T("type_role", "pole Typová role")
	businessRoleColumn = text.T("business_role", "pole Business role")
)

func repeatOf(first int) func() text.Text {
	return func() text.Text { return text.F("the same as row %d", "totéž co řádek %d", first) }
}

func repeats[Row any](f *findings, rows []Row, key func(Row) (int, [3]string)) {
	seen := map[[3]string]int{}
	for _, r := range rows {
		if row, content := key(r); seen[content] > 0 {
			f.add(row, repeatOf(seen[content]))
		} else {
			seen[content] = row
		}
	}
}

func noRows(f *findings, rows int) {
	if rows == 0 && f.account.Faults.Total == 0 {
		f.add(1, func() text.Text {
			return text.T("the list has a header and no rows", "seznam má záhlaví, ale žádné řádky")
		})
	}
}

func unknown[T any](name string, among map[code]T, what text.Text) func() text.Text {
	return func() text.Text {
		var known []string
		for _, candidate := range slices.Sorted(maps.Keys(among)) {
			known = append(known, string(candidate))
		}
		return text.F("%s is not in %s%s", "%s není v %s%s", name, what, text.DidYouMean(name, known[:min(len(known), 2000)]))
	}
}

func typeRolesFilled(l *Lists, f *findings) {
	noRows(f, len(l.catalog.rows))
	roles, mapped := l.typeRoles(), !l.Unmapped()
	for _, row := range l.catalog.rows {
		switch {
		case row.typeRole == "":
			f.add(row.row, emptyCell(typeRoleColumn))
		case mapped && len(roles[code(row.typeRole)].ApplicationRoles) == 0:
			f.add(row.row, func() text.Text {
				return text.F("%s has no application role", "%s nemá žádnou aplikační roli", row.typeRole)
			})
		}
	}
}

func oneApplication(l *Lists, f *findings) {
	named := slices.ContainsFunc(l.catalog.rows, func(row catalogRow) bool { return row.application != "" })
	first := map[code]catalogRow{}
	for _, row := range l.catalog.rows {
		switch earlier, seen := first[code(row.typeRole)]; {
		case row.typeRole == "":
		case row.application == "" && named:
			f.add(row.row, emptyCell(text.T("application", "pole Aplikace")))
		case !seen:
			first[code(row.typeRole)] = row
		case !strings.EqualFold(earlier.application, row.application):
			f.add(row.row, func() text.Text {
				return text.F("%s is in %s here, and in %s on row %d",
					"%s je zde v aplikaci %s, ale v aplikaci %s na řádku %d",
					row.typeRole, row.application, earlier.application, earlier.row)
			})
		}
	}
}

func repeatedCatalogRows(l *Lists, f *findings) {
	repeats(f, l.catalog.rows, func(r catalogRow) (int, [3]string) {
		return r.row, [3]string{r.application, r.typeRole, r.applicationRole}
	})
}

func repeatedBusinessRows(l *Lists, f *findings) {
	repeats(f, l.business.rows, func(r businessRow) (int, [3]string) { return r.row, [3]string{r.businessRole, r.typeRole} })
}

func businessFilled(l *Lists, f *findings) {
	noRows(f, len(l.business.rows))
	for _, row := range l.business.rows {
		if row.businessRole == "" {
			f.add(row.row, emptyCell(businessRoleColumn))
		} else if row.typeRole == "" {
			f.add(row.row, emptyCell(typeRoleColumn))
		}
	}
}

func knownTypeRoles(l *Lists, f *findings) {
	roles := l.typeRoles()
	for _, row := range l.business.rows {
		if _, known := roles[code(row.typeRole)]; !known && row.typeRole != "" {
			f.add(row.row, unknown(row.typeRole, roles, text.T("the catalog", "katalogu")))
		}
	}
}

func assignmentsWellFormed(l *Lists, f *findings) {
	noRows(f, len(l.assignments.rows))
	for _, row := range l.assignments.rows {
		switch {
		case row.malformed:
			f.add(row.row, func() text.Text {
				return text.F("%s is not ROLE_WORKPLACE, or the other cells contradict it",
					"%s nemá tvar ROLE_PRACOVIŠTĚ, nebo tomu ostatní buňky odporují", row.role)
			})
		case row.login == "":
			f.add(row.row, emptyCell(text.T("login", "pole Login")))
		case row.role == "":
			f.add(row.row, emptyCell(businessRoleColumn))
		case row.workplace == "":
			f.add(row.row, emptyCell(text.T("workplace", "pole Pracoviště")))
		}
	}
}

func knownRoles(l *Lists, f *findings) {
	business, lower := l.businessRoles(), map[code]bool{}
	for _, row := range l.catalog.rows {
		lower[code(row.typeRole)], lower[code(row.applicationRole)] = true, true
	}
	for _, row := range l.business.rows {
		lower[code(row.typeRole)] = true
	}
	for _, row := range l.assignments.rows {
		if _, known := business[code(row.role)]; !known && !row.incomplete() && (!row.instance || !lower[code(row.role)]) {
			f.add(row.row, unknown(row.role, business, text.T("the list of business roles", "seznamu business rolí")))
		}
	}
}

func isInvalid(workplace string) bool {
	return standard.TierOf(workplace) == standard.NoTier && workplace != disputedRegion
}

func notACode(workplace string) text.Text {
	return text.F("%q is not a workplace code of §2.4.2", "%q není kód pracoviště podle §2.4.2", workplace)
}

func eachAssignedWorkplace(l *Lists, f *findings, offends func(string) bool, problem func(string) text.Text) {
	judged := map[code]bool{} // a million rows have a hundred workplaces
	for _, row := range l.assignments.rows {
		offence, seen := judged[code(row.workplace)]
		if !seen {
			offence = row.workplace != "" && offends(row.workplace)
			judged[code(row.workplace)] = offence
		}
		if offence {
			f.Add(row.row, row.column, func() text.Text { return problem(row.workplace) })
		}
	}
}

func assignedCodes(l *Lists, f *findings) { eachAssignedWorkplace(l, f, isInvalid, notACode) }

func assignedDisputedRegion(l *Lists, f *findings) {
	eachAssignedWorkplace(l, f, func(workplace string) bool { return workplace == disputedRegion }, notACode)
}

func knownWorkplaces(l *Lists, f *findings) {
	listed := l.workplacesByCode()
	eachAssignedWorkplace(l, f, func(workplace string) bool {
		return listed[code(workplace)].Code == "" && standard.TierOf(workplace) != standard.NoTier && workplace != standard.AllOfVZP
	}, func(workplace string) text.Text {
		return text.F("%s is not in the list of workplaces", "%s není v seznamu pracovišť", workplace)
	})
}

// The assignments are sorted, so repeats are neighbours.
func repeatedAssignments(l *Lists, f *findings) {
	for i, row := range l.assignments.rows {
		if i > 0 && compareAssignments(row, l.assignments.rows[i-1]) == 0 {
			f.add(row.row, repeatOf(l.assignments.rows[i-1].row))
		}
	}
}

func workplaceCodes(l *Lists, f *findings) {
	noRows(f, len(l.workplaces.rows))
	for _, row := range l.workplaces.rows {
		if isInvalid(row.code) {
			f.Add(row.row, row.column, func() text.Text { return notACode(row.code) })
		}
	}
}

func repeatedWorkplaces(l *Lists, f *findings) {
	repeats(f, l.workplaces.rows, func(r workplaceRow) (int, [3]string) { return r.row, [3]string{r.code, r.parent} })
}

func hierarchy(l *Lists, f *findings) {
	listed := l.workplacesByCode()
	tier := func(workplace string) standard.Tier {
		if workplace == disputedRegion {
			return standard.RegionTier
		}
		return standard.TierOf(workplace)
	}
	for _, row := range l.workplaces.rows {
		var problem text.Text
		switch own, parent := tier(row.code), tier(row.parent); {
		case own == standard.NoTier:
		case listed[code(row.code)].Parent != row.parent:
			problem = text.F("%s is under both %q and %q", "%s je zařazeno pod %q i pod %q",
				row.code, listed[code(row.code)].Parent, row.parent)
		case own == standard.TopTier && row.parent != "":
			problem = text.T("0 is all of VZP and has no parent", "0 je celá VZP a nemá nadřízené pracoviště")
		case own == standard.RegionTier && parent != standard.TopTier:
			problem = text.F("%s must be under 0, not %q", "%s musí být pod 0, nikoli pod %q", row.code, row.parent)
		case row.code == standard.SecondHeadquarters && parent == standard.TopTier:
		case own == standard.OfficeTier && (parent != standard.RegionTier || row.parent == standard.Headquarters):
			problem = text.F("%s must be under a region, not %q", "%s musí být pod krajem, nikoli pod %q", row.code, row.parent)
		case own == standard.OfficeTier && listed[code(row.parent)].Code == "":
			problem = text.F("the region %s is not in the list", "kraj %s není v seznamu", row.parent)
		}
		if !problem.IsZero() {
			f.add(row.row, func() text.Text { return problem })
		}
	}
}
