// Package rap checks the application's entry in VZP's launcher (§2.6.1).
package rap

import (
	"cmp"
	"context"
	"net/http"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/browser"
	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/files"
	"github.com/idmcheck/idmcheck/internal/login"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/esso"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

const (
	typeCheck    reports.CheckID = "rap.entry.type"
	launchCheck  reports.CheckID = "rap.entry.launch"
	answersCheck reports.CheckID = "rap.target.answers"
)

// Checks lists the suite.
func Checks() []Check {
	s := &Suite{Defaults: Spec{Clause: "2.6.1", Phase: standard.Test, Step: standard.StepLaunchMaterials}}

	s.Check(Spec{
		ID:    typeCheck,
		Title: text.T("The RAP entry has a type", "Položka RAP má určený typ"),
		Remedy: text.T("Set rap.type to EXE, URL or HOST, as §2.6 describes them.",
			"Nastavte rap.type na EXE, URL nebo HOST podle popisu v §2.6."),
	}, func(_ context.Context, app *supplier.App) { typeOf(app) })

	s.Check(Spec{
		ID:    "rap.entry.labels",
		Title: text.T("The RAP entry has a name and a description", "Položka RAP má název a popis"),
		Remedy: text.T("Set rap.name and rap.description as users should see them.",
			"Nastavte rap.name a rap.description tak, jak je mají vidět uživatelé."),
	}, func(_ context.Context, app *supplier.App) {
		Expect(strings.TrimSpace(entry(app).Name) != "").To(Hold(text.T("a name", "název"), empty("rap.name")))
		Expect(strings.TrimSpace(entry(app).Description) != "").To(Hold(text.T("a description", "popis"), empty("rap.description")))
	})

	s.Check(Spec{
		ID:    launchCheck,
		Title: text.T("The RAP entry says how to launch the application", "Položka RAP uvádí, jak aplikaci spustit"),
		Remedy: text.T("Give rap.command for EXE, rap.url for URL, or rap.servers for HOST.",
			"Uveďte rap.command pro EXE, rap.url pro URL, nebo rap.servers pro HOST."),
	}, func(_ context.Context, app *supplier.App) { addresses(app) })

	s.Check(Spec{
		ID:    "rap.entry.icon",
		Title: text.T("The RAP icon is an image", "Ikona pro RAP je obrázek"),
		Remedy: text.T("Point rap.icon at an ICO, PNG, GIF, JPEG or BMP file, or leave it out.",
			"Uveďte v rap.icon soubor ICO, PNG, GIF, JPEG nebo BMP, případně klíč vynechte."),
		Unless: func(c *config.Config) text.Text {
			if c.RAP != nil && c.RAP.Icon == "" {
				return text.T("There is no icon, and §2.6.1 leaves it optional.", "Ikona není uvedena a podle §2.6.1 je nepovinná.")
			}
			return text.Text{}
		},
	}, func(_ context.Context, app *supplier.App) {
		path := string(entry(app).Icon)
		kind := http.DetectContentType(verdict.Input(files.Read(path, 4*files.MB)))
		Expect(slices.Contains([]string{"image/x-icon", "image/png", "image/gif", "image/jpeg", "image/bmp"}, kind)).To(
			Hold(text.T("an image", "obrázek"), text.F("%s is %s.", "%s je %s.", filepath.Base(path), kind)))
	})

	s.Defaults.Clause, s.Defaults.Uses, s.Defaults.Unless = "2.6", launching, func(c *config.Config) text.Text {
		if isEXE(c) {
			return text.T("An EXE entry has no address.", "Položka typu EXE nemá adresu.")
		}
		return text.Text{}
	}

	s.Check(Spec{
		ID:    answersCheck,
		Title: text.T("Every address that RAP opens answers", "Každá adresa, kterou RAP otevírá, odpovídá"),
		Remedy: text.T(
			"Mend the address, or deploy the application on that server.",
			"Opravte adresu, nebo aplikaci na daný server nasaďte."),
	}, func(ctx context.Context, app *supplier.App) { answers(ctx, app) })

	s.Check(Spec{
		ID: "rap.target.same-login", Unless: outOfSight,
		Title: text.T("Whatever RAP opens leads to the same login", "Vše, co RAP otevírá, vede na totéž přihlášení"),
		Remedy: text.T("Make the address or command lead to the login of esso.url or esso.program, and deploy one version on all servers.",
			"Zajistěte, aby adresa nebo příkaz vedly na přihlášení z esso.url nebo esso.program, "+
				"a na všechny servery nasaďte stejnou verzi."),
	}, sameLogin)
	return s.Checks
}

func isEXE(c *config.Config) bool { return c.RAP != nil && strings.EqualFold(c.RAP.Type, "EXE") }

func outOfSight(c *config.Config) text.Text {
	if isEXE(c) && (c.ESSO == nil || c.ESSO.Program == "") {
		return text.T("Without esso.program, idmcheck starts no program.", "Bez esso.program idmcheck žádný program nespouští.")
	}
	return text.Text{}
}

func entry(app *supplier.App) *config.RAP {
	if app.Config.RAP == nil {
		verdict.NotConfigured("rap")
	}
	return app.Config.RAP
}

func empty(key string) text.Text { return text.F("%s is empty.", "%s není vyplněno.", key) }

func typeOf(app *supplier.App) string {
	kind := strings.ToUpper(entry(app).Type)
	Expect(slices.Contains([]string{"EXE", "URL", "HOST"}, kind)).To(Hold(text.T("EXE, URL or HOST",
		"EXE, URL nebo HOST"), cmp.Or(text.Raw(entry(app).Type), empty("rap.type"))))
	return kind
}

var windowsProgram = regexp.MustCompile(`(?i)^"?[^"<>|]*\.(exe|com|bat|cmd|lnk)"?(\s|$)`)

// addresses checks the launch details of the entry's type, and returns what a browser would open.
func addresses(app *supplier.App) []string {
	rap := entry(app)
	targets, key := []string{rap.URL}, "rap.url"
	switch verdict.Need(typeCheck, func() string { return typeOf(app) }) {
	case "EXE":
		Expect(windowsProgram.MatchString(rap.Command)).To(Hold(text.T("a Windows program in rap.command",
			"program pro Windows v rap.command"), cmp.Or(text.Raw(rap.Command), empty("rap.command"))))
		return nil
	case "HOST":
		targets, key = rap.Servers, "rap.servers"
	}
	expected := text.F("a whole address in %s", "úplná adresa v %s", key)
	Expect(len(targets) > 0).To(Hold(expected, empty(key)))
	for _, target := range targets {
		_, err := config.WebAddress(target)
		Expect(err == nil).To(Hold(expected, cmp.Or(text.Raw(target), empty(key))))
	}
	return targets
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
		After(ctx, app, launchCheck, func(_ context.Context, app *supplier.App) { addresses(app) })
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
