package rap

import (
	"context"
	"strings"

	"github.com/idmcheck/idmcheck/internal/browser"
	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/login"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/esso"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

const answersCheck reports.CheckID = "rap.target.answers"

// §2.6: RAP starts an EXE, opens a URL, or opens any one server of a HOST. Each way must lead to the login that Logon Manager knows.
func declareLaunch(s *Suite) {
	s.Check(Spec{
		ID: answersCheck, Clause: "2.6", Unless: noAddress, Uses: launching,
		Title: text.T("Every address that RAP opens answers", "Každá adresa, kterou RAP otevírá, odpovídá"),
		Remedy: text.T(
			"Mend the address, or deploy the application on that server.",
			"Opravte adresu, nebo aplikaci na daný server nasaďte."),
	}, func(ctx context.Context, app *supplier.App) { answers(ctx, app) })

	s.Check(Spec{
		ID: "rap.target.same-login", Clause: "2.6", Unless: outOfSight, Uses: launching,
		Title: text.T("Whatever RAP opens leads to the same login", "Vše, co RAP otevírá, vede na totéž přihlášení"),
		Remedy: text.T("Make the address or command lead to the login of esso.url or esso.program, and deploy one version on all servers.",
			"Zajistěte, aby adresa nebo příkaz vedly na přihlášení z esso.url nebo esso.program, "+
				"a na všechny servery nasaďte stejnou verzi."),
	}, sameLogin)
}

func isEXE(c *config.Config) bool { return c.RAP != nil && strings.EqualFold(c.RAP.Type, "EXE") }

func noAddress(c *config.Config) text.Text {
	if isEXE(c) {
		return text.T("An EXE entry has no address.", "Položka typu EXE nemá adresu.")
	}
	return text.Text{}
}

func outOfSight(c *config.Config) text.Text {
	if isEXE(c) && (c.ESSO == nil || c.ESSO.Program == "") {
		return text.T("Without esso.program, idmcheck starts no program.", "Bez esso.program idmcheck žádný program nespouští.")
	}
	return text.Text{}
}

type launch struct {
	address string
	page    *browser.Page
}

var launching = NewExperiment(func(ctx context.Context, app *supplier.App) (launches []launch) {
	for _, address := range verdict.Need(launchCheck, func() []string { return addresses(app) }) {
		app.Browse(ctx, func(agent login.Agent) error {
			d, err := agent.Visit(ctx, address, text.Czech)
			launches = append(launches, launch{address: address, page: d.Page})
			return err
		})
	}
	return launches
})

func answers(ctx context.Context, app *supplier.App) []launch {
	launches := launching.Result(ctx, app)
	for _, l := range launches {
		if !l.page.Download { // Oracle Forms starts by handing out a JNLP file
			supplier.ExpectPage(l.page, l.address, "rap")
		}
	}
	return launches
}

func sameLogin(ctx context.Context, app *supplier.App) {
	if isEXE(app.Config) {
		verdict.Need(launchCheck, func() []string { return addresses(app) })
		esso.ExpectSameDialog(ctx, app, entry(app).Command+" "+entry(app).Parameters)
		return
	}
	launches := verdict.Need(answersCheck, func() []launch { return answers(ctx, app) })
	if app.ESSO().Kind != config.WebDialog {
		verdict.NotApplicable(text.T("The login is a desktop dialog, which a browser cannot see.",
			"Přihlášení je desktopový dialog, který prohlížeč nevidí."))
	}
	profile := esso.LoadedPage(ctx, app).Profile
	same := func(page *browser.Page) bool { return supplier.Challenge(page) != "" }
	if profile.Challenge == "" {
		profile = esso.WithProfile(ctx, app).Profile
		same = func(page *browser.Page) bool {
			return login.Shows(profile, page) && login.Fits(profile.Title, page.Title)
		}
	}
	var strays []text.Text
	var elsewhere []string
	for _, l := range launches {
		if !same(l.page) {
			strays = append(strays, text.F("%s leads to %s (%q), which is not that login.",
				"%s vede na %s (%q), což není toto přihlášení.", l.address, l.page.URL, l.page.Title))
		} else if profile.Challenge == "" && !login.FitsAddress(profile, l.page.URL) {
			elsewhere = append(elsewhere, patternOf(ctx, app, l))
		}
	}
	Expect(strays).To(BeNone(text.F("the login of %s", "přihlášení z %s", app.ESSO().URL)))
	if len(elsewhere) > 0 {
		app.Remark = text.F("The template must also list: %s", "Šablona musí uvádět také: %s", strings.Join(elsewhere, ", "))
		esso.AmendProfile(app, func(profile *reports.Profile) { profile.OtherURLs = append(profile.OtherURLs, elsewhere...) })
	}
}

// patternOf visits a launch address twice more, to learn what changes in the address that it leads to.
func patternOf(ctx context.Context, app *supplier.App, l launch) (pattern string) {
	app.Browse(ctx, func(agent login.Agent) error {
		fresh := verdict.Get(agent.Visit(ctx, l.address, text.Czech))
		returning := verdict.Get(agent.Return(ctx, l.address))
		pattern = login.AddressPattern(l.page.URL, fresh.Page.URL, returning.Page.URL)
		return nil
	})
	return pattern
}
