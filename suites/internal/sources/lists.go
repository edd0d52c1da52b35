package sources

import (
	"context"

	"github.com/idmcheck/idmcheck/internal/rolelist"
	"github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

var reading = check.NewExperiment(func(_ context.Context, app *supplier.App) *rolelist.Lists { return rolelist.Read(app.Config.Roles) })

// Lists returns the lists once the named ones have been read.
func Lists(ctx context.Context, app *supplier.App, needed ...rolelist.Name) *rolelist.Lists {
	all := reading.Result(ctx, app)
	for _, name := range needed {
		account, _, err := all.State(name)
		if verdict.Input(account, err) == nil {
			verdict.NotConfigured("roles." + string(name))
		}
	}
	return all
}

// SoundLists is Lists for a check that compares them with something else, and that a row which could not be read would mislead.
func SoundLists(ctx context.Context, app *supplier.App, needed ...rolelist.Name) *rolelist.Lists {
	all := Lists(ctx, app, needed...)
	for _, name := range needed {
		if breaches, _ := all.Check(rolelist.Readable(name)); len(breaches) > 0 {
			verdict.Block(check.ID("roles", string(name), "readable"), breaches[0])
		}
	}
	return all
}
