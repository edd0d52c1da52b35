package recon

import (
	"context"
	"regexp"
	"slices"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/text"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// §2.1.2: the application has tables or views of its users, of their roles and of its codebooks, which OIM can read by their keys.
func declareStructure(s *Suite, g group) {
	g.check(s, "readable", Spec{
		Title: text.T("OIM's account can read the view", "účet pro OIM může pohled číst"),
		Remedy: text.T("Create the table or view, make it compile, and grant SELECT on it to the account in database.user.",
			"Vytvořte tabulku nebo pohled, odstraňte chyby překladu a udělte SELECT účtu z database.user."),
	}, func(ctx context.Context, app *supplier.App, kind config.ViewKind, view *config.View) {
		app.ViewTable(ctx, kind, view)
	})

	g.check(s, "columns", Spec{
		Title: text.T("the mapped columns exist in suitable types", "mapované sloupce existují a mají vhodné typy"),
		Remedy: text.T(
			"Correct the mapping under views, or the view. Logins and workplace codes must be text, and dates DATE or TIMESTAMP.",
			"Opravte mapování v sekci views, nebo pohled. Loginy a kódy pracovišť musí být text, data typu DATE nebo TIMESTAMP."),
	}, func(ctx context.Context, app *supplier.App, kind config.ViewKind, view *config.View) {
		Expect(app.MappedView(ctx, kind, view).Problems).To(BeNone(text.T("every mapped column", "všechny mapované sloupce")))
	})

	g.checkData(s, "key-not-null", Spec{
		Title: text.T("no key is NULL", "žádný klíč není NULL"),
		Remedy: text.T("Mend or filter out these rows; one NULL key can abort a whole reconciliation.",
			"Tyto řádky opravte nebo odfiltrujte; jediný klíč s hodnotou NULL může ukončit celou rekonciliaci."),
	}, func(ctx context.Context, app *supplier.App, view supplier.View) {
		Expect(verdict.Get(app.DB(ctx).Nulls(ctx, view.Relation, view.Relation.Key...))).To(
			FindNothing(app, view.Name, text.F("rows have a value in %s", "řádky mají hodnotu v %s", keyNames(view))))
	})

	g.checkData(s, "unique-key", Spec{
		Title: text.T("each key is there once", "každý klíč je uveden jen jednou"),
		Remedy: text.T(
			"Remove the duplicates; a join in the view often multiplies rows. If it keeps deleted rows, describe them under deleted.",
			"Odstraňte duplicity; řádky často násobí spojení tabulek v pohledu. "+
				"Pokud pohled uchovává smazané řádky, popište je v klíči deleted."),
	}, func(ctx context.Context, app *supplier.App, view supplier.View) {
		duplicates := func(r oracle.Relation) (oracle.Finding, error) {
			return app.DB(ctx).Duplicates(ctx, r, telling(view)...)
		}
		Expect(amongPeople(app, view, duplicates)).To(
			FindNothing(app, view.Name, text.F("keys (%s) have one row each", "každý klíč (%s) má jediný řádek", keyNames(view))))
	})
}

// amongPeople searches a view, and leaves this run's own accounts to the checks of the calls. The condition that
// leaves them out is dear on a large view, so it is added only if there is something to find.
func amongPeople(app *supplier.App, view supplier.View, search func(oracle.Relation) (oracle.Finding, error)) oracle.Finding {
	finding := verdict.Get(search(view.Relation))
	view.Relation.Except = app.OwnIDs()
	if finding.Count == 0 || len(view.Relation.Except) == 0 || !slices.Contains(bothViews, view.Kind) {
		return finding
	}
	return verdict.Get(search(view.Relation))
}

// telling lists the columns in which several rows for one grant may differ, such as an application role or the grant's source.
func telling(view supplier.View) (columns []oracle.Column) {
	for _, column := range view.Columns {
		isKey := slices.ContainsFunc(view.Relation.Key, func(key oracle.Column) bool { return key.Name == column.Name })
		if view.Kind == config.UserRolesView && !isKey && (column.IsText() || column.IsNumber() || column.IsTime()) {
			columns = append(columns, column)
		}
	}
	return columns
}

var passwordName = regexp.MustCompile(`^(user|uzivatel|uzivatelske|plain)?(password|passwd|passw|pwd|heslo)(text|plain)?$`)

// §2.1.2.1 lists what the views carry to OIM, and a password is not among it.
func declarePasswords(s *Suite) {
	s.Check(Spec{
		ID: "recon.users.password-hidden", Clause: "2.1.2.1", Level: Should,
		Title: text.T("No password can be read from the view", "Z pohledu nelze přečíst žádné heslo"),
		Remedy: text.T("Store only salted hashes and leave the column out; OIM sets passwords and need not read them.",
			"Ukládejte jen solené otisky a sloupec z pohledu vynechte; OIM hesla nastavuje a číst je nepotřebuje."),
	}, func(ctx context.Context, app *supplier.App) {
		view := app.TheView(ctx, config.UsersView)
		for _, column := range view.Columns {
			if column.IsText() && (column == view.Fields[config.Password] || passwordName.MatchString(text.Fold(column.Name))) {
				Expect(verdict.Get(app.DB(ctx).ReadablePasswords(ctx, view.Relation, column))).To(
					FindNothing(app, view.Name, text.F(
						"rows have a hash or nothing in %s",
						"řádky mají v %s otisk, nebo nic", column.Name)))
			}
		}
	})
}
