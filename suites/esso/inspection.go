package esso

import (
	"context"
	"crypto/rand"
	"fmt"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/browser"
	"github.com/idmcheck/idmcheck/internal/login"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

const (
	loadsCheck  reports.CheckID = "esso.page.loads"
	fieldsCheck reports.CheckID = "esso.dialog.fields"
)

// Two Czech sessions tell what changes by itself from what changes with the language.
var sessionLanguages = []text.Lang{text.Czech, text.English, text.Czech}

// Inspection is the login page as several fresh sessions saw it.
type Inspection struct {
	Visits   []login.Visit
	Profile  reports.Profile
	evidence *supplier.App
}

var inspecting = NewExperiment(func(ctx context.Context, app *supplier.App) *Inspection {
	seen, address := &Inspection{evidence: app}, app.ESSO().URL
	var keyEvents bool
	var user string
	app.Browse(ctx, func(agent login.Agent) error {
		for i, lang := range sessionLanguages {
			d, err := agent.Visit(ctx, address, lang)
			if err != nil {
				return err
			}
			visit, usable := login.Visit{Dialog: d}, d.User != nil && supplier.Challenge(d.Page) == ""
			if last := i == len(sessionLanguages)-1; (last || !usable) && d.Page.Failure == "" {
				app.Attach("esso-login", agent.Tab.Screenshot(ctx, d.User, d.Password, d.Submit))
				if keyEvents, err = agent.NeedsKeys(ctx, d); err != nil {
					return err
				}
			}
			if usable && d.FirstStep() && !app.SubmitNothing && len(d.Obstacles()) == 0 {
				if user == "" {
					var discard func()
					user, discard = knownUser(ctx, app)
					defer discard()
				}
				second, err := agent.Advance(ctx, d, user)
				if err != nil {
					return err
				} else if second.Password != nil {
					visit.Second = &second
				}
			}
			seen.Visits = append(seen.Visits, visit)
			app.Evidence = append(app.Evidence, fmt.Sprintf("[%s] %s %q: %s, %s, %s", lang, d.Page.URL, d.Page.Title,
				login.Describe(d.User), login.Describe(visit.PasswordStep().Password), login.Describe(visit.PasswordStep().Submit)))
			if !usable {
				break
			}
		}
		return nil
	})
	seen.Profile = login.Derive(seen.Visits)
	seen.Profile.KeyEvents, seen.Profile.Challenge = keyEvents, supplier.Challenge(seen.last().Page)
	if seen.Profile.User != nil || seen.Profile.Challenge != "" {
		app.Learn(func(l *supplier.Learned) { l.Handover.ESSO = new(seen.Profile) })
	}
	return seen
})

// knownUser gets past the first step of a two-step login, which may turn an unknown user away.
func knownUser(ctx context.Context, app *supplier.App) (name string, discard func()) {
	name, discard = nobody(), func() {}
	if given := app.ESSO().Account; given != nil {
		name = given.User
	} else if mayCreate(app) {
		verdict.Of(func() {
			user := newAccount(ctx, app.App()).user
			name, discard = user.ID, func() { app.Discard(ctx, user) }
		})
	}
	return name, discard
}

func nobody() string { return "IDMC" + rand.Text()[:6] }

func mayCreate(app *supplier.App) bool {
	return app.Writes && app.Config.Store == standard.OwnStore && app.Config.API != nil
}

func (i *Inspection) last() login.Visit { return i.Visits[len(i.Visits)-1] }

func pageLoads(ctx context.Context, app *supplier.App) *Inspection {
	seen := inspecting.Result(ctx, app)
	app.Evidence, app.Screenshots = slices.Clone(seen.evidence.Evidence), slices.Clone(seen.evidence.Screenshots)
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
		verdict.NotRun(reports.Inconclusive, text.F("The login is the browser's own prompt (HTTP %s), which is not part of any page; describe it with esso.kind: windows.",
			"Přihlášení je výzva samotného prohlížeče (HTTP %s), která není součástí stránky; popište ji pomocí esso.kind: windows.", strings.Join(page.Challenges, ", ")))
	}
	return seen
}

func userFieldFound(ctx context.Context, app *supplier.App) *Inspection {
	seen := withDialog(ctx, app)
	d, selectors := seen.last().Dialog, app.ESSO().Fields
	if d.User != nil {
		return seen
	}
	if selectors.User != "" && len(d.Page.Where(func(e *browser.Element) bool { return e.Tag == "input" })) > 0 {
		verdict.NotRun(reports.NotConfigured, text.T("Nothing visible matches esso.fields.user.", "Selektoru esso.fields.user neodpovídá nic viditelného."))
	}
	actual := text.T("No login fields appeared.", "Žádná přihlašovací pole se nezobrazila.")
	if d.Password != nil {
		actual = text.T("There is a password field, but no user field.", "Je zde pole pro heslo, ale ne pro uživatele.")
	} else if login.HasCanvas(d.Page) {
		actual = text.T("The page is drawn on a canvas and has no real input fields.", "Stránka je vykreslena na plátně (canvas) a nemá skutečná vstupní pole.")
	} else if d.Page.Scripted {
		actual = text.F("No login fields appeared within %s (half of the setting timeout).", "Žádná přihlašovací pole se nezobrazila do %s (polovina nastavení timeout).", app.Config.Timeout.Duration/2)
	}
	verdict.Fail(text.T("a user field and a password field", "pole pro uživatele a pro heslo"), actual)
	return nil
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

// withFields returns the inspection once both fields have been found.
func withFields(ctx context.Context, app *supplier.App) *Inspection {
	return withUserField(ctx, app).needPassword()
}
