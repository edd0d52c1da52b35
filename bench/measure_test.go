//go:build bench

// Package bench measures the built binary, each figure beside its floor in the same run.
package bench

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"testing"
	"time"

	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/mocks"
)

var idmcheck, _ = filepath.Abs("../bin/idmcheck")

type cost struct {
	seconds, megabytes float64
}

var highWater = regexp.MustCompile(`VmHWM:\s*(\d+)`)

// measure runs a program, which must succeed. Its memory is polled, since rusage would count ours too.
func measure(t *testing.T, dir, program string, args ...string) (c cost) {
	t.Helper()
	output, err := os.Create(filepath.Join(t.TempDir(), "output"))
	NewWithT(t).Expect(err).NotTo(HaveOccurred())
	defer output.Close()
	cmd, ended, began := exec.CommandContext(t.Context(), program, args...), make(chan error), time.Now()
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, output, output
	NewWithT(t).Expect(cmd.Start()).To(Succeed())
	go func() { ended <- cmd.Wait() }()
	for {
		select {
		case err := <-ended:
			c.seconds = time.Since(began).Seconds()
			if err != nil {
				said, _ := os.ReadFile(output.Name())
				t.Fatalf("%s %v: %v\n%s", program, args, err, said)
			}
			return c
		case <-time.After(10 * time.Millisecond):
			status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", cmd.Process.Pid))
			if found := highWater.FindSubmatch(status); found != nil {
				kilobytes, _ := strconv.ParseFloat(string(found[1]), 64)
				c.megabytes = kilobytes / 1024
			}
		}
	}
}

func timed(work func()) cost {
	began := time.Now()
	work()
	return cost{seconds: time.Since(began).Seconds()}
}

func median(runs int, run func() cost) cost {
	costs := make([]cost, runs)
	for i := range costs {
		costs[i] = run()
	}
	slices.SortFunc(costs, func(a, b cost) int { return int(1e6 * (a.seconds - b.seconds)) })
	return costs[runs/2]
}

func typical(t *testing.T, dir string, args ...string) cost {
	t.Helper()
	return median(5, func() cost { return measure(t, dir, idmcheck, args...) })
}

// within prints a figure, and fails if it is over its target.
func within(t *testing.T, what string, figure, target float64) {
	t.Helper()
	fmt.Printf("%-64s %8.3f  (at most %g)\n", what, figure, target)
	if figure > target {
		t.Errorf("%s misses its target", what)
	}
}

func ratio(t *testing.T, what string, work, floor cost, target float64) {
	t.Helper()
	within(t, fmt.Sprintf("%s: %.3g s / %.3g s", what, work.seconds, floor.seconds), work.seconds/floor.seconds, target)
}

func serve(t *testing.T, options mocks.Options) (supplier *mocks.Supplier, dir string) {
	options.Dir, options.Executable = t.TempDir(), idmcheck
	supplier, err := mocks.Start(options)
	NewWithT(t).Expect(err).NotTo(HaveOccurred())
	t.Cleanup(func() { NewWithT(t).Expect(supplier.Close()).To(Succeed()) })
	return supplier, options.Dir
}
