package scaffold

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/goccy/go-yaml"
	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/internal/standard"
)

func TestTheJobsForWindowsAskForSuchARunnerAndCleanUp(t *testing.T) {
	g, dir := NewWithT(t), t.TempDir()
	g.Expect(Write(dir, standard.OwnStore, false)).NotTo(BeEmpty())
	for _, name := range []string{"gitlab-ci-windows.yml", "github-actions-windows.yml"} {
		job, err := os.ReadFile(filepath.Join(dir, "ci", name))
		g.Expect(err).NotTo(HaveOccurred())
		g.Expect(yaml.YAMLToJSON(job)).To(And(ContainSubstring(`"windows"]`), ContainSubstring("schedule"),
			ContainSubstring("idmcheck cleanup")))
	}
}
