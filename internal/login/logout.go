package login

import (
	"context"
	"errors"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/idmcheck/idmcheck/internal/browser"
)

var (
	logoutName = wholeWords(`log ?(out|off)`, `sign ?(out|off)`)
	// A Czech label must say nothing else: "Odhlásit pojištěnce" is a transaction, and must never be clicked.
	// What may precede it is the name of an icon in a font.
	logoutLabel = regexp.MustCompile(
		`^(logout |exit to app |power settings new )?(odhlas(it|eni|te)?|ukoncit relaci|(log|sign) ?o(ut|ff))` +
			`( se| me| uzivatele| ze? (aplikace|systemu|portalu))*$`)
	aside = regexp.MustCompile(`\(.*\)|\[.*\]|( \p{Lu}\p{Ll}+){2}$`) // the user's name
)

// ErrNoLogout means that a page offers no way to log out.
var ErrNoLogout = errors.New("no logout control")

func (an answer) isLogout(e *browser.Element) bool {
	if !isPressable(e) && e.Tag != "a" || len(words(e.Label)) > 6 {
		return false
	}
	return an.saysLogout(e) || logoutName.MatchString(hints(e)+" | "+phrase(e.Attribute("href")))
}

func (an answer) saysLogout(e *browser.Element) bool {
	name := words(an.User)
	for _, label := range []string{e.Label, e.Attribute("value"), e.Attribute("title"), e.Attribute("aria-label"), e.Attribute("alt")} {
		said := slices.DeleteFunc(words(aside.ReplaceAllString(label, "")), func(word string) bool { return slices.Contains(name, word) })
		if logoutLabel.MatchString(strings.Join(said, " ")) {
			return true
		}
	}
	return false
}

// findLogout finds a control to log out that the login page did not have. It may be in a closed menu.
func (an answer) findLogout() *browser.Element {
	innermost := func(candidates []*browser.Element) *browser.Element {
		found := slices.DeleteFunc(slices.Clone(candidates), func(e *browser.Element) bool { return !an.isLogout(e) })
		return best(found, func(e *browser.Element) int {
			wraps := slices.ContainsFunc(found, func(inner *browser.Element) bool { return e.Contains(inner.Place) })
			return 1 + points(!wraps, 1) + points(e.Tag == "a" || isButton(e), 2) + points(an.saysLogout(e), 4)
		})
	}
	if slices.ContainsFunc(an.Start.Elements, an.isLogout) {
		return nil
	}
	if visible := innermost(an.Page.Elements); visible != nil || slices.ContainsFunc(an.Start.Concealed, an.isLogout) {
		return visible
	}
	return innermost(an.Page.Concealed)
}

// menus lists controls that only open something, those with the user's name first.
func (an answer) menus() []*browser.Element {
	menus := an.Page.Where(func(e *browser.Element) bool {
		opens := e.Tag == "summary" || e.Has("aria-haspopup") || e.Attribute("aria-expanded") == "false" ||
			e.Attribute("data-toggle") == "dropdown" || e.Attribute("data-bs-toggle") == "dropdown"
		return (opens && !isField(e) || isPressable(e) && an.namesUser(e)) && !isLink(e) && !submitsForm(e)
	})
	slices.Reverse(menus) // the user's menu is usually the last in its bar
	slices.SortStableFunc(menus, func(a, b *browser.Element) int { return points(an.namesUser(b), 1) - points(an.namesUser(a), 1) })
	return menus[:min(len(menus), 4)]
}

func (an answer) namesUser(e *browser.Element) bool {
	return len(words(e.Label)) <= 4 &&
		strings.Contains(" "+strings.Join(words(e.Label), " ")+" ", " "+strings.Join(words(an.User), " ")+" ")
}

// LogOut uses the logout control of the page that an attempt led to, and returns the page that follows.
func (a Agent) LogOut(ctx context.Context, j Judge, at Attempt) (*browser.Page, error) {
	an, err := a.withLogout(ctx, answerOf(at))
	if err != nil {
		return nil, err
	}
	page, err := a.leaveBy(ctx, j, an)
	if err != nil {
		return nil, err
	}
	// Some applications ask whether the user means it, and so offer a second control.
	asked := answerOf(at.at(page))
	again := asked.logout()
	if again != nil && (hints(again) != hints(an.logout()) || !alike(page, an.Page) && asked.sparse()) {
		return a.leaveBy(ctx, j, asked)
	}
	return page, nil
}

// withLogout opens menus until the page has a logout control.
func (a Agent) withLogout(ctx context.Context, an answer) (answer, error) {
	for _, menu := range an.menus() {
		if an.logout() != nil {
			break
		}
		if err := a.activate(ctx, an.Page, menu); err != nil {
			return an, err
		}
		page, err := a.Tab.Await(ctx, an.Page, func(*browser.Page) time.Duration { return settleTime })
		if err != nil {
			return an, err
		}
		an = answerOf(an.at(page))
		if page.Navigated {
			break
		}
	}
	if an.logout() == nil {
		return an, ErrNoLogout
	}
	return an, nil
}

func (a Agent) leaveBy(ctx context.Context, j Judge, an answer) (*browser.Page, error) {
	if err := a.activate(ctx, an.Page, an.logout()); err != nil {
		return nil, err
	}
	return a.Tab.Await(ctx, an.Page, func(page *browser.Page) time.Duration {
		if !page.Navigated && browser.SameText(page, an.Page) {
			return reactionPatience + 2*an.Took
		}
		return j.Settled(page)
	})
}

// activate clicks a control, or triggers one that lies in a closed menu or under a notice.
func (a Agent) activate(ctx context.Context, page *browser.Page, control *browser.Element) error {
	if slices.ContainsFunc(page.Elements, control.Is) {
		aim, err := a.Tab.AimAt(ctx, control)
		if err != nil {
			return err
		} else if !aim.Blocked {
			return a.Tab.Click(ctx, control)
		}
	}
	return a.Tab.Trigger(ctx, control)
}
