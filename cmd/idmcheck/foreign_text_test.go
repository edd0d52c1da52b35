package main

import (
	"context"
	"encoding/xml"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/internal/browser"
	"github.com/idmcheck/idmcheck/mocks"
	"github.com/idmcheck/idmcheck/mocks/engine"
	"github.com/idmcheck/idmcheck/mocks/store"
	"github.com/idmcheck/idmcheck/mocks/tns"
)

// everyOutput joins the terminal's text and every file of the report.
func everyOutput(run result) string {
	all := run.output
	NewWithT(run.t).Expect(filepath.WalkDir(filepath.Join(run.dir, defaultOut), func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			all += read(run.t, path)
		}
		return err
	})).To(Succeed())
	return all
}

func raising(procedure, message string) engine.Options {
	return engine.Options{Observe: func(_ context.Context, sql string) error {
		if strings.Contains(sql, procedure) {
			return &tns.Error{Code: 20001, Message: message}
		}
		return nil
	}}
}

func TestNoPlantedSecretReachesAnyOutput(t *testing.T) {
	t.Parallel()
	g := NewWithT(t)
	secrets := []string{"SECRET-db&<1>", "SECRET-good-Pass#2", "SECRET-new-Pass#3", "SECRET-bad", "SECRET-wallet", store.TestPassword}
	echo := strings.Join(secrets, " ")
	own := serve(t,
		mocks.Options{
			Password: secrets[0], Traits: []string{"plain-passwords", "password-policy", "login-ignores-lock", "refused-create-stays"},
			Engine: raising("UPDATEUSER", echo),
		})
	run := own.run("--phase", "test", "--trace", "trace.sql", "--set", "api.password="+secrets[1],
		"--set", "api.second_password="+secrets[2],
		"--set", "api.bad_password="+secrets[3], "--set", "database.wallet_password="+secrets[4]).exits(exitNotReady)
	outputs := everyOutput(run) + read(t, filepath.Join(own.dir, "trace.sql")) + idmcheck(t, own.dir, "doctor").output
	g.Expect(run.unwrapped()).To(ContainSubstring("ORA-20001: *** *** *** *** *** ***"))

	adb := serve(t, mocks.Options{Store: "adb"})
	write(t, filepath.Join(adb.dir, "leak.sh"),
		"read first; echo '{\"result\":false}'; read second; echo '{\"result\":false}'; read third; echo '{\"result\":true}'; "+
			"read fourth; echo \"$fourth $1\" >&2")
	run = idmcheck(t, adb.dir, "run", "--only", "adb.swap", "--set", "adb.swap.probe.command=[sh, leak.sh, '${PROBE_TOKEN}']").
		exits(exitIncomplete)
	g.Expect(run.unwrapped()).To(ContainSubstring(`"password":"***"} ***`))

	write(t, filepath.Join(adb.dir, "broken.yaml"), "format: 1\ndatabase:\n  password:SECRET-typo\n  user: [")
	write(t, filepath.Join(adb.dir, "typo.yaml"),
		"format: 1\napplication: {code: X}\nstore: own\nenvironment: test\ndatabase: {user: X, password=SECRET-typo}")
	for _, args := range [][]string{
		{"run", "-c", "broken.yaml"},
		{"run", "-c", "typo.yaml"},
		{"init", "-c", "new.yaml", "--connect", "oim/SECRET-pasted@nowhere"},
		{"login", "http://a:SECRET-url@127.0.0.1/"},
	} {
		outputs += idmcheck(t, adb.dir, args...).exits(exitBadInput).output
	}
	g.Expect(outputs + everyOutput(run)).NotTo(Or(ContainSubstring("SECRET"), ContainSubstring(store.TestPassword)))
}

const hostile = "<script>alert(1)</script><img src=x onerror=alert(1)> ]]> [link](http://x.example) | `\x1b[2J\x07\u202e"

func TestTheSuppliersTextStaysTextAndTheReportWorksInABrowser(t *testing.T) {
	t.Parallel()
	g, supplier := NewWithT(t), serve(t, mocks.Options{Engine: raising("UPDATEUSER", hostile)})
	run := supplier.run("--lang", "cs", "--pdf", "--set", "application.name="+hostile).exits(exitNotReady)
	out := filepath.Join(run.dir, defaultOut)
	g.Expect(read(t, filepath.Join(out, "report.pdf"))).To(HavePrefix("%PDF"))
	for _, name := range []string{"report.html", "handover.html", "junit.xml", "summary.md"} {
		g.Expect(read(t, filepath.Join(out, name))).NotTo(MatchRegexp(`[^\\]<script|[^\\]<img src=x|[\x07\x1b\x{202e}]`), name)
	}
	g.Expect(run.output).To(And(Not(MatchRegexp(`[\x07\x1b\x{202e}]`)), ContainSubstring(`\u001b[2J`)))
	g.Expect(read(t, filepath.Join(out, "summary.md"))).To(ContainSubstring(`\[link\](http\://x.example) \|`))
	var junit struct {
		Failures int `xml:"failures,attr"`
		Errors   int `xml:"errors,attr"`
		Failed   []struct {
			Text string `xml:",chardata"`
		} `xml:"testsuite>testcase>failure"`
	}
	g.Expect(xml.Unmarshal([]byte(read(t, filepath.Join(out, "junit.xml"))), &junit)).To(Succeed())
	g.Expect(junit.Failed).
		To(And(HaveLen(junit.Failures), ContainElement(HaveField("Text", ContainSubstring("</script><img src=x onerror=alert(1)> ]]>")))))
	g.Expect(junit.Errors).To(BeNumerically(">", 0), "blocked checks are errors, not skips")

	path, err := browser.Find("")
	g.Expect(err).NotTo(HaveOccurred())
	allocator, stop := chromedp.NewExecAllocator(t.Context(), append(
		chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(path),
		chromedp.WindowSize(1100, 800),
		chromedp.Env("TMPDIR="+shortTempDir(t)),
	)...)
	defer stop()
	tab, closeTab := chromedp.NewContext(allocator)
	defer closeTab()
	value := func(expression string) any {
		result, err := chromedp.Run(tab, chromedp.Evaluate[any](expression))
		g.Expect(err).NotTo(HaveOccurred())
		return result
	}
	g.Expect(chromedp.Do(tab, chromedp.Navigate("file://"+filepath.Join(out, "report.html")))).To(Succeed())
	g.Expect(value(`[...document.querySelectorAll("section")].map(s => s.id).join()`)).
		To(Equal("gates,blockers,subject,codes,plan,learned,steps,checks,screenshots,settings,untested,signatures"))
	g.Expect(value(`document.scripts.length + performance.getEntriesByType("resource").length`)).To(BeZero())
	g.Expect(value(`[...document.images].every(image => image.naturalWidth > 500)`)).To(BeTrue())
	g.Expect(value(
		`[...document.querySelectorAll("a[href^='#']")].every(a => document.getElementById(decodeURIComponent(a.hash.slice(1))))`)).
		To(BeTrue())
	g.Expect(value(`[document.documentElement, ...document.querySelectorAll(".scroll")].every(e => e.scrollWidth <= e.clientWidth)`)).
		To(BeTrue())
	g.Expect(value(`document.body.innerText`)).To(And(
		ContainSubstring("nepřipraveno"),
		Not(ContainSubstring("not ready")),
		ContainSubstring("<script>alert(1)"),
	))

	g.Expect(chromedp.Do(tab, chromedp.KeyEvent(kb.Tab+kb.ArrowRight))).To(Succeed())
	g.Expect(value(`document.body.innerText`)).To(And(ContainSubstring("not ready"), Not(ContainSubstring("nepřipraveno"))))
	value(`document.getElementById("show-all").focus() ?? 0`)
	g.Expect(chromedp.Do(tab, chromedp.KeyEvent(kb.ArrowRight+kb.ArrowRight))).To(Succeed())
	g.Expect(value(`[...document.querySelectorAll(".check")].filter(c => c.checkVisibility()).map(c => c.id)`)).To(ConsistOf(run.failed()))
}

// shortTempDir is for Chromium, whose socket's path must be short.
func shortTempDir(t *testing.T) string {
	dir, err := os.MkdirTemp("", "t")
	NewWithT(t).Expect(err).NotTo(HaveOccurred())
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	return dir
}
