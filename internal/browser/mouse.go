package browser

import (
	"context"
	_ "embed"
	"strings"
	"time"

	"github.com/chromedp/cdproto/dom"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"

	"github.com/idmcheck/idmcheck/internal/text"
)

//go:embed aim.js
var aimScript string

// clickPatience is how long a control may stay out of reach, as under a fading overlay.
const clickPatience = 2 * time.Second

// Aim is where the mouse meets an element.
type Aim struct {
	X float64 `json:"x"`
	Y float64 `json:"y"`
	// Blocked means that no click reaches the element, and Covered that a layer with the text Notice lies over it.
	Blocked bool   `json:"blocked"`
	Covered bool   `json:"covered"`
	Notice  string `json:"notice"`
}

// ErrOutOfReach means that a click would land on something else.
var ErrOutOfReach = text.Errorf("A control of the page cannot be reached with the mouse.",
	"Na ovládací prvek stránky nelze kliknout myší.")

// AimAt scrolls to an element and finds out whether a click would reach it.
func (t *Tab) AimAt(ctx context.Context, element *Element) (Aim, error) {
	aim, err := callOn[Aim](ctx, t, element, aimScript, "")
	aim.Notice = text.Clip(strings.Join(strings.Fields(aim.Notice), " "), 200)
	return aim, err
}

// AwaitReach is AimAt that gives what is in the way some time to go.
func (t *Tab) AwaitReach(ctx context.Context, element *Element) (Aim, error) {
	for started := time.Now(); ; time.Sleep(3 * pollInterval) {
		aim, err := t.AimAt(ctx, element)
		busy := t.traffic.state().busy
		if err != nil || !aim.Blocked || !busy && time.Since(started) > clickPatience || time.Since(started) > t.timeout {
			return aim, err
		}
	}
}

// Click moves the mouse to a control, and presses and releases its button.
func (t *Tab) Click(ctx context.Context, control *Element) error {
	aim, err := t.AwaitReach(ctx, control)
	switch {
	case err != nil:
		return err
	case aim.Notice != "":
		return text.Wrap(ErrOutOfReach, text.F("The notice %q lies over a control of the page.",
			"Ovládací prvek stránky překrývá oznámení %q.", aim.Notice))
	case aim.Blocked:
		return ErrOutOfReach
	}
	return t.step(ctx, func(ctx context.Context) error {
		if control.InFrame {
			frame, err := chromedp.Call(ctx, dom.GetBoxModel, dom.GetBoxModelParams{BackendNodeID: control.frame})
			if err != nil {
				return err
			}
			aim.X, aim.Y = aim.X+frame.Model.Content[0], aim.Y+frame.Model.Content[1]
		}
		return chromedp.Do(ctx, chromedp.MouseEvent(input.DispatchMouseEventTypeMouseMoved, aim.X, aim.Y),
			chromedp.MouseClickXY(aim.X, aim.Y))
	})
}
