//go:build soak

package main

import (
	"context"
	"fmt"
	"runtime"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/mocks"
	"github.com/idmcheck/idmcheck/reports"
)

const soaking = true

func TestAHundredRunsOnBusyCoresAgree(t *testing.T) {
	g, supplier := NewWithT(t), serve(t, mocks.Options{})
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	for range runtime.NumCPU() {
		go func() {
			for ctx.Err() == nil {
				runtime.Gosched()
			}
		}()
	}
	var first *reports.Report
	for seed := range 100 {
		report := supplier.run("--phase", "test", "--set", fmt.Sprint("seed=", seed+1)).exits(exitReady).report()
		if first == nil {
			first = report
		}
		g.Expect(reports.Compare(first, report).Sections()).To(BeEmpty(), "run %d", seed+1)
		g.Expect(report.Notices).To(BeEmpty())
	}
}
