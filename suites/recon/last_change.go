package recon

import (
	"context"
	"errors"
	"time"

	"github.com/onsi/gomega/types"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/internal/plan"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

var timeColumn = text.T("a DATE or TIMESTAMP column", "sloupec typu DATE nebo TIMESTAMP")

// changedColumn finds the last-change column, or fails.
func changedColumn(view supplier.View) oracle.Column {
	if view.Config.Changed == "" {
		for _, column := range view.Columns {
			if column.IsTime() && column != view.Fields[config.StartDate] && column != view.Fields[config.EndDate] {
				verdict.NotConfigured("views." + string(view.Kind) + ".changed")
			}
		}
		verdict.Fail(timeColumn,
			text.F("%s has no column that could hold the last change.", "%s nemá sloupec, který by mohl nést poslední změnu.", view.Name))
	}
	Expect(view).To(haveTimeColumn(view.Config.Changed))
	column, _ := view.Column(view.Config.Changed)
	return column
}

func haveTimeColumn(name string) types.GomegaMatcher {
	return Satisfy(func(view supplier.View) {
		column, problem := view.Column(name)
		if !problem.IsZero() {
			verdict.Fail(timeColumn, problem)
		}
		if !column.IsTime() {
			verdict.Fail(timeColumn, text.F("%s.%s is %s.", "%s.%s je typu %s.", view.Name, column.Name, column.Type))
		}
	})
}

func needChanged(view supplier.View) oracle.Column {
	return verdict.Need(supplier.ViewCheck(view.Kind, "changed-column"), func() oracle.Column { return changedColumn(view) })
}

// §2.1.2.1: each view has a column with the date and time of each row's last change.
func declareLastChange(s *Suite, g group) {
	g.checkData(s, "changed-column", Spec{
		Clause: transferClause, Relaxed: unread(g.kinds[0]),
		Title: text.T("there is a last-change column", "existuje sloupec poslední změny"),
		Remedy: text.T("Add a DATE or TIMESTAMP column that every change sets, and name it in the view's key changed.",
			"Přidejte sloupec typu DATE nebo TIMESTAMP, který nastaví každá změna, a uveďte ho u pohledu v klíči changed."),
	}, func(_ context.Context, _ *supplier.App, view supplier.View) { changedColumn(view) })

	g.checkData(s, "changed-not-null", Spec{
		Clause: transferClause, Relaxed: unread(g.kinds[0]),
		Title: text.T("the last change is never NULL", "poslední změna není nikdy NULL"),
		Remedy: text.T("Set the column on insert too, and fill it in old rows; an incremental read never sees a NULL.",
			"Nastavujte sloupec i při vložení a doplňte ho ve starých řádcích; hodnotu NULL inkrementální čtení nikdy neuvidí."),
	}, func(ctx context.Context, app *supplier.App, view supplier.View) {
		changed := needChanged(view)
		Expect(verdict.Get(app.DB(ctx).Nulls(ctx, view.Relation, changed))).To(
			FindNothing(app, view.Name, text.F("rows have a value in %s", "řádky mají hodnotu v %s", changed.Name)))
	})

	g.checkData(s, "changed-not-future", Spec{
		Clause: transferClause, Relaxed: unread(g.kinds[0]),
		Title: text.T("the last change is never in the future", "poslední změna není nikdy v budoucnosti"),
		Remedy: text.T("Stamp rows with SYSDATE or SYSTIMESTAMP and mend these. One future row moves OIM's mark past every real change.",
			"Řádky označujte hodnotou SYSDATE nebo SYSTIMESTAMP a tyto opravte. "+
				"Jediný budoucí řádek posune značku OIM za všechny skutečné změny."),
	}, func(ctx context.Context, app *supplier.App, view supplier.View) {
		changed := needChanged(view)
		finding, clock, err := app.DB(ctx).Ahead(ctx, view.Relation, changed, plan.ClockTolerance)
		Expect(verdict.Get(finding, err)).To(FindNothing(app, view.Name,
			text.F(
				"rows are stamped no later than the database's clock, %s",
				"řádky nejsou novější než hodiny databáze, %s", clock.For(changed).Format(time.DateTime))))
	})

	timeOfDay := Spec{
		Clause: transferClause, Relaxed: unread(g.kinds[0]),
		Title: text.T("the last change has a time of day", "poslední změna obsahuje i čas"),
		Remedy: text.T("Do not TRUNC the stamp: after the day's first reconciliation, the day's later changes would be lost.",
			"Nepoužívejte na značku TRUNC: po první rekonciliaci dne by se všechny další změny toho dne ztratily."),
	}
	if g.kinds[0] != config.UsersView && g.kinds[0] != config.UserRolesView {
		timeOfDay.Level = Should // a codebook loaded by a script may fairly hold plain dates
	}
	g.checkData(s, "changed-has-time", timeOfDay, func(ctx context.Context, app *supplier.App, view supplier.View) {
		changed := needChanged(view)
		if view.Empty || verdict.Get(app.DB(ctx).HasTimeOfDay(ctx, view.Relation, changed)) {
			return
		}
		// Migrated rows may all be at midnight while the procedures stamp properly, so let them try.
		if app.Writes && timeOfDay.Level != Should && plan.StampsTimeOfDay(ctx, app, view.Kind) {
			return
		}
		verdict.Fail(text.T("a date and a time", "datum a čas"),
			text.F("Every %s in %s is at midnight.", "Všechny hodnoty %s v %s připadají na půlnoc.", changed.Name, view.Name))
	})

	g.checkData(s, "changed-stable", Spec{
		Clause: transferClause, Relaxed: unread(g.kinds[0]), Uses: rereading,
		Title: text.T("the last change does not move when read", "poslední změna se pouhým čtením nemění"),
		Remedy: text.T("Store the time of the change; a view that shows SYSDATE makes OIM read everything each time.",
			"Ukládejte čas změny; pohled, který vrací SYSDATE, nutí OIM číst pokaždé vše."),
	}, func(ctx context.Context, app *supplier.App, view supplier.View) {
		needChanged(view)
		Expect(rereading.Result(ctx, app)[view.Config]).To(showTheSameStamps())
	})
}

type reread struct {
	view          supplier.View
	changed       oracle.Column
	first, second string
	err           error
}

func showTheSameStamps() types.GomegaMatcher {
	return Satisfy(func(read *reread) {
		verdict.Try(read.err)
		if read.first != read.second {
			verdict.Fail(text.F("the same stamps: %s", "stejné značky: %s", read.first), text.F(
				"A second later, in the same read-only transaction: %s",
				"O sekundu později, v téže transakci jen pro čtení: %s", read.second))
		}
	})
}

// rereading reads every view twice, a second apart, in one snapshot. Other people's changes cannot
// show in it, so any difference comes from the reading itself.
var rereading = NewExperiment(func(ctx context.Context, app *supplier.App) map[*config.View]*reread {
	reads := map[*config.View]*reread{}
	for _, kind := range config.ViewKinds {
		for _, configured := range app.Config.Views.Of(kind) {
			verdict.Of(func() {
				view := app.View(ctx, kind, configured)
				reads[configured] = &reread{view: view, changed: needChanged(view)}
			})
		}
	}
	if len(reads) == 0 {
		verdict.NotRun(reports.Blocked, text.T("No view has a last-change column.", "Žádný pohled nemá sloupec poslední změny."))
	}
	if !readTwice(ctx, app, reads) { // Oracle gives no snapshot of a table created seconds ago
		supplier.Pause(ctx, 5*time.Second)
		readTwice(ctx, app, reads)
	}
	return reads
})

func readTwice(ctx context.Context, app *supplier.App, reads map[*config.View]*reread) (settled bool) {
	// The limit keeps a row of the distant future from hiding a newest stamp that moves.
	limit := verdict.Get(app.DB(ctx).Clock(ctx)).Local.Add(48 * time.Hour)
	err := app.DB(ctx).WithSnapshot(ctx, func(snapshot oracle.Snapshot) error {
		for _, read := range reads {
			read.first, read.err = snapshot.Span(ctx, read.view.Relation, read.changed, limit)
		}
		supplier.Pause(ctx, time.Second)
		for _, read := range reads {
			if read.err == nil {
				read.second, read.err = snapshot.Span(ctx, read.view.Relation, read.changed, limit)
			}
		}
		return nil
	})
	verdict.Try(err)
	for _, read := range reads {
		if refusal, ok := errors.AsType[*oracle.Refusal](read.err); ok && refusal.IsTooYoung() {
			return false
		}
	}
	return true
}
