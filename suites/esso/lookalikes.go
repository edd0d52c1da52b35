package esso

import (
	"context"
	"path/filepath"
	"slices"

	"github.com/onsi/gomega/types"

	"github.com/idmcheck/idmcheck/internal/browser"
	"github.com/idmcheck/idmcheck/internal/files"
	"github.com/idmcheck/idmcheck/internal/login"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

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
		Expect(page).To(beUnlikeTheLogin(seen.Profile))
		judged++
	}
	return judged
}

func beUnlikeTheLogin(profile reports.Profile) types.GomegaMatcher {
	return Satisfy(func(page *browser.Page) {
		if login.Recognises(profile, page) {
			verdict.Fail(text.T("only the login matches", "odpovídá jen přihlášení"),
				text.F(
					"%s (%q) fits %s and has the same fields.",
					"%s (%q) vyhovuje vzoru %s a má stejná pole.", page.URL, page.Title, profile.URL))
		}
	})
}

func otherApplications(ctx context.Context, app *supplier.App) {
	var clashes func(other *reports.Profile) bool
	if isDesktop(app.Config) {
		ours := desktopProfile(ctx, app)
		clashes = func(other *reports.Profile) bool { return sameWindow(ours, *other) }
	} else {
		seen := withStableURL(ctx, app)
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
