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
		case parts[0] == "api" && parts[1] != "model" && !soaking: // the random calls may fail on any defect, and take the longest
			patterns = append(patterns, "api.package,api.*-*,api.effects,api.calls")
		default:
			patterns = append(patterns, parts[0])
		}
	}
	return strings.Join(patterns, ",")
}

// oneOfMany runs a case on one thread: other cases keep the cores busy, and threads that wait for each other cost time.
func oneOfMany(t *testing.T, args ...string) result {
	t.Helper()
	environment := lightBrowser()
	if !soaking {
		environment = append(environment, "GOMAXPROCS=1")
	}
	return launch(t, t.TempDir(), environment, "idmcheck", args...).wait()
}

func TestEachDefectFailsItsChecksAndNoOthers(t *testing.T) {
	t.Parallel()
	for _, defect := range mocks.Defects() {
		t.Run(string(defect.Name), func(t *testing.T) {
			t.Parallel()
			g := NewWithT(t)
			run := oneOfMany(t, "demo", "--users", "2", "--defect", string(defect.Name), "--only", neighbours(defect))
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

var sharedStyles = []string{"login-cluttered", "login-changing-ids", "login-session-url", "login-error-page"}

func TestConformingStylesPass(t *testing.T) {
	t.Parallel()
	cases := [][]string{
		{"--store", "adb"},
		{"--style", strings.Join(sharedStyles, ","), "--only", "esso"},
		{"--charset", "EE8ISO8859P2", "--only", "api,recon"},
		{"--charset", "EE8MSWIN1250", "--style", "standalone,synonyms,success-null,czech-names", "--only", "api,recon"},
		{"--users", "0", "--only", "recon"},
	}
	for _, style := range mocks.Styles() {
		// A browser is dear, so these share a run; "make soak" also takes each alone.
		if soaking || !slices.Contains(sharedStyles, string(style.Name)) {
			cases = append(cases, []string{"--style", string(style.Name), "--only", suitesOf(style)})
		}
	}
	for _, args := range cases {
		t.Run(strings.Join(args, " "), func(t *testing.T) {
			t.Parallel()
			run := oneOfMany(t, append([]string{"demo"}, args...)...).exits(exitReady)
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
