package adb

import (
	"path/filepath"
	"slices"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/fixture"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// §2.3.1: the library for development takes its data from XML. The application answers from those data alone, and only reads them.
func xmlDataChecks() []requirement {
	fromTheFile := text.T("Answer from the fixture that the probe was given, and from nothing else.",
		"Odpovídejte podle testovacích dat, která sonda dostala, a podle ničeho jiného.")
	refuseEveryone := text.T("When the data cannot be read whole, refuse everyone.", "Nelze-li data načíst celá, odmítněte každého.")
	return []requirement{{
		Spec: Spec{ID: "adb.fixture.generated", Clause: "2.3.1", Seeded: true, Remedy: fromTheFile,
			Title: text.T("Every answer on a generated fixture is right", "Všechny odpovědi nad vygenerovanými daty jsou správné")},
		needs: namedRules,
		ask: func(a application) {
			a.on("generated.xml", fixture.Generate(a.Config.Seed, a.code())).expectEveryAnswer()
			a.Remark = text.F("Seed %d.", "Seed %d.", a.Config.Seed)
		},
	}, {
		Spec: Spec{ID: "adb.fixture.own", Clause: "2.3.1", Remedy: fromTheFile, Unless: noOwnFixtures,
			Title: text.T("Every answer on your own fixtures is right", "Všechny odpovědi nad vlastními testovacími daty jsou správné")},
		needs: namedRules,
		ask: func(a application) {
			for _, path := range a.Config.ADB.Fixtures {
				a.onOwn(path).expectEveryAnswer()
			}
		},
	}, {
		Spec: Spec{ID: "adb.fixture.missing", Clause: "2.3.1", Remedy: refuseEveryone,
			Title: text.T("A missing fixture grants nothing", "Chybějící datový soubor nic nepovolí")},
		needs: threeQuestions,
		ask:   func(a application) { refuseOn(a, "missing.xml", missing) },
	}, {
		Spec: Spec{ID: "adb.fixture.malformed", Clause: "2.3.1", Remedy: refuseEveryone,
			Title: text.T("A malformed fixture grants nothing", "Poškozený datový soubor nic nepovolí")},
		needs: threeQuestions,
		ask:   func(a application) { refuseOn(a, "malformed.xml", truncated) },
	}, {
		Spec: Spec{ID: "adb.fixture.unmodified", Clause: "2.3.1",
			Title: text.T("The application leaves the fixture as it was", "Aplikace testovací data nezmění"),
			Remedy: text.T("The application only asks ADB; keep its own records, such as the last login, elsewhere.",
				"Aplikace se ADB pouze ptá; vlastní záznamy, například poslední přihlášení, ukládejte jinam.")},
		needs: threeQuestions,
		ask:   leaveFixturesAlone,
	}}
}

func noOwnFixtures(c *config.Config) text.Text {
	if c.ADB != nil && len(c.ADB.Fixtures) == 0 {
		return text.T("No fixture is given in adb.fixtures.", "V adb.fixtures nejsou uvedena žádná testovací data.")
	}
	return text.Text{}
}

// onOwn turns to a fixture of the user's.
func (a application) onOwn(path config.Path) application {
	name, data := filepath.Base(string(path)), verdict.Input(fixture.Read(string(path)))
	if !data.HasApplication(a.code()) {
		verdict.NotRun(reports.BadInput, text.F("%s does not declare the application %s.", "%s nedeklaruje aplikaci %s.", name, a.code()))
	}
	return a.on(name, data)
}

func refuseOn(a application, name string, damage flaw) {
	// Users that no other fixture has, since a deployed application may keep its last good data.
	a.file = &fixtureFile{name: name, Fixture: fixture.Generate(a.Config.Seed+1, a.code()), flaw: damage}
	login, workplace := a.firstLogin(), a.file.Users[0].Assignments[0].Workplace.Raw()
	a.expectNothing(passwordQuestion(login, a.password(login)), a.rolesQuestion(login, workplace), existsQuestion(login))
}

func leaveFixturesAlone(a application) {
	a.stopProbe()
	var changes []text.Text
	for _, name := range slices.Compact(slices.Sorted(slices.Values(a.runner().modified))) {
		changes = append(changes, text.F("%s was changed or removed.", "Soubor %s byl změněn nebo odstraněn.", name))
	}
	Expect(changes).To(BeNone(text.T("the same bytes", "stejný obsah")))
}
