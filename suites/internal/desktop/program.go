package desktop

import (
	"context"
	"errors"
	"os/exec"
	"path"
	"path/filepath"
	"strings"
	"time"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/text"
)

// ErrNeedsWindows is what starting a program gives on any other system.
var ErrNeedsWindows = text.Errorf("A program's login dialog can be examined only on Windows, so run idmcheck there.",
	"Přihlašovací dialog programu lze zkoumat jen ve Windows, spusťte proto idmcheck tam.")

// ErrCannotStart marks a program that this computer lacks or refuses, which says nothing of its login.
var ErrCannotStart = errors.New("the program cannot be started")

// Program is a command that leads to a login dialog.
type Program struct {
	Path      string
	Arguments []string
	Settings  *config.ESSO
	// Patience is how long the dialog, and then the answer to a login, may take.
	Patience time.Duration
}

// Locate returns the whole path of a program, which may also be named as on PATH.
func Locate(program string) (string, error) {
	path, err := exec.LookPath(program)
	if err != nil && !errors.Is(err, exec.ErrDot) { // the user has named it, so it may be in this folder
		return "", text.Wrap(ErrCannotStart, text.F("There is no program %s on this computer.",
			"Program %s na tomto počítači není.", program))
	}
	return filepath.Abs(path)
}

// process is a started program with all that it starts.
type process interface {
	// windows lists the visible windows, from the topmost.
	windows() []*Window
	// ended says how the program ended, once none of its processes is left.
	ended() (how string, ended bool)
	// doubt gives a reason of this computer's why the program may show nothing.
	doubt() text.Text
	fill(field *Control, value string) error
	// press clicks a button, or without one presses Enter in a field.
	press(button, field *Control) error
	screenshot(w *Window) []byte
	kill()
}

// Instance is one start of a program.
type Instance struct {
	Program
	process process
}

// turn lets one instance run at a time, since many programs refuse a second.
var turn = make(chan struct{}, 1)

// With starts the program for some work, and then ends it and whatever it has started.
func (p Program) With(ctx context.Context, work func(Instance) error) error {
	select {
	case turn <- struct{}{}:
		defer func() { <-turn }()
	case <-ctx.Done():
		return ctx.Err()
	}
	started, err := start(p.Path, p.Arguments)
	if err != nil {
		return err
	}
	defer started.kill()
	return work(Instance{p, started})
}

// Screenshot returns a PNG of one window, or nothing.
func (i Instance) Screenshot(w *Window) []byte {
	if w == nil || w.Hung {
		return nil
	}
	return i.process.screenshot(w)
}

// ProgramName is an executable's name without its folder, its extension and its letter case.
func ProgramName(executable string) string {
	return strings.TrimSuffix(strings.ToLower(path.Base(strings.ReplaceAll(executable, `\`, "/"))), ".exe")
}

// snapshot is what a program shows at one moment.
type snapshot struct {
	windows []*Window
	// still is how long the windows have been the same, and elapsed how long they have been watched.
	still, elapsed time.Duration
	// final marks the last snapshot: the program has ended, as exit says, or patience has.
	final bool
	exit  string
}

// watch shows snapshots until one is enough or final.
func (i Instance) watch(ctx context.Context, enough func(snapshot) bool) error {
	const interval = 100 * time.Millisecond
	began, changed, before := time.Now(), time.Now(), ""
	for {
		exit, ended := i.process.ended()
		s := snapshot{windows: i.process.windows(), exit: exit}
		if now := outline(s.windows); now != before {
			changed, before = time.Now(), now
		}
		s.still, s.elapsed = time.Since(changed), time.Since(began)
		s.final = ended || s.elapsed >= i.Patience
		if enough(s) || s.final {
			return nil
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(interval):
		}
	}
}
