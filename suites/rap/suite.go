// Package rap checks the application's entry in VZP's launcher (§2.6, §2.6.1).
package rap

import (
	"github.com/idmcheck/idmcheck/internal/standard"
	. "github.com/idmcheck/idmcheck/suites/check"
)

// Checks lists the suite.
func Checks() []Check {
	s := &Suite{Defaults: Spec{Clause: "2.6.1", Phase: standard.Test, Step: standard.StepLaunchMaterials}}
	declareEntry(s)
	declareLaunch(s)
	return s.Checks
}
