//go:build bench

package bench

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/probe"
	"github.com/idmcheck/idmcheck/mocks"
)

func TestCatalog(t *testing.T) {
	libraries := filepath.Join(t.TempDir(), "libraries")
	measure(t, ".", "go", "build", "-ldflags", "-s -w", "-o", libraries, "./testdata/libraries")
	const runs = 51 // they are short, and vary much
	checks := median(runs, func() cost { return measure(t, ".", idmcheck, "checks") })
	ratio(t, "checks / starting its libraries", checks, median(runs, func() cost { return measure(t, ".", libraries) }), 1.25)
	within(t, "checks, s", checks.seconds, 0.05)
}

func TestTheTests(t *testing.T) {
	measure(t, "..", "go", "test", "-run", "^$", "./...") // warms the build cache
	within(t, "make test, s", measure(t, "..", "make", "test", "GOFLAGS=-count=1").seconds, 180)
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
	within(t, "demo, s", whole.seconds, 5.5)
}

func TestLogin(t *testing.T) {
	g := NewWithT(t)
	supplier, dir := serve(t, mocks.Options{})
	settings, err := config.Load(supplier.Config, nil)
	g.Expect(err).NotTo(HaveOccurred())
	bare := median(5, func() cost {
		return timed(func() {
			allocator, release := chromedp.NewExecAllocator(context.Background(), append(chromedp.DefaultExecAllocatorOptions[:], chromedp.NoSandbox)...)
			defer release()
			tab, closeTab := chromedp.NewContext(allocator)
			defer closeTab()
			g.Expect(chromedp.Do(tab, chromedp.Navigate(settings.ESSO.URL))).To(Succeed())
		})
	})
	ratio(t, "login / bare chromedp", typical(t, dir, "login", settings.ESSO.URL), bare, 2)
}

func TestLists(t *testing.T) {
	var costs []cost
	for _, rows := range []int{100_000, 1_000_000} {
		supplier, dir := serve(t, mocks.Options{})
		settings, err := config.Load(supplier.Config, nil)
		NewWithT(t).Expect(err).NotTo(HaveOccurred())
		catalog, business := string(settings.Roles.Catalog), string(settings.Roles.Business)
		var list strings.Builder
		list.WriteString("Login;Business role;Pracoviště\n")
		for row := range rows {
			fmt.Fprintf(&list, "user%d;BR%d;%s\n", row/4, 15+row%2, []string{"7200", "100"}[row/2%2])
		}
		NewWithT(t).Expect(os.WriteFile(filepath.Join(dir, "uzivatele.csv"), []byte(list.String()), 0o600)).To(Succeed())
		costs = append(costs, typical(t, dir, "roles", "--catalog", catalog, "--business", business, "--assignments", "uzivatele.csv"))
	}
	within(t, "100,000 assignment rows, s", costs[0].seconds, 1)
	within(t, "100,000 assignment rows, MB", costs[0].megabytes, 200)
	ratio(t, "ten times the rows", costs[1], costs[0], 12)
}

func TestProbe(t *testing.T) {
	g := NewWithT(t)
	within(t, "10,000 probe questions, s", median(5, func() cost {
		return timed(func() {
			p, err := probe.Start([]string{idmcheck, "mock-probe", "{fixture}"}, ".", "../fixtures/adb/standard.xml", time.Minute)
			g.Expect(err).NotTo(HaveOccurred())
			granted := 0
			for range 10_000 {
				if answer, err := p.Ask(t.Context(), probe.Question{Op: probe.Roles, Login: "novak72", Application: "FIN", Workplace: "7200"}); err == nil && answer.Grants() {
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
