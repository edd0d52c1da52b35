package esso

import (
	"context"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/idmcheck/idmcheck/internal/browser"
	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/files"
	"github.com/idmcheck/idmcheck/internal/login"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

const (
	urlCheck         reports.CheckID = "esso.signature.stable-url"
	publicPagesCheck reports.CheckID = "esso.signature.other-pages"
	addressableCheck reports.CheckID = "esso.signature.addressable-fields"
)

var (
	nameTheFields = text.T("Give both fields a name or id that never changes.",
		"Dejte oběma polím atribut name nebo id, který se nikdy nemění.")
	lookalikeRemedy = text.T("The agent would fill in the login on that page too. Give it another address or other field names.",
		"Agent by přihlášení vyplnil i na této stránce. Dejte jí jinou adresu nebo jiné názvy polí.")
)

func declareSignature(s *Suite) {
	s.Check(Spec{
		ID:    urlCheck,
		Title: text.T("The login's address can be recognised in every session", "Adresu přihlášení lze rozpoznat v každé relaci"),
		Remedy: text.T("Keep a fixed host and path, and put what changes into the query or a cookie.",
			"Zachovejte pevný server i cestu a proměnlivé části přesuňte do parametrů nebo cookie."),
	}, stableURL)

	s.Check(Spec{
		ID: addressableCheck, Remedy: nameTheFields,
		Title: text.T("The fields can be found in the same way in every session", "Pole lze v každé relaci najít stejným způsobem"),
	}, addressable)

	s.Check(Spec{
		ID: "esso.signature.named-fields", Level: Should, Remedy: nameTheFields,
		Title: text.T("No field depends on its position alone", "Žádné pole není určeno jen svým pořadím"),
	}, func(ctx context.Context, app *supplier.App) {
		After(ctx, app, addressableCheck, addressable)
		Expect(fieldsMatched(withFields(ctx, app).Profile, reports.ByPosition, text.T("only its position identifies it",
			"určuje ho jen pořadí"))).To(
			BeNone(text.T("a stable name, id or attribute", "stálé name, id nebo jiný atribut")))
	})

	s.Check(Spec{
		ID: "esso.signature.title", Level: Should,
		Title: text.T("The page's title is distinctive", "Titulek stránky je jednoznačný"),
		Remedy: text.T("Put the application's name into the title, the same in every language.",
			"Uveďte v titulku název aplikace, ve všech jazycích stejný."),
	}, func(ctx context.Context, app *supplier.App) {
		seen := withUserField(ctx, app)
		var titles []text.Text
		for _, visit := range seen.Visits {
			titles = append(titles, text.Raw(strconv.Quote(visit.Page.Title)))
		}
		Expect(login.Distinctive(seen.Profile.Title)).To(Hold(
			text.T("a title that names the application in every session",
				"titulek s názvem aplikace v každé relaci"), text.Join(", ", text.Distinct(titles)...)))
	})

	s.Check(Spec{
		ID: publicPagesCheck, Remedy: lookalikeRemedy,
		Title: text.T("No other public page matches the login's signature", "Signatuře přihlášení neodpovídá jiná veřejná stránka"),
		Unless: func(c *config.Config) text.Text {
			if c.ESSO != nil && !isDesktop(c) && len(c.ESSO.OtherPages) == 0 {
				return text.T("No page is given in esso.other_pages.", "V esso.other_pages není uvedena žádná stránka.")
			}
			return notWeb(c)
		},
	}, publicPages)

	s.Check(Spec{
		ID: "esso.signature.other-applications", Uses: eitherKind{inspecting, observing},
		Title: text.T("No other application's profile matches the login", "Přihlašovací stránka se neshoduje s profilem jiné aplikace"),
		Remedy: text.T("Logon Manager uses the first template that fits. Give the login an address, or a window title, of its own.",
			"Logon Manager použije první vyhovující šablonu. Dejte přihlášení vlastní adresu, případně vlastní titulek okna."),
		Unless: func(c *config.Config) text.Text {
			if c.ESSO != nil && len(c.ESSO.OtherProfiles) == 0 {
				return text.T("No profile is given in esso.other_profiles.", "V esso.other_profiles není uveden žádný profil.")
			}
			return text.Text{}
		},
	}, otherApplications)
}

func stableURL(ctx context.Context, app *supplier.App) {
	seen := withUserField(ctx, app)
	addresses, _ := login.Addresses(seen.Visits)
	Expect(login.Stable(addresses...)).To(Hold(text.T("a fixed host and path", "pevný server a cesta"),
		text.F("What all sessions' addresses share is %s.", "Adresy všech relací mají společné jen %s.", seen.Profile.URL)))
	if !seen.Confirmed {
		verdict.NotRun(reports.Inconclusive, text.F("No pattern derived from the earlier visits fitted the next one; the last was %s.",
			"Žádný vzor odvozený z dřívějších návštěv nevyhověl té následující; poslední byl %s.", seen.Profile.URL))
	}
	app.Remark = text.Raw(strings.Join(slices.Concat([]string{seen.Profile.URL}, seen.Profile.OtherURLs), ", "))
}

func addressable(ctx context.Context, app *supplier.App) {
	seen := withUserField(ctx, app)
	Expect(fieldsMatched(seen.Profile, "", text.T("its name, id and position all change", "mění se jeho name, id i pořadí"))).To(
		BeNone(text.T("something that stays the same", "něco, co zůstává stejné")))
	seen.needPassword()
}

func fieldsMatched(profile reports.Profile, match reports.Match, problem text.Text) (found []text.Text) {
	if profile.User.Match == match {
		found = append(found, text.F("The user field: %s.", "Pole pro uživatele: %s.", problem))
	}
	if profile.Password != nil && profile.Password.Match == match {
		found = append(found, text.F("The password field: %s.", "Pole pro heslo: %s.", problem))
	}
	return found
}

// WithProfile returns the inspection once its profile is fit to recognise the login.
func WithProfile(ctx context.Context, app *supplier.App) *Inspection {
	After(ctx, app, urlCheck, stableURL)
	After(ctx, app, addressableCheck, addressable)
	return withFields(ctx, app)
}

func publicPages(ctx context.Context, app *supplier.App) {
	seen := WithProfile(ctx, app)
	judged := 0
	app.Browse(ctx, func(agent login.Agent) error {
		verdict.Try(agent.Tab.NewSession(ctx, text.Czech))
		judged = visitOthers(ctx, app, agent, seen)
		return nil
	})
	if judged == 0 {
		verdict.NotApplicable(text.T("All of them need a login; esso.session.other-pages judges them.",
			"Všechny vyžadují přihlášení; posuzuje je esso.session.other-pages."))
	}
}

// visitOthers opens the other pages in the current session, and counts those that were not the login itself.
func visitOthers(ctx context.Context, app *supplier.App, agent login.Agent, seen *Inspection) (judged int) {
	for _, address := range app.ESSO().OtherPages {
		page := verdict.Get(agent.Tab.Open(ctx, address, login.Judge{Lateness: seen.last().Page.Late}.Settled))
		if login.IsLogin(page, seen.last().Page) || page.Status == 401 || page.Status == 403 {
			continue
		}
		if loaded := verdict.Of(func() { supplier.ExpectPage(page, address, "esso.other_pages") }); loaded.Failed() {
			verdict.NotRun(reports.NotConfigured, loaded.Actual)
		} else {
			loaded.Raise()
		}
		expectUnlike(seen, page)
		judged++
	}
	return judged
}

func expectUnlike(seen *Inspection, page *browser.Page) {
	Expect(!login.Recognises(seen.Profile, page)).To(Hold(text.T("only the login matches", "odpovídá jen přihlášení"),
		text.F("%s (%q) fits %s and has the same fields.",
			"%s (%q) vyhovuje vzoru %s a má stejná pole.", page.URL, page.Title, seen.Profile.URL)))
}

func otherApplications(ctx context.Context, app *supplier.App) {
	var clashes func(other *reports.Profile) bool
	if isDesktop(app.Config) {
		ours := desktopProfile(ctx, app)
		clashes = func(other *reports.Profile) bool { return sameWindow(ours, *other) }
	} else {
		After(ctx, app, urlCheck, stableURL)
		seen := withUserField(ctx, app)
		clashes = func(other *reports.Profile) bool {
			return other.URL != "" && (login.Fits(seen.Profile.URL, other.URL) ||
				slices.ContainsFunc(seen.Visits, func(v login.Visit) bool { return login.Fits(other.URL, v.Page.URL) }))
		}
	}
	var found []text.Text
	for _, path := range app.ESSO().OtherProfiles {
		if other := loadProfile(string(path)); clashes(other) {
			found = append(found, text.F("The profile in %s fits this login too: %s %s",
				"Tomuto přihlášení vyhovuje i profil v %s: %s %s", filepath.Base(string(path)), other.URL, other.Title))
		}
	}
	Expect(found).To(BeNone(text.T("a signature of its own", "vlastní signatura")))
}

func loadProfile(path string) *reports.Profile {
	content := verdict.Input(files.ReadText(path, files.MB))
	profile := verdict.Input(reports.DecodeJSON[reports.Profile](path, content))
	if profile.URL == "" && profile.Title == "" {
		verdict.NotRun(reports.BadInput, text.F("%s is not an eSSO profile: it has neither url nor title.",
			"%s není profil eSSO: nemá url ani title.", path))
	}
	return profile
}
