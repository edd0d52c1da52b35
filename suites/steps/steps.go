// Package steps declares the rows of §3.1 that no program can see, for a person to attest.
package steps

import (
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	. "github.com/idmcheck/idmcheck/suites/check"
)

// Checks lists the suite.
func Checks() []Check {
	s := &Suite{Defaults: Spec{Clause: "3.1"}}
	for _, step := range standard.Steps {
		if step.Manual {
			s.Check(Spec{
				ID: reports.CheckID(step.ID), Phase: step.Phase, Store: step.Store, Step: step.ID, Title: step.Title,
				Remedy: text.F("When it is done, record it: idmcheck attest %s --by NAME --note TEXT",
					"Po dokončení krok potvrďte: idmcheck attest %s --by JMÉNO --note TEXT", step.ID),
			}, nil)
		}
	}
	return s.Checks
}
