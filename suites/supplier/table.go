package supplier

import (
	"context"
	"errors"

	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/sqlname"
	"github.com/idmcheck/idmcheck/internal/text"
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
		table.Object, found = a.Resolve(ctx, table.Name)
		if !found {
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
