package main

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/mocks"
	"github.com/idmcheck/idmcheck/reports"
)

const strictPolicy = `format: 1
levels:
  api.package.extra-parameters: must
settings:
  views.incremental: true
  gmusers: {used: true}
`

func TestAPolicySetsLevelsAndPinsSettings(t *testing.T) {
	t.Parallel()
	g, supplier := NewWithT(t), serve(t, mocks.Options{Traits: append(desktop, "extra-parameter")})
	write(t, filepath.Join(supplier.dir, "vzp.yaml"), strictPolicy)
	lenient := []string{"--set", "views.incremental=false", "--set", "gmusers.used=false"}
	supplier.run(append(lenient, "--out", "before")...).exits(exitReady)

	run := supplier.run(append(lenient, "--policy", "vzp.yaml")...).exits(exitNotReady)
	report := run.report()
	g.Expect(report.Gate(standard.Vyvoj).Technical).To(Equal(reports.NotReady))
	g.Expect(report.NotDemanded).To(BeEmpty())
	g.Expect(report.Policy.SHA256).To(Equal(fmt.Sprintf("%x", sha256.Sum256([]byte(strictPolicy)))))
	g.Expect(report.Policy.Settings).To(ConsistOf(
		reports.SettingChange{Key: "views.incremental", Before: "false", After: "true"},
		reports.SettingChange{Key: "gmusers.used", Before: "false", After: "true"}))
	g.Expect(report.Check("api.package.extra-parameters").Rerun).To(ContainSubstring("--policy vzp.yaml"))
	g.Expect(run.unwrapped()).To(ContainSubstring("api.package.extra-parameters: should → must"))

	g.Expect(idmcheck(t, supplier.dir, "diff", "before", defaultOut).exits(exitNotReady).unwrapped()).To(
		ContainSubstring("gate.vyvoj.technical: ready → not ready"))
	g.Expect(idmcheck(t, supplier.dir, "diff", defaultOut, "before").exits(exitNotReady).unwrapped()).To(
		ContainSubstring("api.package.extra-parameters: must → should"))
}

func TestAPolicyHoldsForAWholePortfolio(t *testing.T) {
	t.Parallel()
	g, dir, supplier := NewWithT(t), t.TempDir(), serve(t, mocks.Options{Traits: []string{"extra-parameter"}})
	g.Expect(os.CopyFS(filepath.Join(dir, "apps", "fin"), os.DirFS(supplier.dir))).To(Succeed())
	write(t, filepath.Join(dir, "apps", "vzp.yaml"), strictPolicy)
	output := idmcheck(t, dir, "portfolio", "apps", "--only", "api.package", "--policy", "apps/vzp.yaml").exits(exitNotReady).output
	g.Expect(output).To(And(ContainSubstring("fin: not ready"), Not(ContainSubstring("vzp:"))))
}

func TestAPolicyWithAMistakeIsRefused(t *testing.T) {
	t.Parallel()
	g, supplier := NewWithT(t), serve(t, mocks.Options{})
	for content, complaint := range map[string]string{
		"levels: {api.package.visibel: should}":  "did you mean api.package.visible",
		"levels: {api.package.visible: may}":     "must be must or should",
		"settings: {views.incremantal: true}":    "did you mean views.incremental",
		"settings: {views.incremental: perhaps}": "views.incremental",
		"level: {api.package.visible: should}":   "unknown key level",
	} {
		write(t, filepath.Join(supplier.dir, "vzp.yaml"), "format: 1\n"+content+"\n")
		g.Expect(supplier.run("--policy", "vzp.yaml").exits(exitBadInput).unwrapped()).
			To(And(ContainSubstring("vzp.yaml:2"), ContainSubstring(complaint)))
	}
	write(t, filepath.Join(supplier.dir, "vzp.yaml"), "format: 1\nlevels:\n  *.stamp.*: must\n")
	g.Expect(supplier.run("--policy", "vzp.yaml").exits(exitBadInput).output).To(ContainSubstring("'*.stamp.*': must"))
	g.Expect(supplier.Oracle.Logons.Load()).To(BeZero())
}
