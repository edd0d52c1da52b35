package config

import "slices"

// Field is a key of Columns.
type Field string

// The fields.
const (
	UserID       Field = "user_id"
	Role         Field = "role"
	Workplace    Field = "workplace"
	RoleInstance Field = "role_instance"
	Code         Field = "code"
	FirstName    Field = "first_name"
	LastName     Field = "last_name"
	Organization Field = "organization"
	EmployeeType Field = "employee_type"
	ManagerID    Field = "manager_id"
	Email        Field = "email"
	Telephone    Field = "telephone"
	Locked       Field = "locked"
	StartDate    Field = "start_date"
	EndDate      Field = "end_date"
	Password     Field = "password"
)

// Of returns the column configured for a field, if any.
func (c Columns) Of(field Field) string {
	return map[Field]string{
		UserID: c.UserID, Role: c.Role, Workplace: c.Workplace, Code: c.Code, FirstName: c.FirstName, LastName: c.LastName,
		Organization: c.Organization, EmployeeType: c.EmployeeType, ManagerID: c.ManagerID, Email: c.Email,
		Telephone: c.Telephone, Locked: c.Locked, StartDate: c.StartDate, EndDate: c.EndDate, Password: c.Password,
		RoleInstance: c.RoleInstance,
	}[field]
}

// ViewKind is a key of Views.
type ViewKind string

// The kinds of view.
const (
	UsersView      ViewKind = "users"
	UserRolesView  ViewKind = "user_roles"
	RolesView      ViewKind = "roles"
	WorkplacesView ViewKind = "workplaces"
	CodebookView   ViewKind = "codebooks"
)

// ViewKinds lists them.
var ViewKinds = []ViewKind{UsersView, UserRolesView, RolesView, WorkplacesView, CodebookView}

// Key lists the fields that identify a row.
func (k ViewKind) Key() []Field {
	return map[ViewKind][]Field{
		UsersView: {UserID}, UserRolesView: {UserID, Role, Workplace}, RolesView: {Role}, WorkplacesView: {Workplace}, CodebookView: {Code},
	}[k]
}

// Fields lists the key, then the fields that a view of this kind may also have.
func (k ViewKind) Fields() []Field {
	if k != UsersView {
		return k.Key()
	}
	return []Field{
		UserID, FirstName, LastName, Organization, EmployeeType, ManagerID, Email, Telephone, Locked, StartDate, EndDate, Password,
	}
}

// Of returns the configured views of one kind. It accepts a nil receiver.
func (v *Views) Of(kind ViewKind) []*View {
	if v == nil {
		return nil
	}
	views := []*View{
		map[ViewKind]*View{UsersView: v.Users, UserRolesView: v.UserRoles, RolesView: v.Roles, WorkplacesView: v.Workplaces}[kind],
	}
	if kind == CodebookView {
		for i := range v.Codebooks {
			views = append(views, &v.Codebooks[i])
		}
	}
	return slices.DeleteFunc(views, func(view *View) bool { return view == nil })
}
