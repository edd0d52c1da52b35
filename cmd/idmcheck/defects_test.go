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

// These judge all calls, so any wrong answer may show in them too.
var catchAlls = []string{"api.model.random-calls", "api.calls.no-exception", "api.calls.documented-codes"}

// neighbours selects the checks that a defect's own checks could be confused with.
func neighbours(defect trait.Trait) string {
	var patterns []string
	for _, id := range defect.Fails {
		parts := strings.Split(id, ".")
		switch {
		case parts[0] == "recon" && !slices.Contains([]string{"effect", "stamp", "incremental"}, parts[1]), parts[0] == "esso", parts[0] == "rap":
			patterns = append(patterns, parts[0]+"."+parts[1])
		default:
			patterns = append(patterns, parts[0])
		}
	}
	return strings.Join(patterns, ",")
}

func TestEachDefectFailsItsChecksAndNoOthers(t *testing.T) {
	t.Parallel()
	for _, defect := range mocks.Defects() {
		t.Run(string(defect.Name), func(t *testing.T) {
			t.Parallel()
			g := NewWithT(t)
			run := idmcheck(t, t.TempDir(), "demo", "--users", "2", "--defect", string(defect.Name), "--only", neighbours(defect))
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
				g.Expect([]string{c.Expected, c.Actual, c.Remedy, c.Rerun, c.Czech.Expected, c.Czech.Actual, c.Czech.Remedy}).NotTo(ContainElement(""), string(c.ID))
			}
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
		{"--charset", "EE8ISO8859P2", "--only", "api,recon"},
		{"--charset", "EE8MSWIN1250", "--style", "standalone,synonyms,success-null,czech-names", "--only", "api,recon"},
		{"--users", "0", "--only", "recon"},
	}
	for _, style := range mocks.Styles() {
		cases = append(cases, []string{"--style", string(style.Name), "--only", suitesOf(style)})
	}
	for _, args := range cases {
		t.Run(strings.Join(args, " "), func(t *testing.T) {
			t.Parallel()
			run := idmcheck(t, t.TempDir(), append([]string{"demo"}, args...)...).exits(exitReady)
			g := NewWithT(t)
			g.Expect(run.failed()).To(BeEmpty(), run.output)
			g.Expect(run.report().Notices).To(BeEmpty())
			g.Expect(ids(run.report().Where(func(c reports.Check) bool {
				return c.Status == reports.NotRun && c.Asked() && !c.Manual && c.Cause != reports.NotObserved
			}))).To(BeEmpty(), run.output)
		})
	}
}

func suitesOf(style trait.Trait) string {
	switch name, _, _ := strings.Cut(string(style.Name), "-"); name {
	case "login":
		return "esso"
	case "rap", "roles", "adb", "gmusers":
		return name
	}
	return "api,recon"
}
