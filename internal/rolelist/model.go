package rolelist

import (
	"cmp"
	"maps"
	"slices"
	"strings"
)

// Model is what the lists say. It is sorted and names no file or row, so equal content gives an equal model.
type Model struct {
	TypeRoles     []TypeRole     `json:"type_roles"`
	BusinessRoles []BusinessRole `json:"business_roles"`
	Workplaces    []Workplace    `json:"workplaces"`
	Users         []User         `json:"users"`
}

// TypeRole is a set of one application's roles.
type TypeRole struct {
	Code             string   `json:"code"`
	Application      string   `json:"application"`
	ApplicationRoles []string `json:"application_roles"`
	Descriptions     []string `json:"descriptions"`
}

// BusinessRole is a set of type roles.
type BusinessRole struct {
	Code      string   `json:"code"`
	TypeRoles []string `json:"type_roles"`
}

// Workplace is a node of the hierarchy.
type Workplace struct {
	Code   string `json:"code"`
	Name   string `json:"name"`
	Parent string `json:"parent"`
}

// User is a login with what it ends up holding.
type User struct {
	Login string    `json:"login"`
	Roles []Holding `json:"roles"`
}

// Holding is an assigned role at a workplace, and the roles that it gives there and below.
type Holding struct {
	Workplace        string   `json:"workplace"`
	Role             string   `json:"role"`
	TypeRoles        []string `json:"type_roles"`
	ApplicationRoles []string `json:"application_roles"`
}

// code is the code of a role of any level, or of a workplace.
type code string

func set(items []string) []string {
	items = slices.DeleteFunc(append([]string{}, items...), func(item string) bool { return item == "" })
	slices.Sort(items)
	return slices.Compact(items)
}

func sortedValues[T any](byCode map[code]T) []T {
	values := make([]T, 0, len(byCode))
	for _, key := range slices.Sorted(maps.Keys(byCode)) {
		values = append(values, byCode[key])
	}
	return values
}

func (l *Lists) typeRoles() map[code]TypeRole {
	roles := map[code]TypeRole{}
	for _, row := range l.catalog.rows {
		if role := roles[code(row.typeRole)]; row.typeRole != "" {
			roles[code(row.typeRole)] = TypeRole{Code: row.typeRole, Application: max(role.Application, row.application),
				ApplicationRoles: append(role.ApplicationRoles, row.applicationRole), Descriptions: append(role.Descriptions,
					row.description)}
		}
	}
	for key, role := range roles {
		role.ApplicationRoles, role.Descriptions = set(role.ApplicationRoles), set(role.Descriptions)
		roles[key] = role
	}
	return roles
}

func (l *Lists) businessRoles() map[code]BusinessRole {
	roles := map[code]BusinessRole{}
	for _, row := range l.business.rows {
		if key := code(row.businessRole); key != "" {
			roles[key] = BusinessRole{Code: row.businessRole, TypeRoles: append(roles[key].TypeRoles, row.typeRole)}
		}
	}
	for key, role := range roles {
		roles[key] = BusinessRole{Code: role.Code, TypeRoles: set(role.TypeRoles)}
	}
	return roles
}

func (l *Lists) workplacesByCode() map[code]Workplace {
	workplaces := map[code]Workplace{}
	for _, row := range slices.Backward(l.workplaces.rows) { // the first mention wins
		if row.code != "" {
			workplaces[code(row.code)] = Workplace{Code: row.code, Name: row.name, Parent: row.parent}
		}
	}
	return workplaces
}

// TypeRolesOf lists an application's type roles. A row without an application counts as its own.
func (l *Lists) TypeRolesOf(application string) (codes []string) {
	for _, role := range sortedValues(l.typeRoles()) {
		if role.Application == "" || strings.EqualFold(role.Application, application) {
			codes = append(codes, role.Code)
		}
	}
	return codes
}

// Unmapped reports a catalog that declares type roles without any application role (§2.4).
func (l *Lists) Unmapped() bool {
	return !slices.ContainsFunc(l.catalog.rows, func(row catalogRow) bool { return row.applicationRole != "" })
}

func compareAssignments(a, b assignmentRow) int {
	if order := strings.Compare(a.login, b.login); order != 0 {
		return order
	}
	return cmp.Or(strings.Compare(a.workplace, b.workplace), strings.Compare(a.role, b.role))
}

// Model works out who ends up with which roles where.
func (l *Lists) Model() Model {
	typeRoles, businessRoles := l.typeRoles(), l.businessRoles()
	model := Model{TypeRoles: sortedValues(typeRoles), BusinessRoles: sortedValues(businessRoles),
		Workplaces: sortedValues(l.workplacesByCode()), Users: []User{}}
	expansions := map[code]Holding{}
	expand := func(role string) Holding {
		holding, known := expansions[code(role)]
		if !known {
			holding = Holding{
				Role: role, TypeRoles: set(slices.Concat(businessRoles[code(role)].TypeRoles, []string{typeRoles[code(role)].Code})),
			}
			for _, typeRole := range holding.TypeRoles {
				holding.ApplicationRoles = append(holding.ApplicationRoles, typeRoles[code(typeRole)].ApplicationRoles...)
			}
			holding.ApplicationRoles = set(holding.ApplicationRoles)
			expansions[code(role)] = holding
		}
		return holding
	}
	for i, row := range l.assignments.rows {
		if row.incomplete() || i > 0 && compareAssignments(row, l.assignments.rows[i-1]) == 0 {
			continue
		}
		if len(model.Users) == 0 || model.Users[len(model.Users)-1].Login != row.login {
			model.Users = append(model.Users, User{Login: row.login})
		}
		holding, user := expand(row.role), &model.Users[len(model.Users)-1]
		holding.Workplace = row.workplace
		user.Roles = append(user.Roles, holding)
	}
	return model
}

func (a assignmentRow) incomplete() bool { return a.login == "" || a.role == "" || a.workplace == "" }
