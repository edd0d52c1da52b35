package login

import (
	"context"
	"encoding/base64"
	"encoding/json"
	"errors"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/idmcheck/idmcheck/internal/browser"
	"github.com/idmcheck/idmcheck/internal/secret"
	"github.com/idmcheck/idmcheck/internal/text"
)

// Credentials is what the agent enters.
type Credentials struct {
	User     string
	Password secret.Value
	// Assigned asks for Logon Manager's default way, without key events.
	Assigned bool
}

// Attempt is one try at logging in.
type Attempt struct {
	User string
	// Start is the dialog as it was before, and Page what it led to.
	Start, Page *browser.Page
	// Sent reports that the credentials were seen to leave the form.
	Sent bool
	// Took is how long the answer took to appear.
	Took time.Duration
}

// Advance submits the first step of a two-step login and returns the second.
func (a Agent) Advance(ctx context.Context, d Dialog, user string) (Dialog, error) {
	attempt, err := a.submit(ctx, d, Credentials{User: user}, awaitPassword)
	if err != nil {
		return Dialog{}, err
	}
	return a.examine(ctx, attempt.Page)
}

func awaitPassword(page *browser.Page) time.Duration {
	if slices.ContainsFunc(page.Elements, isPassword) || page.Navigated && !page.Scripted {
		return 0
	}
	return reactionPatience
}

// LogIn opens the login in a fresh session, fills it in by the judge's profile, and waits for the answer.
func (a Agent) LogIn(ctx context.Context, j Judge, credentials Credentials) (Attempt, error) {
	d, err := a.open(ctx, j)
	if err != nil {
		return Attempt{}, err
	}
	if d.Password == nil {
		firstStep, err := a.submit(ctx, d, credentials, awaitPassword)
		if err != nil {
			return Attempt{}, err
		}
		d = Locate(j.Profile, firstStep.Page)
		if d.Password == nil {
			return firstStep, nil
		}
		d.User = nil
	}
	return a.submit(ctx, d, credentials, j.answered(Attempt{User: credentials.User, Start: d.Page}, a.Patience))
}

// open finds the dialog by the profile alone, as Logon Manager would.
func (a Agent) open(ctx context.Context, j Judge) (Dialog, error) {
	if err := a.Tab.NewSession(ctx, text.Czech); err != nil {
		return Dialog{}, err
	}
	page, err := a.Tab.Open(ctx, a.Settings.URL, func(page *browser.Page) time.Duration {
		if d := Locate(j.Profile, page); Shows(j.Profile, page) && d.Submit != nil {
			return 0
		}
		return a.awaitDialog(page)
	})
	if err == nil {
		_, err = a.configured(ctx, page)
	}
	if err != nil {
		return Dialog{}, err
	}
	if !Shows(j.Profile, page) {
		return Dialog{}, text.Errorf("The login dialog was not there this time (HTTP %d %s).",
			"Přihlašovací dialog se tentokrát nezobrazil (HTTP %d %s).", page.Status, page.Failure)
	}
	d := Locate(j.Profile, page)
	if standIn := d.StandIn; standIn != nil {
		page, err = a.reveal(ctx, page, standIn)
		if err != nil {
			return Dialog{}, err
		}
		d = Locate(j.Profile, page)
		d.StandIn = standIn
	}
	return d, nil
}

func (a Agent) submit(ctx context.Context, d Dialog, credentials Credentials, ready browser.Readiness) (Attempt, error) {
	attempt := Attempt{User: credentials.User, Start: d.Page}
	a.Tab.TakeOutgoing()
	if err := a.fill(ctx, d, credentials); err != nil {
		return attempt, err
	}
	whileTyping, pressed := a.Tab.TakeOutgoing(), time.Now()
	if err := a.press(ctx, d); err != nil {
		return attempt, err
	}
	last := d.Page
	page, err := a.Tab.Await(ctx, d.Page, func(page *browser.Page) time.Duration {
		if !browser.SameText(last, page) {
			last, attempt.Took = page, time.Since(pressed)
		}
		return ready(page)
	})
	if err != nil {
		return attempt, err
	}
	attempt.Page = page
	attempt.Sent = wereSent(credentials, whileTyping, a.Tab.TakeOutgoing(), attempt.reacted())
	return attempt, nil
}

func (at Attempt) reacted() bool {
	return at.Page.Navigated || !browser.SameText(at.Start, at.Page) || len(at.Page.Alerts) > len(at.Start.Alerts)
}

func (a Agent) fill(ctx context.Context, d Dialog, credentials Credentials) error {
	entries, err := a.entries(ctx, d, credentials)
	if err != nil {
		return err
	}
	enter := a.Tab.Type
	if credentials.Assigned || !d.Page.Scripted { // without a script, nothing can tell the difference
		enter = a.Tab.Assign
	}
	for _, entry := range entries {
		switch field := entry.field; {
		case isCheckbox(field) && !field.Checked:
			err = a.Tab.Click(ctx, field)
		case !isCheckbox(field) && entry.value != "":
			err = enter(ctx, field, entry.value)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// press clicks the submit control. Like a person, it presses Enter where there is none, or where something lies over it.
func (a Agent) press(ctx context.Context, d Dialog) error {
	if d.Submit == nil {
		return a.Tab.PressEnter(ctx, d.anchor())
	}
	if d.Page.Scripted {
		if err := a.Tab.Leave(ctx, d.anchor()); err != nil {
			return err
		}
		if _, err := a.staysDisabled(ctx, d, reactionPatience); err != nil {
			return err
		}
	}
	err := a.Tab.Click(ctx, d.Submit)
	if errors.Is(err, browser.ErrOutOfReach) {
		return a.Tab.PressEnter(ctx, d.anchor())
	}
	return err
}

// wereSent looks for the credentials in what the page sent. A page that encrypts them is believed
// if it posted something on the click and then answered.
func wereSent(credentials Credentials, whileTyping, afterPress []browser.Outgoing, reacted bool) bool {
	password := string(credentials.Password)
	basic := credentials.User + ":" + password
	// A server-side framework takes each field's value as it is typed, and later only hears of the click.
	typedThrough := slices.ContainsFunc(whileTyping, func(sent browser.Outgoing) bool { return carries(sent, password) })
	return slices.ContainsFunc(afterPress, func(sent browser.Outgoing) bool {
		return typedThrough || carries(sent, password) || carries(sent, credentials.User) || carries(sent, basic) || sent.Posted && reacted
	})
}

func carries(sent browser.Outgoing, value string) bool {
	quoted, _ := json.Marshal(value) // a string always marshals
	spellings := []string{value, url.QueryEscape(value), strings.Trim(string(quoted), `"`),
		base64.StdEncoding.EncodeToString([]byte(value))}
	return value != "" && slices.ContainsFunc(spellings, func(spelling string) bool { return strings.Contains(sent.Content, spelling) })
}
