package main

import (
	"context"
	"slices"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/secret"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// examineDatabase asks of a database that has let us in what a whole run would.
func (v *visit) examineDatabase(ctx context.Context) {
	client := oracle.New(*v.settings.Database, v.settings.Timeout.Duration, &v.statements)
	defer client.Close()
	if !v.examineSessions(ctx, client) {
		return
	}
	subject := text.T("Dictionary", "Slovník")
	tried, problems := client.TryDictionary(ctx)
	for _, problem := range problems {
		v.complain(reports.Failed.Label(), subject, text.Of(problem))
	}
	if len(problems) == 0 {
		v.diagnose(subject, text.F("all %d kinds of query work", "všech %d druhů dotazů funguje", tried), nil)
	}
	if api := v.settings.API; api != nil && v.settings.Views != nil {
		app := supplier.NewRun(supplier.Resources{Config: v.settings, Database: client, Secrets: new(secret.Redactor)}).App()
		v.examineCode(ctx, app, "api.role", api.Role, config.RolesView)
		v.examineCode(ctx, app, "api.workplace", api.Workplace, config.WorkplacesView)
		if api.SecondRole != "" {
			v.examineCode(ctx, app, "api.second_role", api.SecondRole, config.RolesView)
		}
		if api.SecondWorkplace != "" {
			v.examineCode(ctx, app, "api.second_workplace", api.SecondWorkplace, config.WorkplacesView)
		}
	}
}

func (v *visit) examineSessions(ctx context.Context, client *oracle.Client) (connected bool) {
	subject, wanted, locale := text.T("Sessions", "Relace"), v.settings.Database.MostSessions(), client.Locale()
	open, refusal := client.OpenAll(ctx)
	opened := text.F("%d of %d opened (%s_%s, %s)",
		"otevřeno %d z %d (%s_%s, %s)", open, wanted, locale.Language, locale.Territory, locale.TimeZone)
	switch {
	case open == wanted:
		v.diagnose(subject, opened, nil)
	case open >= 2:
		v.tell(reports.Warning, subject, text.F("%s, which is enough; database.sessions: %d spares the refusal. %s",
			"%s, což stačí; nastavením database.sessions: %d odmítnutí předejdete. %s", opened, open, refusal))
	default:
		v.complain(reports.Failed.Label(), subject, text.F("%s, and a whole run needs two. %s",
			"%s, ale celý běh potřebuje dvě. %s", opened, refusal))
	}
	return open > 0
}

// examineCode looks for a setting's value in the application's codebook. A view that cannot be read
// has been complained of already.
func (v *visit) examineCode(ctx context.Context, app *supplier.App, setting, value string, kind config.ViewKind) {
	const enough = 2000
	configured := v.settings.Views.Of(kind)
	if len(configured) == 0 {
		return
	}
	verdict.Of(func() {
		view := app.View(ctx, kind, configured[0])
		if value == "" {
			v.examineUnset(setting, view)
			return
		}
		if verdict.Get(app.Database.HasKey(ctx, view.Relation, value)) {
			v.diagnose(text.Raw(setting), text.F("%s is in %s", "%s je v %s", value, view.Name), nil)
			return
		}
		v.complain(reports.Failed.Label(), text.Raw(setting), text.F("%s is not in %s, so AddRole will probably refuse it.",
			"%s není v %s, takže AddRole tuto hodnotu nejspíš odmítne.", value, view.Name))
		codes := verdict.Get(app.Database.Keys(ctx, view.Relation, enough))
		if nearest, ok := text.Nearest(value, codes); ok {
			codes = slices.Insert(slices.DeleteFunc(codes, func(code string) bool { return code == nearest }), 0, nearest)
		}
		if len(codes) > 0 { // said apart from the finding, since rows stay out of a bundle
			v.out.Field(text.T("it has", "obsahuje"), text.Raw(text.Sample(codes)))
		}
	})
}

func (v *visit) examineUnset(setting string, view supplier.View) {
	if view.Empty {
		v.tell(reports.Warning, text.Raw(setting), text.F("it is not set, and %s has no row to take it from.",
			"není nastaveno a %s nemá žádný řádek, ze kterého by se dalo převzít.", view.Name))
		return
	}
	v.diagnose(text.Raw(setting), text.F("not set, so a run takes it from %s", "není nastaveno, běh hodnotu převezme z %s", view.Name), nil)
}
