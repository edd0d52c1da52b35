package check

import (
	"context"

	"github.com/onsi/gomega/types"

	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// Hold matches a true condition.
//
// Deprecated: assert on the value itself, with a matcher made by Satisfy.
func Hold(expected, actual text.Text, hints ...text.Text) types.GomegaMatcher {
	return Satisfy(func(holds bool) {
		if !holds {
			verdict.Fail(expected, actual, hints...)
		}
	})
}

// After blocks the calling check unless another one, given by its id and body, passes.
//
// Deprecated: use verdict.Need.
func After(ctx context.Context, app *supplier.App, id reports.CheckID, body Body) {
	Find(app, func(app *supplier.App) { body(ctx, app) }).Need(id)
}
