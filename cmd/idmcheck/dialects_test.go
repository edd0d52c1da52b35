package main

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/mocks"
	"github.com/idmcheck/idmcheck/mocks/engine"
	"github.com/idmcheck/idmcheck/mocks/store"
	"github.com/idmcheck/idmcheck/mocks/tns"
	"github.com/idmcheck/idmcheck/reports"
)

// Of each group a supplier can have only one.
var rivalStyles = [][]string{
	{"success-zero", "success-null"}, {"czech-names", "quoted-names"}, {"timestamp", "timestamp-with-zone"}, {"numeric-lock", "czech-lock"},
	{"lower-case-logins", "upper-case-logins"}, {"ids-of-8", "ids-of-12", "personal-ids"}, {"password-policy", "passwords-of-8"},
	{"implied-role", "exclusive-roles"}, {"no-password-column", "raw-password"}, {"user-history", "deletes-by-end-date"},
}

func drawStyles(seed uint64) (drawn []string) {
	random := rand.New(rand.NewPCG(seed, 13))
	for _, style := range store.Styles() {
		name, odds := string(style.Name), 4
		if name == "materialized-views" { // it waits much
			odds = 25
		}
		hasRival := slices.ContainsFunc(rivalStyles, func(rivals []string) bool {
			return slices.Contains(rivals, name) &&
				slices.ContainsFunc(drawn, func(other string) bool { return slices.Contains(rivals, other) })
		})
		if random.IntN(odds) == 0 && !hasRival {
			drawn = append(drawn, name)
		}
	}
	return drawn
}

// initThenRun does what a newcomer does, and edits nothing.
func initThenRun(t *testing.T, styles []string) result {
	g, supplier := NewWithT(t), serve(t, mocks.Options{Traits: styles, Password: databasePassword})
	dir, before := supplier.newcomer(), supplier.liveRows()
	idmcheck(t, dir, "init", "--connect", fmt.Sprint("jdbc:oracle:thin:OIM/", databasePassword, "@//", supplier.Address, "/FIN")).exits(0)
	g.Expect(read(t, filepath.Join(dir, "idmcheck.yaml"))).To(And(
		Not(ContainSubstring(databasePassword)), ContainSubstring("# guess"), ContainSubstring("$schema=")))
	run := idmcheck(t, dir, "run", "--only", "api,recon,gmusers")
	g.Expect(run.report().Handover.Views).To(HaveLen(5), run.output)
	g.Expect(run.report().Check("recon.effect.update-user").Reason).NotTo(ContainSubstring("Not mapped"))
	g.Expect(supplier.liveRows()).To(Equal(before))
	most := 100
	if slices.Contains(styles, "licensed") { // what filled its room for 12 may have to start again
		most += 12
	}
	g.Expect(strconv.Atoi(supplier.value("SELECT count(DISTINCT login) FROM users WHERE deleted"))).To(BeNumerically("<=", most))
	return run
}

func TestInitThenRunBlamesNoCombinationOfStyles(t *testing.T) {
	t.Parallel()
	for seed := 0; seed < 200; seed += sampleOf(20) {
		styles := drawStyles(uint64(seed))
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			t.Log(strings.Join(styles, ","))
			var limits []string
			for _, style := range store.Styles() {
				if slices.Contains(styles, string(style.Name)) {
					limits = append(limits, style.Warns...)
				}
			}
			if slices.Contains(styles, "headquarters-role") { // if that is the role which it finds
				limits = append(limits, "api.limits.workplaces")
			}
			initThenRun(t, styles).blamesNothing(limits...)
		})
	}
}

func TestInitThenRunWarnsOfHardDeletes(t *testing.T) {
	t.Parallel()
	NewWithT(t).Expect(initThenRun(t, []string{"hard-delete"}).exits(exitReady).failed()).
		To(ConsistOf("recon.incremental.no-vanishing-rows"))
}

func TestTheHandoverSheetSaysWhatTheApplicationTakes(t *testing.T) {
	t.Parallel()
	run := idmcheck(t, t.TempDir(), "demo", "--only", "api,recon", "--defect", "telephone-as-number,short-email-column",
		"--style", "ids-of-12,czech-lock,base-role,upper-case-surnames,licensed,role-history,passwords-of-8").exits(exitReady)
	sheet := read(t, filepath.Join(run.dir, defaultOut, "handover.html"))
	for _, expected := range []string{
		"logins of up to 12 characters", "telephone: digits only", "e-mails of up to 30 characters", "LastName: the case of its letters",
		"no more than 12", "FIN_TR30", "8 characters: letters", "VALID_TO &lt;= SYSDATE",
	} {
		NewWithT(t).Expect(sheet).To(ContainSubstring(expected))
	}
	NewWithT(t).Expect(run.report().Handover.Learned).To(ContainElement(And(HaveField("Key", "locked"), HaveField("Value.EN", "A"))))
}

func TestASettingWinsOverWhatCouldBeLearned(t *testing.T) {
	t.Parallel()
	g, supplier := NewWithT(t), serve(t, mocks.Options{Traits: []string{"czech-lock"}})
	supplier.run("--only", "api", "--set", `api.id_pattern=Z[0-9]{6}`, "--set", "api.email={id}@firma.example",
		"--set", "api.telephone=+420777######",
		"--set", "api.organization=OZ", "--set", "api.max_accounts=6").exits(exitReady)
	g.Expect(supplier.value(`SELECT count(*) > 50 AND min(login LIKE 'Z%' AND phone LIKE '+420777%' AND coalesce(organization, 'OZ') = 'OZ'
		AND coalesce(email, lower(login) || '@firma.example') = lower(login) || '@firma.example')
		FROM users WHERE deleted AND length(phone) < 99`)).To(Equal("1"))

	g.Expect(supplier.run("--only", "api.create-user.locked", "--set", "api.user_locked={locked: Y, unlocked: N}").failed()).To(HaveLen(1))
}

func TestWithAPrefixEveryIDStartsWithIt(t *testing.T) {
	t.Parallel()
	for _, styles := range [][]string{nil, {"ids-of-8"}} {
		supplier := serve(t, mocks.Options{Traits: styles})
		supplier.run("--only", "api", "--set", "api.prefix=ZZ").exits(exitReady)
		NewWithT(t).Expect(supplier.value("SELECT count(*) > 50 AND min(login LIKE 'ZZ%') FROM users WHERE deleted")).To(Equal("1"))
	}
}

func TestWhenNothingIsAcceptedTheFailureListsTheTriesAndTheSettings(t *testing.T) {
	t.Parallel()
	g := NewWithT(t)
	run := idmcheck(t, t.TempDir(), "demo", "--only", "api", "--style", "vzp-emails,organization-codes", "--set", "api.organization=JINA").
		exits(exitNotReady)
	g.Expect(run.failed()).To(ConsistOf("api.create-user.success"))
	g.Expect(run.unwrapped()).To(And(
		ContainSubstring("None of 120 tries"),
		ContainSubstring("api.organization, api.employee_type (tried: JINA, KMEN"),
		ContainSubstring("api.email (tried: vzp.cz"),
		ContainSubstring("api.id_pattern"),
	))
}

func TestARemedyNamesTheSettingWithItsLikelyValue(t *testing.T) {
	t.Parallel()
	for args, remedy := range map[string]string{
		"--style role-history --set views.user_roles.deleted=null": "views.user_roles.deleted is probably {column: " +
			"VALID_TO, when: passed}",
		"--style czech-lock --set " +
			"views.users.lock_values={locked:\tY,unlocked:\tN}": `views.users.lock_values to {locked: "A", unlocked: "N"}`,
		"--defect lock-values-swapped":                                                  `api.user_locked to {locked: "N", unlocked: "Y"}`,
		"--defect lock-user-declares-short-variable --style commits-first,no-fault":     "does not cover its declarations",
		"--defect update-user-strips-accents --style upper-case-surnames,ids-of-8":      "Czech letters are lost",
		"--defect update-user-truncates-names --style upper-case-surnames,role-history": "cut short",
	} {
		t.Run(args, func(t *testing.T) {
			t.Parallel()
			arguments := strings.Split("demo --users 2 --only api,recon "+args, " ")
			for i := range arguments {
				arguments[i] = strings.ReplaceAll(arguments[i], "\t", " ")
			}
			NewWithT(t).Expect(idmcheck(t, t.TempDir(), arguments...).exits(exitNotReady).unwrapped()).To(ContainSubstring(remedy))
		})
	}
}

func TestAMarkOfDeletionThatIsNotConfiguredBlamesNobody(t *testing.T) {
	t.Parallel()
	g := NewWithT(t)
	run := idmcheck(t, t.TempDir(), "demo", "--users", "2", "--only", "api,recon", "--style", "czech-names",
		"--set", "views.users.deleted=null")
	g.Expect(run.exits(exitIncomplete).failed()).To(BeEmpty())
	g.Expect(run.unwrapped()).To(ContainSubstring(`set views.users.deleted: {column: SMAZANO, value: "A"}`))
}

func TestAssignmentsOfSurrogateKeysAreNotRunAndGetTheJoiningView(t *testing.T) {
	t.Parallel()
	number := func(name string) engine.Column { return engine.Column{Name: name, Type: tns.Number, Value: "rowid"} }
	supplier := serve(t, mocks.Options{Engine: engine.Options{Objects: []engine.Object{{
		Owner: "APP", Name: "OPRAVNENI", Kind: engine.Table, From: "user_roles",
		Columns: []engine.Column{
			number("ID_UZIV"), number("ID_ROLE"), number("ID_PRAC"), {Name: "ZMENA", Type: tns.Date, Value: "changed"},
		},
	}}}})
	run := supplier.run("--only", "api,recon", "--set",
		"views.user_roles={name: APP.OPRAVNENI, changed: ZMENA, columns: {user_id: ID_UZIV, role: ID_ROLE, workplace: ID_PRAC}}")
	g := NewWithT(t)
	g.Expect(run.exits(exitIncomplete).failed()).To(BeEmpty())
	g.Expect(run.report().Check("recon.user-roles.columns")).To(And(HaveField("Status", reports.NotRun),
		HaveField("Reason", And(ContainSubstring("SELECT u.LOGIN AS user_id, r.ROLE AS role"),
			ContainSubstring("JOIN APP.IDM_ROLES r ON r.ID = v.ID_ROLE")))))
}
