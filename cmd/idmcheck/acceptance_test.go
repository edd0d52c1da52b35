package main

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/internal/journal"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/mocks"
	"github.com/idmcheck/idmcheck/mocks/engine"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/reports/signature"
	"github.com/idmcheck/idmcheck/suites"
)

func waiverOf(id string) string {
	return "format: 1\nwaivers:\n  - {check: " + id + ", reason: Dohodnuto, contract: čl. 5, approver: Správce IDM, expires: 31. 1. 2099}\n"
}

// A desktop dialog needs no browser, which keeps these whole runs quick.
var desktop = []string{"login-desktop", "rap-exe"}

func TestFromTestToProduction(t *testing.T) {
	t.Parallel()
	g := NewWithT(t)
	var statements sync.Map
	supplier := serve(t,
		mocks.Options{
			Traits: append(desktop, "lock-user-omits-user-is-locked"),
			Engine: engine.Options{Observe: func(_ context.Context, sql string) error {
				statements.Store(strings.Fields(sql)[0], true)
				return nil
			}},
		})
	write(t, filepath.Join(supplier.dir, "waivers.yaml"), waiverOf("api.lock-user.user-is-locked"))
	selfWaived := supplier.run("--only", "api.lock-user", "--set", "waivers=waivers.yaml").exits(exitReady)
	g.Expect(selfWaived.report().Check("api.lock-user.user-is-locked")).
		To(And(HaveField("Status", reports.Waived), HaveField("Actual", "LockUser answered OK.")))
	g.Expect(supplier.run("--only", "api.lock-user", "--set", "waivers=waivers.yaml", "--acceptance").exits(exitNotReady).unwrapped()).
		To(ContainSubstring("only --waivers counts"))

	test := []string{"--phase", "test", "--acceptance", "--waivers", "waivers.yaml"}
	supplier.run(test...).exits(exitIncomplete)
	for _, c := range suites.Catalog() {
		if c.Manual() {
			idmcheck(t, supplier.dir, "attest", string(c.ID), "--by", "Správce IDM", "--note", "Hotovo: \"vše\" # opravdu",
				"--expires", "31. 1. 2099").exits(0)
		}
	}
	g.Expect(supplier.run(append(test, "--out", "test")...).exits(exitReady).output).To(ContainSubstring("acceptance: ready"))

	statements.Clear()
	production := []string{"--phase", "produkce", "--set", "environment=production", "--waivers", "waivers.yaml"}
	report := supplier.run(append(production, "--prior", "test", "--acceptance")...).exits(exitReady).report()
	g.Expect(report.Check("api.create-user.success").CarriedOver).To(BeTrue())
	g.Expect(report.Check("recon.users.unique-key").CarriedOver).To(BeFalse())
	g.Expect(report.Steps).To(And(HaveLen(22), HaveEach(HaveField("Status", Not(BeElementOf(reports.NotRun, reports.Failed))))))
	supplier.run(append(production, "--prior", "test/report.html", "--set", "application.code=fin")...).exits(exitReady)
	idmcheck(t, supplier.dir, "diff", "test", defaultOut).exits(0)
	supplier.run(production...).exits(exitIncomplete)
	supplier.run("--set", "environment=production").exits(exitIncomplete)
	supplier.run("--phase", "produkce", "--prior", "test", "--waivers", "waivers.yaml").exits(exitIncomplete)
	g.Expect(supplier.run(append(production, "--prior", "test", "--set", "application.version=4.3")...).exits(exitIncomplete).unwrapped()).
		To(ContainSubstring(`version "4.2.0"`))
	supplier.run("--phase", "produkce", "--set", "environment=production", "--prior", "test").exits(exitNotReady)
	supplier.run(append(production, "--prior", "test", "--out", "test")...).exits(exitBadInput)
	for verb := range statements.Range {
		g.Expect(verb).To(BeElementOf("SELECT", "SET"), "production must see only reads")
	}
	supplier.run("--set", "environment=production", "--allow-writes", "--only", "api.create-user").exits(exitReady)
}

func TestProductionLogsInWithTheConfiguredAccountAndCallsNothing(t *testing.T) {
	t.Parallel()
	g, supplier := NewWithT(t), serve(t, mocks.Options{Traits: []string{"login-two-step"}})
	report := supplier.run("--only", "esso", "--set", "environment=production").exits(exitIncomplete).report()
	g.Expect(report.Check("esso.account.login").Status).To(Equal(reports.Passed))
	g.Expect(report.Check("esso.account.locked").Cause).To(Equal(reports.ReadOnly))
	g.Expect(supplier.Oracle.Logons.Load() + supplier.Site.WrongPasswords.Load()).To(BeZero())
}

func TestAttestRefusesWhatAProgramJudges(t *testing.T) {
	t.Parallel()
	supplier := serve(t, mocks.Options{})
	for args, message := range map[string]string{
		"api.package.visible":                          "no attestation overrides",
		"steps.vyvoj.api":                              "no attestation overrides",
		"steps.vyvoj.materiels":                        "did you mean",
		"steps.vyvoj.materials --expires 2020-01-01":   "in the past",
		"steps.vyvoj.materials --expires 31.2.2099":    "is not a date",
		"steps.vyvoj.materials --evidence nothing.pdf": "no such file",
	} {
		run := idmcheck(t, supplier.dir, append([]string{"attest", "--by", "X", "--note", "Y"}, strings.Fields(args)...)...).
			exits(exitBadInput)
		NewWithT(t).Expect(run.output).To(ContainSubstring(message))
	}
	NewWithT(t).Expect(filepath.Join(supplier.dir, "attestations.yaml")).NotTo(BeAnExistingFile())
}

func TestVerifyFailsOnAnyTampering(t *testing.T) {
	t.Parallel()
	g, dir := NewWithT(t), t.TempDir()
	idmcheck(t, dir, "demo", "--only", "roles", "--defect", "roles-shared-type-role", "--out", "signed").exits(exitNotReady)
	write(t, filepath.Join(dir, "signed", "note.txt"), "evidence")
	idmcheck(t, dir, "keygen").exits(0)
	idmcheck(t, dir, "keygen").exits(exitBadInput)
	idmcheck(t, dir, "keygen", "--name", "other").exits(0)
	idmcheck(t, dir, "verify", "signed").exits(exitNotReady)
	idmcheck(t, dir, "sign", "signed").exits(0)
	g.Expect(idmcheck(t, dir, "verify", "signed").exits(0).output).To(ContainSubstring("not ready"))
	idmcheck(t, dir, "verify", "signed", "--key", "other.pub").exits(exitNotReady)
	idmcheck(t, dir, "render", "signed").exits(exitBadInput)
	idmcheck(t, dir, "demo", "--out", "signed").exits(exitBadInput)

	replace := func(path, old, new string) { write(t, path, strings.Replace(read(t, path), old, new, 1)) }
	for message, tamper := range map[string]func(copy string){
		"report.html was changed": func(copy string) { replace(copy+"/report.html", "not ready", "ready") },
		"note.txt is missing":     func(copy string) { g.Expect(os.Remove(copy + "/note.txt")).To(Succeed()) },
		".extra was added":        func(copy string) { write(t, copy+"/.extra", "") },
		"does not match":          func(copy string) { replace(copy+"/SHA256SUMS", "note.txt", "nota.txt") },
		"but its checks give": func(copy string) {
			replace(copy+"/report.json", `"not_ready"`, `"ready"`)
			signAnyway(t, dir, copy)
		},
		"missing from the report, or differ": func(copy string) {
			replace(copy+"/report.json", `"api.package.visible"`, `"api.package.other"`)
			signAnyway(t, dir, copy)
		},
	} {
		copy := t.TempDir()
		g.Expect(os.CopyFS(copy, os.DirFS(filepath.Join(dir, "signed")))).To(Succeed())
		tamper(copy)
		g.Expect(idmcheck(t, dir, "verify", copy).exits(exitNotReady).unwrapped()).To(ContainSubstring(message))
	}
}

func TestDiffAndPortfolio(t *testing.T) {
	t.Parallel()
	g, dir := NewWithT(t), t.TempDir()
	supplier := serve(t, mocks.Options{})
	apps := filepath.Join(dir, "apps")
	for _, name := range []string{"a", "b & c", "d"} {
		g.Expect(os.CopyFS(filepath.Join(apps, name), os.DirFS(supplier.dir))).To(Succeed())
	}
	write(t, filepath.Join(apps, "waivers.yaml"), waiverOf("api.package.visible"))
	portfolio := func(args ...string) result {
		return idmcheck(t, dir, append([]string{"portfolio", "apps", "--only", "roles,gmusers"}, args...)...)
	}
	g.Expect(portfolio("--shard", "1/2").exits(exitReady).output).To(And(
		ContainSubstring("a: ready"),
		ContainSubstring("d: ready"),
		Not(ContainSubstring("b & c")),
	))
	portfolio("--overview-only").exits(exitIncomplete)
	portfolio("--shard", "2/2").exits(exitReady)
	portfolio("--overview-only").exits(exitReady)
	portfolio("--shard", "3/2").exits(exitBadInput)
	g.Expect(os.CopyFS(filepath.Join(dir, "yesterday"), os.DirFS(filepath.Join(dir, "idmcheck-portfolio")))).To(Succeed())

	write(t, filepath.Join(apps, "a", "idmcheck.yaml"), "format: 1\nstroe: own\n")
	write(t, filepath.Join(apps, "d", "br.csv"), "BR;TR\nBR15;FIN_TR99\nBR16;FIN_TR34\n")
	g.Expect(os.Remove(filepath.Join(apps, "b & c", "pracoviste.csv"))).To(Succeed())
	g.Expect(portfolio("--jobs", "3").exits(exitNotReady).unwrapped()).To(And(
		ContainSubstring("a: incomplete. idmcheck: "),
		ContainSubstring("d: not ready. Regressions: 1"),
		ContainSubstring("b & c: incomplete. Gates that got worse: 1. Stopped running: 6"),
	))
	g.Expect(read(t, filepath.Join(dir, "idmcheck-portfolio", "index.html"))).To(And(ContainSubstring("unknown key stroe"),
		ContainSubstring("roles.business.known-type-roles: passed → failed"), ContainSubstring(`href="./b%20&amp;%20c/report.html"`)))

	g.Expect(idmcheck(t, dir, "diff", "yesterday/d", "idmcheck-portfolio/d").exits(exitNotReady).output).
		To(ContainSubstring("Regressions (1)"))
	g.Expect(idmcheck(t, dir, "diff", "idmcheck-portfolio/d", "yesterday/d/report.json").exits(0).output).To(ContainSubstring("Fixes (1)"))
	idmcheck(t, dir, "diff", "yesterday/b & c", "idmcheck-portfolio/b & c").exits(exitNotReady)
}

// The files in testdata/format-1 stand for what users have stored. They must never be regenerated.
func TestStoredFilesOfFormat1StillOpen(t *testing.T) {
	t.Parallel()
	g, dir := NewWithT(t), t.TempDir()
	g.Expect(os.CopyFS(dir, os.DirFS("testdata/format-1"))).To(Succeed())
	idmcheck(t, dir, "verify", "test").exits(0)
	g.Expect(idmcheck(t, dir, "render", "test", "--out", defaultOut, "--lang", "cs").exits(0).unwrapped()).
		To(ContainSubstring("Fáze Test, technické kontroly: připraveno"))
	g.Expect(read(t, filepath.Join(dir, defaultOut, reports.File))).To(MatchJSON(read(t, filepath.Join(dir, "test", reports.File))))

	report := idmcheck(t, dir, "run", "--phase", "produkce", "--prior", "test", "--waivers", "waivers.yaml", "--set", "database=null",
		"--set", "esso=null", "--set", "rap=null").exits(exitIncomplete).report()
	g.Expect(report.Check("api.create-user.user-phone-null")).To(And(HaveField("Status", reports.Waived), HaveField("CarriedOver", true)))
	g.Expect(report.Check("steps.vyvoj.materials").Attestation).To(HaveField("Evidence", "waivers.yaml"))
	g.Expect(report.Gate(standard.Produkce).Reason.IsZero()).To(BeTrue())

	record, torn, err := journal.Adopt(filepath.Join(dir, "journal", "IDMCABCDE.jsonl"), "OIM DB.EXAMPLE:1521/FIN FIN APP.IDM_API")
	g.Expect(torn, err).To(BeEmpty())
	g.Expect([]any{record.Accounts(), len(record.Roles("IDMCABCDEA002")), record.Broken()}).
		To(Equal([]any{[]string{"IDMCABCDEA002"}, 1, true}))
	g.Expect(record.Close()).To(Succeed())
	g.Expect(idmcheck(t, dir, "portfolio", ".", "--overview-only", "--out", "portfolio").exits(exitNotReady).unwrapped()).
		To(ContainSubstring("Regressions: 1"))
}

func TestDamagedOrNewerFilesExit2WithThePlaceAndCause(t *testing.T) {
	t.Parallel()
	stored := read(t, "testdata/format-1/test/report.json")
	run := "demo --only roles "
	for _, c := range []struct{ command, content, message string }{
		{"render file", stored[:300], "file:1"},
		{"render file", strings.Replace(stored, `"format": 1`, `"format": 2`, 1), "needs a newer idmcheck"},
		{"render file", strings.Replace(stored, `"partial": false`, `"partial": "no"`, 1), "file:4: the value of \"partial\""},
		{"diff file file", strings.Replace(stored, `"level": "must"`, `"level": "may"`, 1), "checks[api.package.visible].level"},
		{"render file", strings.Replace(stored, `"evidence/esso-login.png"`, `"../secret.png"`, 1), "screenshots"},
		{run + "--phase produkce --prior file", "{}", "format"},
		{run + "--waivers file", strings.Replace(waiverOf("x"), "format: 1", "format: 2", 1), "file:1: format \"2\""},
		{run + "--waivers file", strings.Replace(waiverOf("x"), " contract: čl. 5,", "", 1), "file:3: waivers.contract is missing"},
		{run + "--waivers file", strings.Replace(waiverOf("x"), "31. 1. 2099", "01/02/2099", 1), "file:3: waivers.expires"},
		{run + "--attestations file", "format: 1\nattestations:\n  - check: x\n    who: y\n", "file:4: unknown key attestations.who"},
	} {
		dir := t.TempDir()
		write(t, filepath.Join(dir, "file"), c.content)
		NewWithT(t).Expect(idmcheck(t, dir, strings.Fields(c.command)...).exits(exitBadInput).output).To(ContainSubstring(c.message))
	}
}

// signAnyway signs as a key holder could with minisign itself, without idmcheck's refusal of a bad report.
func signAnyway(t *testing.T, keys, dir string) {
	key, err := signature.LoadSecretKey(filepath.Join(keys, "idmcheck.key"), nil)
	NewWithT(t).Expect(err).NotTo(HaveOccurred())
	NewWithT(t).Expect(signature.Sign(dir, key, "forged")).Error().NotTo(HaveOccurred())
}
