//go:build unix

package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/mocks"
	"github.com/idmcheck/idmcheck/mocks/engine"
	"github.com/idmcheck/idmcheck/mocks/proxy"
	"github.com/idmcheck/idmcheck/reports"
)

// brokenLink runs the database suites through a link that breaks once, and returns how many packets it carried.
func brokenLink(t *testing.T, at int64, plan proxy.Plan) int64 {
	g := NewWithT(t)
	var packets, blocks atomic.Int64
	supplier := serve(t,
		mocks.Options{
			Traits: []string{"global-fault", "migrated-midnight-stamps"},
			Engine: engine.Options{Observe: func(_ context.Context, sql string) error {
				if strings.HasPrefix(sql, "DECLARE") {
					blocks.Add(1)
				}
				return nil
			}},
		})
	link, err := proxy.Start(supplier.Address.String(), func([]byte) proxy.Plan {
		if packets.Add(1) == at {
			return plan
		}
		return proxy.Plan{}
	})
	g.Expect(err).NotTo(HaveOccurred())
	defer link.Close()
	before, through := supplier.liveRows(), []string{"--set", fmt.Sprint("database.port=", link.Port()), "--set", "timeout=4s"}

	run := supplier.run(append(through, "--only", "api,recon,gmusers", "--trace", "trace.sql")...)
	carried, report := packets.Swap(at), run.report()
	g.Expect(run.failed()).To(BeEmpty(), run.output)
	g.Expect(run.exit).To(Equal(map[bool]int{true: exitReady, false: exitIncomplete}[len(report.Where(func(c reports.Check) bool {
		return c.Asked() && c.Level == reports.Must && c.Status != reports.Passed
	})) == 0]), run.output)
	g.Expect(blocks.Load()).
		To(BeNumerically("<=", strings.Count(read(t, filepath.Join(supplier.dir, "trace.sql")), "\nDECLARE\n")), "a call was repeated")

	idmcheck(t, supplier.dir, append([]string{"cleanup"}, through...)...).exits(0)
	g.Expect(supplier.liveRows()).To(Equal(before))
	g.Expect(supplier.Store.Broken()).To(BeFalse())
	return carried
}

func TestALinkThatBreaksAtAnyRoundTripGivesNoFalseVerdict(t *testing.T) {
	t.Parallel()
	roundTrips, random := brokenLink(t, 0, proxy.Plan{}), rand.New(rand.NewPCG(1, 2))
	t.Log("round trips:", roundTrips)
	for i, plan := range []proxy.Plan{
		{Fault: proxy.Cut},
		{Fault: proxy.Cut, AfterServer: true},
		{Fault: proxy.Reset, AfterServer: true},
		{Fault: proxy.Stall, AfterServer: true},
	} {
		stride := int64(sampleOf(200))
		for at := 1 + random.Int64N(stride); at <= roundTrips; at += stride {
			t.Run(fmt.Sprint([]string{"cut", "cut after the commit", "reset", "stall"}[i], " at ", at), func(t *testing.T) {
				t.Parallel()
				brokenLink(t, at, plan)
			})
		}
	}
}

// pausedRun starts a run, and returns once the database has been sent a statement for which pause holds.
func pausedRun(
	t *testing.T, pause func(count int64, sql string) bool, traits ...string,
) (supplier supplierUnderTest, running *process, before string, resume func()) {
	var count atomic.Int64
	var once sync.Once
	reached, released := make(chan struct{}), make(chan struct{})
	resume = sync.OnceFunc(func() { close(released) })
	supplier = serve(t,
		mocks.Options{Traits: append(traits, "global-fault"), Engine: engine.Options{Observe: func(_ context.Context, sql string) error {
			first := false
			if pause(count.Add(1), sql) {
				once.Do(func() { first = true })
			}
			if first {
				close(reached)
				<-released
			}
			return nil
		}}})
	t.Cleanup(resume)
	before, running = supplier.liveRows(), start(t, supplier.dir, "run", "--only", "api,recon")
	NewWithT(t).Eventually(reached).Should(BeClosed())
	return supplier, running, before, resume
}

func TestASignalAtAnyMomentLeavesNothingBehind(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(3, 4))
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGKILL} {
		for round := range 60 / sampleOf(20) {
			moment := 1 + random.Int64N(600)
			t.Run(fmt.Sprint(signal, " ", round), func(t *testing.T) {
				t.Parallel()
				g := NewWithT(t)
				supplier, running, before, resume := pausedRun(t, func(count int64, sql string) bool {
					return round > 0 && count == moment || round == 0 && strings.Contains(sql, "BREAK_STORE")
				})
				g.Expect(running.Process.Signal(signal)).To(Succeed())
				resume()
				run := running.wait()
				g.Eventually(supplier.Oracle.Connected.Load).Should(BeZero())
				switch {
				case signal != syscall.SIGKILL:
					g.Expect(run.failed()).To(BeEmpty(), run.output)
					g.Expect(run.exit).To(Equal(exitCodes[run.report().Verdict()]))
				case round%2 == 0:
					g.Expect(filepath.Join(supplier.dir, defaultOut, reports.File)).NotTo(BeAnExistingFile())
					idmcheck(t, supplier.dir, "cleanup").exits(0)
				default:
					supplier.run("--only", "api.lock-user").exits(exitReady)
				}
				g.Expect(supplier.liveRows()).To(Equal(before))
				g.Expect(supplier.Store.Broken()).To(BeFalse())
			})
		}
	}
}

func onUpdate(_ int64, sql string) bool { return strings.Contains(sql, "UPDATEUSER") }

func TestAJournalIsNotAppliedToALiveRun(t *testing.T) {
	t.Parallel()
	g := NewWithT(t)
	supplier, running, _, resume := pausedRun(t, onUpdate)
	g.Expect(idmcheck(t, supplier.dir, "cleanup").exits(0).unwrapped()).To(ContainSubstring("still going"))
	g.Expect(supplier.hasTestAccounts()).To(BeTrue())
	resume()
	running.wait().exits(exitReady)
}

func TestAKilledRunsJournal(t *testing.T) {
	t.Parallel()
	g := NewWithT(t)
	supplier, running, before, resume := pausedRun(t, onUpdate)
	g.Expect(running.Process.Kill()).To(Succeed())
	running.wait()
	resume()
	journals, _ := filepath.Glob(filepath.Join(supplier.dir, ".idmcheck-journal", "*.jsonl"))
	g.Expect(journals).To(HaveLen(1))

	var calls atomic.Int64
	other := serve(t, mocks.Options{Engine: engine.Options{Observe: func(_ context.Context, sql string) error {
		if !strings.HasPrefix(sql, "SELECT") {
			calls.Add(1)
		}
		return nil
	}}})
	g.Expect(idmcheck(t, other.dir, "cleanup", "--set", "journal="+filepath.Dir(journals[0])).exits(0).unwrapped()).
		To(ContainSubstring("another database"))
	g.Expect(calls.Load()).To(BeZero())
	idmcheck(t, supplier.dir, "cleanup", "--set", "environment=production").exits(exitBadInput)
	idmcheck(t, supplier.dir, "cleanup", "--set", "database.password=wrong").exits(exitIncomplete)

	write(t, journals[0], read(t, journals[0])+`{"event":"creating","account":"USER000001"}`+"\n"+`{"event":"creat`)
	write(t, filepath.Join(filepath.Dir(journals[0]), "headless.jsonl"), `{"format":1,"tar`)
	output := idmcheck(t, supplier.dir, "cleanup").exits(exitIncomplete).unwrapped()
	g.Expect(output).To(And(ContainSubstring("is damaged and was skipped"), ContainSubstring("its first line is damaged")))
	g.Expect(supplier.liveRows()).To(Equal(before), "a real account must survive an edited journal")
	g.Expect(journals[0]).NotTo(BeAnExistingFile())
}

func TestTwoRunsAtOnceBothPass(t *testing.T) {
	t.Parallel()
	supplier := serve(t, mocks.Options{})
	var both []*process
	for range 2 {
		both = append(both, start(t, t.TempDir(), "run", "-c", supplier.Config, "--phase", "test"))
	}
	for _, running := range both {
		NewWithT(t).Expect(running.wait().exits(exitReady).failed()).To(BeEmpty())
	}
}

func TestRunsTakeTurnsWithADeployedFixture(t *testing.T) {
	t.Parallel()
	g, supplier := NewWithT(t), serve(t, mocks.Options{Traits: []string{"adb-over-http"}})
	deployed := filepath.Join(supplier.dir, "deployed.xml")
	original := read(t, deployed)
	var all []*process
	for range 3 {
		all = append(all, start(t, t.TempDir(), "run", "-c", supplier.Config, "--only", "adb"))
	}
	for _, running := range all {
		running.wait().exits(exitReady)
	}
	g.Expect(read(t, deployed)).To(Equal(original))
	g.Expect(filepath.Glob(deployed + "?*")).To(BeEmpty())
}

func TestCleanupUndoesAKilledRunsDeployedFixture(t *testing.T) {
	t.Parallel()
	for _, hadOwn := range []bool{true, false} {
		g, supplier := NewWithT(t), serve(t, mocks.Options{Traits: []string{"adb-over-http"}})
		deployed := filepath.Join(supplier.dir, "deployed.xml")
		if !hadOwn {
			g.Expect(os.Remove(deployed)).To(Succeed())
		}
		original, _ := os.ReadFile(deployed)
		asked := make(chan struct{})
		stuck := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {
			asked <- struct{}{}
			<-asked
		}))
		running := start(t, supplier.dir, "run", "--only", "adb", "--set", "adb.probe.url="+stuck.URL)
		g.Eventually(asked).Should(Receive())
		g.Expect(idmcheck(t, supplier.dir, "cleanup").exits(0).unwrapped()).To(ContainSubstring("still going"))
		g.Expect(running.Process.Kill()).To(Succeed())
		running.wait()
		close(asked)
		stuck.Close()

		idmcheck(t, supplier.dir, "cleanup", "--set", "environment=production").exits(exitBadInput)
		g.Expect(read(t, deployed)).To(ContainSubstring("novak72"))
		g.Expect(idmcheck(t, supplier.dir, "cleanup", "--set", "adb.probe.reload=[touch, reloaded]").exits(0).unwrapped()).
			To(ContainSubstring("as it was before the run"))
		now, err := os.ReadFile(deployed)
		g.Expect([]any{string(now), err == nil}).To(Equal([]any{string(original), hadOwn}))
		g.Expect(filepath.Join(supplier.dir, "reloaded")).To(BeAnExistingFile())
		g.Expect(filepath.Glob(deployed + "?*")).To(BeEmpty())
	}
}

func TestAnOutputFolderThatCannotBeWritten(t *testing.T) {
	t.Parallel()
	g, supplier := NewWithT(t), serve(t, mocks.Options{})
	g.Expect(supplier.run("--out", "idmcheck.yaml/report").exits(exitBadInput).output).To(ContainSubstring("choose another --out"))
	g.Expect(supplier.Oracle.Logons.Load()).To(BeZero())

	// A cap on file size fails the write just as a full disk does.
	full := limited(t, supplier.dir, "-f 64", "run", "--only", "api").exits(exitBadInput)
	g.Expect(full.output).To(And(ContainSubstring("cannot write"), ContainSubstring("26 of 26")))
	g.Expect(os.ReadDir(filepath.Join(supplier.dir, defaultOut))).To(BeEmpty(), "no half-written file may stay")
	g.Expect(supplier.hasTestAccounts()).To(BeFalse())
}
