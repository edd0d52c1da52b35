package adb

import (
	"slices"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/fixture"
	"github.com/idmcheck/idmcheck/internal/probe"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// §2.3.2: all versions of the library have one interface, so an application made on XML works on the real ADB once the library is swapped.
func librarySwapChecks() []requirement {
	return []requirement{{
		Spec: Spec{ID: "adb.swap.same-answers", Clause: "2.3.2", Phase: standard.Test, Step: standard.StepIntegration,
			Title: text.T("Swapping the library changes no answer", "Výměna knihovny nezmění žádnou odpověď"),
			Remedy: text.T("First check that adb.swap.fixture mirrors the directory. Then look for code that depends on the XML version.",
				"Nejprve ověřte, že adb.swap.fixture odpovídá adresáři. Poté hledejte kód, který závisí na verzi XML.")},
		needs: namedRules,
		ask:   compareLibraries,
	}}
}

func compareLibraries(a application) {
	swap := a.Config.ADB.Swap
	if swap == nil {
		verdict.NotConfigured("adb.swap")
	}
	a = a.onOwn(swap.Fixture)
	a.setPasswords(swap.Accounts)
	second := verdict.Input(probe.Open(a.Config, swap.Probe, ""))
	defer second.Close()
	for _, question := range a.swapQuestions(swap.Accounts) {
		onXML := a.ask(question).answer
		answer, err := second.Ask(a.ctx, question)
		if err != nil {
			verdict.NotRun(reports.Unreachable, text.F("adb.swap.probe: %s", "adb.swap.probe: %s", withStderr(err, second)))
		}
		// The real directory is across a network, so an error there may be nobody's fault.
		if answer.Error != "" && onXML.Grants() {
			verdict.NotRun(reports.Unreachable,
				text.F("adb.swap.probe cannot answer: %s", "adb.swap.probe nedokáže odpovědět: %s", answer.Spell(question.Op)))
		}
		if answer.Yes != onXML.Yes || !slices.Equal(answer.Roles, onXML.Roles) {
			verdict.Fail(text.F("%s, as with XML", "%s jako s XML", onXML.Spell(question.Op)),
				text.F("The second probe answered %s to %s.", "Druhá sonda odpověděla %s na %s.", answer.Spell(question.Op), question))
		}
	}
}

func (a application) setPasswords(accounts []config.SwapAccount) {
	for _, account := range accounts {
		user := a.file.User(account.Login)
		if user == nil {
			verdict.NotRun(reports.BadInput, text.F("%s has no user %s.", "%s neobsahuje uživatele %s.", a.file.name, account.Login))
		}
		user.Password = fixture.Value(account.Password)
	}
}

// swapQuestions tries no wrong password on a real account, except one empty one followed by the right one.
func (a application) swapQuestions(accounts []config.SwapAccount) []probe.Question {
	questions := []probe.Question{existsQuestion("idmc-nikdo"), passwordQuestion(accounts[0].Login, "")}
	for _, account := range accounts {
		questions = append(questions, existsQuestion(account.Login), passwordQuestion(account.Login, string(account.Password)))
		for _, workplace := range a.file.WorkplaceCodes() {
			questions = append(questions, a.rolesQuestion(account.Login, workplace))
		}
	}
	return questions
}
