package plan

import (
	"cmp"
	"slices"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/sqlname"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// stopIfMarkedDeleted ends the track without blame where a row that should be gone looks live, but the call has given it a value
// that no live row had. The configuration then very likely lacks the view's mark of deleted rows.
func (a account) stopIfMarkedDeleted(d doubt) {
	view := a.viewOf(d)
	isLeft := d.aspect == existence && !a.want.Exists || d.aspect == grant && a.is.Holds(d.grant)
	isDoubled := d.aspect == rowCount && a.acted
	if view == nil || view.Config.Deleted != nil || !isDoubled && (!isLeft || !a.did(standard.DeleteUser, standard.RemoveRole)) {
		return
	}
	was, is := a.was.User, a.is.User
	if view == a.window.Grants {
		was, is = a.was.Grants.Of(d.grant), a.is.Grants.Of(d.grant)
	}
	column, value := a.newMark(view, was, is)
	if column != "" {
		verdict.NotRun(reports.Inconclusive, text.F(
			"%s keeps old rows, and %s has marked one. If that is how it shows deleted rows, set views.%s.deleted: "+
				"{column: %s, value: %q}.",
			"%s uchovává staré řádky a %s jeden označila. Pokud tak ukazuje smazané řádky, nastavte views.%s.deleted: "+
				"{column: %s, value: %q}.",
			view.Name, a.t.procedure, view.Kind, sqlname.Name{column}.String(), value))
	}
}

// newMark finds the column that has gained a value. Of several, a flag is likelier than a counter or a name, so the shortest wins.
func (a account) newMark(view *supplier.Watched, was, is supplier.Rows) (column, value string) {
	consider := func(name string, of func(supplier.Row) string, taken ...string) {
		for _, row := range was {
			taken = append(taken, of(row))
		}
		for _, row := range is {
			gained := of(row)
			if len(was) > 0 && gained != "" && !slices.Contains(taken, gained) && (column == "" || len(gained) < len(value)) {
				column, value = name, gained
			}
		}
	}
	for i, unmapped := range view.Unmapped {
		consider(unmapped.Name, func(row supplier.Row) string { return row.Unmapped[i] })
	}
	if view.Has(config.Locked) && !view.Fields[config.Locked].IsTime() {
		shown := cmp.Or(view.Config.LockValues, a.dialect.ShownLock)
		consider(view.Fields[config.Locked].Name, func(row supplier.Row) string { return row.Values[config.Locked] }, shown.Locked,
			shown.Unlocked)
	}
	return column, value
}
