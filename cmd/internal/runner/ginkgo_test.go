package runner

import (
	"testing"

	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/reports"
)

func TestSpecsRunInTheGivenOrderWhateverTheirResults(t *testing.T) {
	given := []reports.Check{
		{ID: "z", Status: reports.NotRun},
		{ID: "a", Status: reports.Failed},
		{ID: "y", Status: reports.Passed},
		{ID: "b", Status: reports.Failed},
	}
	var specs []spec
	for _, c := range given {
		specs = append(specs, spec{id: c.ID, run: func() reports.Check { return c }})
	}
	var done []reports.Check
	execute(specs, func(c reports.Check) { done = append(done, c) })
	NewWithT(t).Expect(done).To(Equal(given))
}
