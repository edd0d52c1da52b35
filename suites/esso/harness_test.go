package esso

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/idmcheck/idmcheck/internal/browser"
	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/secret"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

const user, password = "jnovak", "Spravne-Heslo-16"

// All pages share two browsers, since a start costs more than a page.
var browsers = make(chan *browser.Browser, 2)

func TestMain(m *testing.M) {
	for range cap(browsers) {
		browsers <- browser.New(config.Browser{}, time.Minute)
	}
	code := m.Run()
	for range cap(browsers) {
		_ = (<-browsers).Close()
	}
	os.Exit(code)
}

// trial runs the suite's checks on one site, with esso.account.
type trial struct {
	t *testing.T
	*supplier.Run
}

func try(t *testing.T, site http.Handler, adjust ...func(*config.ESSO)) trial {
	server := httptest.NewServer(site)
	t.Cleanup(server.Close)
	borrowed := <-browsers
	t.Cleanup(func() { browsers <- borrowed })
	settings := &config.Config{Store: standard.ADBStore, Timeout: config.Duration{Duration: 16 * time.Second},
		ESSO: &config.ESSO{Kind: config.WebDialog, URL: server.URL + "/login", Account: &config.Account{User: user, Password: password}}}
	for _, change := range adjust {
		change(settings.ESSO)
	}
	return trial{t, supplier.NewRun(supplier.Resources{Config: settings, Secrets: new(secret.Redactor), Browser: borrowed})}
}

func showing(html string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "text/html; charset=utf-8")
		fmt.Fprint(w, html)
	}
}

func declared(id reports.CheckID) check.Check {
	checks := Checks()
	return checks[slices.IndexFunc(checks, func(c check.Check) bool { return c.ID == id })]
}

// result spells how a check ends: its status, then all that it says.
func (tr trial) result(id reports.CheckID) string {
	app := tr.App()
	outcome := verdict.Of(func() { declared(id).Body(tr.t.Context(), app) })
	return fmt.Sprintf("%s: %s %s %s", outcome.Status, outcome.Actual.EN, outcome.Reason.EN, app.Remark.EN)
}

// page is "ready", or else the first result that keeps "idmcheck login" from saying so.
func (tr trial) page() string {
	for _, c := range Checks() {
		selected := slices.ContainsFunc(WithoutAccount, func(prefix string) bool { return strings.HasPrefix(string(c.ID), prefix) })
		if selected && c.Level == reports.Must && c.Unless(tr.Config).IsZero() {
			if result := tr.result(c.ID); !strings.HasPrefix(result, "passed") {
				return result
			}
		}
	}
	return "ready"
}

func (tr trial) profile() reports.Profile { return *tr.Learned().Handover.ESSO }
