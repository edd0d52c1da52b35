package config

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/internal/yamlfile"
)

const head = "format: 1\napplication: {code: FIN}\nstore: own\nenvironment: test\n"

func parse(content string, overrides ...string) (*Config, error) {
	root, err := yamlfile.Parse("c.yaml", content)
	if err != nil {
		return nil, err
	}
	return decode(root, "/project", overrides, false)
}

func TestValuesStayAsTheyWereTyped(t *testing.T) {
	t.Setenv("DB_SECRET", "a: #${b}")
	g := NewWithT(t)
	c, err := parse(head+`database: {host: db, service: FIN, user: OIM, password: "${DB_SECRET}"}
API: {workplace: 0100, role: 1.10, user_locked: {locked: Y, unlocked: no}}
roles: {catalog: 'role\katalog.csv'}`, "api.second_workplace=0900")
	g.Expect(err).NotTo(HaveOccurred())
	g.Expect([]string{c.API.Workplace, c.API.SecondWorkplace, c.API.Role, c.API.UserLocked.Unlocked, string(c.Database.Password)}).To(
		Equal([]string{"0100", "0900", "1.10", "no", "a: #${b}"}))
	g.Expect(filepath.ToSlash(string(c.Roles.Catalog))).To(HaveSuffix("/project/role/katalog.csv"))
}

func TestMistakesNameThePlaceAndCauseButNoSecret(t *testing.T) {
	const database = "database: {host: db, service: FIN, "
	for mistake, cause := range map[string]string{
		database + "user: OIM, pasword: Tajne}":         "c.yaml:5: unknown key database.pasword (did you mean password?)",
		database + "user: OIM, password=Tajne}":         "unknown key",
		database + "user: OIM, password: Moc,Tajne}":    "put a password that holds a comma in quotes",
		database + "user: OIM/Tajne, password: x}":      "give the name alone",
		database + "user: sys, password: Tajne}":        "SYS would hide",
		database + `user: OIM, password: "${NOT_SET}"}`: "NOT_SET",
		"esso: {url: 'https://a:Tajne@fin.example'}":    "must not contain a user name",
		"esso: {kind: java, url: 'https://a.example'}":  "only a web dialog has an address",
		`roles: {catalog: "C:\new.csv"}`:                "single quotes",
		"api: {package: 'a; DROP'}":                     "not a valid Oracle name",
		"api: {success: USER_EXIST}":                    "cannot mean success",
		"timeout: soon":                                 "timeout",
		"Store: adb":                                    "twice",
	} {
		_, err := parse(head + mistake)
		NewWithT(t).Expect(err).
			To(MatchError(And(HavePrefix("c.yaml:5"), ContainSubstring(cause), Not(ContainSubstring("Tajne")))), mistake)
	}
}

func TestANewerFormatIsRefused(t *testing.T) {
	NewWithT(t).Expect(parse(strings.Replace(head, "1", "2", 1) + "future: x")).Error().To(MatchError(ContainSubstring("newer")))
}

func FuzzConfiguration(f *testing.F) {
	for _, starter := range []string{"own", "adb"} {
		content, err := os.ReadFile("../../fixtures/starter/" + starter + ".yaml")
		NewWithT(f).Expect(err).NotTo(HaveOccurred())
		f.Add(string(content))
	}
	f.Add(head + "views: {users: &v {name: a}, roles: *v, codebooks: [*v, {<<: *v}]}")
	f.Fuzz(func(t *testing.T, content string) {
		if c, err := parse(content); err != nil {
			NewWithT(t).Expect(err.Error()).To(HavePrefix("c.yaml"))
		} else {
			NewWithT(t).Expect(c.Settings()).NotTo(BeEmpty())
		}
	})
}

func TestAPasswordThatWasMeantOtherwiseIsNotTried(t *testing.T) {
	t.Setenv("FinHeslo", "x")
	const database = head + "database:\n  host: db\n  service: FIN\n  user: OIM\n  password: "
	g := NewWithT(t)
	for typed, hint := range map[string]string{
		`"%DB_PASSWORD%"`:  `"${DB_PASSWORD}"`,
		`%DB_PASSWORD%`:    `"${DB_PASSWORD}"`,
		`$DB_PASSWORD`:     `"${DB_PASSWORD}"`,
		`$FinHeslo`:        `"${FinHeslo}"`,
		`$env:DB_PASSWORD`: `"${DB_PASSWORD}"`,
		`'%Tajne%'`:        `"${VARIABLE}"`,
		`„Tajne“`:          "curly quotes",
		`“${FinHeslo}”`:    "curly quotes",
	} {
		g.Expect(parse(database+typed)).Error().
			To(MatchError(And(HavePrefix("c.yaml:9"), ContainSubstring(hint), Not(ContainSubstring("Tajne")))), typed)
	}
	for _, password := range []string{"$Tajne1", "Tajne%1%", "Taj“ne", "a$B_C"} {
		g.Expect(parse(database + password)).To(HaveField("Database.Password", BeEquivalentTo(password)))
	}
	t.Setenv("FinHeslo", "%REALLY_SO%")
	g.Expect(parse(database + "${FinHeslo}")).To(HaveField("Database.Password", BeEquivalentTo("%REALLY_SO%")))
}
