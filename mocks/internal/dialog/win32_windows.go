package dialog

import (
	"time"
	"unsafe"

	"golang.org/x/sys/windows"
)

// Messages and styles, from winuser.h.
const (
	wmClose, wmSetFont, wmCommand, emLimitText = 0x10, 0x30, 0x111, 0xC5

	wsPopup, wsDialog, wsMain          = 0x80000000, 0x00C80000, 0x00CF0000
	wsVisibleChild, wsTabStop, wsEdged = 0x50000000, 0x00010000, 0x00800000
	esPassword, esScrolls, bsDefault   = 0x20, 0x80, 0x01
)

var (
	user32         = windows.NewLazySystemDLL("user32.dll")
	getStockObject = windows.NewLazySystemDLL("gdi32.dll").NewProc("GetStockObject")
)

//go:uintptrescapes
func call(function string, arguments ...uintptr) uintptr {
	result, _, _ := user32.NewProc(function).Call(arguments...)
	return result
}

func wide(s string) *uint16 { return windows.StringToUTF16Ptr(s) }

type box struct{ left, top, width, height int }

// windowClass is WNDCLASSW.
type windowClass struct {
	style                              uint32
	procedure                          uintptr
	classExtra, windowExtra            int32
	instance, icon, cursor, background uintptr
	menu, name                         *uint16
}

func create(class, title string, style, parent uintptr, id int, at box) uintptr {
	return call("CreateWindowExW", 0, uintptr(unsafe.Pointer(wide(class))), uintptr(unsafe.Pointer(wide(title))), style,
		uintptr(at.left), uintptr(at.top), uintptr(at.width), uintptr(at.height), parent, uintptr(id), 0, 0)
}

func newWindow(procedure uintptr, class, title string, style uintptr, height int) uintptr {
	const buttonFace = 16
	call("RegisterClassW", uintptr(unsafe.Pointer(&windowClass{procedure: procedure, background: buttonFace, name: wide(class)})))
	return create(class, title, style, 0, 0, box{100, 100, 340, height})
}

func addControl(parent uintptr, class, caption string, style uintptr, id int, at box) uintptr {
	const dialogFont = 17
	control := create(class, caption, wsVisibleChild|style, parent, id, at)
	font, _, _ := getStockObject.Call(dialogFont)
	call("SendMessageW", control, wmSetFont, font, 0)
	return control
}

func addField(parent uintptr, row field, id int, at box) uintptr {
	style := uintptr(wsTabStop | wsEdged | esScrolls)
	if row.masked {
		style |= esPassword
	}
	edit := addControl(parent, "Edit", row.value, style, id, at)
	call("SendMessageW", edit, emLimitText, uintptr(row.limit), 0)
	return edit
}

func reveal(window uintptr) {
	call("ShowWindow", window, windows.SW_SHOW)
	call("UpdateWindow", window)
}

func destroy(window uintptr) { call("DestroyWindow", window) }

func textOf(control uintptr) string {
	var content [256]uint16
	call("GetWindowTextW", control, uintptr(unsafe.Pointer(&content)), uintptr(len(content)))
	return windows.UTF16ToString(content[:])
}

func setText(control uintptr, content string) {
	call("SetWindowTextW", control, uintptr(unsafe.Pointer(wide(content))))
}

// pump handles messages until it is done.
func pump(done func(since time.Duration) bool) {
	const remove, milliseconds, anyInput = 1, 100, 0x04FF
	var message [8]uint64 // room for a MSG
	for began := time.Now(); !done(time.Since(began)); {
		call("MsgWaitForMultipleObjects", 0, 0, 0, milliseconds, anyInput)
		for call("PeekMessageW", uintptr(unsafe.Pointer(&message)), 0, 0, 0, remove) != 0 {
			call("TranslateMessage", uintptr(unsafe.Pointer(&message)))
			call("DispatchMessageW", uintptr(unsafe.Pointer(&message)))
		}
	}
}
