// Package dialog is the mock supplier's Windows program: a splash screen, a Win32 login dialog and a main window.
// It asks the mock's server whether a login is right.
package dialog

import (
	"io"
	"net/http"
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
	p.start, err = strconv.Atoi(count)
	if err != nil {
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
