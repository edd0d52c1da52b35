package recon

import (
	"context"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/internal/plan"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// stamped needs the views' last-change columns. That of the assignments is not needed by a reader that never looks at it.
func stamped(kinds ...config.ViewKind) Body {
	return func(ctx context.Context, app *supplier.App) {
		for _, kind := range kinds {
			view := app.TheView(ctx, kind)
			if kind == config.UsersView || len(kinds) == 1 || !readsParent(app.Config) {
				needChanged(view)
			}
		}
	}
}

func readsParent(c *config.Config) bool {
	return c.Views != nil && c.Views.Reader == config.ParentReader
}

// unread reports that OIM does not go by the stamps of a view.
func unread(kind config.ViewKind) func(*config.Config) bool {
	return func(c *config.Config) bool {
		return notIncremental(c) || kind == config.UserRolesView && readsParent(c)
	}
}

// §2.1.2.1: a row's last-change column is the date and time of its last change, whichever field that was, and of no other.
func declareStamps(s *Suite) {
	for _, procedure := range standard.Procedures {
		planned(s, Spec{
			ID: plan.Stamp(procedure), Relaxed: unread(plan.ChangedBy(procedure)[0]),
			Title: text.F("%s advances the last change of the rows it changes", "%s posune poslední změnu řádků, které mění", procedure),
			Remedy: text.F(
				"Set the last-change column in every statement of %s, or in a BEFORE INSERT OR UPDATE trigger with no condition.",
				"Nastavujte sloupec poslední změny v každém příkazu procedury %s, nebo v triggeru BEFORE INSERT OR UPDATE bez podmínky.",
				procedure),
		}, stamped(plan.ChangedBy(procedure)...), changingRows(procedure))
	}

	planned(s, Spec{
		ID: plan.OtherRowsStamps, Relaxed: notIncremental,
		Title: text.T("A change leaves the stamps of other accounts alone", "Změna nemění značky jiných účtů"),
		Remedy: text.T(
			"Stamp only the changed row: look for an UPDATE without WHERE, or a view that shows one time for the whole table.",
			"Označujte jen změněný řádek: hledejte UPDATE bez WHERE nebo pohled, který ukazuje jeden čas pro celou tabulku."),
	}, stamped(bothViews...))

	planned(s, Spec{
		ID: plan.DatabaseClock, Relaxed: notIncremental,
		Title: text.T("Stamps follow the database's clock", "Značky odpovídají hodinám databáze"),
		Remedy: text.T(
			"Stamp with SYSDATE, or SYSTIMESTAMP if the column has a time zone. "+
				"CURRENT_DATE follows the caller's zone, and UTC belongs only in a column WITH TIME ZONE.",
			"Používejte SYSDATE, u sloupce s časovým pásmem SYSTIMESTAMP. "+
				"CURRENT_DATE se řídí pásmem volajícího a UTC patří jen do sloupce WITH TIME ZONE."),
	}, stamped(bothViews...), plan.Need(plan.Stamp(standard.CreateUser)))
}

// changingRows needs the procedure to leave a changed row that could carry a stamp.
func changingRows(procedure standard.Procedure) Body {
	return func(ctx context.Context, app *supplier.App) {
		app.NeedWorking(ctx, procedure)
		result := plan.Walk.Result(ctx, app)
		result.NeedWhole()
		if !result.Judged(plan.Stamp(procedure)) {
			plan.Need(plan.Effect(procedure))(ctx, app)
			verdict.NotApplicable(text.T(
				"The call leaves no changed row in the views to carry a stamp.",
				"Po volání nezůstává v pohledech změněný řádek, který by značku nesl."))
		}
	}
}

// §2.1.2: by those stamps OIM can fetch only what has changed since it last looked.
func declareIncremental(s *Suite) {
	planned(s, Spec{
		ID: plan.Replay, Clause: "2.1.2", Relaxed: notIncremental,
		Title: text.T("Reading only newer rows gives OIM every change", "Čtení jen novějších řádků dá OIM každou změnu"),
		Remedy: text.T(
			"OIM would miss the listed changes for good. Give each changed row a stamp later than all earlier ones.",
			"Uvedené změny by OIM nikdy nezjistil. Každému změněnému řádku dejte značku pozdější než všechny předchozí."),
	}, stamped(bothViews...))

	planned(s, Spec{
		ID: plan.NoVanishingRows, Clause: "2.1.2", Level: Should,
		Title: text.T("Deleted rows stay visible, marked as deleted", "Smazané řádky zůstávají vidět, označené jako smazané"),
		Remedy: text.T(
			"An incremental read cannot see a row that is gone. "+
				"Keep it with a flag and a new stamp, or agree on a regular full reconciliation.",
			"Řádek, který zmizel, inkrementální čtení neuvidí. Ponechte ho s příznakem a novou značkou, "+
				"nebo se dohodněte na pravidelné úplné rekonciliaci."),
	}, stamped(bothViews...))

	planned(s, Spec{
		ID: plan.RolesStampUser, Clause: "2.1.2", Level: Should,
		Tightened: func(c *config.Config) bool { return readsParent(c) && !notIncremental(c) },
		Title:     text.T("A change of roles also advances the user's stamp", "Změna rolí posune i značku uživatele"),
		Remedy: text.T(
			"Oracle's table connector (views.reader: parent) reads the roles only of users whose row has changed. "+
				"Stamp it in AddRole and RemoveRole.",
			"Tabulkový konektor Oracle (views.reader: parent) čte role jen těch uživatelů, jejichž řádek se změnil. "+
				"Označujte ho i v AddRole a RemoveRole."),
	}, stamped(config.UsersView))
}
