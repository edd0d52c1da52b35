// Package rolelist reads the four role lists of §2.4 and §3.1, and finds what is wrong with them.
package rolelist

import (
	"cmp"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/rolelist/layout"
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
	// column is where the workplace was written.
	row, column            int
	login, role, workplace string
	// instance is set if the role was given as an instance, which may be of any level.
	instance, malformed bool
}

type workplaceRow struct {
	row, column        int
	code, name, parent string
}

// list is a file's rows. One that was not given has no account.
type list[Row any] struct {
	account *layout.Account
	rows    []Row
	err     error
}

func readList[Row any](path config.Path, kind *layout.Layout, names layout.Named, parse func(*layout.Record) Row) (l list[Row]) {
	if path == "" {
		return l
	}
	l.account, l.err = layout.Read(string(path), kind, names, func(r *layout.Record) { l.rows = append(l.rows, parse(r)) })
	if l.err != nil {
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
func Read(roles config.Roles) *Lists {
	c, b, a, w := roles.Columns.Catalog, roles.Columns.Business, roles.Columns.Assignments, roles.Columns.Workplaces
	lists := &Lists{
		catalog: readList(roles.Catalog, layout.Catalog, layout.Named{layout.Application: c.Application, layout.TypeRole: c.TypeRole,
			layout.ApplicationRole: c.ApplicationRole, layout.Description: c.Description}, parseCatalog),
		business: readList(roles.Business, layout.Business,
			layout.Named{layout.BusinessRole: b.BusinessRole, layout.TypeRole: b.TypeRole}, parseBusiness),
		assignments: readList(roles.Assignments, layout.Assignments,
			layout.Named{layout.Login: a.Login, layout.BusinessRole: a.BusinessRole,
				layout.Workplace: a.Workplace, layout.Instance: a.RoleInstance}, parseAssignment),
		workplaces: readList(roles.Workplaces, layout.Workplaces,
			layout.Named{layout.Workplace: w.Code, layout.Name: w.Name, layout.Parent: w.Parent}, parseWorkplace),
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

// State returns how a list was read, or nil if it was not given; how many entries it has; and why it is unreadable.
func (l *Lists) State(name Name) (account *layout.Account, entries int, err error) {
	switch name {
	case Catalog:
		return l.catalog.account, len(l.catalog.rows), l.catalog.err
	case Business:
		return l.business.account, len(l.business.rows), l.business.err
	case Assignments:
		return l.assignments.account, len(l.assignments.rows), l.assignments.err
	}
	return l.workplaces.account, len(l.workplaces.rows), l.workplaces.err
}

func parseCatalog(r *layout.Record) catalogRow {
	return catalogRow{row: r.Row, application: r.Values[layout.Application], typeRole: r.Values[layout.TypeRole],
		applicationRole: r.Values[layout.ApplicationRole], description: r.Values[layout.Description]}
}

func parseBusiness(r *layout.Record) businessRow {
	return businessRow{row: r.Row, businessRole: r.Values[layout.BusinessRole], typeRole: r.Values[layout.TypeRole]}
}

func parseWorkplace(r *layout.Record) workplaceRow {
	return workplaceRow{row: r.Row, column: r.WorkplaceColumn,
		code: r.Values[layout.Workplace], name: r.Values[layout.Name], parent: r.Values[layout.Parent]}
}

func parseAssignment(r *layout.Record) assignmentRow {
	a := assignmentRow{row: r.Row, column: r.WorkplaceColumn,
		login: r.Values[layout.Login], role: r.Values[layout.BusinessRole], workplace: r.Values[layout.Workplace]}
	instance := r.Values[layout.Instance]
	if instance == "" {
		return a
	}
	cut := strings.LastIndex(instance, "_")
	role, workplace := instance[:max(cut, 0)], layout.WorkplaceCode(instance[cut+1:])
	contradicts := a.role != "" && a.role != role || a.workplace != "" && a.workplace != workplace
	if role == "" || workplace == "" || strings.Trim(workplace, "0123456789") != "" || contradicts {
		return assignmentRow{row: a.row, login: a.login, role: instance, malformed: true}
	}
	if a.workplace == "" {
		a.column = r.InstanceColumn
	}
	a.role, a.workplace, a.instance = role, workplace, true
	return a
}
