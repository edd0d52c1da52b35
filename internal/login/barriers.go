package login

import (
	"context"
	"net/url"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/browser"
	"github.com/idmcheck/idmcheck/internal/text"
)

// A half-finished login has a session and a logout too. It is told from the application by what a user can do on its page.

const (
	// sentenceWords is the length from which a line tells something, and is no title or greeting.
	sentenceWords = 5
	// fewestItems is how many cells or list items make data.
	fewestItems = 4
	// maxAimed limits the controls that are tried with the mouse on a covered page.
	maxAimed = 300
)

func isChoice(e *browser.Element) bool {
	return e.Tag == "select" || isCheckbox(e) || e.Tag == "input" && e.Type() == "radio"
}

func (an answer) isNew(e *browser.Element) bool {
	return !slices.ContainsFunc(an.Start.Elements, func(other *browser.Element) bool {
		return other.Tag == e.Tag && hints(other) == hints(e)
	})
}

func (an answer) showsData() bool {
	items := 0
	for _, line := range an.lines {
		items += points(line.Listed && !line.InControl, 1)
	}
	return items >= fewestItems
}

// asksToChoose reports a page that is nothing but a choice or a consent to give before going on.
func (an answer) asksToChoose() bool {
	return an.sparse() && !an.showsData() && slices.ContainsFunc(an.Page.Elements, func(e *browser.Element) bool {
		return isChoice(e) && an.isNew(e) && an.goesOnFrom(e)
	})
}

// onlyTells reports a page that says a sentence, in whatever words, and offers neither work nor data.
func (an answer) onlyTells() bool {
	tells := func(line browser.Line) bool {
		said := slices.DeleteFunc(words(withoutDigits(line.Text)), func(word string) bool { return len(word) == 1 })
		return !line.InControl && len(said) >= sentenceWords
	}
	return slices.ContainsFunc(an.lines, tells) && !an.showsData() && !slices.ContainsFunc(an.Page.Elements, an.offersWork)
}

func (an answer) offersWork(e *browser.Element) bool {
	if an.isLogout(e) || !an.isNew(e) {
		return false
	}
	if isLink(e) {
		scheme, _, _ := strings.Cut(strings.ToLower(e.Attribute("href")), ":")
		return scheme != "mailto" && scheme != "tel" && !leadsBack(e.Label)
	}
	return isField(e) || isChoice(e) || e.Tag == "textarea" || isPressable(e) && !leadsBack(e.Label)
}

// menuLink returns a link to a section of the application. One with a query or a number could act on a record.
func (an answer) menuLink() *browser.Element {
	return best(an.ways(), func(e *browser.Element) int {
		target, err := url.Parse(strings.TrimSpace(e.Attribute("href")))
		if err != nil || !isLink(e) || e.Has("download") {
			return 0
		}
		own := !target.IsAbs() && target.Host == "" || Origin(target.String()) == Origin(e.Document)
		return points(own && target.Path != "" && target.RawQuery == "" && !numbered.MatchString(target.Path), 1)
	})
}

// demand reads a page that wants what only a person can give.
func (an answer) demand() (reading Reading, found bool) {
	switch {
	case an.asksForNewPassword():
		return Reading{Challenged, text.T("The password was accepted, and the application demands a new one.",
			"Heslo bylo přijato a aplikace vyžaduje nové.")}, true
	case an.asksForSecondFactor():
		return Reading{Challenged, an.quoting(text.T("After the password, the application demands a one-time code or a second factor.",
			"Po zadání hesla aplikace vyžaduje jednorázový kód nebo druhý faktor."))}, true
	}
	return Reading{}, false
}

// barrier reads a layer that covers the application. News that can be closed is no barrier.
func (a Agent) barrier(ctx context.Context, an answer) (reading Reading, found bool, err error) {
	layer, covered, err := a.foreground(ctx, an)
	if err != nil || !covered {
		return Reading{}, false, err
	}
	buttons := layer.Page.Where(func(e *browser.Element) bool {
		holdsField := slices.ContainsFunc(layer.questions(), func(field *browser.Element) bool { return e.Contains(field.Place) })
		return (isPressable(e) || e.Tag == "a") && !holdsField && !an.isLogout(e)
	})
	demand, demanded := layer.demand()
	switch {
	case demanded && len(buttons) <= 1: // a second one may put it off
		return demand, true, nil
	case demanded, len(layer.questions()) > 0, layer.asksToChoose(), layer.says(denies) != "", layer.says(crash.MatchString) != "",
		len(buttons) == 0 && len(layer.lines) > 0:
		return layer.unclear(text.T(
			"There is a session, but a question or a notice covers its page.",
			"Relace vznikla, ale její stránku překrývá dotaz nebo oznámení.")), true, nil
	}
	return Reading{}, false, nil
}

// foreground returns what a user can read and reach of a page whose own links and logout are covered.
func (a Agent) foreground(ctx context.Context, an answer) (layer answer, covered bool, err error) {
	own := an.Page.Where(func(e *browser.Element) bool { return e == an.logout() || len(an.ways()) > 0 && e == an.ways()[0] })
	notice := ""
	for _, control := range slices.Concat(own, an.menus()) {
		aim, err := a.Tab.AimAt(ctx, control)
		if err != nil || !aim.Covered {
			return an, false, ctx.Err() // a control that a script has replaced meanwhile shows no layer
		}
		notice = aim.Notice
	}
	if notice == "" {
		return an, false, nil
	}
	page := *an.Page
	page.Elements, page.Concealed = nil, nil
	page.Lines = slices.DeleteFunc(slices.Clone(page.Lines), func(line browser.Line) bool {
		return !strings.Contains(notice, line.Text[:min(len(line.Text), 40)]) // the notice is clipped
	})
	controls := slices.Concat(an.Page.Where(isField), an.Page.Where(func(e *browser.Element) bool { return !isField(e) }))
	reached := map[*browser.Element]bool{}
	for _, control := range controls[:min(len(controls), maxAimed)] {
		aim, err := a.Tab.AimAt(ctx, control)
		reached[control] = err == nil && !aim.Blocked
	}
	page.Elements = an.Page.Where(func(e *browser.Element) bool { return reached[e] })
	return answerOf(an.at(&page)), true, ctx.Err()
}
