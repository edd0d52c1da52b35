// Package layout finds a role list in a file, however a person laid it out, and accounts for every filled cell.
package layout

import (
	"slices"

	"github.com/idmcheck/idmcheck/internal/text"
)

// Field is what a column holds.
type Field int

// The fields.
const (
	noField Field = iota
	Application
	TypeRole
	ApplicationRole
	Description
	BusinessRole
	Login
	Workplace
	Instance
	Name
	Parent
	// anyRole is a heading that does not say of which level its roles are.
	anyRole
	fieldCount
)

var fieldKeys = [fieldCount]string{Application: "application", TypeRole: "type_role", ApplicationRole: "application_role",
	Description: "description", BusinessRole: "business_role", Login: "login", Workplace: "workplace", Instance: "role_instance",
	Name: "name", Parent: "parent"}

func (f Field) isRole() bool      { return f == TypeRole || f == ApplicationRole || f == BusinessRole }
func (f Field) isWorkplace() bool { return f == Workplace || f == Parent }

// Named holds the columns that the user names: a heading, a letter or a range such as C:F, or several with commas.
type Named [fieldCount]string

// Record is one combination of a row's values. A row with three roles in a cell gives three.
type Record struct {
	Row    int
	Values [fieldCount]string
	// These say where the workplace and the instance were written.
	WorkplaceColumn, InstanceColumn int
}

type fieldSet [fieldCount]bool

// Layout is one of the four lists.
type Layout struct {
	name string
	// codes are the fields that hold codes, and texts those that hold words. The first of the codes is what a row is about.
	codes, texts []Field
	// fits reports whether the fields make this list. A workbook may hold all four, so some fields rule one out.
	fits  func(has fieldSet) bool
	needs text.Text
}

// The four lists.
var (
	Catalog = &Layout{name: "catalog", codes: []Field{TypeRole, ApplicationRole}, texts: []Field{Application, Description},
		fits: func(has fieldSet) bool {
			return has[TypeRole] && (has[ApplicationRole] || !has[BusinessRole] && !has[Login])
		},
		needs: text.T("type_role (Typová role)", "Typová role (type_role)")}
	Business = &Layout{name: "business", codes: []Field{BusinessRole, TypeRole},
		fits: func(has fieldSet) bool { return has[BusinessRole] && has[TypeRole] },
		needs: text.T("business_role and type_role (Business role, Typová role)",
			"Business role a Typová role (business_role, type_role)")}
	Assignments = &Layout{name: "assignments", codes: []Field{Login, BusinessRole, Workplace, Instance},
		fits: func(has fieldSet) bool { return has[Login] && (has[BusinessRole] && has[Workplace] || has[Instance]) },
		needs: text.T("login, and business_role with workplace or role_instance",
			"Login a buď Business role s Pracoviště, nebo Instance role")}
	Workplaces = &Layout{name: "workplaces", codes: []Field{Workplace, Parent}, texts: []Field{Name},
		fits:  func(has fieldSet) bool { return has[Workplace] && has[Parent] && !has[BusinessRole] && !has[Instance] },
		needs: text.T("code and parent (Kód, Nadřízené pracoviště)", "Kód a Nadřízené pracoviště (code, parent)")}

	layouts = []*Layout{Catalog, Business, Assignments, Workplaces}
)

func (l *Layout) fields() []Field { return slices.Concat(l.codes, l.texts) }

func (l *Layout) lead() Field { return l.codes[0] }

// key is a field's name in the configuration.
func (l *Layout) key(field Field) string {
	if l == Workplaces && field == Workplace {
		return "code"
	}
	return fieldKeys[field]
}

// howToName tells how to settle what the header leaves open.
func (l *Layout) howToName(field Field) text.Text {
	return text.F("name the column in roles.columns.%[1]s.%[2]s, or with --column %[1]s.%[2]s=HEADING",
		"sloupec určete v roles.columns.%[1]s.%[2]s nebo přepínačem --column %[1]s.%[2]s=ZÁHLAVÍ", l.name, l.key(field))
}
