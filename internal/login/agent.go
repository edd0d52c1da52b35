package login

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/idmcheck/idmcheck/internal/browser"
	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/text"
)

const (
	// canvasPatience is how long a page that is already drawn on a canvas may take to add real fields.
	canvasPatience = 3 * time.Second
	// reactionPatience is how long a page may show no reaction to a click that needs no server.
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
	// Patience is how long a script may take to show the dialog, or an answer, on an otherwise quiet page.
	Patience time.Duration
}

// Visit opens an address in a fresh session and looks for a dialog there.
func (a Agent) Visit(ctx context.Context, address string, lang text.Lang) (Dialog, error) {
	if err := a.Tab.NewSession(ctx, lang); err != nil {
		return Dialog{}, err
	}
	return a.Return(ctx, address)
}

// Return is Visit by somebody who has been there, with the cookies and storage that the tab has.
func (a Agent) Return(ctx context.Context, address string) (Dialog, error) {
	page, err := a.Tab.Open(ctx, address, a.awaitDialog)
	if err != nil {
		return Dialog{}, err
	}
	return a.examine(ctx, page)
}

func (a Agent) awaitDialog(page *browser.Page) time.Duration {
	switch d := Find(page, Dialog{}); {
	case d.Complete() && (d.Submit != nil || !page.Scripted):
		return 0
	case !page.Scripted && slices.ContainsFunc(page.Concealed, isPassword):
		return reactionPatience // a style sheet alone can fade the dialog in
	case !page.Scripted || page.Status >= 400:
		return 0
	case len(standIns(page)) > 0:
		return settleTime
	case d.anchor() != nil, Launches(page) != "":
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

// configured returns the controls that the settings name.
func (a Agent) configured(ctx context.Context, page *browser.Page) (given Dialog, err error) {
	selectors := a.Settings.Fields
	targets := map[**browser.Element]string{&given.User: selectors.User, &given.Password: selectors.Password,
		&given.Submit: selectors.Submit}
	for target, selector := range targets {
		*target, err = a.selected(ctx, page, selector)
		if err != nil {
			return Dialog{}, err
		}
	}
	if given.Password != nil {
		given.Password.Masked = true
	}
	if given.Submit == nil && page.Scripted {
		given.Submit, err = a.captionAsSubmit(ctx, Find(page, given))
		if err != nil {
			return Dialog{}, err
		}
	}
	extras, err := a.extras(ctx, page)
	for _, extra := range extras {
		given.Extras = append(given.Extras, extra.field)
	}
	return given, err
}

// captionAsSubmit finds a control with nothing but its text to show what it is, where the settings name it or there is no other.
func (a Agent) captionAsSubmit(ctx context.Context, d Dialog) (*browser.Element, error) {
	selector := a.Settings.Fields.Submit
	if d.anchor() == nil || d.Submit != nil && selector == "" {
		return nil, nil
	}
	for _, caption := range d.Page.Captions {
		follows := caption.Form == d.anchor().Form && caption.Box.Bottom > d.anchor().Box.Top && caption.Kinship(d.anchor().Place) > 0
		chosen := follows && len(words(caption.Label)) <= 2 && loginHint.MatchString(phrase(caption.Label))
		if selector != "" {
			var err error
			chosen, err = a.Tab.Matches(ctx, caption, selector)
			if err != nil {
				return nil, err
			}
		}
		if chosen {
			d.Page.Promote(caption)
			return caption, nil
		}
	}
	return nil, nil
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
			return nil, text.Wrap(ErrSettings, text.F("The selector %s in esso cannot be used: %s",
				"Selektor %s v sekci esso nelze použít: %s", selector, err))
		} else if matches {
			return e, nil
		}
	}
	return nil, nil
}
