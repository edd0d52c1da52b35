package login

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/idmcheck/idmcheck/internal/browser"
	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/secret"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
)

const (
	// canvasPatience is how long a page that is already drawn on a canvas may take to add real fields.
	canvasPatience = 3 * time.Second
	// reactionPatience is how long a page may show no reaction to a click.
	reactionPatience = 2 * time.Second
	// settleTime is how long a page with scripts must stay unchanged to count as final.
	settleTime = 300 * time.Millisecond
)

// ErrSettings means that the agent needs a setting changed before it may or can go on.
var ErrSettings = errors.New("a setting is needed")

// Agent works a login dialog in a tab.
type Agent struct {
	Tab      *browser.Tab
	Settings *config.ESSO
	// Patience is how long a script may take to show the dialog on an otherwise quiet page.
	Patience time.Duration
}

// Visit opens an address in a fresh session and looks for a dialog there.
func (a Agent) Visit(ctx context.Context, address string, lang text.Lang) (Dialog, error) {
	if err := a.Tab.NewSession(ctx, lang); err != nil {
		return Dialog{}, err
	}
	page, err := a.Tab.Open(ctx, address, a.awaitDialog)
	if err != nil {
		return Dialog{}, err
	}
	return a.find(ctx, page)
}

func (a Agent) awaitDialog(page *browser.Page) time.Duration {
	switch d := Find(page, Dialog{}); {
	case !page.Scripted || page.Status >= 400 || d.Complete() && d.Submit != nil:
		return 0
	case d.User != nil || d.Password != nil:
		return 3 * settleTime
	case HasCanvas(page):
		return min(canvasPatience, a.Patience)
	}
	return a.Patience
}

// HasCanvas reports a page with something drawn in place of HTML.
func HasCanvas(page *browser.Page) bool {
	return slices.ContainsFunc(page.Elements, func(e *browser.Element) bool { return e.Tag == "canvas" })
}

func (a Agent) find(ctx context.Context, page *browser.Page) (given Dialog, err error) {
	for target, selector := range map[**browser.Element]string{&given.User: a.Settings.Fields.User, &given.Password: a.Settings.Fields.Password, &given.Submit: a.Settings.Fields.Submit} {
		if *target, err = a.selected(ctx, page, selector); err != nil {
			return Dialog{}, err
		}
	}
	if given.Password != nil {
		given.Password.Masked = true
	}
	extras, err := a.extras(ctx, page)
	if err != nil {
		return Dialog{}, err
	}
	for _, extra := range extras {
		given.Extras = append(given.Extras, extra.field)
	}
	return Find(page, given), nil
}

// extras finds those of esso.extra_fields that a page has.
func (a Agent) extras(ctx context.Context, page *browser.Page) (entries []entry, err error) {
	for _, extra := range a.Settings.ExtraFields {
		if field, err := a.selected(ctx, page, extra.Selector); err != nil {
			return nil, err
		} else if field != nil {
			entries = append(entries, entry{field, extra.Value})
		}
	}
	return entries, nil
}

func (a Agent) selected(ctx context.Context, page *browser.Page, selector string) (*browser.Element, error) {
	if selector == "" {
		return nil, nil
	}
	for _, e := range page.Where(func(e *browser.Element) bool { return isField(e) || isCheckbox(e) || isPressable(e) }) {
		if matches, err := a.Tab.Matches(ctx, e, selector); err != nil {
			return nil, text.Wrap(ErrSettings, text.F("The selector %s in esso cannot be used: %s", "Selektor %s v sekci esso nelze použít: %s", selector, err))
		} else if matches {
			return e, nil
		}
	}
	return nil, nil
}

// NeedsKeys fills the dialog with dummy text, without submitting it, to see whether its button stays
// disabled until keys are pressed.
func (a Agent) NeedsKeys(ctx context.Context, d Dialog) (bool, error) {
	if !d.Page.Scripted || d.Submit == nil {
		return false, nil
	}
	disabled, err := a.Tab.Disabled(ctx, d.Submit)
	for _, enter := range []func(context.Context, *browser.Element, string) error{a.Tab.Assign, a.Tab.Type} {
		if err != nil || !disabled {
			return false, err
		}
		for _, field := range []*browser.Element{d.User, d.Password} {
			if field != nil {
				err = errors.Join(err, enter(ctx, field, "idmcheck@example.com"))
			}
		}
		if _, waited := a.Tab.Await(ctx, d.Page, func(*browser.Page) time.Duration { return settleTime / 3 }); errors.Join(err, waited) != nil {
			return false, errors.Join(err, waited)
		}
		disabled, err = a.Tab.Disabled(ctx, d.Submit)
	}
	return !disabled, err
}

// Advance submits the first step of a two-step login and returns the second.
func (a Agent) Advance(ctx context.Context, d Dialog, user string) (Dialog, error) {
	page, err := a.submit(ctx, d, Credentials{User: user}, true, awaitPassword)
	if err != nil {
		return Dialog{}, err
	}
	return a.find(ctx, page)
}

func awaitPassword(page *browser.Page) time.Duration {
	if len(page.Where(isPassword)) > 0 || page.Navigated && !page.Scripted {
		return 0
	}
	return reactionPatience
}

// Credentials is what the agent enters.
type Credentials struct {
	User     string
	Password secret.Value
}

// LogIn opens the login in a fresh session, fills it in by the profile, and returns the page that follows.
// On a page with scripts it types, unless byAssignment asks for Logon Manager's default way.
func (a Agent) LogIn(ctx context.Context, profile reports.Profile, credentials Credentials, byAssignment bool) (*browser.Page, error) {
	start, err := a.Visit(ctx, a.Settings.URL, text.Czech)
	if err != nil {
		return nil, err
	}
	if !Shows(profile, start.Page) {
		return nil, text.Errorf("The login dialog was not there this time (HTTP %d %s).", "Přihlašovací dialog se tentokrát nezobrazil (HTTP %d %s).", start.Page.Status, start.Page.Failure)
	}
	d := Locate(profile, start.Page)
	if d.Password == nil {
		second, err := a.submit(ctx, d, credentials, !byAssignment, awaitPassword)
		if err != nil {
			return nil, err
		}
		if d = Locate(profile, second); d.Password == nil {
			return second, nil
		}
		d.User = nil
	}
	return a.submit(ctx, d, credentials, !byAssignment, Settled(profile, start.Page.Late))
}

// Settled waits for the page that an action leads to. Lateness is how long the site's scripts take to render.
func Settled(profile reports.Profile, lateness time.Duration) browser.Readiness {
	return func(page *browser.Page) time.Duration {
		switch {
		case !page.Navigated && Shows(profile, page):
			return reactionPatience
		case page.Navigated && (!page.Scripted || Shows(profile, page)):
			return 0
		}
		return settleTime + lateness
	}
}

// Left is ready that first gives a page time to react to a click.
func Left(clicked *browser.Page, ready browser.Readiness) browser.Readiness {
	return func(page *browser.Page) time.Duration {
		if !page.Navigated && page.Text == clicked.Text {
			return reactionPatience
		}
		return ready(page)
	}
}

func (a Agent) submit(ctx context.Context, d Dialog, credentials Credentials, typed bool, ready browser.Readiness) (*browser.Page, error) {
	entries, err := a.entries(ctx, d, credentials)
	if err != nil {
		return nil, err
	}
	enter := a.Tab.Assign
	if typed && d.Page.Scripted {
		enter = a.Tab.Type
	}
	for _, entry := range entries {
		if !isCheckbox(entry.field) {
			err = enter(ctx, entry.field, entry.value)
		} else if !entry.field.Has("checked") {
			err = a.Tab.Click(ctx, entry.field)
		}
		if err != nil {
			return nil, err
		}
	}
	if d.Submit != nil {
		err = a.Tab.Click(ctx, d.Submit)
	} else {
		err = a.Tab.PressEnter(ctx)
	}
	if err != nil {
		return nil, err
	}
	return a.Tab.Await(ctx, d.Page, ready)
}

type entry struct {
	field *browser.Element
	value string
}

// entries decides what goes where, and refuses before anything is typed if that would be unsafe or futile.
func (a Agent) entries(ctx context.Context, d Dialog, credentials Credentials) ([]entry, error) {
	entries, err := a.extras(ctx, d.Page)
	if err != nil {
		return nil, err
	}
	for _, other := range d.OtherFields() {
		if other.Has("required") && !slices.ContainsFunc(entries, func(e entry) bool { return e.field == other }) {
			return nil, text.Wrap(ErrSettings, text.F("The dialog also requires %s; give its value in esso.extra_fields.",
				"Dialog vyžaduje také %s; uveďte hodnotu v esso.extra_fields.", Describe(other)))
		}
	}
	for _, e := range []entry{{d.User, credentials.User}, {d.Password, string(credentials.Password)}} {
		if e.field == nil {
			continue
		}
		if limit := MaxLength(e.field); limit > 0 && limit < utf8.RuneCountInString(e.value) {
			return nil, text.Wrap(ErrSettings, text.F("%s takes only %d characters, too few for the test account; see api.prefix and api.password.",
				"%s pojme jen %d znaků, což je pro testovací účet málo; viz api.prefix a api.password.", Describe(e.field), limit))
		}
		entries = append(entries, e)
	}
	return entries, a.checkOrigins(d)
}

func (a Agent) checkOrigins(d Dialog) error {
	allowed := []string{Origin(a.Settings.URL)}
	for _, origin := range a.Settings.Origins {
		allowed = append(allowed, Origin(origin))
	}
	for _, control := range []*browser.Element{d.User, d.Password, d.Submit} {
		if control == nil {
			continue
		}
		for _, address := range []string{control.Document, control.Action} {
			if address != "" && !strings.HasPrefix(address, "javascript:") && !slices.Contains(allowed, Origin(address)) {
				return text.Wrap(ErrSettings, text.F("No credentials were typed: they would go to %s, which is neither esso.url nor in esso.origins.",
					"Přihlašovací údaje nebyly zadány: směřovaly by na %s, což není esso.url ani položka esso.origins.", text.Clip(Origin(address), 200)))
			}
		}
	}
	return nil
}

// MaxLength is a field's limit, or zero.
func MaxLength(field *browser.Element) int {
	limit, _ := strconv.Atoi(strings.TrimSpace(field.Attribute("maxlength")))
	return max(limit, 0)
}
