package recon

import (
	"context"
	"slices"

	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// scenarioName is a procedure's name for its plain use, or one of the constants.
type scenarioName string

const (
	bystander     scenarioName = "bystander"
	createdLocked scenarioName = "CreateUser (locked)"
	createdAgain  scenarioName = "CreateUser (after DeleteUser)"
	addedAgain    scenarioName = "AddRole (after RemoveRole)"
)

// refusals are the scenarios whose call must be refused, each named by its code.
var refusals = []scenarioName{scenarioName(standard.UserExist), scenarioName(standard.UserPhoneNull), scenarioName(standard.UserPasswBad),
	scenarioName(standard.UserIsUnlocked), scenarioName(standard.RoleExist), scenarioName(standard.RoleRightsNotExist),
	scenarioName(standard.RoleWorkplaceNotExist), scenarioName(standard.RoleNotExist)}

func named(procedure standard.Procedure) scenarioName { return scenarioName(procedure) }

var scenarioNames = append([]scenarioName{bystander, named(standard.CreateUser), createdLocked, createdAgain, named(standard.UpdateUser),
	named(standard.ChangePassword), named(standard.LockUser), named(standard.UnlockUser), named(standard.DeleteUser),
	named(standard.AddRole), addedAgain, named(standard.RemoveRole)}, refusals...)

// scenario is one account's story: a preparation before the first snapshot, and a change after it.
type scenario struct {
	app     *supplier.App
	user    supplier.User
	outcome verdict.Outcome
	// granting is how giving the account its optional role ended, if that was tried.
	granting *verdict.Outcome
	change   func()
	// call is the change, where it is a single successful call.
	call oracle.Call
	// accepted is set if a call that should have been refused was not, which the api suite reports.
	accepted bool
}

func prepareScenarios(ctx context.Context, app *supplier.App) map[scenarioName]*scenario {
	scenarios := map[scenarioName]*scenario{}
	for _, name := range scenarioNames {
		s := &scenario{app: app.App(), user: app.UnusedIDIn(series)}
		scenarios[name] = s
		s.change = func() { s.app.Given(ctx, s.call) }
		s.outcome = verdict.Of(func() { s.prepare(ctx, name) })
	}
	return scenarios
}

func (s *scenario) needRole() {
	if s.granting != nil {
		s.granting.Raise()
	}
}

func (s *scenario) play() {
	if s.outcome.Passed() {
		s.outcome = verdict.Of(s.change)
	}
}

func (s *scenario) prepare(ctx context.Context, name scenarioName) {
	app, user := s.app, s.user
	// A role shows more, but its absence must not keep the user's own row from being judged.
	withRole := func() {
		app.Given(ctx, user.Create())
		s.granting = new(verdict.Of(func() { app.Given(ctx, user.AddRole(app.Grant())) }))
		verdict.Optional(s.needRole)
	}
	managed := func(call oracle.Call) oracle.Call {
		manager := app.UnusedID()
		app.Given(ctx, manager.Create())
		return supplier.WithCzechNames(call).With(standard.ManagerID, manager.ID)
	}
	if slices.Contains(refusals, name) {
		if name != scenarioName(standard.UserPhoneNull) {
			withRole()
		}
		call := s.faultyCall(standard.Code(name))
		app.NeedWorking(ctx, call.Procedure)
		s.change = func() { s.accepted = app.Call(ctx, call).Succeeded() }
		return
	}
	switch name {
	case bystander:
		withRole()
		s.change = func() {}
	case named(standard.CreateUser):
		s.call = managed(user.Create())
	case createdLocked:
		app.NeedUnlockedAtBirth(ctx)
		s.call = user.CreateLocked()
	case createdAgain:
		app.Given(ctx, user.Create(), user.Delete())
		s.call = supplier.WithCzechNames(user.Create())
	case named(standard.UpdateUser):
		app.Given(ctx, user.Create().With(standard.Organization, "").With(standard.EmployeeType, ""))
		s.call = managed(user.Update())
	case named(standard.UnlockUser):
		app.Given(ctx, user.Create(), user.Lock())
		s.call = user.Unlock()
	case named(standard.DeleteUser):
		withRole()
		s.call = user.Delete()
	case addedAgain:
		s.call = user.AddRole(app.Grant())
		app.Given(ctx, user.Create(), s.call, user.RemoveRole(app.Grant()))
	case named(standard.RemoveRole):
		app.Given(ctx, user.Create(), user.AddRole(app.Grant()))
		s.call = user.RemoveRole(app.Grant())
	default:
		app.Given(ctx, user.Create())
		s.call = user.Typical(standard.Procedure(name))
	}
}

func (s *scenario) faultyCall(code standard.Code) oracle.Call {
	switch app, user := s.app, s.user; code {
	case standard.UserExist:
		return supplier.WithCzechNames(user.CreateLocked())
	case standard.UserPhoneNull:
		return user.Create().With(standard.Telephone, "")
	case standard.UserPasswBad:
		return app.WithBadPassword(user.ChangePassword())
	case standard.UserIsUnlocked:
		return user.Unlock()
	case standard.RoleRightsNotExist:
		return user.AddRole(app.Grant().OfUnknownRole())
	case standard.RoleWorkplaceNotExist:
		return user.AddRole(app.Grant().AtUnknownWorkplace())
	case standard.RoleNotExist:
		return user.RemoveRole(app.Grant().AtUnknownWorkplace())
	default:
		return user.AddRole(app.Grant())
	}
}
