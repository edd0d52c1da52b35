package supplier

import (
	"cmp"
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/sqlname"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

var keyName = regexp.MustCompile(`(?i)^(id|fk)_?|_?(id|fk)$`)

var parents = map[config.Field]config.ViewKind{
	config.UserID: config.UsersView, config.Role: config.RolesView, config.Workplace: config.WorkplacesView,
}

// refuseSurrogates ends the check if the assignments name users, roles or workplaces only by the application's own numbers.
// The standard does not forbid that, but nothing can then be compared with a call, and a joining view settles it.
func (a *App) refuseSurrogates(ctx context.Context, view View) {
	var surrogates, selected, joins []string
	for _, field := range view.Kind.Key() {
		column, problem := view.Column(cmp.Or(view.Config.Columns.Of(field), string(field)))
		if !problem.IsZero() {
			return
		}
		own := "v." + sqlname.Name{column.Name}.String()
		if !column.IsNumber() || field != config.UserID && !keyName.MatchString(column.Name) {
			selected = append(selected, own)
			continue
		}
		alias := string(field[:1])
		parent, code, key := a.parentOf(ctx, field, column)
		if code.IsNumber() && field == config.Role { // the roles' codes are numbers, and AddRole takes them
			selected = append(selected, own)
			continue
		}
		surrogates = append(surrogates, column.Name)
		selected = append(selected, fmt.Sprintf("%s.%s AS %s", alias, sqlname.Name{code.Name}, field))
		joins = append(joins, fmt.Sprintf("JOIN %s %s ON %[2]s.%s = %s", parent, alias, sqlname.Name{key}, own))
	}
	if len(surrogates) == 0 {
		return
	}
	if deleted := view.Config.Deleted; deleted != nil {
		selected = append(selected, "v."+deleted.Column)
	}
	if view.Config.Changed != "" {
		selected = append(selected, "v."+view.Config.Changed)
	}
	joining := fmt.Sprintf("CREATE VIEW idm_assignments AS\nSELECT %s\nFROM %s v\n%s;", strings.Join(selected, ", "), view.Name,
		strings.Join(joins, "\n"))
	verdict.NotRun(reports.NotConfigured, text.F(
		"%s shows only the application's own keys (%s), and OIM knows logins and codes. "+
			"Make a view like this one, grant SELECT on it, and name it in views.user_roles:\n%s",
		"%s ukazuje jen vnitřní klíče aplikace (%s), ale OIM zná loginy a kódy. "+
			"Vytvořte takovýto pohled, udělte na něj SELECT a uveďte ho ve views.user_roles:\n%s",
		view.Name, strings.Join(surrogates, ", "), joining))
}

// parentOf names the view that a surrogate key points to, its code and its own key. What cannot be found gets a usual name.
func (a *App) parentOf(ctx context.Context, field config.Field, surrogate oracle.Column) (name string, code oracle.Column, key string) {
	name, code, key = string(parents[field]), oracle.Column{Name: "CODE"}, "ID"
	verdict.Optional(func() {
		parent := a.TheView(ctx, parents[field])
		name, code = parent.Name.String(), parent.Fields[field]
		if slices.ContainsFunc(parent.Columns, func(column oracle.Column) bool { return column.Name == surrogate.Name }) {
			key = surrogate.Name
		}
	})
	return name, code, key
}
