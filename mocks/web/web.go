// Package web is the mock supplier's web login, backed by the same accounts as its PL/SQL API.
package web

import (
	"crypto/rand"
	"net/http"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/idmcheck/idmcheck/mocks/internal/dialog"
	"github.com/idmcheck/idmcheck/mocks/store"
	"github.com/idmcheck/idmcheck/mocks/trait"
)

// Site is the application's web side.
type Site struct {
	trait.Set
	Accounts *store.Store
	// WrongPasswords counts refused attempts on the configured test account.
	WrongPasswords atomic.Int64

	visits   atomic.Int64
	sessions sync.Map
	// everLocked remembers accounts for the defect login-stays-locked.
	everLocked sync.Map
	// visitors are the sessions of a stack, and challenges the NTLM challenge of each connection.
	visitors, challenges sync.Map
	// addresses are where the site is served; the second also plays the identity provider.
	addresses atomic.Pointer[[2]string]
}

func (s *Site) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	page := s.newPage(r)
	cookie, _ := r.Cookie("session")
	loggedIn := false
	if cookie != nil {
		_, loggedIn = s.sessions.Load(cookie.Value)
	}
	switch path := r.URL.Path; {
	case path == "/favicon.ico", path == "/missing":
		http.NotFound(w, r)
	case path == dialog.Path:
		s.serveDesktop(w, r)
	case path == "/intranet":
		page.write(w, "Intranet", "<h1>Intranet</h1>")
	case s.Has("login-kerberos"):
		challenge(w, "Negotiate")
	case s.Has("login-ntlm"):
		s.serveNTLM(w, r, page)
	case s.stack() != nil && !strings.HasSuffix(path, "/reset"):
		s.serveStack(w, r, page)
	case r.Method == http.MethodPost:
		s.attempt(w, r, page)
	case path == "/logout":
		s.logOut(w, r, page, cookie)
	case path == "/frame":
		page.write(w, "", page.form())
	case strings.HasSuffix(path, "/reset"):
		page.write(w, "Nové heslo", page.passwordChange(s.Has("login-lookalike-page")))
	case path == "/password" && loggedIn:
		page.write(w, "Změna hesla", page.passwordChange(false))
	case loggedIn:
		page.write(w, "FIN", page.home())
	default:
		s.showLogin(w, r, page)
	}
}

// loginPath is where a new session finds the login.
func (s *Site) loginPath() string {
	switch {
	case s.Has("login-random-url"):
		return "/" + rand.Text()
	case s.Has("login-session-url", "login-lookalike-page"):
		return "/auth/" + rand.Text()
	}
	return "/login"
}

func (s *Site) showLogin(w http.ResponseWriter, r *http.Request, page *page) {
	switch path := r.URL.Path; {
	case s.Has("login-returns-500"):
		http.Error(w, "java.lang.NullPointerException", http.StatusInternalServerError)
	case s.Has("login-redirect-loop"), len(path) < 20 && path != s.loginPath():
		http.Redirect(w, r, s.loginPath(), http.StatusFound)
	default:
		page.visit = int(s.visits.Add(1))
		page.login(w)
	}
}

func (s *Site) logOut(w http.ResponseWriter, r *http.Request, page *page, cookie *http.Cookie) {
	if cookie != nil {
		s.sessions.Delete(cookie.Value)
	}
	if s.Has("login-logout-loop") {
		http.Redirect(w, r, "/login", http.StatusFound)
		return
	}
	page.write(w, "FIN", `<p>Byli jste odhlášeni.</p><a href="/login">Znovu</a>`)
}

func (s *Site) attempt(w http.ResponseWriter, r *http.Request, page *page) {
	if r.ParseForm() != nil {
		http.Error(w, "400", http.StatusBadRequest)
		return
	}
	value := func(name string) string { return r.PostForm.Get(unscramble(r.PostForm, name)) }
	user := value("username")
	if s.Has("login-two-step") && !r.PostForm.Has("password") {
		page.write(w, page.title(), page.secondStep(user))
		return
	}
	standing, admitted, err := s.check(user, value("password"))
	switch {
	case err != nil:
		http.Error(w, err.Error(), http.StatusServiceUnavailable)
	case !admitted && s.Has("login-error-page"):
		advice := "Zkuste to znovu."
		if standing.PasswordRight {
			advice = "Obraťte se na správce."
		}
		page.write(w, "FIN", `<p>`+advice+`</p><a href="/login">Zpět</a>`)
	case !admitted && s.Has("login-formless"):
		http.Error(w, "401", http.StatusUnauthorized)
	case !admitted:
		page.message = s.Pick("login-silent-failure", "", page.say("Neplatné jméno nebo heslo.", "Wrong name or password."))
		page.login(w)
	case s.Has("login-second-factor"):
		page.write(w, "FIN",
			`<form method="post"><label>Kód z SMS <input name="code" autocomplete="one-time-code"></label><button>OK</button></form>`)
	case s.Has("login-ends-in-error"):
		page.write(w, "FIN", `<h1>Chyba</h1><p>ORA-01403: nenalezena žádná data</p>`)
	case standing.PasswordChanged && s.Has("login-forces-change"):
		page.write(w, "Změna hesla", page.passwordChange(false))
	default:
		token := rand.Text()
		s.sessions.Store(token, user)
		http.SetCookie(w, &http.Cookie{Name: "session", Value: token, Path: "/", HttpOnly: true})
		http.Redirect(w, r, s.Pick("login-form-on-home", "/login", "/home"), http.StatusSeeOther)
	}
}

func (s *Site) check(user, password string) (standing store.Standing, admitted bool, err error) {
	standing, err = s.Accounts.Standing(user, password)
	admitted = err == nil && s.admits(user, standing)
	if !admitted && user == store.TestLogin {
		s.WrongPasswords.Add(1)
	}
	return standing, admitted, err
}

func (s *Site) admits(user string, standing store.Standing) bool {
	if standing.Locked && s.Has("login-stays-locked") {
		s.everLocked.Store(user, true)
	}
	_, remembered := s.everLocked.Load(user)
	password := standing.PasswordRight || standing.PreviousPassword && s.Has("login-keeps-old-password")
	if standing.PasswordChanged && s.Has("login-caches-password") {
		password = standing.PreviousPassword
	}
	return password && !remembered && (user == store.TestLogin || !s.Has("login-has-own-accounts")) &&
		(!standing.Locked || s.Has("login-ignores-lock")) &&
		(!standing.Deleted || s.Has("login-ignores-delete")) &&
		(standing.WithinDates || s.Has("login-ignores-dates"))
}
