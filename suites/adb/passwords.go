package adb

import (
	"strings"

	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	. "github.com/idmcheck/idmcheck/suites/check"
)

const (
	rightPassword        reports.CheckID = "adb.password.right"
	wrongPassword        reports.CheckID = "adb.password.wrong"
	emptyPassword        reports.CheckID = "adb.password.empty"
	wrongCasePassword    reports.CheckID = "adb.password.wrong-case"
	anotherUsersPassword reports.CheckID = "adb.password.another-users"
)

// §2.3.1: the application asks ADB whether the password of the person who logs in is right.
func passwordChecks() []requirement {
	compareWhole := text.T("Accept only exactly the user's own password.", "Přijímejte jen přesně heslo daného uživatele.")
	return []requirement{{
		Spec: Spec{ID: rightPassword, Clause: "2.3.1",
			Title:  text.T("The right password is accepted", "Správné heslo je přijato"),
			Remedy: text.T("Pass the library's answer on unchanged.", "Předávejte odpověď knihovny beze změny.")},
		needs: checkIDs{existingUser},
		ask:   func(a application) { a.expectAuthentication("novak72", a.password("novak72")) },
	}, {
		Spec: Spec{ID: wrongPassword, Clause: "2.3.1", Remedy: compareWhole,
			Title: text.T("A wrong password is refused", "Nesprávné heslo je odmítnuto")},
		needs: checkIDs{rightPassword},
		ask: func(a application) {
			a.expectAuthentication("novak72", "Uplne-jine-1", a.password("novak72")[:8], a.password("novak72")+"x")
		},
	}, {
		Spec: Spec{ID: emptyPassword, Clause: "2.3.1",
			Title: text.T("An empty password is refused", "Prázdné heslo je odmítnuto"),
			Remedy: text.T("Refuse it before asking the library: to LDAP it means an anonymous bind, which succeeds.",
				"Odmítněte ho ještě před dotazem na knihovnu: pro LDAP znamená anonymní přihlášení, které uspěje.")},
		needs: checkIDs{wrongPassword},
		ask:   func(a application) { a.expectAuthentication("novak72", "") },
	}, {
		Spec: Spec{ID: wrongCasePassword, Clause: "2.3.1", Remedy: compareWhole,
			Title: text.T("A password in the wrong case is refused", "Heslo s jinou velikostí písmen je odmítnuto")},
		needs: checkIDs{wrongPassword},
		ask: func(a application) {
			a.expectAuthentication("novak72", strings.ToUpper(a.password("novak72")), strings.ToLower(a.password("novak72")))
		},
	}, {
		Spec: Spec{ID: anotherUsersPassword, Clause: "2.3.1", Remedy: compareWhole,
			Title: text.T("Another user's password is refused", "Heslo jiného uživatele je odmítnuto")},
		needs: checkIDs{wrongPassword},
		ask:   func(a application) { a.expectAuthentication("novak72", a.password("bezroli"), a.password("praha01")) },
	}}
}
