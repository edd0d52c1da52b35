package setup

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"time"

	"github.com/idmcheck/idmcheck/internal/columns"
	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/sqlname"
	"github.com/idmcheck/idmcheck/internal/standard"
)

// values reads a few of a column. What cannot be read is simply not guessed.
func (c candidate) values(ctx context.Context, db *oracle.Client, column oracle.Column) []string {
	if column.Name == "" {
		return nil
	}
	found, _ := db.Keys(ctx, oracle.Relation{Name: c.FullName(), Key: []oracle.Column{column}}, 50)
	return found
}

// findInstance tells a column of role instances, such as FIN_TR34_7200, by its values.
func (c candidate) findInstance(ctx context.Context, db *oracle.Client) {
	switch {
	case c.kind() != config.UserRolesView:
	case c.has(config.Role, config.Workplace):
		delete(c.fields, config.RoleInstance)
	case !c.has(config.RoleInstance) && !slices.ContainsFunc(c.values(ctx, db, c.fields[config.Role]), isNoInstance):
		c.fields[config.RoleInstance] = c.fields[config.Role]
	}
}

func isNoInstance(value string) bool {
	return standard.TierOf(value[strings.LastIndex(value, "_")+1:]) == standard.NoTier
}

func (d *Discovery) sample(ctx context.Context, db *oracle.Client) {
	for i := range d.views {
		d.views[i].findDeletion(ctx, db)
	}
	// An application that ends assignments by a date, and marks deleted users in no way, very likely ends those by a date too.
	users, assignments := d.view(config.UsersView), d.view(config.UserRolesView)
	if users != nil && users.deleted == nil && users.has(config.EndDate) && assignments != nil &&
		assignments.deleted != nil && assignments.deleted.When == config.WhenPassed {
		users.deleted = &config.Deleted{Column: sqlname.Name{users.fields[config.EndDate].Name}.String(), When: config.WhenPassed}
	}
	first := func(field config.Field, views ...*foundView) string {
		for _, view := range views {
			if view != nil && view.has(field) {
				return cmp.Or(view.values(ctx, db, view.fields[field])...)
			}
		}
		return ""
	}
	d.role = first(config.Role, d.view(config.RolesView), assignments)
}

// findDeletion corrects by its values what a column's name suggests.
func (v *foundView) findDeletion(ctx context.Context, db *oracle.Client) {
	column, how, found := columns.Deletion(v.kind, v.Columns)
	if !found {
		return
	}
	v.deleted = &how
	seen := v.values(ctx, db, column)
	if column.IsTime() {
		if ahead, _, err := db.Ahead(ctx, oracle.Relation{Name: v.FullName(), Key: []oracle.Column{column}}, column,
			time.Hour); err == nil && ahead.Count > 0 {
			how.When = config.WhenPassed
		}
		return
	}
	if columns.MarksLive(v.kind, column) {
		for _, pair := range [][2]string{{"1", "0"}, {"T", "F"}, {"ANO", "NE"}, {"true", "false"}, {"YES", "NO"}} {
			if slices.Contains(seen, pair[0]) || slices.Contains(seen, pair[1]) {
				how.Value = pair[1]
			}
		}
		return
	}
	// A flag's yes may be nowhere in the rows yet, and then its no tells it.
	for _, pair := range [][2]string{{"1", "0"}, {"A", ""}, {"Y", ""}, {"T", "F"}, {"ANO", "NE"}, {"true", "false"}, {"YES", "NO"}} {
		if slices.Contains(seen, pair[0]) || slices.Contains(seen, pair[1]) {
			how.Value = pair[0]
		}
	}
}
