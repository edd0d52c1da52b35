package esso

import (
	"context"
	"errors"
	"slices"

	"github.com/idmcheck/idmcheck/internal/browser"
	"github.com/idmcheck/idmcheck/internal/login"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// §2.5: Logon Manager fills in whatever fits the profile. No page behind the login, after a refusal or after a logout may tempt it.
func declareLoops(s *Suite) {
	s.Check(Spec{
		ID: "esso.session.other-pages", Remedy: lookalikeRemedy, Unless: notWeb, Uses: loggingIn,
		Title: text.T("No page behind the login matches its signature", "Signatuře přihlášení neodpovídá žádná stránka za ním"),
	}, func(ctx context.Context, app *supplier.App) {
		found := verdict.Of(func() { loggedIn(ctx, app).otherPages.Report(app) })
		if found.Failed() { // the page may be a public one, which another check answers for
			public := verdict.Of(func() { publicPages(ctx, app.App()) })
			if public.Failed() && public.Actual == found.Actual {
				verdict.Block(publicPagesCheck, public.Actual)
			}
		}
		found.Raise()
	})

	s.Check(Spec{
		ID: "esso.loop.failed-login", Level: Should, Unless: notWeb, Uses: loggingIn,
		Title: text.T("A failed login does not make the agent loop", "Neúspěšné přihlášení agenta nezacyklí"),
		Remedy: text.T("Show an error text or use another address; otherwise the agent retries until the account locks.",
			"Zobrazte text chyby nebo použijte jinou adresu; jinak bude agent zkoušet znovu, dokud se účet nezamkne."),
	}, func(ctx context.Context, app *supplier.App) { loggingIn.Result(ctx, app).expectNoLoopOnRefusal(app) })

	s.Check(Spec{
		ID: "esso.loop.logout", Level: Should, Unless: notWeb, Uses: loggingIn,
		Title: text.T("A logout does not make the agent log in again", "Po odhlášení se agent znovu nepřihlásí"),
		Remedy: text.T("End on a page that says the user is logged out; otherwise nobody can leave.",
			"Skončete stránkou, která odhlášení oznámí; jinak se nikdo nedokáže odhlásit."),
	}, func(ctx context.Context, app *supplier.App) { loggedIn(ctx, app).logout.Report(app) })
}

// lookAround logs in again, to see whether the agent would take a page behind the login, or the one after a logout, for the login.
func (s *session) lookAround(ctx context.Context, app *supplier.App) {
	entered := Find(app, func(witness *supplier.App) {
		witness.Browse(ctx, func(agent login.Agent) error {
			attempt := got(agent.LogIn(ctx, s.judge, s.credentials))
			inside := s.judge.Glance(attempt)
			if s.judge.Welcome != nil && inside.Outcome != login.Admitted && inside.Outcome != login.Promising {
				verdict.NotRun(reports.Inconclusive, text.Join(" ", text.T(
					"A second login did not work.",
					"Druhé přihlášení se nezdařilo."), inside.Why))
			}
			s.otherPages = Find(app, func(app *supplier.App) {
				Expect(attempt.Page).To(beUnlikeTheLogin(s.seen.Profile))
				visitOthers(ctx, app, agent, s.seen)
			})
			s.logout = Find(app, func(app *supplier.App) {
				after := s.logOut(ctx, app, agent, attempt)
				s.expectNoLoop(app, s.comeBack(ctx, app, agent), after, text.T("a logout", "odhlášení"))
			})
			return nil
		})
	})
	if !verdict.Of(func() { entered.Report(app.App()) }).Passed() {
		s.otherPages, s.logout = entered, entered
	}
}

func (s *session) logOut(ctx context.Context, app *supplier.App, agent login.Agent, attempt login.Attempt) *browser.Page {
	if address := app.ESSO().LogoutURL; address != "" {
		return got(agent.Tab.Open(ctx, address, s.judge.Settled))
	}
	if len(app.ESSO().OtherPages) > 0 {
		attempt.Page = got(agent.Tab.Open(ctx, attempt.Page.URL, s.judge.Settled))
	}
	page, err := agent.LogOut(ctx, s.judge, attempt)
	if errors.Is(err, login.ErrNoLogout) {
		verdict.NotConfigured("esso.logout_url")
	}
	return got(page, err)
}

// comeBack widens the handed-over addresses to the one at which a user who has logged out finds the login next time.
// The page that a logout ends on is left out on purpose: there the agent must not log in.
func (s *session) comeBack(ctx context.Context, app *supplier.App, agent login.Agent) reports.Profile {
	profile, d := s.seen.Profile, got(agent.Return(ctx, app.ESSO().URL))
	if !login.Shows(profile, d.Page) || login.FitsAddress(profile, d.Page.URL) {
		return profile
	}
	own, others := login.Addresses(slices.Concat(s.seen.Visits, []login.Visit{{Dialog: d, Returning: true}}))
	widen := func(profile *reports.Profile) {
		if len(others) == 0 && login.Stable(own...) {
			profile.URL = login.AddressPattern(own...)
		} else {
			profile.OtherURLs = slices.Concat(profile.OtherURLs, []string{login.AddressPattern(d.Page.URL)})
		}
	}
	AmendProfile(app, widen)
	widen(&profile)
	return profile
}

func (s *session) expectNoLoopOnRefusal(app *supplier.App) {
	refusal := *s.judge.Refusal
	if !refusal.Sent && login.NewText(refusal.Page, s.seen.Visits) == "" && refusal.Page.Failure == "" {
		verdict.NotRun(reports.Inconclusive, s.judge.Glance(refusal).Why)
	}
	s.expectNoLoop(app, s.seen.Profile, refusal.Page, text.T("a failed login", "neúspěšném přihlášení"))
}

// expectNoLoop fails if the agent would take the page for a fresh login, and notes the text that tells them apart.
func (s *session) expectNoLoop(app *supplier.App, profile reports.Profile, page *browser.Page, after text.Text) {
	if page.Failure != "" {
		supplier.ExpectPage(page, app.ESSO().URL, "esso.url")
	}
	if !login.Recognises(profile, page) {
		return
	}
	sign := login.NewText(page, s.seen.Visits)
	if sign == "" {
		verdict.Fail(text.T("another address, or a text of its own", "jiná adresa nebo vlastní text"),
			text.F("After %s the page is exactly the login again, so the agent would fill it in again.",
				"Po %s se zobrazí přesně totéž přihlášení, takže by ho agent vyplnil znovu.", after))
	}
	sign = app.Secrets.Redact(sign)
	app.Remark = text.F("The template must not fill the form when it shows %q.", "Šablona nesmí formulář vyplnit, když zobrazuje %q.", sign)
	AmendProfile(app, func(profile *reports.Profile) { profile.NotWhenText = append(profile.NotWhenText, sign) })
}

// AmendProfile changes the profile that is handed over. The inspection's own stays as it was, since other checks judge it meanwhile.
func AmendProfile(app *supplier.App, amend func(*reports.Profile)) {
	app.Learn(func(l *supplier.Learned) {
		profile := *l.Handover.ESSO
		profile.OtherURLs, profile.NotWhenText = slices.Clone(profile.OtherURLs), slices.Clone(profile.NotWhenText)
		amend(&profile)
		// Sorted, since the order in which checks get here varies.
		profile.OtherURLs = slices.Compact(slices.Sorted(slices.Values(profile.OtherURLs)))
		profile.NotWhenText = slices.Compact(slices.Sorted(slices.Values(profile.NotWhenText)))
		l.Handover.ESSO = &profile
	})
}
