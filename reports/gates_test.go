package reports

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"testing"
	"time"

	. "github.com/onsi/gomega"
	"pgregory.net/rapid"

	"github.com/idmcheck/idmcheck/internal/standard"
)

func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1")
	_ = flag.Set("rapid.checks", "1000")
	os.Exit(m.Run())
}

func anyReport(t *rapid.T) *Report {
	r := &Report{Phase: rapid.SampledFrom(standard.Phases).Draw(t, "phase"), Partial: rapid.IntRange(0, 4).Draw(t, "partial") == 4,
		Target: Target{Environment: rapid.SampledFrom([]string{"production", "test"}).Draw(t, "environment")}}
	if rapid.Bool().Draw(t, "prior") {
		r.Prior = &Prior{}
	}
	for i := range rapid.IntRange(0, 6).Draw(t, "checks") {
		r.Checks = append(r.Checks, Check{ID: CheckID(fmt.Sprint("api.", i)), Phase: rapid.SampledFrom(standard.Phases).Draw(t, "due"),
			Level: rapid.SampledFrom([]Level{Must, Should}).Draw(t, "level"), Manual: rapid.Bool().Draw(t, "manual"),
			Status: rapid.SampledFrom([]Status{Passed, NotApplicable, Failed, NotRun, Waived}).Draw(t, "status")})
	}
	return r
}

func TestAGateIsReadyOnlyOnEvidenceAndNotReadyOnlyOnAFailure(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, r := NewWithT(t), anyReport(t)
		for i, gate := range r.ComputeGates() {
			for acceptance, verdict := range map[bool]Verdict{false: gate.Technical, true: gate.Acceptance} {
				var statuses []Status
				for _, c := range r.Checks {
					if c.Level == Must && slices.Index(standard.Phases, c.Phase) <= i && (acceptance || !c.Manual) {
						statuses = append(statuses, c.Status)
					}
				}
				g.Expect(verdict == NotReady).To(Equal(slices.Contains(statuses, Failed)))
				if verdict == Ready {
					g.Expect(statuses).NotTo(ContainElement(NotRun))
					g.Expect(!r.Partial && i <= slices.Index(standard.Phases, r.Phase)).To(BeTrue())
					g.Expect(gate.Phase != standard.Produkce || r.Prior != nil && r.Target.Environment == "production").To(BeTrue())
				}
			}
		}
	})
}

func TestAWaiverChangesOnlyItsOwnFailure(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := anyReport(t)
		expected := slices.Clone(r.Checks)
		r.Waive([]Waiver{{Check: "api.0"}, {Check: "api.1", Expires: "2020-01-01"}, {Check: "api.2", Application: "OTHER"}}, time.Now())
		if len(expected) > 0 && expected[0].Status == Failed {
			expected[0].Status, expected[0].Waiver = Waived, &Waiver{Check: "api.0"}
		}
		NewWithT(t).Expect(r.Checks).To(Equal(expected))
	})
}

func TestADayEndsAtMidnightInPrague(t *testing.T) {
	for day, end := range map[Day]string{"2027-01-31": "2027-01-31T23:00:00Z", "2027-03-28": "2027-03-28T22:00:00Z"} {
		at, err := time.Parse(time.RFC3339, end)
		NewWithT(t).Expect([]bool{day.Over(at.Add(-time.Second)), day.Over(at)}, err).To(Equal([]bool{false, true}))
	}
}

func TestOnlyAnAttestationInForceForThisApplicationCounts(t *testing.T) {
	now := time.Date(2027, 1, 15, 12, 0, 0, 0, time.UTC)
	for entry, status := range map[Attestation]Status{
		{Application: "fin", Date: "2027-01-15", Expires: "2027-01-15"}: Attested,
		{Application: "FIN", Date: "2027-01-16"}:                        NotRun,
		{Application: "FIN", Expires: "2027-01-14"}:                     NotRun,
		{Application: "FIN", Evidence: "gone.pdf"}:                      NotRun,
		{Application: "MZDY"}:                                           NotRun,
	} {
		entry.Check = "steps.a"
		r := &Report{
			Application: Application{Code: "FIN"}, Checks: []Check{{ID: entry.Check, Manual: true, Status: NotRun, Cause: NotAttested}},
		}
		r.Attest(Attestations{dir: t.TempDir(), entries: []Attestation{entry}}, now)
		NewWithT(t).Expect(r.Checks[0].Status).To(Equal(status), "%+v", entry)
	}
}

func TestAPriorReportOfAnotherSignOnIsNotUsed(t *testing.T) {
	for earlier, status := range map[*Profile]Status{
		{Kind: "web"}: Passed, {Kind: "java"}: NotRun, {Kind: "web", Challenge: "NTLM"}: NotRun,
	} {
		application, check := Application{Code: "FIN", Version: "1"}, Check{
			ID: "esso.account.login", Phase: standard.Test, Level: Must, Status: Passed,
		}
		prior := &Report{Phase: standard.Test, Application: application, Checks: []Check{check}, Handover: Handover{ESSO: earlier}}
		check.Status, check.Cause = NotRun, ReadOnly
		r := &Report{Application: application, Checks: []Check{check}, Handover: Handover{ESSO: &Profile{Kind: "web"}}}
		r.CarryOver(prior, "")
		NewWithT(t).Expect(r.Checks[0].Status).To(Equal(status), "%+v", earlier)
	}
}
