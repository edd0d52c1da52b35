package web

import (
	"crypto/rand"
	"embed"
	"fmt"
	"html/template"
	mathrand "math/rand/v2"
	"net/http"
	"sync"
)

//go:embed stacks/*.html
var stackFiles embed.FS

var stackPages = template.Must(template.ParseFS(stackFiles, "stacks/*.html"))

const (
	wrongLogin = "Neplatné jméno nebo heslo."
	loggedOut  = "Byli jste odhlášeni."
)

// visitor is one browser's session with a stack. As in the real ones, it begins before the login.
type visitor struct {
	mu sync.Mutex
	// Cookie names the session. Number stands in addresses, and State in forms, where it must come back.
	Cookie, Number, State string
	User                  string
	Views                 int
}

// exchange is one request to a stack.
type exchange struct {
	*visitor
	site *Site
	w    http.ResponseWriter
	r    *http.Request
	// Cookieless marks a request that came without a session.
	Cookieless bool
	Message    string
}

func (s *Site) stack() func(*exchange) {
	for name, serve := range map[string]func(*exchange){"login-apex-old": oldAPEX, "login-apex": newAPEX, "login-adf": adf,
		"login-jsf": jsf, "login-webforms": webForms, "login-identity-provider": federation} {
		if s.Has(name) {
			return serve
		}
	}
	return nil
}

func (s *Site) serveStack(w http.ResponseWriter, r *http.Request, page *page) {
	x := &exchange{site: s, w: w, r: r}
	if cookie, _ := r.Cookie("session"); cookie != nil {
		x.visitor = s.visitorNamed(cookie.Value)
	}
	if x.visitor == nil {
		x.visitor, x.Cookieless = &visitor{Cookie: rand.Text(), Number: fmt.Sprint(1e13 + mathrand.Int64N(9e13)), State: rand.Text()}, true
		s.visitors.Store(x.Cookie, x.visitor)
		http.SetCookie(w, &http.Cookie{Name: "session", Value: x.Cookie, Path: "/", HttpOnly: true})
	}
	x.mu.Lock()
	defer x.mu.Unlock()
	x.Views++
	if r.URL.Path == "/password" && x.User != "" {
		page.write(w, "Změna hesla", page.passwordChange(false))
		return
	}
	s.stack()(x)
}

func (s *Site) visitorNamed(cookie string) *visitor {
	found, _ := s.visitors.Load(cookie)
	known, _ := found.(*visitor)
	return known
}

func (x *exchange) show(name string) {
	_ = stackPages.ExecuteTemplate(x.w, name, x) // it fails only if the browser has gone
}

func (x *exchange) redirect(format string, args ...any) {
	http.Redirect(x.w, x.r, fmt.Sprintf(format, args...), http.StatusFound)
}

func (x *exchange) value(name string) string { return x.r.FormValue(name) }

// posted reports a form that came back with the state that it was given.
func (x *exchange) posted(stateField string) bool {
	return x.r.Method == http.MethodPost && x.value(stateField) == x.State
}

func (x *exchange) logIn(user, password string) bool {
	_, admitted, err := x.site.check(user, password)
	switch {
	case err != nil:
		x.w.WriteHeader(http.StatusServiceUnavailable)
	case admitted:
		x.User = user
	default:
		x.Message = wrongLogin
	}
	return admitted
}

func (x *exchange) logOut() { x.User, x.Message = "", loggedOut }
