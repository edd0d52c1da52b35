// Package adb checks that an application gives the right answers from ADB (§2.1.1, §2.3), on XML fixtures.
package adb

import (
	"cmp"
	"context"
	"errors"
	"path/filepath"
	"slices"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/fixture"
	"github.com/idmcheck/idmcheck/internal/probe"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

const protocolCheck reports.CheckID = "adb.probe.protocol"

// Checks lists the suite.
func Checks() []Check {
	s := &Suite{Defaults: Spec{Store: standard.ADBStore, Step: standard.StepADB, Clause: "2.3.1"}}
	s.Check(Spec{ID: protocolCheck, Clause: "2.1.1",
		Title: text.T("The probe answers each question with one line", "Sonda odpoví na každou otázku jedním řádkem"),
		Remedy: text.T("Write only answers to standard output, and logs to standard error. \"idmcheck scaffold --store adb\" gives a probe to start from.",
			"Na standardní výstup pište jen odpovědi, logy patří na chybový výstup. Výchozí sondu vytvoří „idmcheck scaffold --store adb“."),
	}, speaksProtocol)
	for _, r := range rules {
		s.Check(r.Spec, r.body)
	}
	declareFixtures(s)
	declareSwap(s)
	return s.Checks
}

// once lets later checks depend on a body without asking the probe again.
func once(app *supplier.App, id reports.CheckID, body func(*supplier.App)) {
	supplier.Share(app, id, func() Finding { return Find(app, body) }).Report(app)
}

func speaksProtocol(ctx context.Context, app *supplier.App) {
	once(app, protocolCheck, func(app *supplier.App) {
		a := shipped(ctx, app, standardFixture)
		a.ask(probe.Question{Op: probe.Exists, Login: "novak72"})
		a.ask(probe.Question{Op: probe.Authenticate, Login: "novak72", Password: new(a.password("novak72"))})
		a.ask(a.rolesQuestion("novak72", "7200"))
		settle(probe.Answer{}, stageOf(ctx, app).clear())
	})
}

func (r rule) body(ctx context.Context, app *supplier.App) {
	After(ctx, app, protocolCheck, speaksProtocol)
	afterRules(ctx, app, func(other rule) bool { return slices.Contains(r.after, other.ID) })
	once(app, r.ID, func(app *supplier.App) { r.ask(shipped(ctx, app, cmp.Or(r.fixture, standardFixture))) })
}

func afterRules(ctx context.Context, app *supplier.App, needed func(rule) bool) {
	for _, r := range rules {
		if needed(r) {
			After(ctx, app, r.ID, r.body)
		}
	}
}

// afterStandard keeps a fault that a named rule reports from failing the broad checks as well.
func afterStandard(ctx context.Context, app *supplier.App) {
	afterRules(ctx, app, func(r rule) bool { return r.fixture == "" && (r.Relaxed == nil || !r.Relaxed(app.Config)) })
}

func declareFixtures(s *Suite) {
	fromTheFile := text.T("Answer from the fixture that the probe was given, and from nothing else.", "Odpovídejte podle testovacích dat, která sonda dostala, a podle ničeho jiného.")
	s.Check(Spec{ID: "adb.fixture.generated", Seeded: true, Remedy: fromTheFile,
		Title: text.T("Every answer on a generated fixture is right", "Všechny odpovědi nad vygenerovanými daty jsou správné"),
	}, func(ctx context.Context, app *supplier.App) {
		afterStandard(ctx, app)
		asker{ctx, app, &scene{name: "generated.xml", Fixture: fixture.Generate(app.Config.Seed, app.Config.Application.Code)}}.everything()
		app.Remark = text.F("Seed %d.", "Seed %d.", app.Config.Seed)
	})

	s.Check(Spec{ID: "adb.fixture.own", Remedy: fromTheFile,
		Title: text.T("Every answer on your own fixtures is right", "Všechny odpovědi nad vlastními testovacími daty jsou správné"),
		Unless: func(c *config.Config) text.Text {
			if c.ADB != nil && len(c.ADB.Fixtures) == 0 {
				return text.T("No fixture is given in adb.fixtures.", "V adb.fixtures nejsou uvedena žádná testovací data.")
			}
			return text.Text{}
		},
	}, func(ctx context.Context, app *supplier.App) {
		afterStandard(ctx, app)
		for _, path := range app.Config.ADB.Fixtures {
			asker{ctx, app, usersFixture(app, path)}.everything()
		}
	})

	for _, broken := range []struct {
		Spec
		scene
	}{
		{Spec{ID: "adb.fixture.missing", Title: text.T("A missing fixture grants nothing", "Chybějící datový soubor nic nepovolí")}, scene{name: "missing.xml", missing: true}},
		{Spec{ID: "adb.fixture.malformed", Title: text.T("A malformed fixture grants nothing", "Poškozený datový soubor nic nepovolí")}, scene{name: "malformed.xml", truncated: true}},
	} {
		broken.Remedy = text.T("When the data cannot be read whole, refuse everyone.", "Nelze-li data načíst celá, odmítněte každého.")
		s.Check(broken.Spec, func(ctx context.Context, app *supplier.App) {
			afterRules(ctx, app, func(r rule) bool { return slices.Contains(basics, r.ID) })
			on := broken.scene
			// Users that no other fixture has, since a deployed application may keep its last good data.
			on.Fixture = fixture.Generate(app.Config.Seed+1, app.Config.Application.Code)
			asker{ctx, app, &on}.grantsNothing()
		})
	}

	s.Check(Spec{ID: "adb.fixture.unmodified",
		Title:  text.T("The application leaves the fixture as it was", "Aplikace testovací data nezmění"),
		Remedy: text.T("The application only asks ADB; keep its own records, such as the last login, elsewhere.", "Aplikace se ADB pouze ptá; vlastní záznamy, například poslední přihlášení, ukládejte jinam."),
	}, func(ctx context.Context, app *supplier.App) {
		afterRules(ctx, app, func(r rule) bool { return slices.Contains(basics, r.ID) })
		current := stageOf(ctx, app)
		settle(probe.Answer{}, current.clear())
		Expect(len(current.modified) == 0).To(Hold(text.T("the same bytes", "stejný obsah"),
			text.F("Changed or removed: %s.", "Změněno nebo odstraněno: %s.", text.Sample(slices.Compact(slices.Clone(current.modified))))))
	})
}

func usersFixture(app *supplier.App, path config.Path) *scene {
	own := &scene{name: filepath.Base(string(path)), Fixture: verdict.Input(fixture.Read(string(path)))}
	if !own.HasApplication(app.Config.Application.Code) {
		verdict.NotRun(reports.BadInput, text.F("%s does not declare the application %s.", "%s nedeklaruje aplikaci %s.", own.name, app.Config.Application.Code))
	}
	return own
}

func (a asker) grantsNothing() {
	user := a.scene.Users[0]
	login := user.Login.Raw()
	for _, question := range []probe.Question{{Op: probe.Authenticate, Login: login, Password: new(user.Password.Raw())},
		a.rolesQuestion(login, user.Assignments[0].Workplace.Raw()), {Op: probe.Exists, Login: login}} {
		answer, err := stageOf(a.ctx, a.app).try(a.ctx, a.scene, question)
		if _, gaveUp := errors.AsType[*probe.Misbehaviour](err); gaveUp {
			a.app.Remark = text.T("The probe gave up, which grants nothing.", "Sonda skončila, čímž nic nepovolila.")
			continue
		}
		a.expect(!verdict.Get(answer, err).Grants(), question, probe.Answer{}, answer)
	}
}
