package web

import (
	"fmt"
	"net/http"

	"github.com/idmcheck/idmcheck/mocks/internal/dialog"
)

// serveDesktop is the server of the mock's Windows program, with the accounts and the defects of the web login.
func (s *Site) serveDesktop(w http.ResponseWriter, r *http.Request) {
	if r.Method != http.MethodPost {
		fmt.Fprint(w, s.visits.Add(1))
		return
	}
	standing, admitted, err := s.check(r.PostFormValue("user"), r.PostFormValue("password"))
	switch {
	case err != nil:
		http.Error(w, err.Error(), http.StatusServiceUnavailable)
	case !admitted:
		fmt.Fprint(w, dialog.Refused)
	case standing.PasswordChanged && s.Has("login-forces-change"):
		fmt.Fprint(w, dialog.MustChange)
	default:
		fmt.Fprint(w, dialog.Admitted)
	}
}
