package main

import (
	"bytes"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"sync"
	"testing"
	"time"

	. "github.com/onsi/gomega"
	"github.com/rogpeppe/go-internal/testscript"

	"github.com/idmcheck/idmcheck/mocks"
	"github.com/idmcheck/idmcheck/reports"
)

// The test binary is put on PATH as idmcheck, so these tests run the real program in a process of its own.
func TestMain(m *testing.M) {
	os.Setenv("LC_ALL", "C")
	SetDefaultEventuallyTimeout(time.Minute)
	// Most tests wait for processes and clocks, so more of them than cores can run at once.
	testing.Init()
	_ = flag.Lookup("test.parallel").Value.Set(strconv.Itoa(3 * runtime.NumCPU()))
	testscript.Main(m, map[string]func(){"idmcheck": main})
}

type result struct {
	t      testing.TB
	dir    string
	output string
	exit   int
	// written is the report as it was when first asked for.
	written func() (*reports.Report, error)
}

type process struct {
	*exec.Cmd
	t      testing.TB
	output bytes.Buffer
}

const databasePassword = "Heslo-Databaze-1"

func prepare(t testing.TB, dir string, environment []string, program string, args ...string) *process {
	p := &process{Cmd: exec.CommandContext(t.Context(), program, args...), t: t}
	p.Dir, p.Stdout, p.Stderr = dir, &p.output, &p.output
	p.Env = slices.Concat(os.Environ(), []string{"IDMCHECK_DB_PASSWORD=" + databasePassword, "PROBE_TOKEN=SECRET-token"}, environment)
	return p
}

func launch(t testing.TB, dir string, environment []string, program string, args ...string) *process {
	t.Helper()
	p := prepare(t, dir, environment, program, args...)
	NewWithT(t).Expect(p.Start()).To(Succeed())
	return p
}

func start(t testing.TB, dir string, args ...string) *process {
	t.Helper()
	return launch(t, dir, nil, "idmcheck", args...)
}

func (p *process) wait() result {
	p.t.Helper()
	_ = p.Wait()
	NewWithT(p.t).Expect(p.output.String()).NotTo(Or(
		ContainSubstring("goroutine "),
		ContainSubstring("%!"),
		ContainSubstring("idmcheck itself failed"),
	))
	return result{t: p.t, dir: p.Dir, output: p.output.String(), exit: p.ProcessState.ExitCode(),
		written: sync.OnceValues(func() (*reports.Report, error) { return reports.Load(filepath.Join(p.Dir, defaultOut)) })}
}

func idmcheck(t testing.TB, dir string, args ...string) result {
	t.Helper()
	return start(t, dir, args...).wait()
}

// sampleOf is the stride with which a test takes its cases. "make soak" takes them all.
func sampleOf(stride int) int {
	if soaking {
		return 1
	}
	return stride
}

func (r result) exits(code int) result {
	r.t.Helper()
	NewWithT(r.t).Expect(r.exit).To(Equal(code), r.output)
	return r
}

func (r result) report() *reports.Report {
	r.t.Helper()
	report, err := r.written()
	NewWithT(r.t).Expect(err).NotTo(HaveOccurred(), r.output)
	return report
}

func (r result) failed() []string {
	r.t.Helper()
	return ids(r.report().Where(func(c reports.Check) bool { return c.Status == reports.Failed }))
}

// unwrapped is the output with its line breaks undone.
func (r result) unwrapped() string {
	return string(bytes.Join(bytes.Fields([]byte(r.output)), []byte(" ")))
}

func ids(checks []reports.Check) (ids []string) {
	for _, c := range checks {
		ids = append(ids, string(c.ID))
	}
	return ids
}

// supplierUnderTest is a mock in the test's own process, so that the test can look inside it.
type supplierUnderTest struct {
	*mocks.Supplier
	t   testing.TB
	dir string
}

func serve(t testing.TB, options mocks.Options) supplierUnderTest {
	t.Helper()
	var err error
	options.Dir, options.Users = t.TempDir(), max(options.Users, 3)
	options.Executable, err = exec.LookPath("idmcheck")
	NewWithT(t).Expect(err).NotTo(HaveOccurred())
	supplier, err := mocks.Start(options)
	NewWithT(t).Expect(err).NotTo(HaveOccurred())
	t.Cleanup(func() { NewWithT(t).Expect(supplier.Close()).To(Succeed()) })
	return supplierUnderTest{Supplier: supplier, t: t, dir: options.Dir}
}

func (s supplierUnderTest) run(args ...string) result {
	s.t.Helper()
	return idmcheck(s.t, s.dir, slices.Concat([]string{"run"}, args)...)
}

func (s supplierUnderTest) value(query string) (value string) {
	s.t.Helper()
	NewWithT(s.t).Expect(s.Store.Store.QueryRow(query).Scan(&value)).To(Succeed())
	return value
}

// liveRows spells out every row that is not soft-deleted.
func (s supplierUnderTest) liveRows() string {
	return s.value(
		`SELECT (SELECT json_group_array(json_array(login, first_name, last_name, phone, locked, password, changed))
			FROM users WHERE NOT deleted) ||
		(SELECT json_group_array(json_array(login, role, workplace, changed)) FROM user_roles WHERE NOT deleted)`)
}

func (s supplierUnderTest) hasTestAccounts() bool {
	return s.value("SELECT count(*) FROM users WHERE login NOT LIKE 'USER%' AND login <> 'TESTER1' AND NOT deleted "+
		"AND login NOT IN (SELECT login FROM gmusers)") != "0"
}

func write(t testing.TB, path, content string) {
	t.Helper()
	NewWithT(t).Expect(os.WriteFile(path, []byte(content), 0o600)).To(Succeed())
}

func read(t testing.TB, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	NewWithT(t).Expect(err).NotTo(HaveOccurred())
	return string(content)
}
