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
	s := &Suite{Defaults: Spec{Store: standard.ADBStore, Step: standard.StepADB}}
	// Each requirement asks its questions once in a run, however many others need it.
	all, findings := requirements(), map[reports.CheckID]*Experiment[Finding]{}
	for _, r := range all {
		findings[r.ID] = NewExperiment(func(ctx context.Context, app *supplier.App) Finding {
			for _, other := range all {
				relaxed := other.Relaxed != nil && other.Relaxed(app.Config)
				if slices.Contains(r.needs, other.ID) && !relaxed {
					findings[other.ID].Result(ctx, app).Need(other.ID)
				}
			}
			return Find(app, func(app *supplier.App) {
				r.ask(application{ctx: ctx, App: app, check: r.ID}.onShipped(standardFixture))
			})
		})
		s.Check(r.Spec, func(ctx context.Context, app *supplier.App) { findings[r.ID].Result(ctx, app).Report(app) })
	}
	return s.Checks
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
