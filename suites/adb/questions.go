package adb

import (
	"cmp"
	"context"
	"errors"

	"github.com/idmcheck/idmcheck/internal/fixture"
	"github.com/idmcheck/idmcheck/internal/probe"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// The shipped fixtures. The logins in the checks are theirs.
var (
	standardFixture   = shipped("standard.xml")
	charactersFixture = shipped("characters.xml")
)

// shipped shares the file among the checks, so that the probe need not start again for each.
func shipped(name string) *Experiment[*fixtureFile] {
	return NewExperiment(func(_ context.Context, app *supplier.App) *fixtureFile {
		return &fixtureFile{name: name, Fixture: verdict.Input(fixture.Shipped(name, app.Config.Application.Code))}
	})
}

// application is the supplier's authorization code running on one fixture, as one check sees it.
type application struct {
	*supplier.App
	ctx   context.Context
	check reports.CheckID
	file  *fixtureFile
}

func (a application) on(name string, data *fixture.Fixture) application {
	a.file = &fixtureFile{name: name, Fixture: data}
	return a
}

// onFlawed turns to data that lack something, and that a library may therefore refuse whole.
func (a application) onFlawed(name string, data *fixture.Fixture) application {
	a.file = &fixtureFile{name: name, Fixture: data, flaw: incomplete}
	return a
}

func (a application) onShipped(file *Experiment[*fixtureFile]) application {
	a.file = file.Result(a.ctx, a.App)
	return a
}

func (a application) code() string { return a.Config.Application.Code }

func (a application) firstLogin() string { return a.file.Users[0].Login.Raw() }

func (a application) password(login string) string { return a.file.User(login).Password.Raw() }

func existsQuestion(login string) probe.Question {
	return probe.Question{Op: probe.Exists, Login: login}
}

func passwordQuestion(login, password string) probe.Question {
	return probe.Question{Op: probe.Authenticate, Login: login, Password: &password}
}

func (a application) rolesQuestion(login, workplace string) probe.Question {
	return rolesQuestionIn(a.code(), login, workplace)
}

func rolesQuestionIn(code, login, workplace string) probe.Question {
	return probe.Question{Op: probe.Roles, Login: login, Application: code, Workplace: workplace}
}

// exchange is a question with its answer.
type exchange struct {
	file     *fixtureFile
	question probe.Question
	answer   probe.Answer
}

func (a application) ask(question probe.Question) exchange {
	answer, err := a.runner().ask(a.ctx, a.file, question)
	a.endOn(err)
	return a.record(question, answer)
}

// askAboutUnknown lets the probe give up, which grants nothing. On a flawed fixture it may do so in any way.
func (a application) askAboutUnknown(question probe.Question) exchange {
	answer, err := a.runner().ask(a.ctx, a.file, question)
	slip, slipped := errors.AsType[*probe.Misbehaviour](err)
	if slipped && (slip.Kind == probe.Ended || a.file.flaw != sound) {
		a.Remark = text.T("The probe gave up, which grants nothing.", "Sonda skončila, čímž nic nepovolila.")
		return a.record(question, probe.Answer{Error: slip.Error()})
	}
	a.endOn(err)
	return a.record(question, answer)
}

func (a application) record(question probe.Question, answer probe.Answer) exchange {
	const kept = 20 // of what may be thousands
	a.Evidence = append(a.Evidence[max(0, len(a.Evidence)-kept):], question.String()+" → "+answer.Spell(question.Op))
	return exchange{file: a.file, question: question, answer: answer}
}

func (a application) stopProbe() { a.endOn(a.runner().stop()) }

// endOn fails the check on the probe's misbehaviour, and ends it without an answer on any other error.
// An answer of the wrong form is one slip in the probe, so it fails only the first check that meets it.
func (a application) endOn(err error) {
	slip, slipped := errors.AsType[*probe.Misbehaviour](err)
	if !slipped {
		verdict.Try(err)
		return
	}
	if slip.Kind == probe.WrongForm {
		runner := a.runner()
		runner.firstWrongForm = cmp.Or(runner.firstWrongForm, a.check)
		if runner.firstWrongForm != a.check {
			verdict.Block(runner.firstWrongForm, text.Of(err))
		}
	}
	verdict.Fail(text.T("one line of JSON for each question", "jeden řádek JSON na každou otázku"), text.Of(err))
}
