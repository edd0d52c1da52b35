package dialog

import (
	"errors"
	"os"
	"os/exec"
	"runtime"
	"time"

	"golang.org/x/sys/windows"
)

const (
	launchedVariable = "IDMCHECK_MOCK_LAUNCHED"
	splashTime       = 500 * time.Millisecond
	loginID          = 1
	cancelID         = 2
	enChange         = 0x300
)

// form is the login dialog on the screen.
type form struct {
	*program
	window, user, password, status uintptr
}

func (p *program) show() error {
	if p.Has("dialog-launcher") && os.Getenv(launchedVariable) == "" {
		self, err := os.Executable()
		if err != nil {
			return err
		}
		launched := exec.Command(self, os.Args[1:]...)
		launched.Env = append(os.Environ(), launchedVariable+"=1")
		return launched.Start()
	}
	if p.Has("dialog-exits") {
		return errors.New("oci.dll was not found")
	}
	runtime.LockOSThread() // windows belong to the thread that made them
	f := &form{program: p}
	procedure := windows.NewCallback(f.handle)
	splash := newWindow(procedure, "FinSplash", "Finanční agenda 4.2", wsPopup, 80)
	addControl(splash, "Static", "Načítání…", 0, 0, box{20, 30, 200, 20})
	reveal(splash)
	if p.Has("dialog-hangs") {
		time.Sleep(time.Hour)
	}
	pump(func(since time.Duration) bool { return since > splashTime && !p.Has("dialog-never-shown") })
	destroy(splash)
	f.open(procedure)
	pump(func(time.Duration) bool { return false })
	return nil
}

func (f *form) open(procedure uintptr) {
	const rowHeight = 30
	rows := f.fields()
	f.window = newWindow(procedure, f.Pick("dialog-java", "SunAwtDialog", "FinLogin"), f.title(), wsDialog, rowHeight*len(rows)+120)
	if f.Has("dialog-java") {
		reveal(f.window)
		return
	}
	top := 15
	for _, row := range rows {
		if !f.Has("dialog-delphi") { // whose labels are not windows
			addControl(f.window, "Static", row.label, 0, 0, box{15, top + 3, 90, 20})
		}
		edit := addField(f.window, row, f.controlID(row.id), box{110, top, 200, 22})
		switch row.id {
		case userID:
			f.user = edit
		case passwordID:
			f.password = edit
		}
		top += rowHeight
	}
	f.status = addControl(f.window, "Static", "", 0, 0, box{15, top, 300, 20})
	addControl(f.window, "Button", "Storno", wsTabStop, cancelID, box{220, top + 30, 90, 26})
	addControl(f.window, "Button", "&Přihlásit", wsTabStop|bsDefault, loginID, box{110, top + 30, 100, 26})
	reveal(f.window)
	if f.Has("dialog-notice") {
		f.say("V sobotu proběhne odstávka.")
	}
}

func (f *form) handle(window, message, first, second uintptr) uintptr {
	switch {
	case message == wmClose, message == wmCommand && first == cancelID:
		os.Exit(0)
	case message == wmCommand && first == enChange<<16|passwordID && f.Has("dialog-cuts-password"):
		if typed := textOf(second); len(typed) > 8 {
			setText(second, typed[:8])
		}
	case message == wmCommand && first == loginID:
		f.submit()
		return 0
	}
	return call("DefWindowProcW", window, message, first, second)
}

func (f *form) submit() {
	const wrong = "Neplatné jméno nebo heslo."
	user := textOf(f.user)
	verdict, err := f.logIn(user, textOf(f.password))
	switch {
	case err != nil:
		f.say(err.Error())
	case verdict == Admitted:
		if f.Has("dialog-greets") {
			f.say("Dobrý den, máte 3 nové úkoly.")
		}
		f.replace("FinMain", "Finanční agenda – "+user, wsMain, field{label: "Hledat:"})
	case verdict == MustChange:
		f.replace("FinChange", "Změna hesla", wsDialog, field{label: "Nové heslo:", masked: true})
	case f.Has("dialog-launcher"):
		setText(f.status, wrong)
	case f.Has("dialog-greets"):
		f.say(wrong)
		os.Exit(0)
	default:
		f.say(wrong)
	}
}

func (f *form) replace(class, title string, style uintptr, row field) {
	destroy(f.window)
	f.window = newWindow(windows.NewCallback(f.handle), class, title, style, 200)
	addControl(f.window, "Static", row.label, 0, 0, box{15, 18, 90, 20})
	addField(f.window, row, 2000, box{110, 15, 200, 22})
	reveal(f.window)
}

func (f *form) say(message string) {
	_, _ = windows.MessageBox(windows.HWND(f.window), wide(message), wide("FIN"), windows.MB_OK) // there is one answer
}
