package supplier

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/sqlname"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// Table is a table or view that the account can read.
type Table struct {
	Name    sqlname.Name
	Object  oracle.Object
	Columns []oracle.Column
	Empty   bool
}

// Table describes a table or view, and fails if the account cannot read it. Setting is where it is named.
func (a *App) Table(ctx context.Context, typed, setting string) Table {
	return Share(a, [2]string{typed, setting}, func() (table Table) {
		table.Name = sqlname.MustParse(typed)
		var found bool
		if table.Object, found = a.Resolve(ctx, table.Name); !found {
			verdict.Fail(readable, text.F("%[1]s (%[2]s) does not exist, or %[3]s lacks GRANT SELECT ON %[1]s TO %[3]s.",
				"%[1]s (%[2]s) neexistuje, nebo účtu %[3]s chybí GRANT SELECT ON %[1]s TO %[3]s.", table.Name, setting, a.Server(ctx).User))
		}
		empty, err := a.DB(ctx).Probe(ctx, table.Name)
		table.expectRead(err, setting)
		table.Empty, table.Columns = empty, verdict.Get(a.DB(ctx).Columns(ctx, table.Object))
		return table
	})
}

var readable = text.T("a table or view that the account may read", "tabulka nebo pohled, které účet smí číst")

func (t Table) expectRead(err error, setting string) {
	if refusal, ok := errors.AsType[*oracle.Refusal](err); ok && !refusal.IsEnvironmental() {
		verdict.Fail(readable, text.F("Reading %s (%s) fails: %s", "Čtení %s (%s) končí chybou: %s", t.Name, setting, refusal.Text))
	}
	verdict.Try(err)
}

// Column finds a column by its name as typed in SQL, or says which is nearest.
func (t Table) Column(typed string) (column oracle.Column, problem text.Text) {
	wanted := sqlname.MustParse(typed)
	var names []string
	for _, column := range t.Columns {
		if column.Name == wanted[0] {
			return column, text.Text{}
		}
		names = append(names, sqlname.Name{column.Name}.String())
	}
	return column, text.F("%s has no column %s%s.", "%s nemá sloupec %s%s.", t.Name, wanted, text.DidYouMean(typed, names))
}

// View is a reconciliation view with its columns found.
type View struct {
	Table
	Relation oracle.Relation
	Kind     config.ViewKind
	Config   *config.View
	Fields   map[config.Field]oracle.Column
	// Problems lists mapped columns that are missing or of an unsuitable type.
	Problems []text.Text
}

// ViewCheck is the id of a check of one kind of view. All codebooks but the roles share their checks.
func ViewCheck(kind config.ViewKind, rule string) reports.CheckID {
	if kind == config.WorkplacesView {
		kind = config.CodebookView
	}
	return reports.CheckID("recon." + strings.ReplaceAll(string(kind), "_", "-") + "." + rule)
}

// ViewTable is Table for a configured view, whose mapped columns must also yield a value in every row.
func (a *App) ViewTable(ctx context.Context, kind config.ViewKind, configured *config.View) Table {
	return Share(a, configured, func() Table {
		setting := "views." + string(kind)
		table := a.Table(ctx, configured.Name, setting)
		names := []string{configured.Changed}
		for _, field := range kind.Fields() {
			names = append(names, cmp.Or(configured.Columns.Of(field), string(field)))
		}
		var columns []oracle.Column
		for _, name := range names {
			if name == "" || name == config.Absent {
				continue
			}
			if column, problem := table.Column(name); problem.IsZero() && (column.IsText() || column.IsNumber() || column.IsTime()) {
				columns = append(columns, column)
			}
		}
		if len(columns) > 0 {
			table.expectRead(a.DB(ctx).Evaluate(ctx, oracle.Relation{Name: table.Name}, columns), setting)
		}
		return table
	})
}

// MappedView looks for a view's columns, and blocks the check if the view cannot be read.
func (a *App) MappedView(ctx context.Context, kind config.ViewKind, configured *config.View) View {
	return Share(a, configured, func() View {
		view := View{Kind: kind, Config: configured, Fields: map[config.Field]oracle.Column{}}
		view.Table = verdict.Need(ViewCheck(kind, "readable"), func() Table { return a.ViewTable(ctx, kind, configured) })
		view.Relation.Name = view.Name
		for _, field := range kind.Fields() {
			view.mapField(field)
		}
		if deleted := configured.Deleted; deleted != nil {
			column, problem := view.Column(deleted.Column)
			view.Relation.Deleted, view.Relation.DeletedValue = &column, deleted.Value
			view.complain(problem, "deleted.column")
		}
		a.Learn(func(l *Learned) { l.Handover.Views = append(l.Handover.Views, view.forHandover()) })
		return view
	})
}

// View is MappedView for a check that needs the mapping to be right.
func (a *App) View(ctx context.Context, kind config.ViewKind, configured *config.View) View {
	view := a.MappedView(ctx, kind, configured)
	if len(view.Problems) > 0 {
		verdict.Block(ViewCheck(kind, "columns"), view.Problems[0])
	}
	return view
}

// TheView is View for a kind of which the standard requires one.
func (a *App) TheView(ctx context.Context, kind config.ViewKind) View {
	configured := a.Config.Views.Of(kind)
	if len(configured) == 0 {
		verdict.NotConfigured("views." + string(kind))
	}
	return a.View(ctx, kind, configured[0])
}

func (v *View) complain(problem text.Text, key string) {
	if !problem.IsZero() {
		v.Problems = append(v.Problems, text.F("%s See views.%s.%s.", "%s Viz views.%s.%s.", problem, v.Kind, key))
	}
}

func (v *View) mapField(field config.Field) {
	mapped, isKey := v.Config.Columns.Of(field), slices.Contains(v.Kind.Key(), field)
	if mapped == config.Absent {
		return
	}
	column, problem := v.Column(cmp.Or(mapped, string(field)))
	if wanted := wantedType(field, column); problem.IsZero() && wanted != "" {
		problem = text.F("%s.%s is %s, and must be %s.", "%s.%s je typu %s, ale musí být %s.", v.Name, column.Name, column.Type, wanted)
	}
	switch {
	case problem.IsZero():
		if v.Fields[field] = column; isKey {
			v.Relation.Key = append(v.Relation.Key, column)
		}
	case isKey || mapped != "": // an optional field that nobody mapped was only our guess
		v.complain(problem, "columns."+string(field))
	}
}

// wantedType names a suitable type if the column's is not one. Logins and codes are text: as a number, 0100 is 100.
func wantedType(field config.Field, column oracle.Column) string {
	switch field {
	case config.StartDate, config.EndDate:
		if !column.IsTime() {
			return "DATE"
		}
	case config.Password:
		if !column.IsText() && column.Type != "RAW" {
			return "VARCHAR2"
		}
	case config.Locked, config.Telephone, config.Code, config.Role:
		if !column.IsText() && !column.IsNumber() {
			return "VARCHAR2"
		}
	default:
		if !column.IsText() {
			return "VARCHAR2"
		}
	}
	return ""
}

func (v *View) forHandover() reports.View {
	described := reports.View{Kind: string(v.Kind), Name: v.Name.String()}
	for _, field := range v.Kind.Fields() {
		if column, mapped := v.Fields[field]; mapped {
			described.Columns = append(described.Columns, reports.Setting{Key: string(field), Value: sqlname.Name{column.Name}.String()})
		}
	}
	if v.Config.Changed != "" {
		described.Columns = append(described.Columns, reports.Setting{Key: "changed", Value: v.Config.Changed})
	}
	if deleted := v.Config.Deleted; deleted != nil {
		condition := deleted.Column + " IS NOT NULL"
		if deleted.Value != "" {
			condition = deleted.Column + " = " + deleted.Value
		}
		described.Columns = append(described.Columns, reports.Setting{Key: "deleted", Value: condition})
	}
	return described
}
