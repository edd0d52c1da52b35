//go:build interop

package interop

import (
	"context"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/mocks"
	"github.com/idmcheck/idmcheck/mocks/engine"
	"github.com/idmcheck/idmcheck/reports"
)

func (w *wine) testCommands(t *testing.T) {
	w.runAll(t, map[string]func(*testing.T, workstation){
		"demo with its own store": demoWithOwnStore, "demo with ADB": demoWithADB, "from init to a signed report": fromInitToSignedReport,
		"scaffold": scaffoldOnWindows, "portfolio": portfolioOnWindows, "killed run": killedRun, "hung probe": hungProbe,
		"unit tests": unitTests,
	})
}

func demoWithOwnStore(t *testing.T, s workstation) {
	s.idmcheck(0, "demo", "--only", "api,recon,gmusers,roles", "--out", `zprávy\první běh`)
	report := s.report("zprávy/první běh")
	NewWithT(t).Expect(withStatus(report, reports.Failed)).To(BeEmpty())
	NewWithT(t).Expect(withStatus(report, reports.Passed)).To(ContainElements(HavePrefix("api."), HavePrefix("recon."),
		HavePrefix("roles.")))
	NewWithT(t).Expect(report.Notices).To(BeEmpty())
}

func demoWithADB(t *testing.T, s workstation) {
	output := s.idmcheck(0, "demo", "--store", "adb", "--only", "adb,gmusers,roles", "--lang", "cs")
	NewWithT(t).Expect(output).To(ContainSubstring("Vybrané kontroly: připraveno"))
	NewWithT(t).Expect(withStatus(s.report("idmcheck-report"), reports.Passed)).To(ContainElement("adb.text.czech"))
}

func fromInitToSignedReport(t *testing.T, s workstation) {
	g, supplier := NewWithT(t), serve(t, mocks.Options{Password: "Heslo-pro-Wine", Traits: []string{"login-desktop"}})
	s.wine = &wine{env: append([]string{"IDMCHECK_DB_PASSWORD=Heslo-pro-Wine"}, s.env...)}
	settings := windowsPath(filepath.Join(s.dir, "nastavení aplikace.yaml"))
	s.idmcheck(0, "init", "-c", settings, "--connect", fmt.Sprint("OIM@", supplier.Address, "/FIN"), "--environment", "test", "--name",
		"Účetnictví")
	g.Expect(read(t, filepath.Join(s.dir, "nastavení aplikace.yaml"))).To(And(ContainSubstring("Účetnictví"), ContainSubstring("IDM_API")))
	g.Expect(s.idmcheck(0, "doctor", "-c", windowsPath(supplier.Config))).To(ContainSubstring("PL/SQL API: in order"))

	s.idmcheck(0, "run", "-c", settings, "--only", "api.package", "--out", `k podpisu\Vývoj`)
	s.idmcheck(0, "keygen", "--name", "můj klíč")
	s.idmcheck(0, "sign", `k podpisu\Vývoj`, "--key", "můj klíč.key")
	s.idmcheck(0, "verify", `.\k podpisu\Vývoj\`, "--key", "můj klíč.pub")
	idmcheck(t, s.dir, 0, "verify", "k podpisu/Vývoj", "--key", "můj klíč.pub")
	write(t, filepath.Join(s.dir, "k podpisu/Vývoj/report.html"), "changed")
	g.Expect(s.idmcheck(1, "verify", `k podpisu\Vývoj`, "--key", "můj klíč.pub")).To(ContainSubstring("report.html"))
}

func scaffoldOnWindows(t *testing.T, s workstation) {
	NewWithT(t).Expect(s.idmcheck(0, "scaffold", `nový projekt\základ`)).To(ContainSubstring(`cd "nový projekt\základ"`))
	NewWithT(t).Expect(filepath.Join(s.dir, "nový projekt/základ/sql/4_api.sql")).To(BeARegularFile())
	s.idmcheck(0, "roles", "--catalog", `nový projekt\základ\roles.xlsx#Katalog`)
}

func portfolioOnWindows(t *testing.T, s workstation) {
	for name, traits := range map[string][]string{"účetnictví": nil, "mzdy a platy": {"missing-package"}} {
		supplier := serve(t, mocks.Options{Traits: traits})
		NewWithT(t).Expect(os.CopyFS(filepath.Join(s.dir, "naše aplikace", name), os.DirFS(filepath.Dir(supplier.Config)))).To(Succeed())
	}
	s.idmcheck(1, "portfolio", `.\naše aplikace`, "--only", "api.package,roles")
	NewWithT(t).Expect(withStatus(s.report("idmcheck-portfolio/účetnictví"), reports.Failed)).To(BeEmpty())
	NewWithT(t).Expect(withStatus(s.report("idmcheck-portfolio/mzdy a platy"), reports.Failed)).NotTo(BeEmpty())
	NewWithT(t).Expect(read(t, filepath.Join(s.dir, "idmcheck-portfolio/index.html"))).To(ContainSubstring("mzdy"))
}

func killedRun(t *testing.T, s workstation) {
	g, reached, released := NewWithT(t), make(chan struct{}), make(chan struct{})
	reach, release := sync.OnceFunc(func() { close(reached) }), sync.OnceFunc(func() { close(released) })
	supplier := serve(t, mocks.Options{Engine: engine.Options{Observe: func(_ context.Context, sql string) error {
		if strings.Contains(sql, "UPDATEUSER") {
			reach()
			<-released
		}
		return nil
	}}})
	t.Cleanup(release)
	accounts := func() (count int) {
		g.Expect(supplier.Store.Store.QueryRow("SELECT count(*) FROM users WHERE NOT deleted").Scan(&count)).To(Succeed())
		return count
	}
	before, settings := accounts(),
		[]string{"-c", windowsPath(supplier.Config), "--set", "timeout=5m", "--set", "journal=" + windowsPath(s.dir) + `\deník`}
	running, wait := s.start(s.exe, append([]string{"run", "--only", "api"}, settings...)...)
	g.Eventually(reached, 5*time.Minute).Should(BeClosed())
	cleanup := func() string { return s.idmcheck(0, append([]string{"cleanup"}, settings...)...) }
	g.Expect(cleanup()).To(ContainSubstring("still going"))
	g.Expect(running.Process.Kill()).To(Succeed())
	wait()
	release()
	g.Expect(accounts()).To(BeNumerically(">", before))

	// Wine frees the journal's lock a moment after the process has gone.
	g.Eventually(cleanup).ShouldNot(ContainSubstring("still going"))
	g.Expect(accounts()).To(Equal(before))
	g.Expect(filepath.Glob(filepath.Join(s.dir, "deník", "*.jsonl"))).To(BeEmpty())
}

func hungProbe(t *testing.T, s workstation) {
	g := NewWithT(t)
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	g.Expect(err).NotTo(HaveOccurred())
	defer listener.Close()
	write(t, filepath.Join(s.dir, "idmcheck.yaml"), fmt.Sprintf(
		"{format: 1, application: {code: FIN}, store: adb, environment: test, timeout: 15s, adb: {probe: {command: "+
			"['%s', '%s', '{fixture}']}}}",
		windowsPath(filepath.Join(s.programs, "hungprobe.exe")), listener.Addr()))
	_, wait := s.start(s.exe, "run", "--only", "adb.probe.protocol")
	g.Expect(listener.SetDeadline(time.Now().Add(5 * time.Minute))).To(Succeed())
	child, err := listener.Accept()
	g.Expect(err).NotTo(HaveOccurred())
	defer child.Close()
	code, output := wait()
	g.Expect(code).To(BeElementOf(1, 3), output)
	g.Expect(output).To(ContainSubstring("15s"))
	g.Expect(child.SetDeadline(time.Now().Add(time.Minute))).To(Succeed())
	_, err = child.Read(make([]byte, 1))
	g.Expect(err).To(And(HaveOccurred(), Not(MatchError(os.ErrDeadlineExceeded))), "the probe's child must be gone")
}

// unitTests runs the tests of the packages that have code for Windows, or that lock files.
func unitTests(t *testing.T, s workstation) {
	for name, sources := range map[string][]string{
		"proctree": {"../internal/proctree"}, "desktop": {"../suites/internal/desktop"}, "journal": {"../internal/journal"},
		// The command's other tests drive a browser and a shell.
		"language": {"../cmd/idmcheck/language_windows.go", "../cmd/idmcheck/language_windows_test.go"},
	} {
		tests := filepath.Join(s.dir, name+".test.exe")
		s.build(t, append([]string{"test", "-c", "-vet=off", "-o", tests}, sources...)...)
		_, wait := s.start(tests, "-test.v")
		code, output := wait()
		NewWithT(t).Expect(code).To(BeZero(), output)
		NewWithT(t).Expect(output).To(ContainSubstring("--- PASS"))
	}
}
