// Package rolelist reads the four role lists of §2.4 and §3.1, and finds what is wrong with them.
package rolelist

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/sheet"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
)

var (
	typeRoleNames = []string{"type_role", "Typová role", "Typové role", "TR", "Kód TR"}
	businessNames = []string{"business_role", "Business role", "Byznys role", "BR", "Kód BR"}
	loginNames    = []string{"login", "Uživatel", "Přihlašovací jméno", "Uživatelské jméno", "user", "user_id", "AD_USERNAME"}
)

// A workbook may hold all four lists, so each layout also knows the columns that rule it out.
var (
	catalogLayout = sheet.Layout{
		Columns: [][]string{{"application", "Aplikace"}, typeRoleNames, {"application_role", "Aplikační role", "AR", "Kód AR"}, {"description", "Popis"}, businessNames, loginNames},
		Fits:    func(has []bool) bool { return has[1] && (has[2] || !has[4] && !has[5]) },
		Needs:   text.T("type_role (Typová role)", "Typová role (type_role)")}
	businessLayout = sheet.Layout{
		Columns: [][]string{businessNames, typeRoleNames},
		Fits:    func(has []bool) bool { return has[0] && has[1] },
		Needs:   text.T("business_role and type_role (Business role, Typová role)", "Business role a Typová role (business_role, type_role)")}
	assignmentsLayout = sheet.Layout{
		Columns: [][]string{loginNames, businessNames, {"workplace", "Pracoviště", "Kód pracoviště", "Pracovní úsek"}, {"role_instance", "Instance role", "Instance"}},
		Fits:    func(has []bool) bool { return has[0] && (has[1] && has[2] || has[3]) },
		Needs:   text.T("login, and business_role with workplace or role_instance", "Login a buď Business role s Pracoviště, nebo Instance role")}
	workplacesLayout = sheet.Layout{
		Columns: [][]string{{"code", "Kód", "Kód pracoviště"}, {"name", "Název", "Název pracoviště"}, {"parent", "Nadřízené pracoviště", "Nadřazené pracoviště", "Nadřízené"}, {"workplace", "Pracoviště"}},
		Fits:    func(has []bool) bool { return (has[0] || has[3]) && has[2] },
		Needs:   text.T("code and parent (Kód, Nadřízené pracoviště)", "Kód a Nadřízené pracoviště (code, parent)")}
)

type catalogRow struct {
	row                                                 int
	application, typeRole, applicationRole, description string
}

type businessRow struct {
	row                    int
	businessRole, typeRole string
}

type assignmentRow struct {
	row                    int
	login, role, workplace string
	// instance is set if the role was given as an instance, which may be of any level.
	instance, malformed bool
}

type workplaceRow struct {
	row                int
	code, name, parent string
}

// list is a file's rows. One that was not given has no source.
type list[Row any] struct {
	source *sheet.Source
	rows   []Row
	err    error
}

func readList[Row any](path config.Path, layout sheet.Layout, parse func(row int, cells []string) Row) (l list[Row]) {
	if path == "" {
		return l
	}
	source, err := sheet.Read(string(path), layout, func(row int, cells []string) { l.rows = append(l.rows, parse(row, cells)) })
	if l.source, l.err = &source, err; err != nil {
		l.rows = nil
	}
	return l
}

// Lists is the lists that were given.
type Lists struct {
	catalog     list[catalogRow]
	business    list[businessRow]
	assignments list[assignmentRow]
	workplaces  list[workplaceRow]
}

// Read reads the lists that are named. One that is unreadable does not keep the others from being read.
func Read(paths config.Roles) *Lists {
	lists := &Lists{
		catalog:     readList(paths.Catalog, catalogLayout, func(row int, c []string) catalogRow { return catalogRow{row, c[0], c[1], c[2], c[3]} }),
		business:    readList(paths.Business, businessLayout, func(row int, c []string) businessRow { return businessRow{row, c[0], c[1]} }),
		assignments: readList(paths.Assignments, assignmentsLayout, parseAssignment),
		workplaces: readList(paths.Workplaces, workplacesLayout, func(row int, c []string) workplaceRow {
			if c[0] == "" { // "Pracoviště" is the code where there is no other, and else the name
				c[0], c[3] = c[3], ""
			}
			return workplaceRow{row, workplaceCode(c[0]), cmp.Or(c[1], c[3]), workplaceCode(strings.Trim(c[2], "-–"))}
		}),
	}
	slices.SortFunc(lists.assignments.rows, func(a, b assignmentRow) int { return cmp.Or(compareAssignments(a, b), a.row-b.row) })
	return lists
}

// Name is a list's key under roles in the configuration.
type Name string

// The four lists.
const (
	Catalog     Name = "catalog"
	Business    Name = "business"
	Assignments Name = "assignments"
	Workplaces  Name = "workplaces"
)

// Names lists them.
var Names = []Name{Catalog, Business, Assignments, Workplaces}

// State says whether a list was given, where it was found, how many rows it has, and why it is unreadable.
func (l *Lists) State(name Name) (source *sheet.Source, rows int, err error) {
	switch name {
	case Catalog:
		return l.catalog.source, len(l.catalog.rows), l.catalog.err
	case Business:
		return l.business.source, len(l.business.rows), l.business.err
	case Assignments:
		return l.assignments.source, len(l.assignments.rows), l.assignments.err
	}
	return l.workplaces.source, len(l.workplaces.rows), l.workplaces.err
}

func parseAssignment(row int, c []string) assignmentRow {
	a := assignmentRow{row: row, login: c[0], role: c[1], workplace: workplaceCode(c[2])}
	if c[3] == "" {
		return a
	}
	cut := strings.LastIndex(c[3], "_")
	role, workplace := c[3][:max(cut, 0)], workplaceCode(c[3][cut+1:])
	contradicts := a.role != "" && a.role != role || a.workplace != "" && a.workplace != workplace
	if role == "" || workplace == "" || strings.Trim(workplace, "0123456789") != "" || contradicts {
		return assignmentRow{row: row, login: c[0], role: c[3], malformed: true}
	}
	return assignmentRow{row: row, login: c[0], role: role, workplace: workplace, instance: true}
}

var asNumber = regexp.MustCompile(`^(\d{1,4})(?:[.,]00?)?$|^(\d)[ ,.](\d00)(?:[.,]00?)?$`)

// workplaceCode undoes what a spreadsheet does to a code that it takes for a number: 100, 7 200, 7200,00.
func workplaceCode(cell string) string {
	if len(cell) == 4 && cell[2:] == "00" && cell[:2] != "00" && strings.Trim(cell, "0123456789") == "" {
		return cell // nearly every row, so it skips the pattern
	}
	parts := asNumber.FindStringSubmatch(cell)
	if parts == nil {
		return cell
	}
	number, _ := strconv.Atoi(parts[1] + parts[2] + parts[3]) // only digits
	for _, code := range []string{strconv.Itoa(number), fmt.Sprintf("%04d", number)} {
		if standard.TierOf(code) != standard.NoTier {
			return code
		}
	}
	return cell
}
