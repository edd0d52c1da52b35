//go:build interop

package interop

import (
	"bufio"
	"context"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	. "github.com/onsi/gomega"
	"golang.org/x/sync/errgroup"

	"github.com/idmcheck/idmcheck/reports"
)

// wine is a Wine prefix with a screen of its own.
type wine struct {
	env []string
	// programs is the folder of what was built for Windows.
	programs string
	// bystander is closed if a program that idmcheck did not start ends.
	bystander chan struct{}
}

func TestWindows(t *testing.T) {
	w := startWine(t)
	w.build(t, "build", "-o", w.programs, "../cmd/idmcheck", "./testdata/hungprobe")
	t.Run("commands", w.testCommands)
	t.Run("dialogs", w.testDialogs)
	NewWithT(t).Expect(w.bystander).NotTo(BeClosed())
}

func startWine(t *testing.T) *wine {
	g, prefix := NewWithT(t), t.TempDir()
	w := &wine{programs: t.TempDir(), bystander: make(chan struct{})}
	// Without these two libraries Wine offers to download nothing, and without the third it writes no menus into the home folder.
	w.env = append(os.Environ(), "WINEPREFIX="+prefix, "DISPLAY="+startScreen(t), "WINEDEBUG=-all",
		"WINEDLLOVERRIDES=mscoree,mshtml,winemenubuilder.exe=")
	t.Cleanup(func() {
		for _, flag := range []string{"-k", "-w"} { // they touch this prefix alone
			_ = w.command(context.Background(), "wineserver", flag).Run()
		}
	})
	g.Expect(w.command(t.Context(), "wineserver", "-p").Run()).To(Succeed())
	g.Expect(w.command(t.Context(), "wine", "wineboot", "-i").Run()).To(Succeed())
	run(t, ".", "x86_64-w64-mingw32-gcc", "-shared", "-o", filepath.Join(prefix, "drive_c/windows/system32/bcryptprimitives.dll"),
		"testdata/process_prng.c", "-ladvapi32")

	// Otherwise each window that closes waits two seconds for a window manager, which this screen lacks.
	g.Expect(w.command(t.Context(), "wine", "reg", "add", `HKCU\Software\Wine\X11 Driver`, "/v", "Managed", "/d", "N",
		"/f").Run()).To(Succeed())

	// It also keeps Wine's desktop from closing between two programs.
	notepad := w.command(context.Background(), "wine", "notepad")
	g.Expect(notepad.Start()).To(Succeed())
	go func() {
		_ = notepad.Wait()
		close(w.bystander)
	}()
	return w
}

func startScreen(t *testing.T) (display string) {
	g := NewWithT(t)
	screen := exec.Command("Xvfb", "-displayfd", "1", "-screen", "0", "1024x768x24", "-nolisten", "tcp", "-noreset")
	output, err := screen.StdoutPipe()
	g.Expect(err).NotTo(HaveOccurred())
	g.Expect(screen.Start()).To(Succeed())
	t.Cleanup(func() {
		_ = screen.Process.Signal(syscall.SIGTERM)
		_ = screen.Wait()
	})
	number, err := bufio.NewReader(output).ReadString('\n')
	g.Expect(err).NotTo(HaveOccurred())
	return ":" + strings.TrimSpace(number)
}

func (w *wine) command(ctx context.Context, program string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Env = w.env
	return cmd
}

func (w *wine) build(t *testing.T, args ...string) {
	run(t, ".", "env", append([]string{"GOOS=windows", "GOARCH=amd64", "go"}, args...)...)
}

// windowsPath is how Wine's programs name a file.
func windowsPath(path string) string { return "Z:" + strings.ReplaceAll(path, "/", `\`) }

// workstation is a folder with a space and Czech letters in its name, and with idmcheck.exe in it.
type workstation struct {
	*wine
	t        *testing.T
	dir, exe string
}

func (w *wine) workstation(t *testing.T) workstation {
	dir := filepath.Join(t.TempDir(), "Příliš žluťoučký kůň")
	s := workstation{w, t, dir, filepath.Join(dir, "idmcheck.exe")}
	NewWithT(t).Expect(os.Mkdir(dir, 0o755)).To(Succeed())
	run(t, dir, "cp", filepath.Join(w.programs, "idmcheck.exe"), s.exe)
	return s
}

// runAll runs tests four at a time, whatever the number of cores: they mostly wait.
func (w *wine) runAll(t *testing.T, tests map[string]func(*testing.T, workstation)) {
	var running errgroup.Group
	running.SetLimit(4)
	for _, name := range slices.Sorted(maps.Keys(tests)) {
		running.Go(func() error {
			t.Run(name, func(t *testing.T) { tests[name](t, w.workstation(t)) })
			return nil
		})
	}
	_ = running.Wait()
}

// start starts a Windows program, and returns a function that waits for its exit code and its output.
func (s workstation) start(program string, args ...string) (*exec.Cmd, func() (int, string)) {
	g := NewWithT(s.t)
	output, err := os.CreateTemp(s.t.TempDir(), "") // Wine's own processes would hold a pipe open
	g.Expect(err).NotTo(HaveOccurred())
	ctx, cancel := context.WithTimeout(s.t.Context(), 10*time.Minute)
	cmd := s.command(ctx, "wine", append([]string{program}, args...)...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = s.dir, output, output
	g.Expect(cmd.Start()).To(Succeed())
	return cmd, func() (int, string) {
		defer cancel()
		_ = cmd.Wait()
		g.Expect(output.Close()).To(Succeed())
		return cmd.ProcessState.ExitCode(), read(s.t, output.Name())
	}
}

// idmcheck requires an exit code, and returns the output without its line breaks.
func (s workstation) idmcheck(exit int, args ...string) string {
	s.t.Helper()
	_, wait := s.start(s.exe, args...)
	code, output := wait()
	NewWithT(s.t).Expect(code).To(Equal(exit), output)
	return strings.Join(strings.Fields(output), " ")
}

func (s workstation) report(folder string) *reports.Report {
	s.t.Helper()
	report, err := reports.Load(filepath.Join(s.dir, folder))
	NewWithT(s.t).Expect(err).NotTo(HaveOccurred())
	return report
}

func withStatus(report *reports.Report, status reports.Status) (ids []string) {
	for _, c := range report.Where(func(c reports.Check) bool { return c.Status == status }) {
		ids = append(ids, string(c.ID))
	}
	return ids
}
