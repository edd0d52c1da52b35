package adb

import (
	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/fixture"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	. "github.com/idmcheck/idmcheck/suites/check"
)

const (
	severalWorkplaces  reports.CheckID = "adb.roles.several-workplaces"
	notUpward          reports.CheckID = "adb.workplace.not-upward"
	notSideways        reports.CheckID = "adb.workplace.not-sideways"
	inheritance        reports.CheckID = "adb.workplace.inheritance"
	leadingZero        reports.CheckID = "adb.workplace.leading-zero"
	unknownWorkplace   reports.CheckID = "adb.workplace.unknown"
	lookAlikeWorkplace reports.CheckID = "adb.workplace.look-alike"
)

// These are well-formed codes that the standard fixture does not have.
const (
	absentOffice = "5500"
	absentRegion = "6"
)

// §2.3.4, §2.4.2: a type role is held at a workplace, or at several. Workplaces form a tree: all of VZP, the regions,
// their offices. A role holds where it was assigned and, as we read it, below; never anywhere else.
func workplaceChecks() []requirement {
	onlyDownwards := text.T("Count an assignment only at its own workplace and those below it.",
		"Přiřazení uplatňujte jen na jeho pracovišti a na pracovištích pod ním.")
	return []requirement{{
		Spec: Spec{ID: severalWorkplaces, Clause: "2.3.4", Remedy: uniteRoles,
			Title: text.T("One type role holds at several workplaces", "Jedna typová role platí na více pracovištích")},
		needs: checkIDs{roleExpansion},
		ask:   func(a application) { a.expectRoles("dvemista", "7100", "7200") },
	}, {
		Spec: Spec{ID: notUpward, Clause: "2.4.2", Remedy: onlyDownwards,
			Title: text.T("A role does not reach a higher workplace", "Role neplatí na nadřízeném pracovišti")},
		needs: checkIDs{noRoles},
		ask: func(a application) {
			a.expectRoles("novak72", "11", "0")
			a.expectRoles("kraj11", "0")
		},
	}, {
		Spec: Spec{ID: notSideways, Clause: "2.4.2", Remedy: onlyDownwards,
			Title: text.T("A role does not reach a sibling workplace", "Role neplatí na sousedním pracovišti")},
		needs: checkIDs{noRoles},
		ask: func(a application) {
			a.expectRoles("novak72", "7100", "1000", "9800")
			a.expectRoles("kraj11", "1", "10", "1000", "9800")
		},
	}, {
		Spec: Spec{ID: inheritance, Clause: "2.4.2",
			Relaxed: func(c *config.Config) bool { return c.ADB != nil && !*c.ADB.Inheritance },
			Title:   text.T("A role covers the workplaces below it", "Role platí i na podřízených pracovištích"),
			Remedy: text.T(
				"Also count assignments at the workplace's region and at 0. If VZP agrees otherwise, set adb.inheritance: false.",
				"Započítejte i přiřazení na kraji daného pracoviště a na 0. "+
					"Pokud se s VZP dohodnete jinak, nastavte adb.inheritance: false.")},
		needs: checkIDs{roleExpansion},
		ask: func(a application) {
			a.expectInheritedRoles("kraj11", "11", "7100", "7200")
			a.expectInheritedRoles("celavzp", "11", "7100", "7200", "9800")
		},
	}, {
		Spec: Spec{ID: leadingZero, Clause: "2.4.2",
			Title:  text.T("The workplace 0100 keeps its zero", "Pracoviště 0100 si zachová úvodní nulu"),
			Remedy: text.T("Treat workplace codes as text.", "S kódy pracovišť pracujte jako s textem.")},
		needs: checkIDs{notSideways},
		ask:   func(a application) { a.expectRoles("praha01", "0100", "1000", "10") },
	}, {
		Spec: Spec{ID: unknownWorkplace, Clause: "2.4.2",
			Title: text.T("A workplace that does not exist grants nothing", "Neexistující pracoviště nic nepovolí"),
			Remedy: text.T("First find the workplace in ADB. If it is not there, answer with no roles, even to a user who holds them at 0.",
				"Pracoviště nejprve vyhledejte v ADB. Pokud tam není, nevracejte žádné role, a to ani uživateli, který je má na 0.")},
		needs: checkIDs{notUpward, notSideways},
		ask: func(a application) {
			for _, login := range []string{"novak72", "kraj11", "celavzp"} {
				a.expectNothing(a.rolesQuestion(login, absentOffice), a.rolesQuestion(login, absentRegion))
			}
		},
	}, {
		Spec: Spec{ID: lookAlikeWorkplace, Clause: "2.4.2",
			Title: text.T("Workplaces with similar codes are not confused", "Pracoviště s podobnými kódy se nezaměňují"),
			Remedy: text.T("Compare workplace codes whole and as text, and take a workplace's region from ADB, not from its digits.",
				"Kódy pracovišť porovnávejte celé a jako text; kraj pracoviště zjišťujte z ADB, nikoli z číslic jeho kódu.")},
		needs: checkIDs{leadingZero, unknownWorkplace},
		ask:   tellWorkplacesApart,
	}}
}

func tellWorkplacesApart(a application) {
	for _, holder := range []struct {
		login      string
		lookAlikes []string
	}{
		{"novak72", []string{"72", "720", "200", "72000", "7201", "17200", "07200", "72__", "7%", "%"}},
		{"praha01", []string{"100", "01", "00100"}},
		{"kraj11", []string{"011", "0011", "110", "1100", "1_"}},
	} {
		for _, workplace := range holder.lookAlikes {
			a.expectNothing(a.rolesQuestion(holder.login, workplace))
		}
	}
	a = a.on("look-alike-workplaces.xml", fixture.LookAlikeWorkplaces(a.code()))
	for _, user := range a.file.Users {
		for _, workplace := range a.file.WorkplaceCodes() {
			a.expectRolesWithin(user.Login.Raw(), workplace, false) // lost inheritance has a check of its own
		}
	}
}
