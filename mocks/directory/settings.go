package directory

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/idmcheck/idmcheck/internal/files"
	"github.com/idmcheck/idmcheck/mocks/store"
	. "github.com/idmcheck/idmcheck/mocks/trait"
)

// DeployedFixture is where the HTTP style of the application reads its data.
const DeployedFixture = "deployed.xml"

func fixture(users int, password string) []byte {
	content := `<adb format="1">
<workplace code="0"/><workplace code="11" parent="0"/><workplace code="7200" parent="11"/>
<application code="FIN">
<typeRole code="FIN_TR34"><applicationRole code="FIN_AR1"/><applicationRole code="FIN_AR2"/></typeRole></application>
`
	for i := range users {
		content += fmt.Sprintf(`<user login="TESTER%d" password=%q>`+
			`<assignment application="FIN" typeRole="FIN_TR34" workplace="11"/></user>`+"\n",
			i+1, password)
	}
	return []byte(content + "</adb>\n")
}

// liveDirectory is the real ADB: the account for tests, and the people whom the role lists name.
func liveDirectory(traits Set) []byte {
	person := func(login, workplace string, typeRoles ...string) string {
		content := fmt.Sprintf(`<user login=%q password="Osobni-Heslo-1">`, login)
		for _, role := range typeRoles {
			content += fmt.Sprintf(`<assignment application="FIN" typeRole=%q workplace=%q/>`, role, workplace)
		}
		return content + "</user>\n"
	}
	roles := `<typeRole code="FIN_TR34"><applicationRole code="FIN_AR1"/><applicationRole code="FIN_AR2"/></typeRole>
<typeRole code="FIN_TR35"><applicationRole code="FIN_AR3"/></typeRole>
<typeRole code="FIN_TR36"><applicationRole code="FIN_AR4"/></typeRole>`
	return fmt.Appendf(nil, `<adb format="1">
<workplace code="0"/><workplace code="11" parent="0"/><workplace code="7200" parent="11"/>
<workplace code="1" parent="0"/><workplace code="0100" parent="1"/>
<application code="FIN">%s</application>
<user login=%q password=%q><assignment application="FIN" typeRole="FIN_TR34" workplace="11"/></user>
%s%s%s</adb>
`, roles, store.TestLogin, store.TestPassword,
		person("novak72", "7200", "FIN_TR34", traits.Pick("adb-role-not-provisioned", "FIN_TR34", "FIN_TR35")),
		person("svobo01", traits.Pick("adb-role-too-high", "0", "0100"), "FIN_TR36"),
		person("kral98", "0", "FIN_TR34", "FIN_TR35"))
}

// Settings writes the files that the adb section names, and returns it. Address is where Handler is served.
func Settings(dir, executable, address string, traits Set) (string, error) {
	command := func(fixture string, traits ...Name) string {
		words := []string{executable, "mock-probe", fixture}
		for _, name := range traits {
			words = append(words, string(name))
		}
		for i, word := range words {
			words[i] = "'" + strings.ReplaceAll(word, "'", "''") + "'"
		}
		return "{command: [" + strings.Join(words, ", ") + "]}"
	}
	probe := traits.Pick("adb-over-http", fmt.Sprintf("{url: %q, fixture_path: %s}", address, DeployedFixture),
		command("{fixture}", traits...))
	swapped := command("real-directory.xml",
		Name(traits.Pick("adb-ldap-anonymous-bind", "adb-accepts-empty-password", "adb-throws-on-refusal")))
	err := errors.Join(files.Write(filepath.Join(dir, "own-fixture.xml"), fixture(30, "Vlastni-Heslo")),
		files.Write(filepath.Join(dir, DeployedFixture), fixture(1, "Nasazene-Heslo")),
		files.Write(filepath.Join(dir, "real-directory.xml"), liveDirectory(traits)))
	return fmt.Sprintf("adb:\n  probe: %s\n  fixtures: [own-fixture.xml]\n%s"+
		"  swap:\n    probe: %s\n    fixture: own-fixture.xml\n    accounts: [{login: %s, password: %s}]\n",
		probe, traits.Pick("adb-windows-1250", "  encoding: windows-1250\n", ""), swapped, store.TestLogin, store.TestPassword), err
}

func forADB(traits ...Trait) []Trait {
	for i := range traits {
		traits[i] = traits[i].ForADB()
	}
	return traits
}

// Styles lists the conforming ways to use ADB.
func Styles() []Trait {
	return forADB(
		Style("adb-over-http", "the probe is part of a deployed application"),
		Style("adb-windows-1250", "the library reads Windows-1250"),
		Style("adb-throws-on-refusal", "a failed login is an error, not false"),
		Style("adb-exits-on-bad-file", "the probe ends when it cannot read the fixture"),
		Style("adb-ignores-login-case", "a login may be typed in any case"),
		Style("adb-own-application-only", "the application's code is built in, whichever is asked about"),
		Style("adb-throws-on-unknown", "an unknown application or workplace is an error"),
	)
}

// Defects lists the mistakes that the authorization code can make.
func Defects() []Trait {
	return append(comparisonDefects(), forADB(
		Defect("adb-probe-crashes", "a class is missing", "adb.probe.protocol"),
		Defect("adb-probe-prints-junk", "a log line goes to standard output", "adb.probe.protocol"),
		Defect("adb-probe-floods", "it prints without end", "adb.probe.protocol"),
		Defect("adb-probe-null-roles", "no roles are written as null", "adb.probe.protocol"),
		Defect("adb-probe-unwraps-one-role", "a single role is written without its list", "adb.probe.protocol"),
		Defect("adb-probe-omits-false", "a result of false is left out", "adb.probe.protocol"),
		Defect("adb-probe-quotes-booleans", "true and false are written as text", "adb.probe.protocol"),
		Defect("adb-finds-nobody", "it looks in the wrong place", "adb.user.existing"),
		Defect("adb-matches-prefix", "the start of a login is enough", "adb.user.unknown"),
		Defect("adb-ignores-inactive", "the user's state is not read", "adb.user.inactive"),
		Defect("adb-hashes-twice", "no password ever matches", "adb.password.right"),
		Defect("adb-compares-eight-characters", "only the first eight characters count", "adb.password.wrong"),
		Defect("adb-accepts-empty-password", "an empty password gets in", "adb.password.empty"),
		Defect("adb-ignores-password-case", "passwords are compared in upper case", "adb.password.wrong-case"),
		Defect("adb-accepts-anyones-password", "login and password are looked up apart", "adb.password.another-users"),
		Defect("adb-returns-type-roles", "type roles are not expanded", "adb.roles.expansion"),
		Defect("adb-default-role", "a user without roles becomes a guest", "adb.roles.none"),
		Defect("adb-first-type-role-only", "only the first assignment counts", "adb.roles.several-type-roles"),
		Defect("adb-one-workplace-per-role", "a map from role to workplace keeps only the last", "adb.roles.several-workplaces"),
		Defect("adb-toggles-roles", "roles are bits joined with XOR", "adb.roles.overlap"),
		Defect("adb-ignores-application", "every application's roles count", "adb.roles.other-application"),
		Defect("adb-unknown-application-gets-all", "an application that is not found filters nothing", "adb.application.unknown"),
		Defect("adb-type-roles-in-one-list", "a type role is looked up by its code alone", "adb.application.same-role-code"),
		Defect("adb-unknown-type-role-is-a-role", "an undefined type role is passed on as it is", "adb.roles.unknown"),
		Defect("adb-unknown-workplace-is-top", "a workplace that is not found counts as 0", "adb.workplace.unknown"),
		Defect("adb-region-from-digits", "an office's first two digits are taken for its region", "adb.workplace.look-alike"),
		Defect("adb-leaks-upward", "an office's role holds in its region", "adb.workplace.not-upward"),
		Defect("adb-leaks-sideways", "an office's role holds in its neighbours", "adb.workplace.not-sideways"),
		Defect("adb-no-inheritance", "a region's role does not hold in its offices", "adb.workplace.inheritance"),
		Defect("adb-numeric-workplace", "workplace codes are parsed as numbers", "adb.workplace.leading-zero"),
		Defect("adb-wrong-encoding", "questions are read as ASCII", "adb.text.czech"),
		Defect("adb-ignores-entities", "the fixture is searched as plain text", "adb.text.xml-characters"),
		Defect("adb-filter-injection", "the login is pasted into a search filter", "adb.text.query-syntax"),
		Defect("adb-canned-answers", "it knows the shipped fixtures by heart", "adb.fixture.generated"),
		Defect("adb-first-users-only", "only the first page of users is read", "adb.fixture.own"),
		Defect("adb-fails-open", "without its data it lets everyone in", "adb.fixture.missing"),
		Defect("adb-uses-partial-file", "a parse error is ignored", "adb.fixture.malformed"),
		Defect("adb-writes-fixture", "it records logins in the fixture", "adb.fixture.unmodified"),
		Defect("adb-role-not-provisioned", "ADB lacks a role that the lists give", "golive.roles.none-missing"),
		Defect("adb-role-too-high", "ADB gives an office's role for all of VZP", "golive.roles.none-extra"),
		Defect("adb-ldap-anonymous-bind", "on LDAP an empty password gets in", "adb.swap.same-answers"),
	)...)
}
