package main

import (
	"fmt"
	"slices"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/mocks/store"
	"github.com/idmcheck/idmcheck/reports"
)

// survivors are the mutants that come out ready. docs/quality.md says why.
var survivors = []string{
	// From outside these are a default role and an implied one.
	"mutant-create-user-never-existed-adds-role", "mutant-add-role-active-adds-role", "mutant-add-role-no-role-adds-role",
	// The wrong code for a missing account is a warning, since §4.9 gives RemoveRole none for it.
	"mutant-remove-role-never-existed-refuses", "mutant-remove-role-deleted-refuses",
}

// Each mutant is tried in each of these, since learning a dialect must not excuse a defect.
var dialects = []string{
	"success-zero", "ids-of-8,vzp-emails,czech-lock,passwords-of-8", "base-role,lock-date,role-history,user-history,licensed",
}

func TestEveryMutantFailsAMustThatIsNotRandom(t *testing.T) {
	t.Parallel()
	mutants := store.Mutants()
	NewWithT(t).Expect(len(mutants)).To(BeNumerically(">=", 300))
	for i := range len(mutants) * len(dialects) {
		if name, dialect := string(mutants[i/len(dialects)].Name), i%len(dialects); i%sampleOf(67) == 0 {
			t.Run(fmt.Sprint(name, "/", dialect), func(t *testing.T) {
				t.Parallel()
				run := idmcheck(t, t.TempDir(), "demo", "--users", "2", "--defect", name, "--style", dialects[dialect],
					"--only", "api,recon")
				if slices.Contains(survivors, name) {
					run.exits(exitReady)
					return
				}
				run.exits(exitNotReady)
				NewWithT(t).Expect(run.report().Where(reports.Check.IsFailure)).
					To(ContainElement(HaveField("ID", Not(BeEquivalentTo("api.model.random-calls")))))
			})
		}
	}
}
