package supplier

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/sqlname"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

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
		for _, field := range append(kind.Fields(), config.RoleInstance) {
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
		if kind == config.UserRolesView {
			a.refuseSurrogates(ctx, view)
		}
		for _, field := range kind.Fields() {
			view.mapField(field)
		}
		if deleted := configured.Deleted; deleted != nil {
			column, problem := view.Column(deleted.Column)
			view.Relation.Deleted, view.Relation.DeletedValue = &column, deleted.Value
			view.Relation.DeletedByDate = deleted.When == config.WhenPassed
			if problem.IsZero() && view.Relation.DeletedByDate && !column.IsTime() {
				problem = view.wrongType(column, "DATE")
			}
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

// DeletesByEndDate reports a view in which an expired account cannot be told from a deleted one.
func (v View) DeletesByEndDate() bool {
	return v.Relation.DeletedByDate && v.Relation.Deleted.Name == v.Fields[config.EndDate].Name
}

// NeedField ends a check that has nothing to look at without one of the fields.
func (v View) NeedField(fields ...config.Field) {
	if slices.ContainsFunc(fields, func(field config.Field) bool { return v.Fields[field].Name != "" }) {
		return
	}
	if v.Config.Columns.Of(fields[0]) == config.Absent {
		verdict.NotApplicable(text.F(
			"The view has no %s, and the standard prescribes no columns.", "Pohled nemá %s a standard sloupce nepředepisuje.", fields[0]))
	}
	verdict.NotConfigured("views." + string(v.Kind) + ".columns." + string(fields[0]))
}

func (v *View) complain(problem text.Text, key string) {
	if !problem.IsZero() {
		v.Problems = text.Distinct(append(v.Problems, text.F("%s See views.%s.%s.", "%s Viz views.%s.%s.", problem, v.Kind, key)))
	}
}

func (v *View) mapField(field config.Field) {
	mapped, isKey := v.Config.Columns.Of(field), slices.Contains(v.Kind.Key(), field)
	if mapped == config.Absent {
		return
	}
	setting, part := field, oracle.Whole
	if instance := v.Config.Columns.RoleInstance; instance != "" && field != config.UserID {
		mapped, setting, part = instance, config.RoleInstance, oracle.RolePart
		if field == config.Workplace {
			part = oracle.WorkplacePart
		}
	}
	column, problem := v.Column(cmp.Or(mapped, string(field)))
	column.Part = part
	if wanted := wantedType(setting, column); problem.IsZero() && wanted != "" {
		problem = v.wrongType(column, wanted)
	}
	switch {
	case problem.IsZero():
		v.Fields[field] = column
		if isKey {
			v.Relation.Key = append(v.Relation.Key, column)
		}
	case isKey || mapped != "": // an optional field that nobody mapped was only our guess
		v.complain(problem, "columns."+string(setting))
	}
}

func (v *View) wrongType(column oracle.Column, wanted string) text.Text {
	return text.F("%s.%s is %s, and must be %s.", "%s.%s je typu %s, ale musí být %s.", v.Name, column.Name, column.Type, wanted)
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
	case config.Locked:
		if !column.IsText() && !column.IsNumber() && !column.IsTime() {
			return "VARCHAR2"
		}
	case config.Telephone, config.Code, config.Role:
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
		column, mapped := v.Fields[field]
		if column.Part == oracle.RolePart {
			field = config.RoleInstance
		}
		if mapped && column.Part != oracle.WorkplacePart {
			described.Columns = append(described.Columns, reports.Setting{Key: string(field), Value: sqlname.Name{column.Name}.String()})
		}
	}
	if v.Config.Changed != "" {
		described.Columns = append(described.Columns, reports.Setting{Key: "changed", Value: v.Config.Changed})
	}
	if deleted := v.Config.Deleted; deleted != nil {
		condition := deleted.Column + " IS NOT NULL"
		if deleted.Value != "" {
			condition = deleted.Column + " = '" + strings.ReplaceAll(deleted.Value, "'", "''") + "'"
		} else if deleted.When == config.WhenPassed {
			condition = deleted.Column + " <= SYSDATE"
		}
		described.Columns = append(described.Columns, reports.Setting{Key: "deleted", Value: condition})
	}
	return described
}
