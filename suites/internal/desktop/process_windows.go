package desktop

import (
	"cmp"
	"errors"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"time"
	"unsafe"

	"golang.org/x/sys/windows"
	"golang.org/x/sys/windows/registry"

	"github.com/idmcheck/idmcheck/internal/proctree"
	"github.com/idmcheck/idmcheck/internal/text"
)

// Available reports a system on which a program's windows can be read.
const Available = true

// job is a started program. It sees and touches only the windows of its own processes.
type job struct {
	tree *proctree.Tree
	path string
}

func start(path string, arguments []string) (process, error) {
	if strings.EqualFold(filepath.Ext(path), ".lnk") {
		return nil, text.Wrap(ErrCannotStart, text.F("%s is a shortcut; name the program that it leads to.",
			"%s je zástupce; uveďte program, na který vede.", path))
	}
	path, err := Locate(path)
	if err != nil {
		return nil, err
	}
	cmd := exec.Command(path, arguments...)
	cmd.Dir = filepath.Dir(cmd.Path)                                                // as from a shortcut
	cmd.SysProcAttr = &syscall.SysProcAttr{CreationFlags: windows.CREATE_NO_WINDOW} // a launcher's console is no dialog
	tree, err := proctree.Start(cmd)
	if err != nil {
		err = cmp.Or(errors.Unwrap(err), err) // without the path again
		return nil, text.Wrap(ErrCannotStart, text.F("The program %s cannot be started: %s", "Program %s nelze spustit: %s", path, err))
	}
	return job{tree, cmd.Path}, nil
}

var unquotedProgram = regexp.MustCompile(`(?i)^([^"]*?\.(?:exe|com|bat|cmd|lnk))(\s|$)`)

// SplitCommand reads a command line as Windows does, with its %VARIABLES%, and with spaces in a path that has no quotes.
func SplitCommand(line string) (path string, arguments []string, err error) {
	line, err = registry.ExpandString(strings.TrimSpace(line))
	if err != nil {
		return "", nil, err
	}
	words, err := windows.DecomposeCommandLine(unquotedProgram.ReplaceAllString(line, `"$1"$2`))
	if err != nil || len(words) == 0 {
		return "", nil, err
	}
	return words[0], words[1:], nil
}

func (j job) kill() { j.tree.Kill() }

func (j job) ended() (how string, ended bool) {
	if len(j.tree.Processes()) > 0 {
		return "", false
	}
	return j.tree.Wait(5 * time.Second), true
}

func (j job) doubt() text.Text {
	own := append(j.tree.Processes(), windows.GetCurrentProcessId())
	for _, handle := range children(0) {
		owner := ownerOf(handle)
		if windows.IsWindowVisible(handle) && !slices.Contains(own, owner) && strings.EqualFold(executableOf(owner), j.path) {
			return text.T("It is already running on this computer; close it and try again.",
				"Na tomto počítači již běží; ukončete ho a zkuste to znovu.")
		}
	}
	if !hasDesktop() {
		return text.T("idmcheck runs without a desktop, as a service does; run it as a logged-in user.",
			"idmcheck běží bez plochy, například jako služba; spusťte ho jako přihlášený uživatel.")
	}
	return text.Text{}
}

func hasDesktop() bool {
	const askFlags, visible = 1, 1
	var answer struct{ inherit, reserved, flags uint32 }
	station, _, _ := getProcessWindowStation.Call()
	known, _, _ := getUserObjectInformation.Call(station, askFlags, uintptr(unsafe.Pointer(&answer)), unsafe.Sizeof(answer), 0)
	return known == 0 || answer.flags&visible != 0
}

func executableOf(id uint32) string {
	process, err := windows.OpenProcess(windows.PROCESS_QUERY_LIMITED_INFORMATION, false, id)
	if err != nil {
		return ""
	}
	defer windows.CloseHandle(process)
	name := make([]uint16, 4096)
	length := uint32(len(name))
	if windows.QueryFullProcessImageName(process, 0, &name[0], &length) != nil {
		return ""
	}
	return windows.UTF16ToString(name[:length])
}

func (j job) windows() (found []*Window) {
	own := j.tree.Processes()
	for _, handle := range children(0) {
		owner := ownerOf(handle)
		if !slices.Contains(own, owner) || !windows.IsWindowVisible(handle) || boxOf(handle).Empty() {
			continue
		}
		w := readWindow(handle)
		w.Executable = filepath.Base(executableOf(owner))
		// One that closed while it was read would pass for hung.
		if w.Class != "ConsoleWindowClass" && windows.IsWindowVisible(handle) {
			found = append(found, w)
		}
	}
	return found
}

var errNoInput = text.Errorf("the dialog takes no input; it may hang, or run with higher rights than idmcheck",
	"dialog nepřijímá vstup; možná zamrzl, nebo běží s vyššími právy než idmcheck")

// owns guards against a handle that has since gone to another program's window.
func (j job) owns(c *Control) bool {
	return slices.Contains(j.tree.Processes(), ownerOf(windows.HWND(c.handle)))
}

func (j job) fill(field *Control, value string) error {
	wide, err := windows.UTF16PtrFromString(value)
	if err != nil {
		return err
	}
	if !j.owns(field) || !setText(windows.HWND(field.handle), wide) {
		return errNoInput
	}
	return nil
}

// press posts its messages, since a click that opens a message box does not return.
func (j job) press(button, field *Control) error {
	const enter = 0x0D
	switch {
	case button != nil && j.owns(button) && post(button.handle, bmClick, 0):
	case button == nil && j.owns(field) && post(field.handle, wmKeyDown, enter) && post(field.handle, wmKeyUp, enter):
	default:
		return errNoInput
	}
	return nil
}
