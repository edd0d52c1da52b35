//go:build interop

package interop

import (
	"bytes"
	"crypto/rand"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/reports"
)

func buildImage(t *testing.T) string {
	dir, image := t.TempDir(), "idmcheck-test-oracle:"+strings.ToLower(rand.Text()[:10])
	t.Setenv("CGO_ENABLED", "0")
	run(t, ".", "go", "build", "-o", filepath.Join(dir, "root", "entrypoint"), "./oracleimage")
	write(t, filepath.Join(dir, "root", "tmp", ".keep"), "")
	write(t, filepath.Join(dir, "root", "container-entrypoint-initdb.d", ".keep"), "")
	run(t, dir, "tar", "-C", "root", "-cf", "root.tar", ".")
	run(t, dir, "docker", "import", "-c", `ENTRYPOINT ["/entrypoint"]`, "-c", "EXPOSE 1521", "root.tar", image)
	t.Cleanup(func() { _ = exec.Command("docker", "rmi", "-f", image).Run() })
	return image
}

func TestAThrowawayDatabase(t *testing.T) {
	image := buildImage(t)
	containers := func(t *testing.T) string {
		return strings.TrimSpace(run(t, ".", "docker", "ps", "-aq", "--filter", "ancestor="+image))
	}
	project := func(t *testing.T, behaviour string) (dir string, args []string) {
		dir = t.TempDir()
		run(t, dir, binary, "scaffold", ".")
		write(t, filepath.Join(dir, "sql", "5_grants.sql"), "\uFEFF-- mock "+behaviour+"\r\n")
		t.Cleanup(func() {
			_ = exec.Command("docker",
				append([]string{"rm", "-f"}, strings.Fields(printed("docker", "ps", "-aq", "--filter", "ancestor="+image))...)...).Run()
		})
		return dir, []string{"run", "--only", "api", "--set", "container.image=" + image}
	}
	check := func(name string, test func(*testing.T, Gomega)) {
		t.Run(name, func(t *testing.T) {
			test(t, NewWithT(t))
			NewWithT(t).Expect(containers(t)).To(BeEmpty(), "the container must be removed")
		})
	}

	check("the demo", func(t *testing.T, g Gomega) {
		output, report := idmcheck(t, t.TempDir(), 0, "demo", "--oracle", "--set", "container.image="+image)
		g.Expect(output).To(ContainSubstring("26 of 26"))
		g.Expect(report.Target.User).To(Equal("OIM"))
		g.Expect(report.Notices).To(BeEmpty())
	})
	check("a slow start", func(t *testing.T, g Gomega) {
		dir, args := project(t, "slow")
		g.Expect(idmcheckOutput(t, dir, 0, args...)).To(ContainSubstring("Still starting"))
		g.Expect(idmcheckOutput(t, dir, 3, append(args, "--set", "container.start_timeout=2s")...)).
			To(ContainSubstring("container.start_timeout"))
	})
	check("one that dies", func(t *testing.T, g Gomega) {
		dir, args := project(t, "dies")
		g.Expect(idmcheckOutput(t, dir, 3, args...)).To(And(ContainSubstring("ORA-00955"), ContainSubstring("5_grants.sql")))
	})
	check("a compile error", func(t *testing.T, g Gomega) {
		dir, args := project(t, "broken-body")
		_, report := idmcheck(t, dir, 1, args...)
		g.Expect(report.Where(reports.Check.IsFailure)).To(HaveExactElements(HaveField("Actual", ContainSubstring("IDM_API:1: PLS-00201"))))
	})
	for name, stop := range map[string]func(*testing.T, *exec.Cmd){
		"stopped in mid-run": func(t *testing.T, _ *exec.Cmd) { run(t, ".", "docker", "kill", containers(t)) },
		"Ctrl-C in mid-run":  func(t *testing.T, cmd *exec.Cmd) { NewWithT(t).Expect(cmd.Process.Signal(os.Interrupt)).To(Succeed()) },
	} {
		check(name, func(t *testing.T, g Gomega) {
			dir, args := project(t, "stalls")
			cmd, output := background(t, dir, args)
			g.Eventually(func() string { return printed("docker", "logs", containers(t)) }).Should(ContainSubstring("STALLED"))
			stop(t, cmd)
			g.Expect(cmd.Wait()).To(MatchError("exit status 3"), output.String())
			report, err := reports.Load(filepath.Join(dir, "idmcheck-report"))
			g.Expect(err).NotTo(HaveOccurred())
			g.Expect(report.Where(reports.Check.IsFailure)).To(BeEmpty())
		})
	}
	check("Ctrl-C while starting", func(t *testing.T, g Gomega) {
		dir, args := project(t, "slow")
		cmd, output := background(t, dir, args)
		g.Eventually(func() string { return containers(t) }).ShouldNot(BeEmpty())
		g.Expect(cmd.Process.Signal(os.Interrupt)).To(Succeed())
		g.Expect(cmd.Wait()).To(MatchError("exit status 3"), output.String())
	})
	check("doctor starts nothing", func(t *testing.T, g Gomega) {
		dir, _ := project(t, "slow")
		g.Expect(idmcheckOutput(t, dir, 1, "doctor", "--set", "container.image="+image)).
			To(And(ContainSubstring("✓ Docker"), ContainSubstring("has no esso")))
	})
}

func background(t *testing.T, dir string, args []string) (*exec.Cmd, *bytes.Buffer) {
	cmd, output := exec.CommandContext(t.Context(), binary, args...), new(bytes.Buffer)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, output, output
	NewWithT(t).Expect(cmd.Start()).To(Succeed())
	return cmd, output
}

func idmcheckOutput(t *testing.T, dir string, exit int, args ...string) string {
	t.Helper()
	output, _ := idmcheck(t, dir, exit, args...)
	return output
}

// printed returns whatever a command prints, even if it fails.
func printed(program string, args ...string) string {
	output, _ := exec.Command(program, args...).Output()
	return string(output)
}
