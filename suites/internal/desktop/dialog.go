package desktop

import (
	"slices"
	"strconv"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/login"
	"github.com/idmcheck/idmcheck/internal/text"
)

// Dialog is a window with its login controls, any of which may be missing.
type Dialog struct {
	*Window
	User, Password, Submit *Control
	// Notice is the message that the dialog waits for.
	Notice *Window
}

// Find picks a window's login controls. Those that the settings name come first.
func Find(w *Window, named config.Selectors) Dialog {
	d := Dialog{
		Window: w, User: w.named(named.User, Field), Password: w.named(named.Password, Field), Submit: w.named(named.Submit, Button),
	}
	if named.Password == "" {
		d.Password = best(w.all(Field), d.passwordScore)
	}
	if named.User == "" {
		d.User = best(w.all(Field), d.userScore)
	}
	if named.Submit == "" {
		d.Submit = best(w.all(Button), submitScore)
	}
	return d
}

// named finds a control by its id, or by its position among those of its role, which is all that Delphi keeps.
func (w *Window) named(selector string, role Role) *Control {
	return first(w.Controls, func(c *Control) bool {
		return strconv.Itoa(c.ID) == selector || c.Role == role && w.Position(c) == selector
	})
}

// Position spells a control's place among those of its role, as a setting gives it.
func (w *Window) Position(c *Control) string { return "position:" + strconv.Itoa(w.ordinal(c)) }

func (w *Window) ordinal(c *Control) int { return 1 + slices.Index(w.all(c.Role), c) }

func best(controls []*Control, score func(*Control) int) (winner *Control) {
	highest := 0
	for _, c := range controls {
		if own := score(c); own > highest {
			winner, highest = c, own
		}
	}
	return winner
}

func points(condition bool, worth int) int {
	if condition {
		return worth
	}
	return 0
}

func (d Dialog) purpose(field *Control) login.Purpose { return login.PurposeOf(d.labelOf(field)) }

// passwordScore accepts a field that is only labelled, since some toolkits draw the dots themselves.
func (d Dialog) passwordScore(field *Control) int {
	return points(field.Masked, 2) + points(d.purpose(field) == login.ForPassword, 1)
}

// userScore goes by the label. Delphi's labels are not windows, so without one the field just before the password wins.
func (d Dialog) userScore(field *Control) int {
	purpose := d.purpose(field)
	switch {
	case field == d.Password || field.Masked || field.Disabled:
		return 0
	case purpose == login.ForUser:
		return 1 << 20
	case purpose != login.ForUnknown || d.Password == nil:
		return 0
	}
	gap := d.Password.Box.Min.Sub(field.Box.Min)
	before := gap.Y > 0 || gap.Y == 0 && gap.X > 0
	return 1<<16 + points(before, 1<<16) - max(gap.X, -gap.X) - max(gap.Y, -gap.Y)
}

func submitScore(button *Control) int {
	if button.ID == idCancel {
		return 0
	}
	return 4*login.SubmitRank(button.Text) + points(button.Default, 2) + points(button.ID == idOK, 1)
}

// Complete reports a dialog with both fields.
func (d Dialog) Complete() bool { return d.User != nil && d.Password != nil }

// MayBeLogin reports a window that has a login's field, or that hides what it has.
func (d Dialog) MayBeLogin() bool { return d.User != nil || d.Password != nil || d.Opaque() }

func (d Dialog) otherFields() []*Control {
	return slices.DeleteFunc(d.all(Field), func(c *Control) bool { return c == d.User || c == d.Password || c.Disabled || c.Length > 0 })
}

// Obstacles lists what only a person could answer.
func (d Dialog) Obstacles() (found []text.Text) {
	if d.Notice != nil {
		found = append(found, text.F("The message %q must be closed first.",
			"Nejprve je nutné zavřít zprávu %q.", text.Clip(d.Notice.Says(), 200)))
	}
	for _, field := range d.otherFields() {
		if d.purpose(field) == login.ForPerson {
			found = append(found, text.F("The dialog also asks for %q.", "Dialog žádá také %q.", d.labelOf(field)))
		}
	}
	return found
}

// Unexplained lists further empty fields that could be a challenge as well as a harmless extra.
func (d Dialog) Unexplained(extras []config.ExtraField) []*Control {
	return slices.DeleteFunc(d.otherFields(), func(field *Control) bool {
		listed := slices.ContainsFunc(extras, func(extra config.ExtraField) bool { return d.named(extra.Selector, Field) == field })
		return listed || !field.Masked && d.purpose(field) == login.ForRealm
	})
}
