package esso

import (
	"context"
	"crypto/rand"
	"fmt"
	"slices"

	"github.com/idmcheck/idmcheck/internal/browser"
	"github.com/idmcheck/idmcheck/internal/login"
	"github.com/idmcheck/idmcheck/internal/secret"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

const loginCheck reports.CheckID = "esso.account.login"

// session is one refused login, and one that works followed by its pages and its logout.
type session struct {
	*Inspection
	judge login.Judge
	// created is the account, if idmcheck made it.
	created                                account
	refusal, admission, otherPages, logout Finding
}

var loggingIn = NewExperiment(func(ctx context.Context, app *supplier.App) *session {
	s := &session{Inspection: WithProfile(ctx, app)}
	After(ctx, app, lengthCheck, passwordFits)
	s.judge = login.Judge{Profile: s.Profile, LoggedInText: app.ESSO().LoggedInText}

	// The refusal comes from a user who does not exist, so that no account collects a wrong password.
	app.Browse(ctx, func(agent login.Agent) (err error) {
		s.judge.Refusal, err = agent.LogIn(ctx, s.Profile, login.Credentials{User: nobody(), Password: secret.Value(rand.Text()[:8])}, false)
		return err
	})
	s.refusal = Find(app, func(app *supplier.App) {
		s.expectNoLoop(app, s.judge.Refusal, text.T("a failed login", "neúspěšném přihlášení"))
	})

	s.admission = Find(app, func(witness *supplier.App) {
		credentials := s.credentials(ctx, witness)
		witness.Browse(ctx, func(agent login.Agent) error {
			if s.created.user.ID != "" && s.last().Page.Scripted && !s.Profile.KeyEvents {
				plainly := verdict.Get(agent.LogIn(ctx, s.Profile, credentials, true))
				s.Profile.KeyEvents = s.judge.Of(plainly) != login.Admitted
			}
			s.judge.Welcome = s.expect(ctx, witness, agent, credentials, true, "esso-first-login")
			s.otherPages = Find(app, func(app *supplier.App) {
				expectUnlike(s.Inspection, s.judge.Welcome)
				visitOthers(ctx, app, agent, s.Inspection)
			})
			s.logout = Find(app, func(app *supplier.App) {
				s.expectNoLoop(app, s.logOut(ctx, app, agent), text.T("a logout", "odhlášení"))
			})
			return nil
		})
		if s.Profile.KeyEvents {
			witness.Learn(func(l *supplier.Learned) { l.Handover.ESSO.KeyEvents = true })
			witness.Remark = text.T("It works only when typed: the template needs key events or SendKeys.", "Funguje jen při psaní z klávesnice: šablona potřebuje události klávesnice nebo SendKeys.")
		}
	})
	if s.created.user.ID != "" && s.judge.Welcome == nil {
		app.Discard(ctx, s.created.user) // it has no life to follow
	}
	return s
})

func (s *session) credentials(ctx context.Context, app *supplier.App) login.Credentials {
	if mayCreate(app) {
		s.created = newAccount(ctx, app)
		app.KeepAsEvidence()
		return s.created.credentials()
	}
	account := app.ESSO().Account
	if account == nil {
		verdict.NotConfigured("esso.account")
	}
	return login.Credentials{User: account.User, Password: account.Password}
}

// expect logs in, and fails unless the attempt is admitted or refused as it should be.
func (s *session) expect(ctx context.Context, app *supplier.App, agent login.Agent, credentials login.Credentials, admitted bool, screenshot string) *browser.Page {
	page := verdict.Get(agent.LogIn(ctx, s.Profile, credentials, false))
	app.Evidence = append(app.Evidence, fmt.Sprintf("login %s → HTTP %d %s %q", credentials.User, page.Status, page.URL, page.Title))
	outcome := s.judge.Of(page)
	if outcome == login.Admitted && admitted || outcome == login.Refused && !admitted {
		return page
	}
	app.Attach(screenshot, agent.Tab.Screenshot(ctx))
	if outcome == login.Unclear {
		verdict.NotRun(reports.Inconclusive, text.T("It is unclear whether the login worked; set esso.logged_in_text to something that only a logged-in user sees.",
			"Není jasné, zda se přihlášení podařilo; nastavte esso.logged_in_text na text, který vidí jen přihlášený uživatel."))
	}
	if outcome == login.Refused && s.created.user.ID == "" {
		verdict.NotRun(reports.NotConfigured, text.T("The application refused esso.account, which was tried once; check its name and password, and that it is active.",
			"Aplikace odmítla účet esso.account, který se zkoušel jednou; zkontrolujte jeho jméno, heslo a to, zda je aktivní."))
	}
	expected := text.T("the login is refused", "přihlášení je odmítnuto")
	if admitted {
		expected = text.T("the user is logged in", "uživatel je přihlášen")
	}
	verdict.Fail(expected, map[login.Outcome]text.Text{
		login.Admitted:     text.T("The user was logged in.", "Uživatel byl přihlášen."),
		login.Refused:      text.Join(" ", text.T("The login was refused.", "Přihlášení bylo odmítnuto."), text.Raw(login.NewText(page, s.Visits))),
		login.ForcedChange: text.T("The password was accepted, and the application demands a new one.", "Heslo bylo přijato a aplikace vyžaduje nové."),
		login.SecondFactor: text.T("The password was accepted, and the application demands a one-time code.", "Heslo bylo přijato a aplikace vyžaduje jednorázový kód."),
	}[outcome])
	return nil
}

func (s *session) logOut(ctx context.Context, app *supplier.App, agent login.Agent) *browser.Page {
	settled := login.Settled(s.Profile, s.last().Page.Late)
	if address := app.ESSO().LogoutURL; address != "" {
		return verdict.Get(agent.Tab.Open(ctx, address, settled))
	}
	page := s.judge.Welcome
	if len(app.ESSO().OtherPages) > 0 {
		page = verdict.Get(agent.Tab.Open(ctx, page.URL, settled))
	}
	control := login.LogoutControl(page)
	if control == nil {
		verdict.NotConfigured("esso.logout_url")
	}
	verdict.Try(agent.Tab.Click(ctx, control))
	return verdict.Get(agent.Tab.Await(ctx, page, login.Left(page, settled)))
}

// expectNoLoop fails if the agent would take the page for a fresh login, and notes the text that tells them apart.
func (s *session) expectNoLoop(app *supplier.App, page *browser.Page, after text.Text) {
	if page.Failure != "" {
		supplier.ExpectPage(page, app.ESSO().URL, "esso.url")
	}
	if !login.Recognises(s.Profile, page) {
		return
	}
	sign := login.NewText(page, s.Visits)
	Expect(sign != "").To(Hold(text.T("another address, or a text of its own", "jiná adresa nebo vlastní text"),
		text.F("After %s the page is exactly the login again, so the agent would fill it in again.", "Po %s se zobrazí přesně totéž přihlášení, takže by ho agent vyplnil znovu.", after)))
	sign = app.Secrets.Redact(sign)
	app.Remark = text.F("The template must not fill the form when it shows %q.", "Šablona nesmí formulář vyplnit, když zobrazuje %q.", sign)
	app.Learn(func(l *supplier.Learned) {
		if !slices.Contains(l.Handover.ESSO.NotWhenText, sign) {
			l.Handover.ESSO.NotWhenText = append(l.Handover.ESSO.NotWhenText, sign)
		}
	})
}

// loggedIn returns the session once its login has worked.
func loggedIn(ctx context.Context, app *supplier.App) *session {
	s := loggingIn.Result(ctx, app)
	After(ctx, app, loginCheck, func(_ context.Context, app *supplier.App) { s.admission.Report(app) })
	return s
}

func declareSession(s *Suite) {
	s.Check(Spec{ID: loginCheck,
		Title: text.T("An account logs in by the derived profile", "Účet se přihlásí podle odvozeného profilu"),
		Remedy: text.T("Let a provisioned account in with its name and password alone. If idmcheck misread the page, set esso.logged_in_text.",
			"Umožněte založenému účtu přihlášení pouze jménem a heslem. Pokud idmcheck stránku špatně vyhodnotil, nastavte esso.logged_in_text."),
	}, func(ctx context.Context, app *supplier.App) { loggingIn.Result(ctx, app).admission.Report(app) })

	s.Check(Spec{ID: "esso.session.other-pages", Clause: "2.5", Remedy: lookalikeRemedy,
		Title: text.T("No page behind the login matches its signature", "Signatuře přihlášení neodpovídá žádná stránka za ním"),
	}, func(ctx context.Context, app *supplier.App) { loggedIn(ctx, app).otherPages.Report(app) })

	s.Check(Spec{ID: "esso.loop.failed-login", Clause: "2.5", Level: Should,
		Title: text.T("A failed login does not make the agent loop", "Neúspěšné přihlášení agenta nezacyklí"),
		Remedy: text.T("Show an error text or use another address; otherwise the agent retries until the account locks.",
			"Zobrazte text chyby nebo použijte jinou adresu; jinak bude agent zkoušet znovu, dokud se účet nezamkne."),
	}, func(ctx context.Context, app *supplier.App) { loggingIn.Result(ctx, app).refusal.Report(app) })

	s.Check(Spec{ID: "esso.loop.logout", Clause: "2.5", Level: Should,
		Title:  text.T("A logout does not make the agent log in again", "Po odhlášení se agent znovu nepřihlásí"),
		Remedy: text.T("End on a page that says the user is logged out; otherwise nobody can leave.", "Skončete stránkou, která odhlášení oznámí; jinak se nikdo nedokáže odhlásit."),
	}, func(ctx context.Context, app *supplier.App) { loggedIn(ctx, app).logout.Report(app) })
}
