package esso

import (
	"context"
	"crypto/rand"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/browser"
	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/login"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

const (
	loadsCheck  reports.CheckID = "esso.page.loads"
	fieldsCheck reports.CheckID = "esso.dialog.fields"
)

func nobody() string { return "IDMC" + rand.Text()[:6] }

func mayCreate(app *supplier.App) bool {
	return app.Writes && app.Config.Store == standard.OwnStore && app.Config.API != nil
}

func (i *Inspection) last() login.Visit { return i.Visits[len(i.Visits)-1] }

func pageLoads(ctx context.Context, app *supplier.App) *Inspection {
	seen := inspecting.Result(ctx, app)
	app.Evidence, app.Screenshots = slices.Clone(seen.evidence.Evidence), slices.Clone(seen.evidence.Screenshots)
	if seen.last().Page.Download {
		expectNoLauncher(seen.last().Page)
	}
	supplier.ExpectPage(seen.last().Page, app.ESSO().URL, "esso.url")
	return seen
}

// LoadedPage returns the inspection once the login page has loaded.
func LoadedPage(ctx context.Context, app *supplier.App) *Inspection {
	return verdict.Need(loadsCheck, func() *Inspection { return pageLoads(ctx, app) })
}

// withDialog is LoadedPage for a check that makes no sense under Kerberos or NTLM.
func withDialog(ctx context.Context, app *supplier.App) *Inspection {
	seen := LoadedPage(ctx, app)
	if seen.Profile.Challenge != "" {
		verdict.NotApplicable(text.F("The application signs on with %s, which §2.5 accepts in place of a dialog.",
			"Aplikace přihlašuje pomocí %s, což §2.5 připouští místo dialogu.", seen.Profile.Challenge))
	}
	if page := seen.last().Page; len(page.Challenges) > 0 && seen.last().User == nil {
		verdict.NotRun(reports.Inconclusive,
			text.F("The login is the browser's own prompt (HTTP %s), which is not part of any page; describe it with esso.kind: windows.",
				"Přihlášení je výzva samotného prohlížeče (HTTP %s), která není součástí stránky; popište ji pomocí esso.kind: windows.",
				strings.Join(page.Challenges, ", ")))
	}
	return seen
}

func userFieldFound(ctx context.Context, app *supplier.App) *Inspection {
	seen := withDialog(ctx, app)
	d, selectors := seen.last().Dialog, app.ESSO().Fields
	if d.User != nil {
		return seen
	}
	expectNoLauncher(d.Page)
	if selectors.User != "" && len(d.Page.Where(func(e *browser.Element) bool { return e.Tag == "input" })) > 0 {
		verdict.NotRun(reports.NotConfigured, text.T("Nothing visible matches esso.fields.user.",
			"Selektoru esso.fields.user neodpovídá nic viditelného."))
	}
	actual := text.T("No login fields appeared.", "Žádná přihlašovací pole se nezobrazila.")
	if d.Password != nil {
		actual = text.T("There is a password field, but no user field.", "Je zde pole pro heslo, ale ne pro uživatele.")
	} else if login.HasCanvas(d.Page) {
		actual = text.T("The page is drawn on a canvas and has no real input fields.",
			"Stránka je vykreslena na plátně (canvas) a nemá skutečná vstupní pole.")
	} else if d.Page.Scripted {
		actual = text.F("No login fields appeared within %s (half of the setting timeout).",
			"Žádná přihlašovací pole se nezobrazila do %s (polovina nastavení timeout).", app.Config.Timeout.Duration/2)
	}
	verdict.Fail(text.T("a user field and a password field", "pole pro uživatele a pro heslo"), actual)
	return nil
}

// expectNoLauncher ends the check on a page that starts a Java program, which §2.5 supports but a browser cannot look into.
func expectNoLauncher(page *browser.Page) {
	switch login.Launches(page) {
	case config.FormsDialog:
		verdict.NotRun(reports.Inconclusive, text.T(
			"The page launches Oracle Forms, whose login a browser cannot see; set esso.kind: forms and esso.title in place of esso.url.",
			"Stránka spouští Oracle Forms, jejichž přihlášení prohlížeč nevidí; místo esso.url nastavte esso.kind: forms a esso.title."))
	case config.JavaDialog:
		verdict.NotRun(reports.Inconclusive, text.T(
			"The page launches Java, whose login a browser cannot see; set esso.kind: java (or forms) and esso.title in place of esso.url.",
			"Stránka spouští Javu, jejíž přihlášení prohlížeč nevidí; místo esso.url nastavte esso.kind: java (nebo forms) a esso.title."))
	}
}

// withUserField is for a check that can judge even the first step of a two-step login.
func withUserField(ctx context.Context, app *supplier.App) *Inspection {
	return verdict.Need(fieldsCheck, func() *Inspection { return userFieldFound(ctx, app) })
}

func (i *Inspection) needPassword() *Inspection {
	if i.Profile.Password == nil {
		verdict.NotRun(reports.Inconclusive, text.T(
			"The login has two steps, and its password step was not reached; that needs \"idmcheck run\" with an account.",
			"Přihlášení má dva kroky a na krok s heslem se nepodařilo dostat; k tomu je třeba „idmcheck run“ s účtem."))
	}
	return i
}
