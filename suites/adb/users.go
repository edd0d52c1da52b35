package adb

import (
	"github.com/idmcheck/idmcheck/internal/fixture"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	. "github.com/idmcheck/idmcheck/suites/check"
)

const (
	existingUser   reports.CheckID = "adb.user.existing"
	unknownUser    reports.CheckID = "adb.user.unknown"
	inactiveUser   reports.CheckID = "adb.user.inactive"
	lookAlikeLogin reports.CheckID = "adb.user.look-alike"
)

// §2.3.1: the application asks ADB whether the person who logs in exists. ADB holds each user as active or inactive.
// The standard does not say whether the case of a login matters, so no question depends on it.
func userChecks() []requirement {
	return []requirement{{
		Spec: Spec{ID: existingUser, Clause: "2.3.1",
			Title: text.T("An existing user is found", "Existující uživatel je nalezen"),
			Remedy: text.T("Make the probe give the fixture to the library; if that needs ADBLib's own format, set adb.template.",
				"Zajistěte, aby sonda předala testovací data knihovně; je-li k tomu třeba formát ADBLib, nastavte adb.template.")},
		needs: checkIDs{probeProtocol},
		ask:   func(a application) { a.expectExistence("novak72", "praha01") },
	}, {
		Spec: Spec{ID: unknownUser, Clause: "2.3.1",
			Title: text.T("An unknown user is not found, and gets nothing", "Neznámý uživatel není nalezen a nic nezíská"),
			Remedy: text.T("Compare whole logins, and answer false for one that is not there.",
				"Porovnávejte celé loginy a pro neexistující odpovídejte false.")},
		needs: checkIDs{existingUser},
		ask: func(a application) {
			a.expectExistence("nikdo99", "novak7", "novak721")
			a.expectAuthentication("nikdo99", a.password("novak72"))
			a.expectRoles("nikdo99", "7200")
		},
	}, {
		Spec: Spec{ID: inactiveUser, Clause: "2.3.1",
			Title: text.T(
				"An inactive user exists, cannot log in and has no roles",
				"Neaktivní uživatel existuje, nepřihlásí se a nemá role"),
			Remedy: text.T("Check the user's state when authenticating and when listing roles.",
				"Stav uživatele kontrolujte při ověření hesla i při zjišťování rolí.")},
		needs: threeQuestions,
		ask:   func(a application) { a.expectUser("odesel72", "7200") },
	}, {
		Spec: Spec{ID: lookAlikeLogin, Clause: "2.3.1",
			Title: text.T("A similar login is not taken for another user's", "Podobný login není zaměněn za login jiného uživatele"),
			Remedy: text.T("Compare logins whole and as text: no LIKE, no substring, no shortening and no conversion to a number.",
				"Loginy porovnávejte celé a jako text: bez LIKE, hledání podřetězce, zkracování a převodu na číslo.")},
		needs: checkIDs{unknownUser, rightPassword, roleExpansion},
		ask:   tellLoginsApart,
	}}
}

func tellLoginsApart(a application) {
	a = a.on("look-alike-logins.xml", fixture.LookAlikeLogins(a.code()))
	for _, user := range a.file.Users {
		a.expectUser(user.Login.Raw(), "7200")
	}
	for _, stranger := range []struct{ login, resembles string }{
		{"ovak72", "novak72"}, {"vak7", "novak72"}, {"ynovak72", "novak72"}, {"novak072", "novak72"},
		{"novak7_", "novak72"}, {"novak%", "novak72"}, {"%", "novak72"}, {"001000001", "1000001"},
	} {
		a.expectNothing(existsQuestion(stranger.login), passwordQuestion(stranger.login, a.password(stranger.resembles)),
			a.rolesQuestion(stranger.login, "7200"))
	}
}
