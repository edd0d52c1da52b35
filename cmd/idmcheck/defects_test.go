package main

import (
	"slices"
	"strings"
	"testing"

	"charm.land/lipgloss/v2"
	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/mocks"
	"github.com/idmcheck/idmcheck/mocks/trait"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/suites"
)

func TestEveryAutomatedCheckHasADefect(t *testing.T) {
	var automated, covered []string
	for _, c := range suites.Catalog() {
		if !c.Manual() {
			automated = append(automated, string(c.ID))
		}
	}
	for _, defect := range mocks.Defects() {
		NewWithT(t).Expect(defect.Fails).NotTo(BeEmpty(), string(defect.Name))
		covered = append(covered, defect.Fails...)
	}
	slices.Sort(automated)
	slices.Sort(covered)
	NewWithT(t).Expect(slices.Compact(covered)).To(Equal(automated))
}

// withoutWindows leaves the traits of the mock's Windows program to "make interop", which tries each under Wine.
func withoutWindows(traits []trait.Trait) []trait.Trait {
	return slices.DeleteFunc(traits, func(t trait.Trait) bool { return t.Windows })
}

// These judge all calls, so any wrong answer may show in them too.
var catchAlls = []string{"api.model.random-calls", "api.calls.no-exception", "api.calls.documented-codes"}

// suitesThatSee selects every check that could notice a defect: those of the database together, and others by their suites.
func suitesThatSee(defect trait.Trait) string {
	var suites []string
	for _, id := range defect.Fails {
		switch suite := reports.CheckID(id).Suite(); suite {
		case "api", "recon":
			suites = append(suites, "api,recon")
		default:
			suites = append(suites, suite)
		}
	}
	return strings.Join(suites, ",")
}

func TestEachDefectFailsItsChecksAndNoOthers(t *testing.T) {
	t.Parallel()
	for _, defect := range withoutWindows(mocks.Defects()) {
		t.Run(string(defect.Name), func(t *testing.T) {
			t.Parallel()
			g := NewWithT(t)
			run := idmcheck(t, t.TempDir(), "demo", "--users", "2", "--defect", string(defect.Name), "--only", suitesThatSee(defect))
			g.Expect(run.failed()).To(ContainElements(defect.Fails), run.output)
			if !defect.Spreads {
				g.Expect(run.failed()).To(HaveEach(BeElementOf(slices.Concat(defect.Fails, catchAlls))), run.output)
			}
			report := run.report()
			if slices.ContainsFunc(defect.Fails, func(id string) bool { return report.Check(reports.CheckID(id)).Level == reports.Must }) {
				run.exits(exitNotReady)
			} else if !defect.Spreads {
				run.exits(exitReady)
			}
			for _, c := range report.Where(func(c reports.Check) bool { return c.Status == reports.Failed }) {
				g.Expect([]string{c.Expected, c.Actual, c.Remedy, c.Rerun, c.Czech.Expected, c.Czech.Actual, c.Czech.Remedy}).
					NotTo(ContainElement(""), string(c.ID))
			}
			expectReproduced(t, report, string(defect.Name))
			for line := range strings.Lines(run.output) {
				g.Expect(lipgloss.Width(strings.TrimSuffix(line, "\n"))).To(BeNumerically("<=", 80), line)
			}
		})
	}
}

func TestConformingStylesPass(t *testing.T) {
	t.Parallel()
	cases := [][]string{
		{"--store", "adb"},
		{"--store", "adb", "--only", "golive"},
		{"--only", "golive"},
		{"--charset", "EE8ISO8859P2", "--only", "api,recon"},
		{"--charset", "EE8MSWIN1250", "--style", "standalone,synonyms,success-null,czech-names", "--only", "api,recon"},
		{"--users", "0", "--only", "recon"},
	}
	for _, args := range cases {
		t.Run(strings.Join(args, " "), func(t *testing.T) {
			t.Parallel()
			idmcheck(t, t.TempDir(), append([]string{"demo"}, args...)...).blamesNothing()
		})
	}
	for _, style := range withoutWindows(mocks.Styles()) {
		t.Run(string(style.Name), func(t *testing.T) {
			t.Parallel()
			run := idmcheck(t, t.TempDir(), "demo", "--users", "3", "--style", string(style.Name), "--only", suitesOf(style))
			run.blamesNothing(style.Warns...)
			NewWithT(t).Expect(run.failed()).To(ConsistOf(style.Warns))
		})
	}
}

// blamesNothing requires a ready run that answered all that it could, and warned of nothing but the given limits.
func (r result) blamesNothing(limits ...string) {
	r.t.Helper()
	g := NewWithT(r.t)
	r.exits(exitReady)
	g.Expect(slices.DeleteFunc(r.failed(), func(id string) bool { return slices.Contains(limits, id) })).To(BeEmpty(), r.output)
	g.Expect(r.report().Notices).To(BeEmpty())
	g.Expect(ids(r.report().Where(func(c reports.Check) bool {
		return c.Status == reports.NotRun && c.Asked() && !c.Manual && c.Cause != reports.NotObserved
	}))).To(BeEmpty(), r.output)
}

func suitesOf(style trait.Trait) string {
	switch name, _, _ := strings.Cut(string(style.Name), "-"); name {
	case "login":
		return "esso"
	case "rap", "roles", "adb", "gmusers":
		return name
	}
	return "api,recon,roles,golive"
}
