package supplier

import (
	"context"
	"slices"
	"sync"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// Watched is a view in which test accounts are followed.
type Watched struct {
	View
	Selection oracle.Selection
	// Order lists the fields as Selection has their columns.
	Order []config.Field
	// Unmapped follow them in Selection. They are read only while no setting says how the view marks deleted rows.
	Unmapped []oracle.Column
}

// Has reports whether the view shows a field. It accepts a nil receiver.
func (w *Watched) Has(field config.Field) bool { return w != nil && slices.Contains(w.Order, field) }

func (w *Watched) isDate(field config.Field) bool { return w.Has(field) && w.Fields[field].IsTime() }

// columns returns the columns of those fields that the view has. It accepts a nil receiver.
func (w *Watched) columns(fields []config.Field) (columns []oracle.Column) {
	for _, field := range fields {
		if w.Has(field) {
			columns = append(columns, w.Fields[field])
		}
	}
	return columns
}

// Query shows some fields of some accounts in SQL*Plus, with or without their stamps.
func (w *Watched) Query(fields []config.Field, stamps bool, users ...User) oracle.Step {
	selection := w.Selection
	selection.Columns = w.columns(slices.Concat(w.Kind.Key(), fields))
	if !stamps {
		selection.Changed = nil
	}
	return oracle.Step{Query: selection.Script(idsOf(users))}
}

func idsOf(users []User) []string {
	ids := make([]string, len(users))
	for i, user := range users {
		ids[i] = user.ID
	}
	return ids
}

// Window is the two views that show accounts. One that cannot be used is nil, and its own checks say why.
type Window struct {
	Users, Grants *Watched
	// Trouble is why a configured view cannot be used, if that says nothing about the supplier.
	Trouble verdict.Outcome
}

// Window finds the views, once in a run.
func (a *App) Window(ctx context.Context) Window {
	return Share(a, "window", func() (window Window) {
		var outcomes [2]verdict.Outcome
		var both sync.WaitGroup
		both.Go(func() { outcomes[0] = verdict.Of(func() { window.Users = a.watch(ctx, config.UsersView) }) })
		both.Go(func() { outcomes[1] = verdict.Of(func() { window.Grants = a.watch(ctx, config.UserRolesView) }) })
		both.Wait()
		window.Trouble = verdict.Outcome{Status: reports.Passed}
		for _, outcome := range outcomes {
			if outcome.Cause != "" && outcome.Cause != reports.NotConfigured && outcome.Cause != reports.Blocked {
				window.Trouble = outcome
			}
		}
		return window
	})
}

func (a *App) watch(ctx context.Context, kind config.ViewKind) *Watched {
	w := &Watched{View: a.TheView(ctx, kind)}
	w.Selection.Relation = w.Relation
	for _, field := range kind.Fields() {
		if column, mapped := w.Fields[field]; mapped {
			w.Order, w.Selection.Columns = append(w.Order, field), append(w.Selection.Columns, column)
		}
	}
	if w.Config.Changed != "" {
		if column, problem := w.Column(w.Config.Changed); problem.IsZero() && column.IsTime() {
			w.Selection.Changed = &column
		}
	}
	const mostUnmapped = 12
	for _, column := range w.Columns {
		isUnmappedFlag := (column.IsText() || column.IsNumber()) && !slices.Contains(w.Selection.Columns, column)
		if w.Config.Deleted == nil && isUnmappedFlag && len(w.Unmapped) < mostUnmapped {
			w.Unmapped, w.Selection.Columns = append(w.Unmapped, column), append(w.Selection.Columns, column)
		}
	}
	return w
}
