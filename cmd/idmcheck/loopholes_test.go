//go:build unix

package main

import (
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/mocks"
	"github.com/idmcheck/idmcheck/reports"
)

func TestASuppliersOwnWaiversDoNotCountForAcceptance(t *testing.T) {
	t.Parallel()
	g, supplier := NewWithT(t), serve(t, mocks.Options{Traits: append(desktop, "lock-user-omits-user-is-locked")})
	write(t, filepath.Join(supplier.dir, "waivers.yaml"), waiverOf("api.lock-user.user-is-locked"))
	own := supplier.run("--set", "waivers=waivers.yaml").exits(exitReady)
	g.Expect(own.report().Gate(standard.Vyvoj)).To(And(HaveField("Technical", reports.Ready), HaveField("Acceptance", reports.NotReady)))
	g.Expect(own.unwrapped()).To(ContainSubstring("but not for acceptance"))

	given := supplier.run("--waivers", "waivers.yaml", "--out", "given").exits(exitReady)
	g.Expect(given.output).NotTo(ContainSubstring("not ready"))

	// An earlier release counted them, and did not record whose they were.
	older := regexp.MustCompile(`\s*"waived_by": "\w+",`).ReplaceAllString(read(t, filepath.Join(supplier.dir, "given", "report.json")), "")
	older = strings.Replace(older, `"settings": [`, `"settings": [{"key": "waivers", "value": "waivers.yaml"},`, 1)
	write(t, filepath.Join(supplier.dir, "given", "report.json"), older)
	stored, err := reports.Load(filepath.Join(supplier.dir, "given"))
	g.Expect(err).NotTo(HaveOccurred())
	g.Expect(stored.Notices).To(ContainElement(HaveField("EN", ContainSubstring("only if VZP has granted them"))))
}

func TestWhatWasNotDemandedShowsInEveryFormatAndInDiff(t *testing.T) {
	t.Parallel()
	for setting, traits := range map[string][]string{
		"views.incremental=false":     nil,
		"gmusers.used=false":          nil,
		"views.users.columns.email=-": nil,
		"adb.inheritance=false":       {"adb-ignores-login-case"},
	} {
		t.Run(setting, func(t *testing.T) {
			t.Parallel()
			g, supplier := NewWithT(t), serve(t, mocks.Options{Traits: traits})
			only := []string{"--only", "recon.users.columns,gmusers,roles"}
			shown := strings.Replace(setting, "=", " = ", 1)
			g.Expect(supplier.run(append(only, "--out", "before")...).exits(exitReady).output).NotTo(ContainSubstring(shown))
			g.Expect(supplier.run(append(only, "--set", setting)...).exits(exitReady).unwrapped()).To(ContainSubstring(shown))
			for _, file := range []string{"report.json", "report.html", "handover.html", "summary.md", "junit.xml"} {
				g.Expect(strings.ReplaceAll(read(t, filepath.Join(supplier.dir, defaultOut, file)), `\`, "")).
					To(ContainSubstring(shown), file)
			}
			g.Expect(idmcheck(t, supplier.dir, "diff", "before", defaultOut).exits(exitNotReady).unwrapped()).
				To(ContainSubstring(shown + ": demanded → not demanded"))
		})
	}
}

func TestARunThatAnswersNothingIsNotReady(t *testing.T) {
	t.Parallel()
	run := serve(t, mocks.Options{}).run("--only", "adb").exits(exitIncomplete)
	NewWithT(t).Expect(run.output).NotTo(ContainSubstring("ready"))
}

func TestMaskingSparesOurOwnWords(t *testing.T) {
	t.Parallel()
	g, supplier := NewWithT(t), serve(t, mocks.Options{Password: "Tajne-Heslo-Databaze", Traits: []string{"change-password-no-handler"}})
	run := supplier.run("--only", "api.change-password", "--trace", "trace.sql", "--set", "api.bad_password=password",
		"--set", "api.fault.break=BEGIN /* Tajne-Heslo-Databaze */ APP.IDM_TEST.BREAK_STORE; END;").exits(exitNotReady)
	failure := run.report().Check("api.change-password.oim-unknown-error")
	g.Expect(failure.Rerun).To(ContainSubstring("--only api.change-password.oim-unknown-error"))
	stored, trace := read(t, filepath.Join(supplier.dir, defaultOut, "report.json")), read(t, filepath.Join(supplier.dir, "trace.sql"))
	g.Expect([]string{stored, trace}).To(HaveEach(And(ContainSubstring("CHANGEPASSWORD"), ContainSubstring("BREAK_STORE"))))
	g.Expect([]string{stored, trace, run.output}).
		NotTo(ContainElement(Or(ContainSubstring("Tajne-Heslo-Databaze"), MatchRegexp(`(?i)change-?\*`))))
	named := supplier.run("--only", "gmusers", "--set", "api.bad_password=USER").exits(exitReady).report()
	g.Expect(named.Setting("views.users.name")).To(Equal("APP.IDM_USERS"))
}

func TestABadOutputPathLosesNothing(t *testing.T) {
	t.Parallel()
	g, supplier := NewWithT(t), serve(t, mocks.Options{})
	supplier.run("--only", "gmusers").exits(exitReady)
	stored := filepath.Join(supplier.dir, defaultOut, "report.json")
	report, settings := read(t, stored), read(t, supplier.Config)
	for _, flags := range [][]string{
		{"--trace", "missing/trace.sql"}, {"--trace", "."}, {"--trace", "idmcheck.yaml"}, {"--trace", "role.csv"}, {"--trace", stored},
		{"--details", "missing/rozdily.xlsx"}, {"--details", defaultOut + "/rozdily.xlsx"}, {"--details", "rozdily.csv"},
	} {
		g.Expect(supplier.run(append(flags, "--only", "gmusers")...).exits(exitBadInput).output).To(ContainSubstring(flags[0]))
		g.Expect([]string{read(t, stored), read(t, supplier.Config)}).To(Equal([]string{report, settings}), flags[1])
	}
}

func TestAJournalWithAnEditedHeaderDeletesNobody(t *testing.T) {
	t.Parallel()
	g := NewWithT(t)
	supplier, running, _, resume := pausedRun(t, onUpdate)
	g.Expect(running.Process.Kill()).To(Succeed())
	running.wait()
	resume()
	journals, _ := filepath.Glob(filepath.Join(supplier.dir, ".idmcheck-journal", "*.jsonl"))
	g.Expect(journals).To(HaveLen(1))
	header, _, _ := strings.Cut(read(t, journals[0]), "\n")
	prefix := strings.TrimSuffix(filepath.Base(journals[0]), ".jsonl")
	for _, edited := range []string{"USER", "USER00000"} {
		write(t, filepath.Join(filepath.Dir(journals[0]), edited+".jsonl"),
			strings.ReplaceAll(header, prefix, edited)+"\n"+`{"event":"creating","account":"USER000001"}`+"\n")
	}
	run := supplier.run("--only", "api.create-user.success").exits(exitReady)
	g.Expect(run.unwrapped()).To(ContainSubstring("left alone: USER000001"))
	g.Expect(supplier.value("SELECT count(*) FROM users WHERE login LIKE 'USER%' AND NOT deleted AND NOT locked")).To(Equal("3"))
	g.Expect(supplier.hasTestAccounts()).To(BeFalse())
}

func TestCleanupKeepsAFixtureThatWasDeployedSince(t *testing.T) {
	t.Parallel()
	g, supplier := NewWithT(t), serve(t, mocks.Options{Traits: []string{"adb-over-http"}})
	deployed := filepath.Join(supplier.dir, "deployed.xml")
	original, asked := read(t, deployed), make(chan struct{})
	stuck := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {
		asked <- struct{}{}
		<-asked
	}))
	running := start(t, supplier.dir, "run", "--only", "adb", "--set", "adb.probe.url="+stuck.URL)
	g.Eventually(asked).Should(Receive())
	g.Expect(running.Process.Kill()).To(Succeed())
	running.wait()
	close(asked)
	stuck.Close()

	write(t, deployed, original+"<!-- release 2 -->")
	g.Expect(idmcheck(t, supplier.dir, "cleanup").exits(0).unwrapped()).To(ContainSubstring("stays as it was deployed"))
	g.Expect(read(t, deployed)).To(Equal(original + "<!-- release 2 -->"))
	kept, _ := filepath.Glob(deployed + "?*")
	g.Expect(kept).To(HaveLen(1))
	g.Expect(os.ReadFile(kept[0])).To(BeEquivalentTo(original))
}

func TestJUnitsRootHasOnlyWhatJenkinsAllows(t *testing.T) {
	t.Parallel()
	run := idmcheck(t, t.TempDir(), "demo", "--only", "gmusers,adb").exits(exitReady)
	root := regexp.MustCompile(`<testsuites[^>]*>`).FindString(read(t, filepath.Join(run.dir, defaultOut, "junit.xml")))
	NewWithT(t).Expect(regexp.MustCompile(`\w+=`).FindAllString(root, -1)).
		To(HaveEach(BeElementOf("name=", "time=", "tests=", "failures=", "errors=")))
}
