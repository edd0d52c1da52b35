package sources

import (
	"github.com/idmcheck/idmcheck/internal/rolelist"
	"github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// Lists returns the lists once the named ones have been read.
func Lists(app *supplier.App, needed ...rolelist.Name) *rolelist.Lists {
	all := supplier.Share(app, app.Config.Roles, func() *rolelist.Lists { return rolelist.Read(app.Config.Roles) })
	for _, name := range needed {
		account, _, err := all.State(name)
		if verdict.Input(account, err) == nil {
			verdict.NotConfigured("roles." + string(name))
		}
	}
	return all
}

// SoundLists is Lists for a check that compares them with something else, and that a row which could not be read would mislead.
func SoundLists(app *supplier.App, needed ...rolelist.Name) *rolelist.Lists {
	all := Lists(app, needed...)
	for _, name := range needed {
		if breaches, _ := all.Check(rolelist.Readable(name)); len(breaches) > 0 {
			verdict.Block(check.ID("roles", string(name), "readable"), breaches[0])
		}
	}
	return all
}
