package check

import (
	"slices"

	"github.com/onsi/gomega"
	"github.com/onsi/gomega/types"

	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// Expect is Gomega's, and also works in experiments. Our matchers end the check with their verdict.
// Any other failed assertion is a slip of ours, and so blames nobody.
var Expect = gomega.NewGomega(func(message string, _ ...int) { panic(message) }).Expect

// judge is a Gomega matcher made of a function that returns, or ends with a verdict.
type judge[T any] struct {
	examine func(actual T)
	outcome verdict.Outcome
}

// Satisfy makes a matcher of a function that calls verdict.Fail where the value is wrong.
func Satisfy[T any](examine func(actual T)) types.GomegaMatcher { return &judge[T]{examine: examine} }

func (j *judge[T]) Match(actual any) (bool, error) {
	j.outcome = verdict.Of(func() { j.examine(actual.(T)) })
	return j.outcome.Passed(), nil
}

// FailureMessage is asked for once the assertion has failed. A verdict is more than a string holds, so it is raised here.
func (j *judge[T]) FailureMessage(any) string { panic(j.outcome) }

func (j *judge[T]) NegatedFailureMessage(any) string { return "a check's matcher cannot be negated" }

// BeNone matches an empty list of breaches.
func BeNone(expected text.Text, hints ...text.Text) types.GomegaMatcher {
	return Satisfy(func(breaches []text.Text) {
		const shown = 8
		if more := len(breaches) - shown; more > 0 {
			breaches = append(slices.Clone(breaches[:shown]), text.F("… and %d more", "… a další (%d)", more))
		}
		if len(breaches) > 0 {
			verdict.Fail(expected, text.Join("\n", breaches...), hints...)
		}
	})
}

// Return matches an answer that is exactly the given code.
func Return(code standard.Code) types.GomegaMatcher {
	return Satisfy(func(answer supplier.Answer) {
		if !answer.Is(code) {
			verdict.Fail(text.Raw(string(code)), answer.Text(), answer.Hint())
		}
	})
}

// Succeed matches an answer that means success.
func Succeed() types.GomegaMatcher {
	return Satisfy(func(answer supplier.Answer) {
		if !answer.Succeeded() {
			verdict.Fail(answer.Wanted(), answer.Text(), answer.Hint())
		}
	})
}
