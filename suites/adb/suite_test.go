package adb

import (
	"testing"

	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/reports"
)

func TestEveryChainOfNeedsEndsAtTheProtocol(t *testing.T) {
	g, needs := NewWithT(t), map[reports.CheckID]checkIDs{}
	for _, r := range requirements() {
		needs[r.ID] = r.needs
	}
	var follow func(id reports.CheckID, chain checkIDs)
	follow = func(id reports.CheckID, chain checkIDs) {
		g.Expect(chain).NotTo(ContainElement(id), "a circle of needs")
		if len(needs[id]) == 0 {
			g.Expect(id).To(Equal(probeProtocol), "needed by %v", chain)
		}
		for _, needed := range needs[id] {
			follow(needed, append(chain, id))
		}
	}
	for id := range needs {
		follow(id, nil)
	}
}
