package main

import (
	"path/filepath"
	"strings"
	"testing"

	. "github.com/onsi/gomega"
	"github.com/xuri/excelize/v2"

	"github.com/idmcheck/idmcheck/mocks"
	"github.com/idmcheck/idmcheck/reports"
)

func TestTheReportCountsDifferencesAndTheWorkbookListsThem(t *testing.T) {
	t.Parallel()
	g, supplier := NewWithT(t), serve(t, mocks.Options{Traits: []string{"role-not-provisioned"}})
	g.Expect(supplier.Store.Write(`INSERT INTO user_roles (login, role, workplace) VALUES ('=1+1', 'FIN_TR34', '0100')`)).To(Succeed())
	run := supplier.run("--only", "golive.roles", "--set", "environment=production", "--set", "gmusers.technical_accounts=[]",
		"--details", "rozdily.xlsx", "--lang", "cs").exits(exitReady)
	g.Expect(run.report().Check("golive.roles.none-extra").Actual).
		To(HavePrefix("Extra roles: 61, such as =1+1/FIN_TR34/0100, USER000001/"))
	g.Expect(read(t, filepath.Join(supplier.dir, defaultOut, "report.json"))).NotTo(ContainSubstring("USER000003"))

	book, err := excelize.OpenFile(filepath.Join(supplier.dir, "rozdily.xlsx"))
	g.Expect(err).NotTo(HaveOccurred())
	defer book.Close()
	g.Expect(book.GetRows("Chybějící role")).To(Equal([][]string{{"Login", "Role", "Pracoviště"}, {"kral98", "FIN_TR35", "0"}}))
	g.Expect(book.GetRows("Role navíc")).To(And(HaveLen(62), ContainElement([]string{"=1+1", "FIN_TR34", "0100"})))
	g.Expect(book.GetCellFormula("Role navíc", "A2")).To(BeEmpty())
}

func TestGoLiveBlamesNobodyForWhatConforms(t *testing.T) {
	t.Parallel()
	for name, statement := range map[string]string{
		"a leaver who is locked": "UPDATE gmusers SET valid = 'N' WHERE login = 'kral98'; " +
			"UPDATE users SET locked = 1 WHERE login = 'kral98'",
		"a locked account's end":   "UPDATE users SET locked = 1, end_date = '2020-01-01 00:00:00.000000' WHERE login = 'kral98'",
		"logins in capitals":       "UPDATE users SET login = upper(login); UPDATE user_roles SET login = upper(login)",
		"a person who came back":   "INSERT INTO gmusers SELECT login, first_name, last_name, workplace, job, phone, 'N' FROM gmusers",
		"a role that was revoked":  "INSERT INTO user_roles (login, role, workplace, deleted) VALUES ('kral98', 'FIN_TR38', '0', 1)",
		"a deleted test account":   "INSERT INTO users (login, deleted) VALUES ('IDMCK7QXA01', 1)",
		"a name that starts alike": "INSERT INTO users (login, locked) VALUES ('IDMCONNECTOR', 1)",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			g, supplier := NewWithT(t), serve(t, mocks.Options{})
			g.Expect(supplier.Store.Write(statement)).To(Succeed())
			report := supplier.run("--only", "golive.roles,golive.accounts", "--set", "environment=production").exits(exitReady).report()
			g.Expect(len(report.Where(reports.Check.Asked))).To(BeNumerically(">=", 5))
			g.Expect(report.Where(reports.Check.Asked)).To(HaveEach(HaveField("Status", reports.Passed)))
		})
	}
}

func TestUnknownValuesOfValidityAreASettingAndNoFault(t *testing.T) {
	t.Parallel()
	g, supplier := NewWithT(t), serve(t, mocks.Options{})
	g.Expect(supplier.Store.Write("UPDATE gmusers SET valid = 'P'")).To(Succeed())
	const id = "golive.accounts.known-people"
	g.Expect(supplier.run("--only", id).report().Check(id)).
		To(And(HaveField("Status", reports.NotRun), HaveField("Reason", ContainSubstring("gmusers.valid"))))
	g.Expect(supplier.run("--only", id, "--set", "gmusers.valid=[P]").report().Check(id).Status).To(Equal(reports.Passed))
}

func TestASettingThatLeavesNothingToCompareGivesNoPass(t *testing.T) {
	t.Parallel()
	supplier := serve(t, mocks.Options{Traits: []string{"expired-unlocked", "role-not-provisioned"}})
	for setting, id := range map[string]reports.CheckID{
		"views.users.lock_values={locked: N, unlocked: Y}":     "golive.accounts.within-dates",
		"views.users.deleted={column: END_DATE, when: passed}": "golive.accounts.within-dates",
		"application.code=XYZ":                                 "golive.roles.none-missing",
	} {
		NewWithT(t).Expect(supplier.run("--only", string(id), "--set", setting).report().Check(id).Status).
			To(Equal(reports.NotRun), setting)
	}
}

func TestDiffComparesWideningListsEntryByEntry(t *testing.T) {
	t.Parallel()
	supplier := serve(t, mocks.Options{})
	known := []string{"--phase", "produkce", "--only", "golive.accounts.known-people"}
	supplier.run(append(known, "--out", "before")...).exits(exitReady)
	for setting, exit := range map[string]int{
		"gmusers.technical_accounts=[TESTER1, USER*]":       0,
		"gmusers.technical_accounts=[TESTER1, USER*, nov*]": exitNotReady,
		"gmusers.valid=[A, N]":                              exitNotReady,
	} {
		supplier.run(append(known, "--set", setting)...).exits(exitReady)
		idmcheck(t, supplier.dir, "diff", "before", defaultOut).exits(exit)
		idmcheck(t, supplier.dir, "diff", defaultOut, "before").exits(0)
	}
}

func TestADBIsAskedAboutALoginInItsOwnCase(t *testing.T) {
	t.Parallel()
	supplier := serve(t, mocks.Options{Store: "adb"})
	list := filepath.Join(supplier.dir, "uzivatele.csv")
	write(t, list, strings.ReplaceAll(read(t, list), "novak72", "NOVAK72"))
	supplier.run("--only", "golive.roles").blamesNothing()
}
