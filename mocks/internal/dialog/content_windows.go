package dialog

import (
	"fmt"
	"net/url"
)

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
