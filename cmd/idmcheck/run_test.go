package main

import (
	"context"
	"encoding/json"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/mocks"
	"github.com/idmcheck/idmcheck/mocks/engine"
	"github.com/idmcheck/idmcheck/mocks/tns"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/suites"
)

const withoutBrowser = "api,recon,gmusers,roles"

func TestAConformingSupplierIsReadyAndIsLeftAsItWas(t *testing.T) {
	t.Parallel()
	g, supplier := NewWithT(t), serve(t, mocks.Options{})
	before := supplier.liveRows()
	run := idmcheck(t, supplier.dir, "run", "--phase", "Test").exits(exitReady)
	g.Expect(run.output).To(And(ContainSubstring("26 of 26 pairs observed"), Not(ContainSubstring("\x1b"))))
	g.Expect(run.report().Gates).To(HaveExactElements(
		reports.Gate{Phase: standard.Vyvoj, Technical: reports.Ready, Acceptance: reports.Incomplete},
		reports.Gate{Phase: standard.Test, Technical: reports.Ready, Acceptance: reports.Incomplete},
		HaveField("Technical", reports.Incomplete),
	))
	g.Expect(run.report().Handover).To(And(
		HaveField("Success", []string{"OK"}),
		HaveField("TypeRoles", HaveLen(5)),
		HaveField("Views", HaveLen(5)),
	))
	g.Expect(read(t, filepath.Join(run.dir, defaultOut, "handover.html"))).To(And(
		ContainSubstring("APP.IDM_USER_ROLES"),
		ContainSubstring("name = username"),
		ContainSubstring("FIN_TR38"),
	))
	g.Expect(supplier.liveRows()).To(Equal(before))
	g.Expect(filepath.Glob(filepath.Join(supplier.dir, ".idmcheck-journal", "*"))).To(BeEmpty())
	g.Expect(supplier.Oracle.Peak.Load()).To(BeNumerically("<=", 4))
	g.Expect(supplier.Site.WrongPasswords.Load()).To(BeZero())
}

func TestOneCauseIsOneFailure(t *testing.T) {
	t.Parallel()
	for defect, cause := range map[string]reports.CheckID{"missing-package": "api.package.visible", "broken-body": "api.package.compiles",
		"create-user-no-effect": "api.create-user.success", "users-not-granted": "recon.users.readable"} {
		g := NewWithT(t)
		run := idmcheck(t, t.TempDir(), "demo", "--defect", defect, "--only", withoutBrowser).exits(exitNotReady)
		g.Expect(run.failed()).To(ConsistOf(string(cause)))
		g.Expect(run.report().Where(func(c reports.Check) bool { return c.Asked() && c.Status == reports.NotRun })).
			To(HaveEach(HaveField("BlockedBy", cause)))
		g.Expect(run.report().Notices).To(BeEmpty())
	}
}

func TestAnyCheckRunsAlone(t *testing.T) {
	t.Parallel()
	own, adb := serve(t, mocks.Options{}), serve(t, mocks.Options{Store: "adb"})
	for i, c := range suites.Catalog() {
		if c.Manual() || strings.HasPrefix(string(c.ID), "esso.desktop") || i%sampleOf(9) != 0 {
			continue
		}
		t.Run(string(c.ID), func(t *testing.T) {
			t.Parallel()
			config := map[bool]string{true: adb.Config, false: own.Config}[c.Store == standard.ADBStore]
			report := idmcheck(t, t.TempDir(), "run", "-c", config, "--only", string(c.ID)).exits(exitReady).report()
			g := NewWithT(t)
			g.Expect(report.Where(reports.Check.Asked)).
				To(HaveExactElements(And(HaveField("ID", c.ID), HaveField("Status", reports.Passed))))
			g.Expect(report.Partial).To(BeTrue())
			g.Expect(report.Gates).To(HaveEach(HaveField("Technical", reports.Incomplete)))
		})
	}
}

func TestTroubleThatIsNotTheSuppliersIsIncompleteAndNamesTheSetting(t *testing.T) {
	t.Parallel()
	supplier := serve(t, mocks.Options{})
	for override, named := range map[string]string{
		"database.port=1":                     "database.port",
		"database.service=OTHER":              "database.service",
		"database.password=Spatne":            "database.password",
		"database=null":                       "no database",
		"api=null":                            "no api",
		"api.role=NOT_THERE":                  "api.role",
		"api.workplace=5500":                  "api.workplace",
		"api.fault.break=BEGIN NOTHING; END;": "api.fault.break",
		"journal=idmcheck.yaml/journal":       "setting journal",
		"deadline=1ns":                        "setting deadline",
	} {
		run := idmcheck(t, t.TempDir(), "run", "-c", supplier.Config, "--only", "api", "--set", override).exits(exitIncomplete)
		NewWithT(t).Expect(run.failed()).To(BeEmpty(), override)
		NewWithT(t).Expect(run.unwrapped()).To(ContainSubstring(named), override)
	}
}

func TestAMissingSectionIsNotRunAndNeverNotApplicable(t *testing.T) {
	t.Parallel()
	g, dir := NewWithT(t), t.TempDir()
	for _, store := range []string{"own", "adb"} {
		write(t, filepath.Join(dir, "idmcheck.yaml"), "format: 1\napplication: {code: X}\nenvironment: test\nstore: "+store)
		report := idmcheck(t, dir, "run", "--phase", "produkce", "--allow-writes").exits(exitIncomplete).report()
		for _, c := range suites.Catalog() {
			if id := string(c.ID); c.Store.Covers(standard.Store(store)) && !c.Manual() && !strings.HasPrefix(id, "esso.desktop") &&
				!strings.HasPrefix(id, "gmusers") {
				g.Expect(report.Check(c.ID).Cause).To(Equal(reports.NotConfigured), id)
			}
		}
	}
}

func TestSuccessValuesThatCannotBeConfirmedAreNotGuessed(t *testing.T) {
	t.Parallel()
	g, supplier := NewWithT(t), serve(t, mocks.Options{Traits: []string{"success-zero"}})
	g.Expect(supplier.run("--only", "api", "--set", "api.success=OK").failed()).To(ConsistOf("api.create-user.success"))
	supplier.run("--only", "api", "--set", "api.success=0").exits(exitReady)
	swapped := supplier.run("--only", "api.create-user.unlocked", "--set", "api.user_locked={locked: N, unlocked: Y}").exits(exitNotReady)
	g.Expect(swapped.unwrapped()).To(ContainSubstring("look swapped"))
}

func TestTheSettingsThatRelaxAMust(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	NewWithT(t).Expect(idmcheck(t, dir, "demo", "--defect", "lock-user-no-stamp", "--only", "recon", "--set", "views.incremental=false").
		exits(exitReady).failed()).NotTo(BeEmpty())
	NewWithT(t).
		Expect(idmcheck(t, dir, "demo", "--defect", "adb-no-inheritance", "--only", "adb.workplace", "--set", "adb.inheritance=false").
			exits(exitReady).failed()).To(ConsistOf("adb.workplace.inheritance"))
}

func TestFindingsNameColumnsAndKeysButNoPeople(t *testing.T) {
	t.Parallel()
	g := NewWithT(t)
	run := idmcheck(t, t.TempDir(), "demo", "--only", "recon.users,recon.roles,recon.effect.update-user",
		"--defect", "roles-misnamed-column,users-duplicate-key,plain-passwords,update-user-swaps-names")
	g.Expect(run.unwrapped()).To(And(
		ContainSubstring("no column ROLE (did you mean ROLES?)"),
		ContainSubstring("USER000001"),
		ContainSubstring("swapped with another field"),
	))
	g.Expect(everyOutput(run)).NotTo(Or(ContainSubstring("Jiří"), ContainSubstring("Tajne-Heslo")))
}

func TestOtherWritersCauseNoFailure(t *testing.T) {
	t.Parallel()
	var supplier supplierUnderTest
	var statements atomic.Int64
	supplier = serve(t, mocks.Options{Engine: engine.Options{Observe: func(_ context.Context, sql string) error {
		if !strings.HasPrefix(sql, "SELECT") {
			return nil
		}
		login := engine.Literal("OTHER" + strings.Repeat("X", int(statements.Add(1))%50))
		return supplier.Store.Write("UPDATE users SET changed = " + engine.SysdateSQL +
			" WHERE login LIKE 'USER%'; UPDATE roles SET changed = " + engine.SysdateSQL +
			"; DELETE FROM user_roles WHERE login LIKE 'OTHER%'; DELETE FROM users WHERE login LIKE 'OTHER%'; " +
			"INSERT INTO users (login, changed) VALUES (" + login + ", " + engine.SysdateSQL + ")" +
			"; INSERT INTO user_roles VALUES (" + login + ", 'FIN_TR34', '7200', 0, " + engine.SysdateSQL + ")")
	}}})
	NewWithT(t).Expect(supplier.run("--only", "recon").exits(exitReady).failed()).To(BeEmpty())
}

func TestAQueryThatTimesOutIsNotRunAndTheRestGoOn(t *testing.T) {
	t.Parallel()
	supplier := serve(t, mocks.Options{Engine: engine.Options{Observe: func(ctx context.Context, sql string) error {
		if strings.Contains(sql, "HAVING") && strings.Contains(sql, "IDM_USER_ROLES") {
			<-ctx.Done()
		}
		return ctx.Err()
	}}})
	report := supplier.run("--only", "recon.*.unique-key", "--set", "timeout=3s").exits(exitIncomplete).report()
	NewWithT(t).Expect(report.Where(reports.Check.Asked)).To(HaveExactElements(
		HaveField("Status", reports.Passed),
		And(HaveField("Cause", reports.TimedOut), HaveField("Reason", ContainSubstring("3s"))),
		HaveField("Status", reports.Passed),
		HaveField("Status", reports.Passed),
	))
}

func TestTheDatabasesOwnTroubleBlamesNobody(t *testing.T) {
	t.Parallel()
	for _, code := range []int{257, 4031, 4068} {
		var once sync.Once
		supplier := serve(t, mocks.Options{Engine: engine.Options{Observe: func(_ context.Context, sql string) (err error) {
			if strings.Contains(sql, "UPDATEUSER") {
				once.Do(func() { err = &tns.Error{Code: code, Message: "trouble"} })
			}
			return err
		}}})
		NewWithT(t).Expect(supplier.run("--only", "api").exits(exitIncomplete).failed()).To(BeEmpty())
	}
}

func TestSessionsKeepPraguesTimeWhereverTheRunIs(t *testing.T) {
	t.Parallel()
	supplier := serve(t, mocks.Options{})
	launch(t, supplier.dir, []string{"TZ=Asia/Tokyo"}, "idmcheck", "run", "--only", "gmusers").wait().exits(exitReady)
	NewWithT(t).Expect(*supplier.Oracle.SessionSettings.Load()).To(MatchRegexp(`TIME_ZONE='\+0[12]:00'`))
}

func TestAMisnamedPackageGetsAHint(t *testing.T) {
	t.Parallel()
	run := idmcheck(t, t.TempDir(), "demo", "--only", "api.package.visible", "--set", "api.package=IDM_API").exits(exitNotReady)
	NewWithT(t).Expect(run.unwrapped()).To(ContainSubstring("Did you mean APP.IDM_API?"))
}

func TestBadUsageExits2(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	for args, message := range map[string]string{
		"run":                 "idmcheck init",
		"demo --only nothing": "matches no check",
		"demo --only api --only recon.users.uniqe-key": "did you mean recon.users.unique-key",
		"demo --defect mispelt-code":                   "did you mean misspelt-code",
		"demo --store adb --defect misspelt-code":      "--store own",
		"demo --phase beta":                            "vyvoj, test, produkce",
		"demo --set databse.port=1":                    "did you mean database",
		"demo --charset KOI8":                          "AL32UTF8",
		"checks nothing":                               "matches no check",
		"frobnicate":                                   "unknown command",
		"login fin.example":                            "https://",
		"mock":                                         "--dir",
		"roles":                                        "--catalog",
		"diff one":                                     "OLD NEW",
		"--lang cs run --nic":                          "neznámý přepínač",
	} {
		NewWithT(t).Expect(idmcheck(t, dir, strings.Fields(args)...).exits(exitBadInput).output).To(ContainSubstring(message), args)
	}
}

func TestTheListsForScripts(t *testing.T) {
	t.Parallel()
	g, dir := NewWithT(t), t.TempDir()
	var checks, defects []map[string]any
	g.Expect(json.Unmarshal([]byte(idmcheck(t, dir, "checks", "--json").exits(0).output), &checks)).To(Succeed())
	g.Expect(checks).To(ContainElement(And(HaveKeyWithValue("id", "api.add-role.oim-unknown-error"), HaveKeyWithValue("level", "must"),
		HaveKeyWithValue("phase", "vyvoj"), HaveKeyWithValue("clause", "4.9"), HaveKeyWithValue("manual", false))))
	g.Expect(json.Unmarshal([]byte(idmcheck(t, dir, "mock", "--list-defects", "--json").exits(0).output), &defects)).To(Succeed())
	g.Expect(defects).To(HaveEach(And(HaveKey("name"), HaveKeyWithValue("store", BeElementOf("own", "adb")), HaveKey("fails"))))

	// Ids are a contract: every one that a stored report has is still there.
	stored, err := reports.Load("testdata/format-1/test")
	g.Expect(err).NotTo(HaveOccurred())
	for _, c := range stored.Checks {
		g.Expect(slices.ContainsFunc(checks, func(listed map[string]any) bool { return listed["id"] == string(c.ID) })).
			To(BeTrue(), string(c.ID))
	}
	g.Expect(idmcheck(t, dir, "--version").exits(0).output).To(HavePrefix("idmcheck version "))
	g.Expect(idmcheck(t, dir, "completion", "powershell").exits(0).output).To(ContainSubstring("Register-ArgumentCompleter"))
	g.Expect(idmcheck(t, dir, "__complete", "attest", "steps.vyvoj.m").output).To(HavePrefix("steps.vyvoj.materials\n"))
}

func TestTheTerminalTellsEachCauseOnceAndNamesItsScript(t *testing.T) {
	t.Parallel()
	g, supplier := NewWithT(t), serve(t, mocks.Options{Traits: append(desktop, "extra-parameter", "misspelt-code", "lock-user-no-stamp")})
	run := supplier.run().exits(exitNotReady)
	g.Expect(regexp.MustCompile(`(?m)^[✗!] (\S+)  §`).FindAllString(run.output, -1)).To(HaveExactElements(
		ContainSubstring("api.update-user.user-not-exist"),
		ContainSubstring("recon.stamp.lock-user"),
		ContainSubstring("api.package.extra-parameters"),
	))
	g.Expect(strings.Count(run.output, "\n")).To(BeNumerically("<=", 50), run.output)
	script := filepath.Join(defaultOut, "sqlplus", "recon.stamp.lock-user.sql")
	g.Expect(run.output).To(ContainSubstring(script))
	g.Expect(read(t, filepath.Join(supplier.dir, script))).To(Equal(run.report().Check("recon.stamp.lock-user").Reproduce + "\n"))

	g.Expect(supplier.run("--verbose").output).To(ContainSubstring("SET SERVEROUTPUT ON"))
	supplier.run("--only", "gmusers").exits(exitReady)
	g.Expect(filepath.Join(supplier.dir, script)).NotTo(BeAnExistingFile())
}
