package desktop

import (
	"bytes"
	"image"
	"image/png"
	"runtime"
	"unsafe"

	"golang.org/x/sys/windows"
)

var (
	gdi32              = windows.NewLazySystemDLL("gdi32.dll")
	bitBlt             = gdi32.NewProc("BitBlt")
	createCompatibleDC = gdi32.NewProc("CreateCompatibleDC")
	createDIBSection   = gdi32.NewProc("CreateDIBSection")
	deleteDC           = gdi32.NewProc("DeleteDC")
	deleteObject       = gdi32.NewProc("DeleteObject")
	gdiFlush           = gdi32.NewProc("GdiFlush")
	selectObject       = gdi32.NewProc("SelectObject")
	getWindowDC        = user32.NewProc("GetWindowDC")
	printWindow        = user32.NewProc("PrintWindow")
	releaseDC          = user32.NewProc("ReleaseDC")
)

// bitmapHeader is BITMAPINFOHEADER.
type bitmapHeader struct {
	size          uint32
	width, height int32
	planes, depth uint16
	_             [6]uint32
}

// screenshot draws the one window and never the screen, which may show anything of the user's.
func (job) screenshot(w *Window) []byte {
	const maxSide, renderFullContent, sourceCopy = 8192, 2, 0x00CC0020
	size := boxOf(windows.HWND(w.handle)).Size()
	if min(size.X, size.Y) <= 0 || max(size.X, size.Y) > maxSide {
		return nil
	}
	runtime.LockOSThread() // a device context belongs to its thread
	defer runtime.UnlockOSThread()
	source, _, _ := getWindowDC.Call(w.handle)
	if source == 0 {
		return nil
	}
	defer func() { _, _, _ = releaseDC.Call(w.handle, source) }()
	header := bitmapHeader{size: uint32(unsafe.Sizeof(bitmapHeader{})), width: int32(size.X), height: -int32(size.Y), planes: 1, depth: 32}
	var memory *byte
	bitmap, _, _ := createDIBSection.Call(source, uintptr(unsafe.Pointer(&header)), 0, uintptr(unsafe.Pointer(&memory)), 0, 0)
	if bitmap == 0 {
		return nil
	}
	canvas, _, _ := createCompatibleDC.Call(source)
	defer func() {
		_, _, _ = deleteDC.Call(canvas)
		_, _, _ = deleteObject.Call(bitmap)
	}()
	_, _, _ = selectObject.Call(canvas, bitmap)
	pixels := unsafe.Slice(memory, 4*size.X*size.Y)
	_, _, _ = printWindow.Call(w.handle, canvas, renderFullContent)
	if isBlank(pixels) { // not every window can print itself
		_, _, _ = bitBlt.Call(canvas, 0, 0, uintptr(size.X), uintptr(size.Y), source, 0, 0, sourceCopy)
	}
	if isBlank(pixels) {
		return nil
	}
	return encode(pixels, size)
}

func isBlank(pixels []byte) bool {
	_, _, _ = gdiFlush.Call()
	return bytes.Equal(pixels[4:], pixels[:len(pixels)-4])
}

func encode(pixels []byte, size image.Point) []byte {
	picture := image.NewRGBA(image.Rectangle{Max: size})
	for at := 0; at < len(pixels); at += 4 {
		copy(picture.Pix[at:], []byte{pixels[at+2], pixels[at+1], pixels[at], 0xFF})
	}
	var encoded bytes.Buffer
	_ = png.Encode(&encoded, picture) // it fails only with its writer
	return encoded.Bytes()
}
