package main

import (
	"testing"

	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/mocks"
	"github.com/idmcheck/idmcheck/mocks/tns"
)

func TestTwoSessionsAreEnoughForAWholeRun(t *testing.T) {
	t.Parallel()
	supplier := serve(t, mocks.Options{Setup: tns.Setup{SessionsPerUser: 2}})
	supplier.run("--only", withoutBrowser, "--set", "deadline=1m").exits(exitReady)
	NewWithT(t).Expect(supplier.hasTestAccounts()).To(BeFalse())
}

func TestOneSessionIsEnoughForCleanup(t *testing.T) {
	t.Parallel()
	g, supplier := NewWithT(t), serve(t, mocks.Options{Setup: tns.Setup{SessionsPerUser: 1}})
	run := supplier.run("--only", "api.create-user.success,api.add-role.success").exits(exitReady)
	g.Expect(run.failed()).To(BeEmpty())
	g.Expect(supplier.hasTestAccounts()).To(BeFalse())
}
