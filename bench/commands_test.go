//go:build bench

package bench

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/internal/probe"
	"github.com/idmcheck/idmcheck/mocks"
)

func TestTheTests(t *testing.T) {
	measure(t, "..", "go", "test", "-run", "^$", "./...") // warms the build cache
	within(t, "make test, s", measure(t, "..", "make", "test", "GOFLAGS=-count=1").seconds, 600)
}

func TestDemo(t *testing.T) {
	dir := t.TempDir()
	var slowest cost
	for _, suite := range []string{"api", "recon", "esso"} {
		if alone := typical(t, dir, "demo", "--only", suite); alone.seconds > slowest.seconds {
			slowest = alone
		}
	}
	whole := typical(t, dir, "demo")
	ratio(t, "demo / its slowest suite", whole, slowest, 1.5)
	within(t, "demo, s", whole.seconds, 6)
	within(t, "demo, MB", whole.megabytes, 100)
}

func TestProbe(t *testing.T) {
	g := NewWithT(t)
	within(t, "10,000 probe questions, s", median(5, func() cost {
		return timed(func() {
			p, err := probe.Start([]string{idmcheck, "mock-probe", "{fixture}"}, ".", "../fixtures/adb/standard.xml", time.Minute)
			g.Expect(err).NotTo(HaveOccurred())
			granted := 0
			for range 10_000 {
				if answer, err := p.Ask(t.Context(),
					probe.Question{Op: probe.Roles, Login: "novak72", Application: "FIN", Workplace: "7200"}); err == nil &&
					answer.Grants() {
					granted++
				}
			}
			g.Expect(granted, p.Close()).To(Equal(10_000))
		})
	}).seconds, 1)
}

func TestPortfolio(t *testing.T) {
	each := func(applications int) cost {
		all := t.TempDir()
		for i := range applications { // a mock for each, since a shared one would fill with deleted accounts
			_, dir := serve(t, mocks.Options{Users: 50})
			NewWithT(t).Expect(os.CopyFS(filepath.Join(all, fmt.Sprint("app", i)), os.DirFS(dir))).To(Succeed())
		}
		return cost{seconds: measure(t, all, idmcheck, "portfolio", ".", "--out", t.TempDir()).seconds / float64(applications)}
	}
	few := each(5)
	ratio(t, "each of 50 applications / each of 5", each(50), few, 1.05) // equal, but for noise
}
