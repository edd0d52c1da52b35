// Package desktop starts a Windows program, finds its login dialog, fills it in as Logon Manager would, and tells
// from the windows that follow whether that let anybody in. Only the files named for Windows touch the system.
package desktop

import (
	"fmt"
	"image"
	"regexp"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/text"
)

// Window is a visible top-level window at one moment.
type Window struct {
	handle                   uintptr
	Title, Class, Executable string
	Controls                 []*Control
	// Disabled is a window that waits for another, and Hung one that takes no messages.
	Disabled, Hung bool
	// Captioned has a title bar. Roomy has a menu or can be resized or minimised, as a main window can.
	Captioned, Roomy, HasMenu bool
}

// Role is what a control does.
type Role int

// The roles.
const (
	Other Role = iota
	Field
	Button
	Label
)

// Control is a visible child window. What a field holds is never read.
type Control struct {
	handle      uintptr
	Role        Role
	ID          int
	Class, Text string
	Box         image.Rectangle
	Disabled    bool
	// Masked, Length and Limit describe a field, and Default a button.
	Masked, Default bool
	Length, Limit   int
}

func (c *Control) String() string {
	if c == nil {
		return "–"
	}
	return fmt.Sprintf("%s #%d", c.Class, c.ID)
}

// The styles of controls, from winuser.h.
const (
	styleMasked, styleReadOnly = 0x20, 0x800
	buttonKinds                = 0xF
	pushButton, defaultButton  = 0, 1
	ownerDrawnButton           = 0xB
)

var (
	fieldClass  = regexp.MustCompile(`(?i)edit|textbox`)
	buttonClass = regexp.MustCompile(`(?i)button|btn`)
	labelClass  = regexp.MustCompile(`(?i)static|label`)
	// drawnClass names the toolkits that paint their controls themselves: Java and Forms, JavaFX, WPF, Qt and Electron.
	drawnClass = regexp.MustCompile(`^(SunAwt|GlassWndClass|HwndWrapper|Qt\d|QWidget|Chrome_WidgetWin)`)
)

// classify sets what a control's class and style tell. Toolkits derive their classes from the standard ones, and keep the styles.
func (c *Control) classify(style uint32, takesText bool) {
	switch kind := style & buttonKinds; {
	case buttonClass.MatchString(c.Class) && !takesText:
		if kind == pushButton || kind == defaultButton || kind == ownerDrawnButton {
			c.Role, c.Default = Button, kind == defaultButton
		}
	case fieldClass.MatchString(c.Class) || takesText:
		if style&styleReadOnly == 0 {
			c.Role, c.Masked = Field, style&styleMasked != 0
		}
	case labelClass.MatchString(c.Class):
		c.Role = Label
	}
}

func (w *Window) all(role Role) []*Control {
	return slices.DeleteFunc(slices.Clone(w.Controls), func(c *Control) bool { return c.Role != role })
}

// Opaque reports a window that shows no fields or buttons to another program.
func (w *Window) Opaque() bool { return len(w.all(Field))+len(w.all(Button)) == 0 }

// isMessage reports a window that only says something and waits for a click.
func (w *Window) isMessage() bool {
	return !w.Roomy && len(w.all(Field)) == 0 && len(w.all(Button)) > 0 && len(w.all(Button)) <= maxAnswers
}

// maxAnswers is the most buttons that a message has.
const maxAnswers = 3

// isMain reports a window to work in. A dialog may be resizable too, but it offers a few answers, or OK and Cancel.
func (w *Window) isMain() bool {
	buttons := w.all(Button)
	fewAnswers := len(w.all(Field)) == 0 && len(buttons) > 0 && len(buttons) <= maxAnswers
	awaitsAnswer := slices.ContainsFunc(buttons, func(b *Control) bool { return b.ID == idCancel || text.Fold(b.Text) == "ok" })
	return w.HasMenu || w.Roomy && !fewAnswers && !awaitsAnswer
}

// The ids of the standard buttons.
const idOK, idCancel = 1, 2

// acknowledgement returns the button of a message that offers nothing but to be closed. No other is safe to click.
func (w *Window) acknowledgement() *Control {
	buttons := w.all(Button)
	if len(buttons) == 1 && (buttons[0].ID == idOK || buttons[0].ID == idCancel || text.Fold(buttons[0].Text) == "ok") {
		return buttons[0]
	}
	return nil
}

func (w *Window) lines() (lines []string) {
	for _, label := range w.all(Label) {
		if label.Text != "" {
			lines = append(lines, label.Text)
		}
	}
	return lines
}

// Says is the window's title and text.
func (w *Window) Says() string {
	parts := slices.DeleteFunc(append([]string{w.Title}, w.lines()...), func(part string) bool { return part == "" })
	if len(parts) == 0 {
		return w.Class
	}
	return strings.Join(parts, " / ")
}

// labelOf returns the text to the left of a field, or else just above it.
func (w *Window) labelOf(field *Control) string {
	var left, above *Control
	middle := (field.Box.Min.Y + field.Box.Max.Y) / 2
	for _, label := range w.all(Label) {
		box := label.Box
		switch {
		case label.Text == "":
		case box.Min.Y <= middle && middle <= box.Max.Y && box.Min.X < field.Box.Min.X:
			if left == nil || box.Min.X > left.Box.Min.X {
				left = label
			}
		case box.Max.Y <= middle && field.Box.Min.Y-box.Max.Y < field.Box.Dy() && box.Min.X < field.Box.Max.X &&
			box.Max.X > field.Box.Min.X:
			above = label
		}
	}
	for _, label := range []*Control{left, above} {
		if label != nil {
			return label.Text
		}
	}
	return ""
}

func first[T any](items []*T, matches func(*T) bool) *T {
	if index := slices.IndexFunc(items, matches); index >= 0 {
		return items[index]
	}
	return nil
}
