// Package verdict is how a check ends early. Only Fail blames the supplier: an error or a panic
// becomes not_run, so a fault of ours or of the network can never pass or fail a check.
package verdict

import (
	"context"
	"errors"
	"fmt"

	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
)

// Outcome is how a check, or a step shared by checks, ended.
type Outcome struct {
	Status                   reports.Status
	Cause                    reports.Cause
	BlockedBy                reports.CheckID
	Expected, Actual, Reason text.Text
}

// Passed reports whether the step ran to its end.
func (o Outcome) Passed() bool { return o.Status == reports.Passed }

// Failed reports an observed breach.
func (o Outcome) Failed() bool { return o.Status == reports.Failed }

// IsNotApplicable reports that the step does not concern this application.
func (o Outcome) IsNotApplicable() bool { return o.Status == reports.NotApplicable }

// Raise ends the current check in the same way, unless the outcome is a pass.
func (o Outcome) Raise() {
	if !o.Passed() {
		panic(o)
	}
}

// Failure is an observed breach, with optional hints.
func Failure(expected, actual text.Text, hints ...text.Text) Outcome {
	return Outcome{Status: reports.Failed, Expected: expected, Actual: actual, Reason: text.Join(" ", hints...)}
}

// Unanswered is the lack of an observation.
func Unanswered(cause reports.Cause, reason text.Text) Outcome {
	return Outcome{Status: reports.NotRun, Cause: cause, Reason: reason}
}

// Fail ends the check as failed.
func Fail(expected, actual text.Text, hints ...text.Text) { panic(Failure(expected, actual, hints...)) }

// NotRun ends the check without an answer.
func NotRun(cause reports.Cause, reason text.Text) { panic(Unanswered(cause, reason)) }

// NotConfigured ends the check for want of a setting.
func NotConfigured(key string) {
	NotRun(reports.NotConfigured, text.F("The configuration has no %s.", "V konfiguraci chybí %s.", key))
}

// NotApplicable ends a check that the standard does not ask of this application.
func NotApplicable(reason text.Text) { panic(Outcome{Status: reports.NotApplicable, Reason: reason}) }

// Block ends the check because of what another check reports.
func Block(by reports.CheckID, reason text.Text) {
	panic(Outcome{Status: reports.NotRun, Cause: reports.Blocked, BlockedBy: by, Reason: reason})
}

// Need runs a step for which another check answers. If it fails, this check is blocked by that
// one, so that one cause is one failure.
func Need[T any](owner reports.CheckID, step func() T) (value T) {
	outcome := Of(func() { value = step() })
	if outcome.Failed() {
		Block(owner, outcome.Actual)
	}
	outcome.Raise()
	return value
}

// Optional runs a step that the check can do without, if it is not configured, does not apply or is
// blocked. A lost connection is none of those: it leaves the state unknown, and ends the check.
func Optional(step func()) {
	if outcome := Of(step); outcome.Cause != reports.NotConfigured && outcome.Cause != reports.Blocked && !outcome.IsNotApplicable() {
		outcome.Raise()
	}
}

// Of runs body and returns how it ended.
func Of(body func()) (outcome Outcome) {
	defer func() {
		switch ended := recover().(type) {
		case nil:
		case Outcome:
			outcome = ended
		default:
			outcome = Unanswered(reports.InternalError, text.F("idmcheck itself failed here (%s); please report it.",
				"Zde selhal sám idmcheck (%s); nahlaste to prosím.", fmt.Sprint(ended)))
		}
	}()
	body()
	return Outcome{Status: reports.Passed}
}

// Try ends the check without an answer if there is an error.
func Try(err error) {
	switch {
	case err == nil:
	case errors.Is(err, context.Canceled):
		NotRun(reports.Interrupted, text.T("The run was stopped.", "Běh byl zastaven."))
	case errors.Is(err, context.DeadlineExceeded):
		NotRun(reports.TimedOut, text.Of(err))
	case isOurFault(err):
		NotRun(reports.InternalError, text.Of(err))
	default:
		NotRun(reports.Unreachable, text.Of(err))
	}
}

func isOurFault(err error) bool {
	var marked interface{ IsOurFault() bool }
	return errors.As(err, &marked) && marked.IsOurFault()
}

// Input is Get for a file of the user's that may be unreadable.
func Input[T any](value T, err error) T {
	if err != nil {
		NotRun(reports.BadInput, text.Of(err))
	}
	return value
}

// Get is Try for a step with a value.
func Get[T any](value T, err error) T {
	Try(err)
	return value
}
