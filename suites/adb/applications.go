package adb

import (
	"slices"

	"github.com/idmcheck/idmcheck/internal/fixture"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	. "github.com/idmcheck/idmcheck/suites/check"
)

const (
	otherApplication     reports.CheckID = "adb.roles.other-application"
	unknownApplication   reports.CheckID = "adb.application.unknown"
	lookAlikeApplication reports.CheckID = "adb.application.look-alike"
)

// absentApplication is in no fixture.
const absentApplication = "NEEXISTUJE"

// §2.4.1: a type role belongs to one application, and gives nothing in any other.
func applicationChecks() []requirement {
	return []requirement{{
		Spec: Spec{ID: otherApplication, Clause: "2.4.1",
			Title: text.T("Another application's roles do not leak in", "Role jiné aplikace se nepromítnou"),
			Remedy: text.T("Count only the assignments of the application that is asked about.",
				"Započítávejte jen přiřazení aplikace, které se dotaz týká.")},
		needs: checkIDs{severalTypeRoles},
		ask:   func(a application) { a.expectRoles("dveaplikace", "7200") },
	}, {
		Spec: Spec{ID: unknownApplication, Clause: "2.4.1",
			Title: text.T("An application that ADB does not know gets no roles", "Aplikace, kterou ADB nezná, nezíská žádné role"),
			Remedy: text.T("When the application is not found, answer with no roles; do not fall back on another one, or on all.",
				"Není-li aplikace nalezena, nevracejte žádné role; nepoužívejte místo ní jinou ani všechny.")},
		needs: checkIDs{otherApplication, noRoles},
		ask: func(a application) {
			a.expectNothingIn(absentApplication)
			a = a.onFlawed("unknown-application.xml", fixture.WithoutApplication(a.code()))
			a.expectNothing(a.rolesQuestion(a.firstLogin(), "7200"))
		},
	}, {
		Spec: Spec{ID: lookAlikeApplication, Clause: "2.4.1",
			Title: text.T("Roles of an application with a similar code do not leak in", "Role aplikace s podobným kódem se nepromítnou"),
			Remedy: text.T("Compare the assignment's application whole and exactly: no LIKE, no substring and no change of case.",
				"Aplikaci v přiřazení porovnávejte celou a přesně: bez LIKE, hledání podřetězce a změny velikosti písmen.")},
		needs: checkIDs{unknownApplication},
		ask: func(a application) {
			a.expectNothingIn(a.code()+"9", "%", fixture.EndingInWildcard(a.code()))
			a.on("look-alike-applications.xml", fixture.LookAlikeApplications(a.code())).expectEveryonesRoles()
		},
	}, {
		// Only advice, since the standard does not say whether two applications may use one code.
		Spec: Spec{ID: "adb.application.same-role-code", Clause: "2.4.1", Level: Should,
			Title: text.T("Another application's type role of the same code is kept apart",
				"Typová role jiné aplikace se stejným kódem se nezamění"),
			Remedy: text.T(
				"Look a type role up by its application and its code together.",
				"Typovou roli hledejte podle aplikace i kódu zároveň.")},
		needs: checkIDs{otherApplication},
		ask: func(a application) {
			a.on("same-role-code.xml", fixture.SharedTypeRoleCode(a.code())).expectEveryonesRoles()
		},
	}}
}

// expectNothingIn spares a probe that has its own application's code built in, as real applications do.
// Such a probe gives its own roles even when asked about another application that the fixture has.
func (a application) expectNothingIn(codes ...string) {
	const login = "dveaplikace"
	own, _ := a.file.Roles(login, a.code(), "7200")
	other := a.askAboutUnknown(rolesQuestionIn(fixture.OtherApplication(a.code()), login, "7200"))
	if slices.Equal(other.answer.Roles, own) {
		a.Remark = text.T("The probe always answers for its own application, so it was asked about no other.",
			"Sonda odpovídá vždy za svou aplikaci, na jiné se proto kontrola neptala.")
		return
	}
	for _, code := range codes {
		if !a.file.HasApplication(code) {
			a.expectNothing(rolesQuestionIn(code, login, "7200"))
		}
	}
}
