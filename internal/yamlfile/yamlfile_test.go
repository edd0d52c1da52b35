package yamlfile

import (
	"strings"
	"testing"

	. "github.com/onsi/gomega"
)

type section struct {
	Name     string   `json:"name,omitempty"`
	Note     string   `json:"note,omitempty"`
	Password string   `json:"password,omitempty"`
	Command  []string `json:"command,omitempty"`
}

func load(content string) (section, error) {
	root, err := Parse("f", content)
	if err == nil {
		err = root.RefuseStrayBackslashes()
	}
	if err != nil {
		return section{}, err
	}
	file, err := Decode[struct {
		App section `json:"app"`
	}](root, nil)
	if err != nil {
		return section{}, err
	}
	return file.App, nil
}

func TestOddSpacesReadAsTheyLook(t *testing.T) {
	for content, name := range map[string]string{
		"app:\n\u00a0\u00a0name:\u00a0Fin\n\u00a0 note: x":       "Fin",
		"app:\t\n  name:\tFin\t# why\n\t\n\t# more\n  note: x\t": "Fin",
		"app:\u00a0{note:\u00a0x,\u00a0name:\t'Fin'\u00a0}":      "Fin",
		"app:\n  name: %APPDATA%\\fin":                           `%APPDATA%\fin`,
		"app:\n  name: 'r.xlsx' #BR\n  password: # asked for":    "r.xlsx",
		"app:\n  name: Fin\n    – agenda":                        "Fin – agenda",
		"app:\n  name: Fin\tagenda":                              "Fin\tagenda",
		"app:\n  name: 'a,\tb:\u00a0c'\u00a0":                    "a,\tb:\u00a0c",
		"app:\n  name: v\u00a0Brně":                              "v\u00a0Brně",
		"app:\n  name: |\n    a:\tb\n    # c\n":                  "a:\tb\n# c\n",
		`app: {name: "C:\\new \"x\" \u010d"}`:                    `C:\new "x" č`,
		`app: {name: "BEGIN\n  x;\nEND;"}`:                       "BEGIN\n  x;\nEND;",
		`app: {name: "\\\\server\\share"}`:                       `\\server\share`,
		"app:\n  name: C:\\new\\table.csv":                       `C:\new\table.csv`,
	} {
		NewWithT(t).Expect(load(content)).To(HaveField("Name", name), content)
	}
}

func TestAMistypedLineIsShownAsItShouldBe(t *testing.T) {
	for typed, mended := range map[string]string{
		`  name: "C:\apps\fin\run.exe"`:           `  name: 'C:\apps\fin\run.exe'`,
		`  name: "C:\Users\O'Neil"`:               `  name: 'C:\Users\O''Neil'`,
		`  name: "D:\Uzivatele2026"`:              `  name: 'D:\Uzivatele2026'`,
		`  name: "C:\Users"`:                      `  name: 'C:\Users'`,
		`  {note: "C:\\a", name: "C:\xml"}`:       `  {note: "C:\\a", name: 'C:\xml'}`,
		`  name: "C:\data\"`:                      `  name: 'C:\data\'`,
		`  name: "\\nas\role"`:                    `  name: '\\nas\role'`,
		`  name: "VZP\novak" # who`:               `  name: 'VZP\novak'`,
		`  name: "C:\Program Files\a.exe" /x`:     `  name: '"C:\Program Files\a.exe" /x'`,
		`  command: [java, "lib\fin.jar"]`:        `  command: [java, 'lib\fin.jar']`,
		`  name: Finance: účetnictví`:             `  name: 'Finance: účetnictví'`,
		`  name: "C:\Users\r.xlsx"#Role FIN`:      `  name: 'C:\Users\r.xlsx#Role FIN'`,
		`  name: "r.ods"#BR # why`:                `  name: 'r.ods#BR'`,
		`  name: 'r.xlsx'#BR`:                     `  name: 'r.xlsx#BR'`,
		`  password: #Tajne`:                      `  password: '…'`,
		"  command:\n    – java\n    – run":       `    - java`,
		"  command:\n    •\tjava":                 `    - java`,
		`  name: Verze:`:                          `  name: 'Verze:'`,
		`  name: @fin`:                            `  name: '@fin'`,
		`  name: *nová*`:                          `  name: '*nová*'`,
		`  name: [test] Finance`:                  `  name: '[test] Finance'`,
		`  name: "Fin" agenda`:                    `  name: '"Fin" agenda'`,
		`  name: 'O'Neil'`:                        `  name: 'O''Neil'`,
		`  name:Finance`:                          `  name: Finance`,
		`  name=Finance`:                          `  name: Finance`,
		"\tname: Finance":                         `  name: Finance`,
		`  {name: Účetnictví, pokladna, note: x}`: `  {name: 'Účetnictví, pokladna', note: x}`,
		`  {name: @b, password: "${P}"}`:          `  {name: '@b', password: "${P}"}`,
	} {
		g, after := NewWithT(t), "\n  note: \"x\"\n"
		if strings.Contains(typed, "{") {
			after = "\n"
		}
		g.Expect(load("app:\n"+typed+after)).Error().To(MatchError(And(MatchRegexp(`^f:[12]: `), HaveSuffix("as:\n"+mended))), "%s", typed)
		if key, _, isList := strings.Cut(typed, "\n"); isList {
			mended = key + "\n" + mended
		}
		g.Expect(load("app:\n"+mended+after)).Error().NotTo(HaveOccurred(), mended)
	}
}

func TestACommaBetweenBracesThatSpanLines(t *testing.T) {
	NewWithT(t).Expect(load("app: {name: a,\n  note: b, c}")).Error().To(MatchError(ContainSubstring("holds a comma in quotes")))
}

func TestAdviceShowsNoPassword(t *testing.T) {
	for _, typed := range []string{
		"password: @Tajne", `password: "Tajne\n1"`, "password:Tajne", "password: Tajne: 1", "password: !Tajne", "password: *Tajne",
		"{name: @a, password: Tajne}", "{password: Moc,Tajne}", "{password: Moc,Tajne: 1, name: @a}", "{password: Moc,a Tajne}",
		"name: @oim/Tajne@db", `command: [a, --password, Tajne, "b\x"]`, "{password: 'Tajne', name: a, b}", "password: {Tajne",
	} {
		_, err := load("app:\n  " + typed + "\n")
		NewWithT(t).Expect(err).To(MatchError(Not(ContainSubstring("Tajne"))), typed)
	}
}

func TestOnlyPathsAreRefusedInFilesThatIdmcheckWrites(t *testing.T) {
	g := NewWithT(t)
	g.Expect(Parse("f", `note: "one\ntwo\x1b C:\\new"`)).Error().NotTo(HaveOccurred())
	g.Expect(Parse("f", `evidence: "doklady\rap.pdf"`)).Error().To(MatchError(HaveSuffix(`evidence: 'doklady\rap.pdf'`)))
}
