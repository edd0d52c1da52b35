package supplier

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/browser"
	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/login"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// ESSO returns the esso section.
func (r *Run) ESSO() *config.ESSO {
	if r.Config.ESSO == nil {
		verdict.NotConfigured("esso")
	}
	return r.Config.ESSO
}

// Browse lends the browser's tab to an agent. An error ends the check without an answer.
func (r *Run) Browse(ctx context.Context, work func(login.Agent) error) {
	settings := r.Config.ESSO
	if settings == nil {
		settings = &config.ESSO{}
	}
	err := r.Browser.WithTab(ctx, func(tab *browser.Tab) error {
		return work(login.Agent{Tab: tab, Settings: settings, Patience: r.Config.Timeout.Duration / 2})
	})
	TryLogin(err)
}

// TryLogin is verdict.Try for an error of the browser's or the agent's.
func TryLogin(err error) {
	switch {
	case login.IsUnworkable(err):
		verdict.NotRun(reports.Inconclusive, text.Of(err))
	case errors.Is(err, browser.ErrMissing):
		verdict.NotRun(reports.NoBrowser, text.Of(err))
	case errors.Is(err, login.ErrSettings):
		verdict.NotRun(reports.NotConfigured, text.Of(err))
	}
	verdict.Try(err)
}

// Challenge returns the Kerberos or NTLM schemes that a page asks for, which §2.5 accepts in place of a dialog.
func Challenge(page *browser.Page) string {
	return strings.Join(slices.DeleteFunc(slices.Clone(page.Challenges), func(scheme string) bool {
		return !slices.Contains([]string{"negotiate", "kerberos", "ntlm"}, strings.ToLower(scheme))
	}), ", ")
}

// ExpectPage fails if the server answered with an error. If it did not answer at all, the network
// may be at fault, so the check ends without an answer. Setting is where the address is named.
func ExpectPage(page *browser.Page, address, setting string) {
	expected := text.T("a page that loads", "stránka, která se načte")
	switch failure := page.Failure; {
	case len(page.Challenges) > 0:
	case page.Download:
		verdict.NotRun(reports.Inconclusive, text.F("%s (%s) is a download, not a page.",
			"%s (%s) je soubor ke stažení, nikoli stránka.", address, setting))
	case strings.Contains(failure, "TOO_MANY_REDIRECTS"):
		verdict.Fail(expected, text.F("%s (%s) redirects for ever.", "%s (%s) přesměrovává donekonečna.", address, setting))
	case strings.Contains(failure, "_CERT_"):
		verdict.NotRun(reports.Unreachable,
			text.F("The certificate of %s is not trusted (%s); name the company's authority in browser.ca_file.",
				"Certifikát pro %s není důvěryhodný (%s); uveďte firemní autoritu v browser.ca_file.", address, failure))
	case page.Status == 407 || page.Status == 429 || page.Status >= 502:
		verdict.NotRun(reports.Unreachable, text.F("%s (%s) is not available now (HTTP %d).",
			"%s (%s) není nyní dostupná (HTTP %d).", address, setting, page.Status))
	case page.Status >= 400 && login.Find(page, login.Dialog{}).Password == nil: // some logins are served with 401 or 403
		verdict.Fail(expected, text.F("%s (%s) answers HTTP %d.", "%s (%s) vrací HTTP %d.", address, setting, page.Status))
	case failure != "":
		verdict.NotRun(reports.Unreachable, text.F("%s cannot be reached (%s); check %s and the VPN.",
			"%s není dosažitelná (%s); zkontrolujte %s a VPN.", address, failure, setting))
	}
}
