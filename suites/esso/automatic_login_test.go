package esso

import (
	"crypto/rand"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/login"
)

const form = `<title>Registr smluv</title><form method="post">` + fields + button + `</form>`

// application has sessions on the server. Its login page always shows the form.
type application struct {
	home string
	// open lets anybody in, and scolds answers even the right password with the refusal.
	open, scolds bool
}

func (a application) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	_, noSession := r.Cookie("session")
	right := a.open || r.PostFormValue("u") == user && r.PostFormValue("p") == password
	if r.Method == http.MethodPost && right {
		http.SetCookie(w, &http.Cookie{Name: "session", Value: "1"})
	}
	switch {
	case r.URL.Query().Has("konec"):
		http.SetCookie(w, &http.Cookie{Name: "session", MaxAge: -1})
		http.SetCookie(w, &http.Cookie{Name: "left", Value: "1"})
		showing("Na shledanou")(w, r)
	case r.Method == http.MethodPost && right && !a.scolds:
		http.Redirect(w, r, "/home", http.StatusSeeOther)
	case r.Method == http.MethodPost:
		showing("Neplatné heslo"+form)(w, r)
	case noSession == nil && (r.URL.Path == "/home" || a.scolds):
		showing(a.home)(w, r)
	case strings.Contains(r.Header.Get("Cookie"), "left=") && r.URL.RawQuery == "":
		http.Redirect(w, r, "/login?znovu=1", http.StatusFound)
	default:
		showing(form)(w, r)
	}
}

func TestSessionsOnAServer(t *testing.T) {
	t.Parallel()
	text := func(only string) func(*config.ESSO) { return func(e *config.ESSO) { e.LoggedInText = only } }
	for name, c := range map[string]struct {
		application
		adjust func(*config.ESSO)
		login  string
	}{
		"no logout, but a closed page": {application{home: `<h1>Neplatné smlouvy</h1><a href="/smlouvy">Smlouvy</a>`}, text(""),
			"^passed.*/home, which is closed"},
		"a session that leads nowhere": {application{home: `<h1>Bitte warten</h1><a href="/login">Zpět</a>`}, text(""),
			"^not_run.*Nothing proves"},
		"the setting settles it":        {application{home: `<h1>Vítejte</h1>`}, text("vitejte"), "^passed"},
		"a text that the login has too": {application{home: `<title>Registr smluv</title>`}, text("Registr"), "^not_run.*without a login"},
		"anybody gets in":               {application{home: `<h1>Smlouvy</h1>` + exit, open: true}, text(""), "^not_run.*does not exist"},
		"a session behind a refusal":    {application{home: `<h1>Smlouvy</h1>` + exit, scolds: true}, text(""), "^passed"},
		"an error page":                 {application{home: `java.lang.NullPointerException`}, text(""), "^failed.*NullPointer"},
		"a wrong password": {application{}, func(e *config.ESSO) { e.Account.Password = "Spatne" },
			"^not_run.*refused esso.account.*Neplatné heslo"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			expectation{login: c.login}.holdsFor(try(t, c.application, c.adjust))
		})
	}
}

func TestTheAnswerToTheFormIsNoSession(t *testing.T) {
	t.Parallel()
	const home = `<h1>Smlouvy</h1><a href="/home">Přehled</a>` + exit
	for path, want := range map[string]string{"/": "^passed", "/jinde": "^not_run.*Přehled.*leads to the login again"} {
		t.Run("a cookie for "+path, func(t *testing.T) {
			t.Parallel()
			expectation{login: want}.holdsFor(try(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
				if r.PostFormValue("p") != password {
					application{home: home}.ServeHTTP(w, r)
					return
				}
				http.SetCookie(w, &http.Cookie{Name: "session", Value: "1", Path: path})
				showing(home)(w, r)
			})))
		})
	}
}

func TestAnApplicationInANewWindow(t *testing.T) {
	t.Parallel()
	expectation{login: "^passed.*/home, which is closed"}.holdsFor(try(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.PostFormValue("p") != password {
			application{home: `<h1>Smlouvy</h1>` + exit}.ServeHTTP(w, r)
			return
		}
		http.SetCookie(w, &http.Cookie{Name: "session", Value: "1"})
		showing(`Spuštěno <script>open("/home")</script>`)(w, r)
	})))
}

func TestALaterFindingWidensTheHandoverAndLeavesTheInspectionAlone(t *testing.T) {
	t.Parallel()
	g, tr := NewWithT(t), try(t, application{home: `<h1>Smlouvy</h1>` + exit})
	before := inspecting.Result(t.Context(), tr.App()).Profile
	g.Expect([]string{tr.result("esso.loop.logout"), tr.result("esso.loop.failed-login")}).To(HaveEach(HavePrefix("passed")))
	g.Expect(login.FitsAddress(before, tr.ESSO().URL+"?znovu=1")).To(BeFalse())
	g.Expect(tr.profile()).To(And(HaveField("URL", tr.ESSO().URL+"*"), HaveField("NotWhenText", ConsistOf("Neplatné heslo"))))
	g.Expect(inspecting.Result(t.Context(), tr.App()).Profile).To(Equal(before))
}

func TestAPatternIsTriedOnAVisitThatItDidNotComeFrom(t *testing.T) {
	t.Parallel()
	var visits atomic.Int64
	tr := try(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch {
		case r.URL.Path != "/login" || r.URL.RawQuery != "":
			showing(form)(w, r)
		case visits.Add(1) <= 3:
			http.Redirect(w, r, "?app=fin&node=a", http.StatusFound)
		default:
			http.Redirect(w, r, "?app=fin&node="+rand.Text(), http.StatusFound)
		}
	}))
	expectation{page: "^ready", url: `\?app=fin&node=\*$`}.holdsFor(tr)
	NewWithT(t).Expect(visits.Load()).To(BeEquivalentTo(5))
}

func TestAChallengeAloneIsNoLogin(t *testing.T) {
	t.Parallel()
	site := http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("WWW-Authenticate", "Negotiate")
		http.Error(w, "401", http.StatusUnauthorized)
	})
	g, tr := NewWithT(t), try(t, site, func(e *config.ESSO) { e.Account = nil })
	g.Expect(tr.result(loadsCheck)).To(HavePrefix("passed"))
	g.Expect(tr.result(loginCheck)).To(MatchRegexp("^not_run.*takes an attestation"))
	g.Expect(declared(signOnCheck).Unless(tr.Config)).NotTo(BeZero())
	tr.ESSO().AttestSignOn = true
	g.Expect(tr.result(loginCheck)).To(HavePrefix("not_applicable"))
	g.Expect(declared(signOnCheck).Unless(tr.Config)).To(BeZero())
}

func TestAJNLPFileNamesTheKindOfDialog(t *testing.T) {
	t.Parallel()
	for name, page := range map[string]string{"served at once": "",
		"fetched by the page": `<meta http-equiv="refresh" content="0;url=/forms/frmservlet">`} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			expectation{page: "^not_run.*set esso.kind: forms"}.holdsFor(try(t,
				http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
					switch {
					case r.URL.Path != "/login":
						w.Header().Set("Content-Type", "application/x-java-jnlp-file")
						_, _ = w.Write([]byte("<jnlp/>"))
					case page == "":
						http.Redirect(w, r, "/forms/frmservlet?config=fin", http.StatusFound)
					default:
						showing(page)(w, r)
					}
				})))
		})
	}
}
