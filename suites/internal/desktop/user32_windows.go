package desktop

import (
	"image"
	"strings"
	"sync"
	"unsafe"

	"golang.org/x/sys/windows"
)

var (
	user32                   = windows.NewLazySystemDLL("user32.dll")
	getDlgCtrlID             = user32.NewProc("GetDlgCtrlID")
	getMenu                  = user32.NewProc("GetMenu")
	getParent                = user32.NewProc("GetParent")
	getProcessWindowStation  = user32.NewProc("GetProcessWindowStation")
	getUserObjectInformation = user32.NewProc("GetUserObjectInformationW")
	getWindowLong            = user32.NewProc("GetWindowLongW")
	getWindowRect            = user32.NewProc("GetWindowRect")
	getWindowText            = user32.NewProc("GetWindowTextW")
	postMessage              = user32.NewProc("PostMessageW")
	sendMessageTimeout       = user32.NewProc("SendMessageTimeoutW")
)

// Messages and styles, from winuser.h.
const (
	wmNull, wmSetText, wmGetText, wmGetTextLength = 0x00, 0x0C, 0x0D, 0x0E
	wmGetDlgCode, wmKeyDown, wmKeyUp              = 0x87, 0x100, 0x101
	emGetPasswordChar, emGetLimitText, bmClick    = 0xD2, 0xD5, 0xF5

	wsDisabled, wsCaption          = 0x08000000, 0x00C00000
	wsThickFrame, wsMinimizeBox    = 0x00040000, 0x00020000
	dlgcHasSetSel, smtoAbortIfHung = 0x08, 0x02
)

const (
	// answerMilliseconds is how long a window may take over a question, and inputMilliseconds over a value.
	answerMilliseconds, inputMilliseconds = 2500, 10_000
	maxControls, maxText                  = 500, 1024
)

// listing serves every enumeration, since callbacks are few and never freed.
var listing struct {
	sync.Mutex
	handles []windows.HWND
}

var collect = windows.NewCallback(func(handle windows.HWND, _ uintptr) uintptr {
	listing.handles = append(listing.handles, handle)
	return 1
})

// children lists a window's descendants, or for zero the top-level windows.
func children(parent windows.HWND) []windows.HWND {
	listing.Lock()
	defer listing.Unlock()
	listing.handles = nil
	if parent == 0 {
		_ = windows.EnumWindows(collect, nil) // without a desktop there are none
	} else {
		windows.EnumChildWindows(parent, collect, nil)
	}
	return listing.handles
}

func ownerOf(handle windows.HWND) (process uint32) {
	_, _ = windows.GetWindowThreadProcessId(handle, &process) // a closed window has none
	return process
}

func classOf(handle windows.HWND) string {
	var name [257]uint16
	_, _ = windows.GetClassName(handle, &name[0], int32(len(name))) // a closed window has none
	return windows.UTF16ToString(name[:])
}

func styleOf(handle windows.HWND) uint32 {
	const styleIndex = ^uintptr(15) // -16
	style, _, _ := getWindowLong.Call(uintptr(handle), styleIndex)
	return uint32(style)
}

func boxOf(handle windows.HWND) image.Rectangle {
	var box windows.Rect
	_, _, _ = getWindowRect.Call(uintptr(handle), uintptr(unsafe.Pointer(&box)))
	return image.Rect(int(box.Left), int(box.Top), int(box.Right), int(box.Bottom))
}

func post(handle, message, parameter uintptr) bool {
	posted, _, _ := postMessage.Call(handle, message, parameter, 0)
	return posted != 0
}

func setText(handle windows.HWND, value *uint16) bool {
	var accepted uintptr
	answered, _, _ := sendMessageTimeout.Call(uintptr(handle), wmSetText, 0, uintptr(unsafe.Pointer(value)), 0, inputMilliseconds,
		uintptr(unsafe.Pointer(&accepted)))
	return answered != 0 && accepted != 0
}

// reader asks one window's controls, and stops at the first that does not answer.
type reader struct{ hung bool }

func (r *reader) ask(handle windows.HWND, message uintptr, buffer []uint16) (answer uintptr) {
	if r.hung {
		return 0
	}
	answered, _, _ := sendMessageTimeout.Call(uintptr(handle), message, uintptr(len(buffer)),
		uintptr(unsafe.Pointer(unsafe.SliceData(buffer))),
		smtoAbortIfHung, answerMilliseconds, uintptr(unsafe.Pointer(&answer)))
	r.hung = answered == 0 && windows.IsWindow(handle)
	return answer
}

func readWindow(handle windows.HWND) *Window {
	var title [maxText]uint16
	_, _, _ = getWindowText.Call(uintptr(handle), uintptr(unsafe.Pointer(&title)), maxText)
	menu, _, _ := getMenu.Call(uintptr(handle))
	style := styleOf(handle)
	w := &Window{handle: uintptr(handle), Title: windows.UTF16ToString(title[:]), Class: classOf(handle), Disabled: style&wsDisabled != 0,
		Captioned: style&wsCaption == wsCaption, HasMenu: menu != 0, Roomy: menu != 0 || style&(wsThickFrame|wsMinimizeBox) != 0}
	var r reader
	r.ask(handle, wmNull, nil)
	for _, child := range children(handle) {
		if len(w.Controls) < maxControls && windows.IsWindowVisible(child) {
			w.Controls = append(w.Controls, r.readControl(child))
		}
	}
	w.Hung = r.hung
	return w
}

func (r *reader) readControl(handle windows.HWND) *Control {
	style := styleOf(handle)
	c := &Control{handle: uintptr(handle), ID: idOf(handle), Class: classOf(handle), Box: boxOf(handle), Disabled: style&wsDisabled != 0}
	if isComboBox(handle) {
		c.ID = 0
		return c
	}
	// The field inside a combo box has the same id in all of them.
	if parent, _, _ := getParent.Call(uintptr(handle)); isComboBox(windows.HWND(parent)) {
		c.ID = idOf(windows.HWND(parent))
	}
	c.classify(style, r.ask(handle, wmGetDlgCode, nil)&dlgcHasSetSel != 0)
	switch c.Role {
	case Field:
		c.Masked = c.Masked || r.ask(handle, emGetPasswordChar, nil) != 0
		c.Length, c.Limit = int(r.ask(handle, wmGetTextLength, nil)), int(r.ask(handle, emGetLimitText, nil))
	case Button, Label:
		said := make([]uint16, maxText)
		r.ask(handle, wmGetText, said)
		c.Text = strings.TrimSpace(strings.NewReplacer("&&", "&", "&", "").Replace(windows.UTF16ToString(said)))
	}
	return c
}

func isComboBox(handle windows.HWND) bool {
	return strings.Contains(strings.ToLower(classOf(handle)), "combobox")
}

func idOf(handle windows.HWND) int {
	id, _, _ := getDlgCtrlID.Call(uintptr(handle))
	return int(int32(id))
}
