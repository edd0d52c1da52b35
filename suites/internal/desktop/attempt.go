package desktop

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/login"
	"github.com/idmcheck/idmcheck/internal/text"
)

// Attempt is one try at logging in, and what came of it.
type Attempt struct {
	login.Reading
	Screenshot []byte
	user       string
	// messages are what the program said and waited to have closed.
	messages []string
	// stood are the windows that stayed for a while in the dialog's place.
	stood []*Window
	// marked reports that esso.logged_in_text was shown.
	marked bool
}

// LogIn waits for the dialog, fills it in, and follows the windows until they show an outcome.
func (i Instance) LogIn(ctx context.Context, j Judge, credentials login.Credentials) (Attempt, error) {
	arrival, err := i.Await(ctx, nil)
	if err != nil {
		return Attempt{}, err
	}
	if !arrival.Complete() || arrival.Disabled {
		why := text.Join(" ", text.T("This time the dialog could not be filled in.", "Tentokrát dialog nešlo vyplnit."), arrival.Problem)
		return Attempt{Reading: login.Reading{Why: why}, Screenshot: i.Screenshot(arrival.Window)}, nil
	}
	f := &follower{Judge: j, dialog: arrival.Dialog, before: i.process.windows(), mark: i.Settings.LoggedInText,
		Attempt: Attempt{user: credentials.User}}
	if err := i.submit(arrival.Dialog, credentials); err != nil {
		return Attempt{}, err
	}
	var closed []uintptr
	err = i.watch(ctx, func(s snapshot) bool {
		done := f.see(s)
		message := f.message(s)
		closable := message != nil && message.acknowledgement() != nil && s.still >= dialogSettles &&
			!slices.Contains(closed, message.handle)
		// A field that is not masked could show the password.
		if f.Screenshot == nil && len(s.windows) > 0 && (done || s.final || closable) && arrival.Password.Masked {
			f.Screenshot = i.Screenshot(s.windows[0])
		}
		// A greeting and a refusal look alike; what follows them does not.
		if closable && !done {
			closed = append(closed, message.handle)
			_ = i.process.press(message.acknowledgement(), nil) // a message that stays is reported as such
		}
		return done
	})
	return f.Attempt, err
}

func (i Instance) submit(d Dialog, credentials login.Credentials) error {
	err := errors.Join(i.process.fill(d.User, credentials.User), i.process.fill(d.Password, string(credentials.Password)))
	for _, extra := range i.Settings.ExtraFields {
		field := d.named(extra.Selector, Field)
		if field == nil {
			return text.Wrap(login.ErrSettings, text.F("The dialog has no control %s, which esso.extra_fields names.",
				"Dialog nemá prvek %s, který uvádí esso.extra_fields.", extra.Selector))
		}
		if field.Role == Field {
			err = errors.Join(err, i.process.fill(field, extra.Value))
		} else {
			err = errors.Join(err, i.process.press(field, nil))
		}
	}
	if err != nil {
		return err
	}
	return i.process.press(d.Submit, d.Password)
}

// TryPassword fills in a made-up password and submits nothing. A field that keeps only a part of it gets that as its limit,
// since a program may cut the value in its own code.
func (i Instance) TryPassword(d Dialog, length int) {
	if d.Password == nil || i.process.fill(d.Password, strings.Repeat("Xk7", length)[:length]) != nil {
		return
	}
	for _, w := range i.process.windows() {
		kept := first(w.Controls, func(c *Control) bool { return c.handle == d.Password.handle })
		if kept != nil && kept.Length > 0 && kept.Length < length {
			d.Password.Limit = kept.Length
		}
	}
}
