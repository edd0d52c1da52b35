//go:build interop

package interop

import (
	"image/png"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/mocks"
	"github.com/idmcheck/idmcheck/mocks/trait"
	"github.com/idmcheck/idmcheck/reports"
)

func (w *wine) testDialogs(t *testing.T) {
	tests := map[string]func(*testing.T, workstation){
		"account's life": lifeInTheDialog, "account's life with defects": lifeWithDefects,
	}
	for _, known := range slices.Concat(mocks.Defects(), mocks.Styles()) {
		if known.Windows && known.Name != "dialog-win32" { // that one has the whole life
			tests[string(known.Name)] = func(t *testing.T, s workstation) { dialogTrait(t, s, known) }
		}
	}
	w.runAll(t, tests)
	t.Run("login --program", func(t *testing.T) { loginWithProgram(t, w.workstation(t)) })
}

// generous is for a dialog that will appear, and brief for one that never will.
const generous, brief = "timeout=2m", "timeout=15s"

func dialogTrait(t *testing.T, s workstation, known trait.Trait) {
	g, only, timeout, exit := NewWithT(t), "esso.desktop", generous, 1
	switch {
	case len(known.Fails) == 0, known.Name == "dialog-delphi": // a login must work in spite of that warning
		only, exit = "esso.desktop,esso.account.login", 0
	case strings.HasPrefix(known.Fails[0], "rap."):
		only = "esso.desktop,rap"
	case slices.Contains([]trait.Name{"dialog-hangs", "dialog-never-shown", "dialog-notice", "dialog-no-user-field"}, known.Name):
		timeout = brief
	}
	output := s.idmcheck(exit, "demo", "--users", "2", "--defect", string(known.Name), "--only", only, "--set", timeout)
	report := s.report("idmcheck-report")
	g.Expect(withStatus(report, reports.Failed)).To(ConsistOf(known.Fails), output)
	reasons := map[trait.Name]string{"dialog-exits": "ended (exit status 2)", "dialog-hangs": "does not respond",
		"dialog-never-shown": "Načítání"}
	g.Expect(output).To(ContainSubstring(reasons[known.Name]))
	switch {
	case known.Name == "dialog-java":
		g.Expect(report.Handover.ESSO).To(Equal(&reports.Profile{Kind: "java", Source: reports.Observed,
			Title: "Finanční agenda – přihlášení", Class: "SunAwtDialog", Executable: "idmcheck.exe"}))
		g.Expect(report.Check("esso.account.login").Status).To(Equal(reports.NotApplicable))
	case exit == 0:
		g.Expect(report.Check("esso.account.login").Status).To(Equal(reports.Passed), output)
	}
}

func loginWithProgram(t *testing.T, s workstation) {
	g, supplier := NewWithT(t), serve(t, mocks.Options{Traits: []string{"dialog-win32"}})
	site := regexp.MustCompile(`http://[\d.:]+`).FindString(read(t, supplier.Config))
	g.Expect(s.idmcheck(2, "login", "--program", `C:\není\fin.exe`)).To(ContainSubstring(`There is no program C:\není\fin.exe`))

	run(t, s.dir, "cp", s.exe, "Účetní kniha.exe")
	s.idmcheck(0, "login", "--program", "Účetní kniha.exe", "--set", generous, "--", "mock-dialog", site)
	g.Expect(read(t, filepath.Join(s.dir, "idmcheck-report", reports.ProfileFile))).To(MatchJSON(`{"kind": "windows", "source": "observed",
		"title": "Finanční agenda – přihlášení", "class": "FinLogin", "executable": "Účetní kniha.exe",
		"user": {"name": "", "id": "1001", "match": "id"}, "password": {"name": "", "id": "1002", "match": "id"},
		"submit": {"name": "", "id": "1", "match": "id"}}`))
	picture, err := png.Decode(strings.NewReader(read(t, filepath.Join(s.dir, "idmcheck-report", "evidence", "esso-login.png"))))
	g.Expect(err).NotTo(HaveOccurred())
	g.Expect(picture.Bounds().Dy()).To(Equal(210), "the height of the dialog")
}

func lifeInTheDialog(t *testing.T, s workstation) {
	output := s.idmcheck(0, "demo", "--users", "2", "--style", "dialog-win32", "--only", "esso,rap", "--set", generous)
	NewWithT(t).Expect(withStatus(s.report("idmcheck-report"), reports.Passed)).To(ContainElements("esso.account.login",
		"esso.account.new-password", "esso.account.old-password", "esso.account.updated", "esso.account.locked", "esso.account.unlocked",
		"esso.account.deleted", "esso.account.created-again", "esso.account.dates", "rap.target.same-login"), output)
}

func lifeWithDefects(t *testing.T, s workstation) {
	output := s.idmcheck(1, "demo", "--users", "2", "--style", "dialog-greets", "--only", "esso.account", "--set", generous,
		"--defect", "login-forces-change,login-ignores-lock,login-ignores-dates")
	NewWithT(t).Expect(withStatus(s.report("idmcheck-report"), reports.Failed)).To(
		ConsistOf("esso.account.new-password", "esso.account.locked", "esso.account.dates"), output)
}
