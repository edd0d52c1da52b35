// Package api checks the PL/SQL API of §4.
package api

import (
	"context"

	"github.com/idmcheck/idmcheck/internal/standard"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/internal/plan"
	"github.com/idmcheck/idmcheck/suites/supplier"
)

// Checks lists the suite.
func Checks() []Check {
	s := &Suite{Defaults: Spec{Store: standard.OwnStore, Step: standard.StepAPI}}
	declareSignatures(s)
	declareProcedures(s)
	declareReturnCodes(s)
	declareCreateUser(s)
	declareDetails(s)
	declareDeleteUser(s)
	declareAssignments(s)
	declareStates(s)
	declareEffects(s)
	declareLimits(s)
	declareUnknownErrors(s)
	declareAllCalls(s)
	return s.Checks
}

// planned declares a check that reports what the plan found under its id. What it needs comes first, and may end it.
func planned(s *Suite, spec Spec, needs ...Body) {
	spec.Writes, spec.Uses = true, plan.Walk
	s.Check(spec, func(ctx context.Context, app *supplier.App) {
		for _, need := range needs {
			need(ctx, app)
		}
		plan.Walk.Result(ctx, app).Report(app, spec.ID)
	})
}

// working needs the ordinary calls of some procedures to work.
func working(procedures ...standard.Procedure) Body {
	return func(ctx context.Context, app *supplier.App) { app.NeedWorking(ctx, procedures...) }
}
