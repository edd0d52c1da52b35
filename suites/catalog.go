// Package suites is the catalog: every check, declared once, in the order in which reports show them.
package suites

import (
	"slices"
	"sync"

	"github.com/idmcheck/idmcheck/suites/adb"
	"github.com/idmcheck/idmcheck/suites/api"
	"github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/esso"
	"github.com/idmcheck/idmcheck/suites/gmusers"
	"github.com/idmcheck/idmcheck/suites/internal/golive"
	"github.com/idmcheck/idmcheck/suites/rap"
	"github.com/idmcheck/idmcheck/suites/recon"
	"github.com/idmcheck/idmcheck/suites/roles"
	"github.com/idmcheck/idmcheck/suites/steps"
)

// Catalog returns every check.
var Catalog = sync.OnceValue(func() []check.Check {
	return slices.Concat(api.Checks(), recon.Checks(), gmusers.Checks(), adb.Checks(), roles.Checks(), esso.Checks(), rap.Checks(),
		golive.Checks(), steps.Checks())
})
