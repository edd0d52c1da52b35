package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/goccy/go-yaml"
	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/mocks"
	"github.com/idmcheck/idmcheck/reports"
)

func (s supplierUnderTest) loginURL() string {
	return regexp.MustCompile(`url: (\S+/login)`).FindStringSubmatch(read(s.t, s.Config))[1]
}

// newcomer is a folder with only the supplier's role lists in it.
func (s supplierUnderTest) newcomer() string {
	dir := s.t.TempDir()
	lists, _ := filepath.Glob(filepath.Join(s.dir, "*.csv"))
	for _, list := range lists {
		write(s.t, filepath.Join(dir, filepath.Base(list)), read(s.t, list))
	}
	return dir
}

func TestInitUnderstandsTheCzechNamesOfEnvironments(t *testing.T) {
	for answer, environment := range map[string]config.Environment{
		"Vývoj": "development", " TEST ": "test", "produkce": "production", "Production": "production",
	} {
		NewWithT(t).Expect(environmentNamed(answer)).To(Equal(environment))
	}
}

func TestInitNeverOverwritesUnasked(t *testing.T) {
	t.Parallel()
	g, dir := NewWithT(t), t.TempDir()
	for _, command := range [][]string{{"init", "--store", "adb"}, {"scaffold", "."}} {
		write(t, filepath.Join(dir, "idmcheck.yaml"), "mine")
		g.Expect(idmcheck(t, dir, command...).exits(exitBadInput).output).To(ContainSubstring("--force"))
		g.Expect(read(t, filepath.Join(dir, "idmcheck.yaml"))).To(Equal("mine"))
		g.Expect(filepath.Join(dir, "sql")).NotTo(BeAnExistingFile())
		idmcheck(t, dir, append(command, "--force")...).exits(0)
		idmcheck(t, dir, "run", "--only", "steps").exits(exitIncomplete)
	}
	for _, job := range []string{"gitlab-ci.yml", "github-actions.yml"} {
		g.Expect(yaml.YAMLToJSON([]byte(read(t, filepath.Join(dir, "ci", job))))).To(ContainSubstring("idmcheck cleanup"))
	}
}

func TestDoctorPrintsTheRemedyAndChangesNothing(t *testing.T) {
	t.Parallel()
	g, supplier := NewWithT(t), serve(t, mocks.Options{Traits: append(desktop, "missing-package", "roles-not-granted")})
	before, _ := os.ReadDir(supplier.dir)
	g.Expect(idmcheck(t, supplier.dir, "doctor").exits(exitNotReady).unwrapped()).To(And(ContainSubstring("✓ Database: OIM @"),
		ContainSubstring("GRANT EXECUTE ON APP.IDM_API TO OIM"), ContainSubstring("GRANT SELECT ON APP.IDM_ROLES TO OIM")))
	g.Expect(os.ReadDir(supplier.dir)).To(HaveLen(len(before)))
	g.Expect(strings.Count(idmcheck(t, supplier.dir, "doctor", "--set", "database.password=wrong").exits(exitNotReady).output,
		"ORA-01017")).To(Equal(1))
	for _, probe := range []string{"adb-over-http", "adb-windows-1250"} {
		g.Expect(idmcheck(t, serve(t, mocks.Options{Traits: append(desktop, probe)}).dir, "doctor").exits(0).output).
			To(ContainSubstring("✓ ADB probe"))
	}
}

func TestWithoutDockerThereIsOneClearSentence(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	run := launch(t, dir, []string{"DOCKER_HOST=unix://" + filepath.Join(dir, "no.sock")}, "idmcheck", "demo", "--oracle").wait().
		exits(exitIncomplete)
	NewWithT(t).Expect(strings.Count(run.unwrapped(), "Docker is not running or not installed")).To(Equal(1))
}

func TestADeployedFixtureIsPutBack(t *testing.T) {
	t.Parallel()
	g, supplier := NewWithT(t), serve(t, mocks.Options{Traits: []string{"adb-over-http"}})
	deployed := filepath.Join(supplier.dir, "deployed.xml")
	original := read(t, deployed)
	g.Expect(supplier.run("--only", "adb.user", "--set", "environment=production").exits(exitIncomplete).report().
		Check("adb.user.existing").Cause).To(Equal(reports.ReadOnly))
	g.Expect(os.Rename(deployed, deployed+".before-idmcheck")).To(Succeed()) // as a killed run leaves it
	write(t, deployed, "a fixture of that run")
	supplier.run("--only", "adb.user", "--set", `adb.probe.reload=[sh, -c, 'head -c 5 "$0" >> reloads', "{fixture}"]`).exits(exitReady)
	g.Expect(read(t, deployed)).To(Equal(original))
	g.Expect(read(t, filepath.Join(supplier.dir, "reloads"))).To(MatchRegexp(`^(<\?xml)+<adb $`))
}

func TestTheMockServesUntilItIsSignalled(t *testing.T) {
	t.Parallel()
	g, dir := NewWithT(t), t.TempDir()
	mock := start(t, dir, "mock", "--dir", "m", "--users", "7", "--charset", "EE8MSWIN1250")
	g.Eventually(filepath.Join(dir, "m", "idmcheck.yaml")).Should(BeAnExistingFile())
	g.Expect(idmcheck(t, dir, "run", "-c", "m/idmcheck.yaml", "--only", "gmusers").exits(exitReady).report().Target.Charset).
		To(Equal("EE8MSWIN1250"))
	g.Expect(mock.Process.Signal(os.Interrupt)).To(Succeed())
	mock.wait().exits(0)
}

var (
	shellBlock = regexp.MustCompile("(?s)```sh\n(.*?)```")
	yamlBlock  = regexp.MustCompile("(?s)```yaml\n(.*?)```")
	shellWords = regexp.MustCompile(`"([^"]*)"|'([^']*)'|(#.*)|(\S+)`)
)

func TestTheCommandsInTheDocsWork(t *testing.T) {
	t.Parallel()
	pages, _ := filepath.Glob("../../docs/*.md")
	for _, page := range append(pages, "../../README.md") {
		content := read(t, page)
		var commands []string
		for _, block := range shellBlock.FindAllStringSubmatch(content, -1) {
			commands = slices.AppendSeq(commands, strings.Lines(block[1]))
		}
		commands = slices.DeleteFunc(commands, func(line string) bool { return !strings.HasPrefix(line, "idmcheck ") })
		if len(commands) == 0 {
			continue
		}
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			g, traits := NewWithT(t), desktop
			if strings.Contains(content, "idmcheck init") {
				traits = nil
			} else if strings.Contains(content, "idmcheck login http") {
				traits = []string{"rap-exe"}
			}
			supplier := serve(t, mocks.Options{Traits: traits, Password: databasePassword})
			dir, answers, site := supplier.dir, "", ""
			if traits == nil {
				dir, site = supplier.newcomer(), supplier.loginURL()
				answers = fmt.Sprintf("%s/FIN\nOIM\ntest\nFIN\n%s\n", supplier.Address, site)
			} else if !slices.Contains(traits, "login-desktop") {
				site = supplier.loginURL()
			} else {
				g.Expect(os.CopyFS(filepath.Join(dir, "aplikace", "fin"), os.DirFS(supplier.copyOfFolder()))).To(Succeed())
				write(t, filepath.Join(dir, "predani.pdf"), "evidence")
				write(t, filepath.Join(dir, "produkce.yaml"),
					strings.Replace(read(t, supplier.Config), "environment: test", "environment: production", 1))
				for _, sample := range yamlBlock.FindAllStringSubmatch(content, -1) {
					write(t, filepath.Join(dir,
						map[bool]string{true: "waivers.yaml", false: "vzp.yaml"}[strings.Contains(sample[1], "waivers:")]), sample[1])
				}
			}
			for _, command := range commands {
				var args []string
				for _, word := range shellWords.FindAllStringSubmatch(strings.ReplaceAll(command, "https://fin.example/login", site),
					-1)[1:] {
					if word[3] == "" {
						args = append(args, word[1]+word[2]+word[4])
					}
				}
				want := map[bool]int{true: exitNotReady}[slices.Contains(args, "--defect")] +
					map[bool]int{true: exitIncomplete}[slices.Contains(args, "--acceptance")]
				running := prepare(t, dir, nil, "idmcheck", args...)
				running.Stdin = strings.NewReader(answers)
				g.Expect(running.Start()).To(Succeed())
				run := running.wait()
				g.Expect(run.exit).To(Equal(want), command+run.output)
			}
		})
	}
}

func (s supplierUnderTest) copyOfFolder() string {
	dir := s.t.TempDir()
	NewWithT(s.t).Expect(os.CopyFS(dir, os.DirFS(s.dir))).To(Succeed())
	return dir
}
