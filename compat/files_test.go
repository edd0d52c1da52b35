//go:build compat

package compat

import (
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/goccy/go-yaml"
	. "github.com/onsi/gomega"
)

// The released exit codes.
const (
	ready = iota
	notReady
	badInput
	incomplete
)

const attestedStep = "steps.vyvoj.materials"

const waivers = `format: 1
waivers:
  - check: %s
    reason: Podle smlouvy se nevyžaduje.
    contract: Smlouva 2026/114, čl. 5.3
    approver: Správce IDM
    expires: 31. 1. 2099
    application: FIN
`

func report(t *testing.T, dir, out string) object {
	t.Helper()
	return decode[object](t, read(t, dir, out, "report.json"))
}

func result(report object, id string) object { return keyed(report["checks"], "id")[id].(object) }

// expectSameSettings has both binaries state the settings in force, in a run that contacts nothing.
// Only those that the file gives are compared: a default is not stored, and may be corrected.
func expectSameSettings(t *testing.T, dir string) {
	t.Helper()
	settingsBy := func(p program) object {
		p.run(t, dir, incomplete, "run", "--only", attestedStep, "--out", "out")
		return keyed(report(t, dir, "out")["settings"], "key")
	}
	old, current, content := settingsBy(released), settingsBy(today), read(t, dir, "idmcheck.yaml")
	g := NewWithT(t)
	maps.DeleteFunc(old, func(key string, _ any) bool {
		path, err := yaml.PathString("$." + key)
		g.Expect(err).NotTo(HaveOccurred())
		node, err := path.ReadNode(strings.NewReader(content))
		return err != nil || node == nil
	})
	g.Expect(old).To(HaveKey("application.code"))
	g.Expect(lost("settings", old, current)).To(BeEmpty())
}

func TestConfigurationsFromTheMock(t *testing.T) {
	t.Parallel()
	styles := keyed(decode[any](t, released.run(t, t.TempDir(), 0, "mock", "--list-styles", "--json")), "name")
	for _, store := range []string{"own", "adb"} {
		t.Run(store, func(t *testing.T) { expectSameSettings(t, releasedMock(t, "--store", store)) })
	}
	for style := range styles {
		t.Run(style, func(t *testing.T) { expectSameSettings(t, releasedMock(t, "--style", style)) })
	}
}

// mockSetting reads a value of the database section, which is the first to have these keys.
func mockSetting(t *testing.T, dir, key string) string {
	t.Helper()
	return regexp.MustCompile(`(?m)^  ` + key + `: "?([^"\n]+)`).FindStringSubmatch(read(t, dir, "idmcheck.yaml"))[1]
}

func TestConfigurationsFromInitAndScaffold(t *testing.T) {
	mock := releasedMock(t)
	t.Setenv("IDMCHECK_DB_PASSWORD", mockSetting(t, mock, "password"))
	connection := fmt.Sprintf("%s@127.0.0.1:%s/FIN", mockSetting(t, mock, "user"), mockSetting(t, mock, "port"))
	for name, command := range map[string][]string{
		"init":          {"init", "--connect", connection, "--name", "Finanční agenda", "--login-url", "http://127.0.0.1/login"},
		"init in Czech": {"init", "--connect", connection, "--lang", "cs", "--environment", "test"},
		"init adb":      {"init", "--store", "adb", "--code", "FIN", "--probe", "java Probe {fixture}"},
		"scaffold":      {"scaffold", "."},
		"scaffold adb":  {"scaffold", "--store", "adb", "."},
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			released.run(t, dir, 0, command...)
			expectSameSettings(t, dir)
		})
	}
}

func TestSignedReportsWithWaiversAndAttestations(t *testing.T) {
	t.Parallel()
	for _, supplier := range []struct{ store, suites, defect, waived string }{
		{"own", "api,recon,gmusers,roles", "create-user-omits-user-phone-null", "api.create-user.user-phone-null"},
		{"adb", "adb,roles", "adb-writes-fixture", "adb.fixture.unmodified"},
	} {
		t.Run(supplier.store, func(t *testing.T) {
			t.Parallel()
			g, dir := NewWithT(t), releasedMock(t, "--defect", supplier.defect)
			write(t, dir, "waivers.yaml", fmt.Sprintf(waivers, supplier.waived))
			write(t, dir, "předání.txt", "Předáno.")
			released.run(t, dir, 0, "attest", attestedStep, "--by", "Správce IDM", "--note", "Předáno e-mailem",
				"--evidence", "předání.txt", "--expires", "2099-01-31")
			excused := []string{"--waivers", "waivers.yaml", "--attestations", "attestations.yaml", "--only", attestedStep}
			released.run(t, dir, ready, slices.Concat([]string{"run", "--only", supplier.suites, "--out", "old"}, excused)...)
			released.run(t, dir, 0, "keygen")
			released.run(t, dir, 0, "sign", "old")
			old := report(t, dir, "old")
			g.Expect(result(old, supplier.waived)).To(HaveKey("waiver"))
			g.Expect(result(old, attestedStep)).To(HaveKey("attestation"))

			today.run(t, dir, 0, "verify", "old")
			today.run(t, dir, 0, "render", "old", "--out", "copy")
			g.Expect(lost("report", old, report(t, dir, "copy"))).To(BeEmpty())
			today.run(t, dir, 0, "diff", "old", "copy")
			today.run(t, dir, 0, "sign", "copy")
			today.run(t, dir, 0, "verify", "copy")
			write(t, dir, "old/summary.md", "changed")
			today.run(t, dir, notReady, "verify", "old")

			today.run(t, dir, 0, "attest", "steps.test.adb-configuration", "--by", "Správce IDM", "--note", "Doplněno")
			demo := []string{"demo", "--defect", supplier.defect, "--only", supplier.waived, "--out", "new"}
			today.run(t, dir, ready, slices.Concat(demo, excused)...)
			for id, member := range map[string]string{supplier.waived: "waiver", attestedStep: "attestation"} {
				g.Expect(lost(member, result(old, id)[member], result(report(t, dir, "new"), id)[member])).To(BeEmpty())
			}
		})
	}
}

func TestPortfolioHistory(t *testing.T) {
	t.Parallel()
	g, dir := NewWithT(t), releasedMock(t, "--defect", "adb-default-role")
	standing := func() object { return decode[object](t, read(t, dir, "out", "_history", "idmcheck.standing.json")) }
	portfolio := []string{"portfolio", ".", "--out", "out", "--only"}
	released.run(t, dir, ready, append(portfolio, "adb.user.existing")...)
	released.run(t, dir, notReady, append(portfolio, "adb.roles.none")...)
	old := standing()

	today.run(t, dir, notReady, append(portfolio, "adb.roles.none", "--overview-only")...)
	today.run(t, dir, notReady, append(portfolio, "adb.roles.none")...)
	g.Expect(standing()["history"]).To(HaveLen(3))
	g.Expect(lost("history", old["history"], standing()["history"])).To(BeEmpty())
	g.Expect(standing()).To(HaveKey("changes"), "the released report is the baseline")
}

func TestADBFixturesAndTemplate(t *testing.T) {
	t.Parallel()
	// This probe knows only the first 25 users, so it fails only if the fixture is read to its end.
	g, dir := NewWithT(t), releasedMock(t, "--defect", "adb-first-users-only")
	today.run(t, dir, notReady, "run", "--only", "adb.fixture.own", "--out", "new")
	g.Expect(result(report(t, dir, "new"), "adb.fixture.own")["actual"]).To(ContainSubstring("TESTER26"))

	keepingProbe := fmt.Sprintf(`adb.probe.command=[sh, -c, 'cp "$1" "kept-$$.xml"; exec "$0" mock-probe "$1"', %q, "{fixture}"]`, released)
	for _, encoding := range []string{"utf-8", "windows-1250"} {
		released.run(t, dir, ready, "run", "--only", "adb.text.czech,adb.fixture.generated",
			"--set", keepingProbe, "--set", "adb.encoding="+encoding)
	}
	kept, _ := filepath.Glob(filepath.Join(dir, "kept-*.xml"))
	g.Expect(len(kept)).To(BeNumerically(">=", 6), "three fixtures in two encodings")
	template := filepath.Join(releasedSource(), "fixtures", "adb", "fixture.xml.tmpl")
	today.run(t, dir, ready, "demo", "--store", "adb", "--only", "adb.fixture.own",
		"--set", "adb.fixtures=["+strings.Join(kept, ", ")+"]", "--set", "adb.template="+template)
}

func TestAFileOfAnUnknownFormatIsRefused(t *testing.T) {
	t.Parallel()
	dir := releasedMock(t)
	write(t, dir, "idmcheck.yaml", strings.Replace(read(t, dir, "idmcheck.yaml"), "format: 1", "format: 999", 1))
	today.run(t, dir, badInput, "run", "--only", attestedStep)
}
