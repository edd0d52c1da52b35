package esso

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"net/http"
	"strings"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/login"
	"github.com/idmcheck/idmcheck/internal/secret"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/internal/signon"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

const signOnCheck reports.CheckID = "esso.sign-on.works"

// §2.5: Kerberos and NTLM are single sign-on too. esso.account.login tries them; where it cannot, a person attests this.
func declareSignOn(s *Suite) {
	s.Check(Spec{
		ID:    signOnCheck,
		Title: text.T("A domain user gets in with Kerberos or NTLM", "Doménový uživatel se přihlásí pomocí Kerberos nebo NTLM"),
		Remedy: text.T(
			"Open the application on a domain workstation, then record it: idmcheck attest esso.sign-on.works --by NAME --note TEXT",
			"Otevřete aplikaci na stanici v doméně a potvrďte: idmcheck attest esso.sign-on.works --by JMÉNO --note TEXT"),
		Unless: func(c *config.Config) text.Text {
			if c.ESSO == nil || !c.ESSO.AttestSignOn {
				return text.T("Only with esso.attest_sign_on, where Kerberos or NTLM cannot be tried.",
					"Jen při esso.attest_sign_on, nelze-li Kerberos nebo NTLM vyzkoušet.")
			}
			return text.Text{}
		},
	}, nil)
}

// signOn logs in to an application that asks for Kerberos or NTLM in place of a dialog.
func signOn(ctx context.Context, app *supplier.App, challenge string) {
	settings := app.ESSO()
	switch {
	case settings.AttestSignOn:
		verdict.NotApplicable(text.F("The sign-on with %s is not tried; the attestation %s stands for it.",
			"Přihlášení pomocí %s se nezkouší; zastupuje ho potvrzení %s.", challenge, signOnCheck))
	case settings.Account == nil && settings.Kerberos.Keytab == "":
		verdict.NotRun(reports.NotConfigured,
			text.F("A %s challenge does not show that anybody gets in. Give a domain account in esso.account "+
				"or esso.kerberos.keytab. With none, it takes an attestation: set esso.attest_sign_on, and attest %s.",
				"Výzva %s nedokládá, že se někdo přihlásí. Uveďte doménový účet v esso.account nebo esso.kerberos.keytab. "+
					"Bez něj je třeba potvrzení: nastavte esso.attest_sign_on a potvrďte %s.", challenge, signOnCheck))
	}
	client := signon.Client{Settings: settings, CAFile: app.Config.Browser.CAFile, Timeout: app.Config.Timeout.Duration}
	answer, err := client.Open(ctx)
	if errors.Is(err, signon.ErrUnknownService) {
		wrongService(settings, text.Of(err))
	}
	supplier.TryLogin(err)
	app.Evidence = append(app.Evidence, fmt.Sprintf("%s %s → HTTP %d %s", answer.Method, answer.Service, answer.Status, answer.URL))
	expectSignedOn(ctx, app, answer)
	if answer.Method == signon.NTLM {
		expectStrangerKeptOut(ctx, client)
	}
	app.Remark = text.Join(" ", text.F("Signed on with %s.", "Přihlášeno pomocí %s.", answer.Method), answer.Fallback)
}

// wrongService blames the supplier only for the principal that a browser would ask for.
func wrongService(settings *config.ESSO, problem text.Text) {
	if settings.Kerberos.Service != "" {
		verdict.NotRun(reports.NotConfigured, text.Join(" ", problem, text.T("Check esso.kerberos.service.",
			"Zkontrolujte esso.kerberos.service.")))
	}
	verdict.Fail(text.T("a ticket for the application's host gets the user in", "lístek pro server aplikace uživatele přihlásí"), problem,
		text.T("Register that principal for the application's account (setspn), and give the server its current key.",
			"Zaregistrujte tento název služby pro účet aplikace (setspn) a předejte serveru jeho aktuální klíč."))
}

func expectSignedOn(ctx context.Context, app *supplier.App, answer signon.Answer) {
	var reading login.Reading
	switch status := answer.Status; {
	case answer.Method == "":
		reading.Why = text.T(
			"The application did not ask for Kerberos or NTLM this time; if it asks only browsers, set esso.attest_sign_on.",
			"Aplikace tentokrát Kerberos ani NTLM nevyžádala; žádá-li je jen po prohlížečích, nastavte esso.attest_sign_on.")
	case answer.TicketRejected:
		wrongService(app.ESSO(), text.F("The domain gave a ticket for the service principal %s, and the server rejected it.",
			"Doména vydala lístek pro název služby (SPN) %s a server ho odmítl.", answer.Service))
	case status >= http.StatusBadRequest:
		reading = login.Reading{Why: text.F("%s ends with HTTP %d.", "%s končí s HTTP %d.", answer.Method, status)}
		switch status {
		case http.StatusUnauthorized, http.StatusForbidden:
			reading.Outcome = login.Refused
		case http.StatusInternalServerError:
			reading.Outcome = login.Broken
		}
	default:
		app.Browse(ctx, func(agent login.Agent) (err error) {
			reading, err = agent.ReadSignOn(ctx, answer.MediaType, answer.Body)
			return err
		})
	}
	Expect(reading).To(beAdmitted(false))
}

// expectStrangerKeptOut guards against a server that takes any name, without asking the domain.
func expectStrangerKeptOut(ctx context.Context, client signon.Client) {
	settings := *client.Settings
	settings.Account, settings.Kerberos = &config.Account{User: nobody(), Password: secret.Value(rand.Text())}, config.Kerberos{}
	client.Settings = &settings
	answer, err := client.Open(ctx)
	supplier.TryLogin(err)
	if answer.Status < http.StatusBadRequest && !showsOnlyToUsers(settings, answer) {
		verdict.NotRun(reports.Inconclusive,
			text.T("A user who does not exist is not turned away either; set esso.logged_in_text to tell the two apart.",
				"Odmítnut není ani neexistující uživatel; rozlišíte je nastavením esso.logged_in_text."))
	}
}

func showsOnlyToUsers(settings config.ESSO, stranger signon.Answer) bool {
	return settings.LoggedInText != "" && !strings.Contains(text.Fold(string(stranger.Body)), text.Fold(settings.LoggedInText))
}
