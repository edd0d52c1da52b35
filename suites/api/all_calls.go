package api

import (
	"context"
	"slices"

	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/internal/plan"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// §4, §4.9: whatever the order of calls and the caller's settings, every call ends in success or in one of the 14 codes.
func declareAllCalls(s *Suite) {
	planned(s, Spec{
		ID: plan.RandomCalls, Clause: "4", Level: Should, Seeded: true,
		Title: text.F(
			"%d random calls agree with a model of the standard",
			"%d náhodných volání odpovídá modelu standardu", plan.RandomCallCount),
		Remedy: text.T(
			"The block has the calls that changed the account. The last goes wrong, often because of what an earlier one left behind.",
			"Blok obsahuje volání, která účet změnila. Poslední dopadne špatně, často kvůli tomu, co po sobě nechalo některé dřívější."),
	}, working(standard.Procedures...))

	planned(s, Spec{
		ID: plan.OtherLanguage, Clause: "4", Level: Should,
		Title: text.T("The procedures work in both Czech and American sessions", "Procedury fungují v české i v americké relaci"),
		Remedy: text.T(
			"OIM's session has the language of its JVM. Give every conversion of a date or a number a mask, or write DATE '2099-12-31'.",
			"Relace OIM má jazyk své JVM. Každému převodu data nebo čísla dejte masku, nebo pište DATE '2099-12-31'."),
	})

	s.Check(Spec{
		ID: "api.calls.no-exception", Clause: "4.9", Writes: true, Uses: plan.Walk, Alone: true, RerunWith: "api",
		Title: text.T("No exception escapes from any call", "Z žádného volání neunikne výjimka"),
		Remedy: text.T(
			"Catch every exception and set Result to a code of §4.9; OIM_UNKNOWN_ERROR covers the unforeseen.",
			"Zachyťte každou výjimku a nastavte Result na kód z §4.9; pro nepředvídané případy slouží OIM_UNKNOWN_ERROR."),
	}, func(ctx context.Context, app *supplier.App) {
		judgeEveryCall(ctx, app, text.T("a Result from every call", "Result z každého volání"),
			func(answer supplier.Answer) bool { return answer.Raised != nil })
	})

	s.Check(Spec{
		ID: "api.calls.documented-codes", Clause: "4.9", Writes: true, Uses: plan.Walk, Alone: true, RerunWith: "api",
		Title: text.T("Every Result is success or a code of the standard", "Každý Result je úspěch, nebo kód ze standardu"),
		Remedy: text.T(
			"Return the codes of §4.9 exactly as spelt there, with nothing added. Log details elsewhere.",
			"Vracejte kódy z §4.9 přesně tak, jak jsou tam uvedeny, a nic k nim nepřidávejte. Podrobnosti logujte jinam."),
	}, func(ctx context.Context, app *supplier.App) {
		app.NeedWorking(ctx, standard.CreateUser)
		judgeEveryCall(ctx, app, text.T("success or one of the 14 codes", "úspěch nebo jeden ze 14 kódů"), isUndocumented)
	})
}

// isUndocumented passes over a procedure whose success is unknown; its own check says why.
func isUndocumented(answer supplier.Answer) (undocumented bool) {
	verdict.Of(func() { undocumented = answer.Raised == nil && !standard.IsCode(answer.Value) && !answer.Succeeded() })
	return undocumented
}

// judgeEveryCall judges every ordinary call of the run, whichever check made it.
func judgeEveryCall(ctx context.Context, app *supplier.App, expected text.Text, offends func(supplier.Answer) bool) {
	whole := verdict.Of(func() {
		plan.Walk.Result(ctx, app).NeedWhole()
		app.NeedWorking(ctx, standard.Procedures...)
	})
	var offences []text.Text
	var hint text.Text
	calls := app.Ledger()
	for i, answer := range calls {
		if !offends(answer) {
			continue
		}
		if len(offences) == 0 {
			app.Answers, hint = leadingTo(answer, calls[:i]), answer.Hint()
		}
		offences = append(offences, answer.Sentence())
	}
	Expect(text.Distinct(offences)).To(BeNone(expected, hint))
	whole.Raise()
	app.Remark = text.F("Calls judged: %d.", "Posouzená volání: %d.", len(calls))
}

// leadingTo returns a call, after those earlier ones that made its account, its manager and its staff what they were.
func leadingTo(last supplier.Answer, earlier []supplier.Answer) []supplier.Answer {
	id := last.Call.Account()
	related := []string{id, last.Call.Values[standard.ManagerID]}
	for _, answer := range earlier {
		if account, manager := answer.Call.Account(), answer.Call.Values[standard.ManagerID]; account == id || manager == id {
			related = append(related, account, manager)
		}
	}
	return append(slices.DeleteFunc(slices.Clone(earlier), func(answer supplier.Answer) bool {
		return !slices.Contains(related, answer.Call.Account()) || standard.IsCode(answer.Value)
	}), last)
}
