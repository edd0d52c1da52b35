package main

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/mocks"
	"github.com/idmcheck/idmcheck/mocks/engine"
	"github.com/idmcheck/idmcheck/mocks/tns"
	"github.com/idmcheck/idmcheck/reports"
)

func typing(t *testing.T, dir, answers string, environment []string, args ...string) result {
	running := prepare(t, dir, environment, "idmcheck", args...)
	running.Stdin = strings.NewReader(answers)
	NewWithT(t).Expect(running.Start()).To(Succeed())
	return running.wait()
}

func refusing(part string, err *tns.Error) engine.Options {
	return engine.Options{Observe: func(_ context.Context, sql string) error {
		if strings.Contains(sql, part) {
			return err
		}
		return nil
	}}
}

func TestInitOffersAliasesAndTakesEveryFormOfAddress(t *testing.T) {
	t.Parallel()
	g, supplier := NewWithT(t), serve(t, mocks.Options{Password: databasePassword, Setup: tns.Setup{Proxy: "NOVAK"}})
	entry := fmt.Sprintf(
		"FIN_TEST, FIN2 =\r\n (DESCRIPTION =\r\n  (ADDRESS = (HOST = 127.0.0.1)(PORT = %d))\r\n  (CONNECT_DATA = (SID = FINSID)))\r\n",
		supplier.Address.Port)
	names := t.TempDir()
	write(t, filepath.Join(names, "tnsnames.ora"), entry)
	for answers, written := range map[string]string{
		"fin_test\nNOVAK[OIM]\n": "alias: fin_test",
		entry + "OIM\n":          "descriptor:",
		fmt.Sprintf("OIM@%[1]s,%[1]s/FIN?connect_timeout=5\n", supplier.Address): "(CONNECT_TIMEOUT=5)",
	} {
		dir := supplier.newcomer()
		g.Expect(typing(t, dir, answers, nil, "init", "--tns-admin", names).exits(0).unwrapped()).To(ContainSubstring("FIN2, FIN_TEST"))
		g.Expect(read(t, filepath.Join(dir, "idmcheck.yaml"))).To(ContainSubstring(written))
		g.Expect(idmcheck(t, dir, "run", "--only", "gmusers").exits(exitReady).report().Target.Database).To(ContainSubstring("127.0.0.1"))
	}
}

func TestInitAsksAgainAfterAWrongPasswordButNeverSendsItTwice(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		variable, answers string
		exit, logons      int
	}{
		{answers: "a\na\nb\n" + databasePassword + "\n", logons: 3},
		{answers: "a\nb\nc\n" + databasePassword + "\n", exit: exitBadInput, logons: 3},
		{answers: "a\n", exit: exitBadInput, logons: 1},
		{variable: "a", answers: databasePassword + "\n", exit: exitBadInput, logons: 1},
	} {
		supplier := serve(t, mocks.Options{Password: databasePassword})
		typing(t, t.TempDir(), c.answers, []string{"IDMCHECK_DB_PASSWORD=" + c.variable},
			"init", "--store", "adb", "--connect", fmt.Sprint("OIM@", supplier.Address, "/FIN")).exits(c.exit)
		NewWithT(t).Expect(supplier.Oracle.Logons.Load()).To(BeEquivalentTo(c.logons), c.answers)
	}
}

func TestDoctorCountsTheSessionsAndLooksUpTheRoleAndWorkplace(t *testing.T) {
	t.Parallel()
	expiring := &tns.Error{Code: 28002, Message: "the password will expire within 7 days"}
	g, supplier := NewWithT(t), serve(t, mocks.Options{Traits: desktop, Setup: tns.Setup{SessionsPerUser: 3, Warning: expiring}})
	g.Expect(idmcheck(t, supplier.dir, "doctor").exits(0).unwrapped()).To(And(
		ContainSubstring("3 of 4 opened"),
		ContainSubstring("ORA-02391"),
		ContainSubstring("✓ api.role"),
		ContainSubstring("✓ api.workplace"),
		ContainSubstring("will soon expire"),
		Not(ContainSubstring("&{")),
	))
	g.Expect(idmcheck(t, supplier.dir, "doctor", "--set", "api.role=FIN_XX", "--set", "api.workplace=8473").exits(exitNotReady).
		unwrapped()).To(
		And(ContainSubstring("FIN_XX is not in APP.IDM_ROLES"), ContainSubstring("8473 is not in"), ContainSubstring("FIN_TR")))
	g.Expect(idmcheck(t, supplier.dir, "doctor", "--set", "api.role=").exits(0).unwrapped()).
		To(ContainSubstring("takes it from APP.IDM_ROLES"))
	single := serve(t, mocks.Options{Traits: desktop, Setup: tns.Setup{SessionsPerUser: 1}})
	g.Expect(idmcheck(t, single.dir, "doctor").exits(exitNotReady).unwrapped()).To(ContainSubstring("a whole run needs two"))
}

func TestARejectedStatementIsOurFaultAndCanBeReported(t *testing.T) {
	t.Parallel()
	g := NewWithT(t)
	supplier := serve(t,
		mocks.Options{Traits: desktop, Engine: refusing("all_arguments", &tns.Error{Code: 904, Message: "invalid identifier"})})
	g.Expect(supplier.run("--only", "api.package.visible").exits(exitIncomplete).report().Check("api.package.visible").Cause).
		To(Equal(reports.InternalError))
	g.Expect(idmcheck(t, supplier.dir, "doctor", "--bundle", "b.txt").exits(exitNotReady).unwrapped()).To(
		MatchRegexp(`ORA-00904.* a fault of idmcheck`))
	g.Expect(read(t, filepath.Join(supplier.dir, "b.txt"))).To(And(ContainSubstring("database.service: FIN"), ContainSubstring("AL32UTF8"),
		MatchRegexp(`all_arguments\n.*\n/\n\n-- the last statement of connection \d failed: ORA-00904`)))
}

func TestABundleHoldsNoPasswordAndNoData(t *testing.T) {
	t.Parallel()
	quoting := &tns.Error{Code: 1722, Message: "unable to convert string value containing 'Nováková'"}
	g, supplier := NewWithT(t), serve(t,
		mocks.Options{Traits: desktop, Password: databasePassword, Engine: refusing(`"IDM_USERS"`, quoting)})
	for range 2 {
		run := idmcheck(t, supplier.dir, "doctor", "--bundle", "b.txt", "--set", "api.workplace=8473").exits(exitNotReady)
		g.Expect(run.output).To(And(ContainSubstring("Nováková"), ContainSubstring("0100")))
	}
	g.Expect(read(t, filepath.Join(supplier.dir, "b.txt"))).To(And(ContainSubstring("ORA-01722"),
		Not(Or(ContainSubstring("Nováková"), ContainSubstring("0100"), ContainSubstring(databasePassword), ContainSubstring("-- :1")))))
	idmcheck(t, supplier.dir, "doctor", "--bundle", "idmcheck.yaml").exits(exitBadInput)
}

func TestADeadLinkBehindOneViewBlamesNobodyAndStopsNoOther(t *testing.T) {
	t.Parallel()
	supplier := serve(t, mocks.Options{Engine: refusing(`"IDM_WORKPLACES"`, &tns.Error{Code: 12541, Message: "TNS:no listener"})})
	run := supplier.run("--only", "recon.*.readable,gmusers,api.add-role.success,api.lock-user.success").exits(exitIncomplete)
	NewWithT(t).Expect(run.report().Where(func(c reports.Check) bool { return c.Cause == reports.Unreachable })).To(
		HaveExactElements(HaveField("Reason", And(ContainSubstring("APP.IDM_WORKPLACES"), ContainSubstring("database link")))))
}

func TestACallingBlockThatOracleRejectsIsOurFault(t *testing.T) {
	t.Parallel()
	rejected := &tns.Error{Code: 6550, Message: "line 4, column 3:\nPLS-00103: Encountered the symbol"}
	supplier := serve(t, mocks.Options{Engine: refusing(`"UNLOCKUSER"`, rejected)})
	check := supplier.run("--only", "api.unlock-user.user-not-exist").exits(exitIncomplete).report().Check("api.unlock-user.user-not-exist")
	NewWithT(t).Expect(check).To(And(HaveField("Cause", reports.InternalError), HaveField("Reason", ContainSubstring("PLS-00103"))))
}
