//go:build compat

package compat

import (
	"os"
	"path/filepath"
	"testing"

	. "github.com/onsi/gomega"
)

// incompatibleChanges compares two trees of one module. apidiff leaves out internal packages, and exits 0 whatever it finds.
func incompatibleChanges(t *testing.T, module, oldTree, newTree string) string {
	t.Helper()
	exported := filepath.Join(t.TempDir(), "api")
	apidiff.run(t, oldTree, 0, "-m", "-w", exported, module)
	return apidiff.run(t, newTree, 0, "-m", "-incompatible", exported, module)
}

func TestReleasedGoNamesKeepWorking(t *testing.T) {
	t.Parallel()
	changes := incompatibleChanges(t, "github.com/idmcheck/idmcheck", releasedSource(), "..")
	if changes != "" {
		t.Errorf("These changes break code that imports the release. Keep each old name, if only as a deprecated wrapper.\n%s", changes)
	}
}

func TestApidiffNoticesABreakOutsideInternal(t *testing.T) {
	t.Parallel()
	tree := func(sources map[string]string) string {
		dir := t.TempDir()
		write(t, dir, "go.mod", "module example.test/m\n")
		for folder, source := range sources {
			NewWithT(t).Expect(os.MkdirAll(filepath.Join(dir, folder), 0o755)).To(Succeed())
			write(t, filepath.Join(dir, folder), "p.go", "package p\n"+source)
		}
		return dir
	}
	before := tree(map[string]string{"kept": "func Removed() {}\nfunc Changed() {}", "dropped": "", "kept/internal/p": "func Private() {}"})
	after := tree(map[string]string{"kept": "func Added() {}\nfunc Changed(int) {}"})
	NewWithT(t).Expect(incompatibleChanges(t, "example.test/m", before, after)).To(And(
		ContainSubstring("Removed"), ContainSubstring("Changed"), ContainSubstring("dropped"),
		Not(ContainSubstring("Added")), Not(ContainSubstring("internal"))))
}
