package main

import (
	"path/filepath"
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
	g.Expect(run.report().Check("golive.roles.none-extra").Actual).To(HavePrefix("Extra roles: 61, such as =1+1/FIN_TR34/0100, USER000001/"))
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
		"a leaver who is locked":   "UPDATE gmusers SET valid = 'N' WHERE login = 'kral98'; UPDATE users SET locked = 1 WHERE login = 'kral98'",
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
			g.Expect(report.Where(reports.Check.Asked)).To(And(HaveLen(5), HaveEach(HaveField("Status", reports.Passed))))
		})
	}
}

func TestUnknownValuesOfValidityAreASettingAndNoFault(t *testing.T) {
	t.Parallel()
	g, supplier := NewWithT(t), serve(t, mocks.Options{})
	g.Expect(supplier.Store.Write("UPDATE gmusers SET valid = 'P'")).To(Succeed())
	const id = "golive.accounts.known-people"
	g.Expect(supplier.run("--only", id).report().Check(id)).To(And(HaveField("Status", reports.NotRun), HaveField("Reason", ContainSubstring("gmusers.valid"))))
	g.Expect(supplier.run("--only", id, "--set", "gmusers.valid=[P]").report().Check(id).Status).To(Equal(reports.Passed))
}
