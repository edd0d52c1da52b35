package esso

import (
	"context"

	"github.com/idmcheck/idmcheck/internal/login"
	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/secret"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/suites/supplier"
)

// account is a test account that idmcheck made, with the password that it was last given.
type account struct {
	user     supplier.User
	password secret.Value
}

func (a account) credentials() login.Credentials {
	return login.Credentials{User: a.user.ID, Password: a.password}
}

func passwordIn(call oracle.Call) secret.Value {
	return secret.Value(call.Values[standard.UserPassword])
}

// provision creates an account with the configured role, since many applications turn away one that has none.
func provision(ctx context.Context, app *supplier.App, user supplier.User, create oracle.Call) account {
	app.GivenWithRole(ctx, user, create)
	return account{user, passwordIn(create)}
}

func newAccount(ctx context.Context, app *supplier.App) account {
	app.NeedUnlockedAtBirth(ctx)
	user := app.FreeID(ctx)
	return provision(ctx, app, user, user.Create())
}
