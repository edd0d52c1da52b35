// Package dialog is the mock supplier's Windows program: a splash screen, a Win32 login dialog and a main window.
// It asks the mock's server whether a login is right.
package dialog

import (
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"time"

	"github.com/idmcheck/idmcheck/mocks/trait"
)

// Path is where the server counts starts (GET) and judges logins (POST).
const Path = "/desktop"

// The server's answers to a login.
const (
	Admitted   = "admitted"
	Refused    = "refused"
	MustChange = "must-change"
)

// program is one start of the mock's program.
type program struct {
	trait.Set
	server string
	// start counts from 1, so that what varies between starts varies surely.
	start int
}

// Run shows the program until it is closed. Server is the address of the mock's site.
func Run(server string, traits trait.Set) error {
	p := &program{Set: traits, server: server + Path}
	count, err := answer(client.Get(p.server))
	if err != nil {
		return err
	}
	if p.start, err = strconv.Atoi(count); err != nil {
		return err
	}
	return p.show()
}

var client = http.Client{Timeout: time.Minute}

func answer(response *http.Response, err error) (string, error) {
	if err != nil {
		return "", err
	}
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	return string(body), err
}

func (p *program) logIn(user, password string) (string, error) {
	return answer(client.PostForm(p.server, url.Values{"user": {user}, "password": {password}}))
}

func (p *program) title() string {
	switch {
	case p.Has("dialog-changing-title"):
		return fmt.Sprintf("Přihlášení – stanice%d", p.start)
	case p.Has("dialog-delphi"):
		return fmt.Sprintf("Finanční agenda – přihlášení (relace %d)", p.start)
	}
	return p.Pick("dialog-of-another-program", "Mzdy – přihlášení", "Finanční agenda – přihlášení")
}

// field is a row of the dialog.
type field struct {
	label, value string
	id, limit    int
	masked       bool
}

const userID, passwordID = 1001, 1002

func (p *program) fields() []field {
	user, password := field{label: "&Uživatel:", id: userID}, field{label: "&Heslo:", id: passwordID, masked: true}
	if p.Has("dialog-short-password") {
		password.limit = 8
	}
	rows := []field{{label: "Databáze:", value: "FIN", id: 1000}, user, password}
	switch {
	case p.Has("dialog-no-user-field"):
		return []field{password}
	case p.Has("dialog-one-time-code"):
		return append(rows, field{label: "Kód z SMS:", id: 1003})
	case p.Has("dialog-shifting-fields") && p.start%2 == 0:
		return rows[1:]
	}
	return rows
}

// controlID is the id that a control gets at this start.
func (p *program) controlID(id int) int {
	if p.Has("dialog-delphi", "dialog-shifting-fields") {
		return id + 100*p.start
	}
	return id
}
