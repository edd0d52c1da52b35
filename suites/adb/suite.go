// Package adb checks that an application gives the right answers from ADB (§2.1.1, §2.3), on XML fixtures.
package adb

import (
	"context"
	"slices"

	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/reports"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/supplier"
)

// requirement is a check of this suite.
type requirement struct {
	Spec
	// needs are the checks without which this one's answers would mean nothing. If one fails, this one is blocked.
	needs []reports.CheckID
	ask   func(application)
}

func requirements() []requirement {
	return slices.Concat(probeChecks(), userChecks(), passwordChecks(), roleChecks(), applicationChecks(), workplaceChecks(),
		characterChecks(), xmlDataChecks(), librarySwapChecks())
}

// Checks lists the suite.
func Checks() []Check {
	var suite Suite
	for _, r := range requirements() {
		spec := r.Spec
		spec.Store = standard.ADBStore
		if spec.Step == "" {
			spec.Step = standard.StepADB
		}
		suite.Check(spec, r.judge)
	}
	return suite.Checks
}

// judge asks its questions once in a run, however many checks need this one.
func (r requirement) judge(ctx context.Context, app *supplier.App) {
	for _, other := range requirements() {
		relaxed := other.Relaxed != nil && other.Relaxed(app.Config)
		if slices.Contains(r.needs, other.ID) && !relaxed {
			After(ctx, app, other.ID, other.judge)
		}
	}
	finding := supplier.Share(app, r.ID, func() Finding {
		return Find(app, func(app *supplier.App) {
			r.ask(application{ctx: ctx, App: app, check: r.ID}.onShipped(standardFixture))
		})
	})
	finding.Report(app)
}

type checkIDs = []reports.CheckID

// threeQuestions show that each question of §2.3.1 gets its plainest answer right.
var threeQuestions = checkIDs{existingUser, rightPassword, roleExpansion}

// namedRules keep a fault that has a check of its own from failing the broad checks as well.
var namedRules = checkIDs{
	existingUser, unknownUser, inactiveUser, lookAlikeLogin,
	rightPassword, wrongPassword, emptyPassword, wrongCasePassword, anotherUsersPassword,
	roleExpansion, noRoles, severalTypeRoles, overlappingRoles, lookAlikeRole,
	otherApplication, lookAlikeApplication,
	severalWorkplaces, notUpward, notSideways, inheritance, leadingZero, lookAlikeWorkplace,
}
