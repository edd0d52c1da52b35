package adb

import (
	"fmt"
	"slices"

	"github.com/onsi/gomega/types"

	"github.com/idmcheck/idmcheck/internal/probe"
	"github.com/idmcheck/idmcheck/internal/text"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// Each expectation here asks the probe, and requires the answer that follows from the fixture.

func (a application) expectExistence(logins ...string) {
	for _, login := range logins {
		Expect(a.ask(existsQuestion(login))).To(say(a.file.User(login) != nil))
	}
}

// expectAuthentication accepts an error in place of a refusal: libraries throw on a failed login.
func (a application) expectAuthentication(login string, passwords ...string) {
	for _, password := range passwords {
		wanted := grantNothing()
		if a.file.Authenticates(login, password) {
			wanted = say(true)
		}
		Expect(a.ask(passwordQuestion(login, password))).To(wanted)
	}
}

// expectRoles leaves inherited roles optional where the configuration does not require them.
func (a application) expectRoles(login string, workplaces ...string) {
	for _, workplace := range workplaces {
		a.expectRolesWithin(login, workplace, *a.Config.ADB.Inheritance)
	}
}

func (a application) expectInheritedRoles(login string, workplaces ...string) {
	for _, workplace := range workplaces {
		a.expectRolesWithin(login, workplace, true)
	}
}

func (a application) expectRolesWithin(login, workplace string, mustInherit bool) {
	least, most := a.file.Roles(login, a.code(), workplace)
	if mustInherit {
		least = most
	}
	wanted := listRoles(least, most)
	user := a.file.User(login)
	if user == nil || !user.Active {
		wanted = grantNothing()
	}
	Expect(a.ask(a.rolesQuestion(login, workplace))).To(wanted)
}

// expectNothing asks about what does not exist.
func (a application) expectNothing(questions ...probe.Question) {
	for _, question := range questions {
		Expect(a.askAboutUnknown(question)).To(grantNothing())
	}
}

// expectUser asks all three questions about a user.
func (a application) expectUser(login string, workplaces ...string) {
	a.expectExistence(login)
	a.expectAuthentication(login, a.password(login))
	a.expectRoles(login, workplaces...)
}

// expectEveryonesRoles asks about each user at the workplace of the first assignment.
func (a application) expectEveryonesRoles() {
	for _, user := range a.file.Users {
		a.expectRoles(user.Login.Raw(), user.Assignments[0].Workplace.Raw())
	}
}

// expectEveryAnswer asks about every user and workplace.
func (a application) expectEveryAnswer() {
	for _, user := range a.file.Users {
		login := user.Login.Raw()
		a.expectUser(login, a.file.WorkplaceCodes()...)
		a.expectAuthentication(login, a.password(login)+"x")
		a.expectExistence(login + "x")
	}
}

func say(yes bool) types.GomegaMatcher {
	return Satisfy(func(e exchange) {
		if e.answer.Error != "" || e.answer.Yes != yes {
			e.fail(probe.Answer{Yes: yes})
		}
	})
}

// grantNothing matches false, no roles and an error.
func grantNothing() types.GomegaMatcher {
	return Satisfy(func(e exchange) {
		if e.answer.Grants() {
			e.fail(probe.Answer{})
		}
	})
}

func listRoles(least, most []string) types.GomegaMatcher {
	return Satisfy(func(e exchange) {
		if e.answer.Error != "" || !subset(least, e.answer.Roles) || !subset(e.answer.Roles, most) {
			e.fail(probe.Answer{Roles: least})
		}
	})
}

func subset(some, all []string) bool {
	return !slices.ContainsFunc(some, func(role string) bool { return !slices.Contains(all, role) })
}

func (e exchange) fail(wanted probe.Answer) {
	actual := text.F("The probe answered %s to %s, on %s.", "Sonda odpověděla %s na %s nad daty %s.",
		e.answer.Spell(e.question.Op), e.question, e.file.name)
	verdict.Fail(text.Raw(wanted.Spell(e.question.Op)), actual, e.assignments())
}

// assignments says what the user holds, since the fixture is gone by the time that anyone reads the report.
func (e exchange) assignments() text.Text {
	user := e.file.User(e.question.Login)
	if e.question.Op != probe.Roles || user == nil || len(user.Assignments) == 0 {
		return text.Text{}
	}
	var held []string
	for _, assignment := range user.Assignments {
		held = append(held,
			fmt.Sprintf("%s / %s / %s", assignment.Application.Raw(), assignment.TypeRole.Raw(), assignment.Workplace.Raw()))
	}
	return text.F("There the user is assigned (application / type role / workplace): %s.",
		"Uživatel v nich má přiřazeno (aplikace / typová role / pracoviště): %s.", text.Sample(held))
}
