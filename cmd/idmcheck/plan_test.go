package main

import (
	"path/filepath"
	"strings"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/internal/model"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/mocks"
	"github.com/idmcheck/idmcheck/reports"
)

func TestThePlanReachesEveryProcedureInEveryState(t *testing.T) {
	t.Parallel()
	g, supplier := NewWithT(t), serve(t, mocks.Options{Traits: []string{"no-fault", "manager-cannot-be-deleted"}})
	run := supplier.run("--only", "api.*-*,api.state,api.effects").exits(exitNotReady)
	report := run.report()
	g.Expect(report.Observed()).To(Equal(26), "with no api.fault")
	g.Expect(report.Plan).To(And(HaveLen(len(model.States)*len(standard.Procedures)), HaveEach(HaveField("Calls", BeNumerically(">", 0)))))
	g.Expect(report.Plan).To(ContainElement(
		And(
			HaveField("Procedure", standard.DeleteUser),
			HaveField("State", model.Manager),
			HaveField("Check", reports.CheckID("api.state.manager")),
		)))
	g.Expect(read(t, filepath.Join(run.dir, defaultOut, "report.html"))).
		To(ContainSubstring(`<a class="state failed" href="#api.state.manager">`))
	g.Expect(supplier.hasTestAccounts()).To(BeFalse())
}

func TestAWaivedFaultBlocksNothingElse(t *testing.T) {
	t.Parallel()
	for _, defect := range []string{
		"deleted-id-is-taken", "update-user-unlocks", "expired-is-missing", "create-user-requires-email", "add-role-ignores-role",
	} {
		t.Run(defect, func(t *testing.T) {
			t.Parallel()
			report := idmcheck(t, t.TempDir(), "demo", "--users", "2", "--defect", defect, "--only", "api,recon").exits(exitNotReady).
				report()
			NewWithT(t).Expect(ids(report.Where(func(c reports.Check) bool { return c.Asked() && c.Missing() }))).To(BeEmpty())
		})
	}
}

func TestWithoutViewsTheAPIIsAsked(t *testing.T) {
	t.Parallel()
	for defect, check := range map[string]string{
		"update-user-unlocks":        "api.update-user.nothing-else",
		"lock-user-drops-roles":      "api.lock-user.nothing-else",
		"lock-user-matches-prefix":   "api.effects.bystander",
		"create-user-upper-cases-id": "api.ids.any-shape",
		"create-user-leaves-row":     "api.effects.refused-call",
	} {
		t.Run(defect, func(t *testing.T) {
			t.Parallel()
			supplier := serve(t, mocks.Options{Traits: []string{defect}})
			failures := supplier.run("--only", "api", "--set", "views=null").report().Where(reports.Check.IsFailure)
			NewWithT(t).Expect(ids(failures)).To(ConsistOf(check))
			NewWithT(t).Expect(supplier.hasTestAccounts()).To(BeFalse())
		})
	}
}

func TestErrorsAreProvokedWithNoHelp(t *testing.T) {
	t.Parallel()
	for traits, check := range map[string]string{
		"unlock-user-no-handler":                             "unlock-user",
		"remove-role-swallows-errors":                        "remove-role",
		"update-user-swallows-errors,commits-first":          "update-user",
		"change-password-swallows-errors,no-password-column": "change-password",
	} {
		t.Run(traits, func(t *testing.T) {
			t.Parallel()
			run := idmcheck(t, t.TempDir(), "demo", "--users", "2", "--style", "no-fault,"+traits, "--only", "api.*.oim-unknown-error")
			NewWithT(t).Expect(run.failed()).To(ConsistOf("api." + check + ".oim-unknown-error"))
		})
	}
	for _, style := range []string{"commits-first", "logs-errors"} {
		t.Run(style, func(t *testing.T) {
			t.Parallel()
			run := idmcheck(t, t.TempDir(), "demo", "--users", "2", "--style", "no-fault,"+style, "--only", "api")
			run.blamesNothing()
			NewWithT(t).Expect(run.report().Check("api.lock-user.oim-unknown-error").Cause).To(Equal(reports.NotObserved))
		})
	}
}

func TestWhatNothingCanShowIsNeverPassed(t *testing.T) {
	t.Parallel()
	run := idmcheck(t, t.TempDir(), "demo", "--style", "no-password-column", "--only", "recon.effect").exits(exitReady)
	NewWithT(t).Expect(run.report().Check("recon.effect.change-password").Cause).To(Equal(reports.NotObserved))
}

func TestAParentReaderGoesByTheUsersStampAlone(t *testing.T) {
	t.Parallel()
	for defect, exit := range map[string]int{
		"roles-leave-user-stamp":   exitNotReady,
		"add-role-no-stamp":        exitReady,
		"user-roles-stamp-as-text": exitReady,
	} {
		t.Run(defect, func(t *testing.T) {
			t.Parallel()
			run := idmcheck(t, t.TempDir(), "demo", "--users", "2", "--defect", defect, "--only", "recon", "--set", "views.reader=parent").
				exits(exit)
			NewWithT(t).Expect(run.failed()).NotTo(BeEmpty())
		})
	}
}

func TestViewsThatLagHideNoFault(t *testing.T) {
	t.Parallel()
	run := idmcheck(t, t.TempDir(), "demo", "--users", "2", "--style", "materialized-views",
		"--defect", "update-user-unlocks,lock-user-no-stamp",
		"--only", "api,recon", "--trace", "trace.sql").exits(exitNotReady)
	NewWithT(t).Expect(run.failed()).To(ContainElements("api.update-user.nothing-else", "recon.stamp.lock-user"))
	NewWithT(t).Expect(strings.Join(run.failed(), " ")).NotTo(ContainSubstring("recon.effect"))
}
