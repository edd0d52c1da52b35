package login

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/idmcheck/idmcheck/internal/browser"
)

// dummy is typed where a field's behaviour is tried. It is never submitted.
const dummy = "idmcheck@example.com"

// examine finds the dialog, and tries with the mouse and the keys what its looks leave open. It submits nothing.
func (a Agent) examine(ctx context.Context, page *browser.Page) (Dialog, error) {
	d, err := a.reachable(ctx, page)
	if err == nil && d.Password == nil && !d.Covered {
		d, err = a.behindStandIn(ctx, d)
	}
	if err == nil && d.anchor() != nil && !d.Covered {
		d.mouseOnly, err = a.needsMouse(ctx, d)
	}
	return d, err
}

// reachable prefers the dialog whose fields a click reaches. If there is none, it notes what covers the likeliest.
func (a Agent) reachable(ctx context.Context, page *browser.Page) (Dialog, error) {
	given, err := a.configured(ctx, page)
	if err != nil {
		return Dialog{}, err
	}
	likeliest := Find(page, given)
	if likeliest.anchor() == nil {
		return likeliest, nil
	}
	var decoys []*browser.Element
	for d := likeliest; (d.User != nil) == (likeliest.User != nil) && (d.Password != nil) == (likeliest.Password != nil); {
		blocked, err := a.blocked(ctx, append(d.OtherFields(), d.User, d.Password))
		if err != nil || len(blocked) == 0 {
			d.Page, d.decoys = page, decoys
			return d, err
		}
		if slices.Contains(decoys, blocked[0]) { // the settings insist on it
			break
		}
		decoys = append(decoys, blocked...)
		d = Find(page.Without(decoys...), given)
	}
	for _, field := range []*browser.Element{likeliest.User, likeliest.Password} {
		if field == nil || likeliest.Covered {
			continue
		}
		aim, err := a.Tab.AwaitReach(ctx, field)
		if err != nil {
			return Dialog{}, err
		}
		likeliest.Covered, likeliest.Notice = aim.Covered, aim.Notice
	}
	return likeliest, nil
}

func (a Agent) blocked(ctx context.Context, fields []*browser.Element) (blocked []*browser.Element, err error) {
	for _, field := range fields {
		if field == nil || isCheckbox(field) {
			continue
		}
		aim, err := a.Tab.AimAt(ctx, field)
		if err != nil {
			return nil, err
		} else if aim.Blocked {
			blocked = append(blocked, field)
		}
	}
	return blocked, nil
}

// standIns lists the text fields that may turn into the password field: one that says so, or one next to a hidden password.
func standIns(page *browser.Page) []*browser.Element {
	if !page.Scripted || slices.ContainsFunc(page.Elements, isPassword) {
		return nil
	}
	fields := page.Where(func(e *browser.Element) bool { return isText(e) && !isSearch(e) })
	if len(fields) < 2 {
		return nil
	}
	return slices.DeleteFunc(fields[1:min(len(fields), 5)], func(e *browser.Element) bool {
		hidden := func(other *browser.Element) bool { return isPassword(other) && other.Form == e.Form }
		return !passwordHint.MatchString(hints(e)+" | "+phrase(e.Value)) && !slices.ContainsFunc(page.Concealed, hidden)
	})
}

func (a Agent) behindStandIn(ctx context.Context, d Dialog) (Dialog, error) {
	for _, candidate := range standIns(d.Page) {
		page, err := a.reveal(ctx, d.Page, candidate)
		if errors.Is(err, browser.ErrOutOfReach) {
			continue
		} else if err != nil {
			return Dialog{}, err
		}
		if revealed, err := a.reachable(ctx, page); err != nil || revealed.Complete() {
			revealed.StandIn, revealed.untouched = candidate, d.Page
			return revealed, err
		}
	}
	return d, nil
}

func (a Agent) reveal(ctx context.Context, page *browser.Page, standIn *browser.Element) (*browser.Page, error) {
	if err := a.Tab.Click(ctx, standIn); err != nil {
		return nil, err
	}
	return a.Tab.Await(ctx, page, func(page *browser.Page) time.Duration {
		if slices.ContainsFunc(page.Elements, isPassword) {
			return 0
		}
		return settleTime
	})
}

// needsMouse tells a keypad that must be used from one that is only offered, and from a field that is read-only until clicked.
func (a Agent) needsMouse(ctx context.Context, d Dialog) (bool, error) {
	keys := d.keypad()
	if d.Password == nil || len(keys) == 0 && !d.Password.Has("readonly") {
		return len(keys) > 0, nil
	}
	if d.User != nil { // the password field may wait for it
		if err := a.Tab.Type(ctx, d.User, dummy); err != nil && !IsUnworkable(err) {
			return false, err
		}
	}
	if err := a.Tab.Type(ctx, d.Password, "1"); err != nil {
		return true, ignoreUnworkable(err)
	}
	typed, err := a.Tab.Value(ctx, d.Password)
	if err != nil || typed == "" || len(keys) == 0 || submitsForm(keys[0]) {
		return typed == "", err
	}
	if err := a.Tab.Click(ctx, keys[0]); err != nil {
		return false, ignoreUnworkable(err)
	}
	clicked, err := a.Tab.Value(ctx, d.Password)
	return clicked == typed, err // keys that do not write the password are for a further code
}

// IsUnworkable reports a control that takes no click or no focus.
func IsUnworkable(err error) bool {
	return errors.Is(err, browser.ErrOutOfReach) || errors.Is(err, browser.ErrNoFocus)
}

func ignoreUnworkable(err error) error {
	if IsUnworkable(err) {
		return nil
	}
	return err
}

// NeedsKeys fills the dialog with dummy text, without submitting it, to see whether its button stays
// disabled until keys are pressed.
func (a Agent) NeedsKeys(ctx context.Context, d Dialog) (bool, error) {
	if !d.Page.Scripted || d.Submit == nil || d.Covered {
		return false, nil
	}
	disabled, err := a.Tab.Disabled(ctx, d.Submit)
	for _, enter := range []func(context.Context, *browser.Element, string) error{a.Tab.Assign, a.Tab.Type} {
		if err != nil || !disabled {
			return false, err
		}
		for _, field := range []*browser.Element{d.User, d.Password} {
			if field != nil {
				err = errors.Join(err, ignoreUnworkable(enter(ctx, field, dummy)))
			}
		}
		if err != nil {
			return false, err
		}
		disabled, err = a.staysDisabled(ctx, d, settleTime/3)
	}
	return !disabled, err
}

// staysDisabled gives the page some time to enable the submit control.
func (a Agent) staysDisabled(ctx context.Context, d Dialog, patience time.Duration) (bool, error) {
	for started := time.Now(); ; time.Sleep(settleTime / 10) {
		disabled, err := a.Tab.Disabled(ctx, d.Submit)
		if err != nil || !disabled || time.Since(started) > patience {
			return disabled, err
		}
	}
}
