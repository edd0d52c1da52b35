package login

import (
	"path"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/browser"
)

var (
	loginHint   = wholeWords(`[a-z]{0,3}log ?[io]n`, `sign ?[io]n`, `prihlas(it|te|eni)?`, `vstoupit`, `vstup`)
	confirmHint = wholeWords(`submit`, `odeslat`, `ok`, `enter`, `potvrdit`, `go`, `overit`, `verify`, `confirm`)
	nextHint    = wholeWords(`next`, `continue`, `dalsi`, `dale`, `pokrac\w*`)
	// asideHint names controls that stand in a dialog but do something else.
	asideHint = wholeWords(`cancel`, `reset\w*`, `zrus\w*`, `storno`, `(za)?regist(er|race|rovat)`, `sign ?up`, `forgot\w*`, `zapomen\w*`,
		`obnov\w*`, `show`, `zobraz\w*`, `toggle`, `eye`, `visibility`, `reveal`, `search`, `(vy)?hled\w*`, `najit`, `help`, `napoved\w*`,
		`zpet`, `back`, `problem\w*`, `potize`, `trouble`, `nemuz\w*`, `nemohu`, `nelze`, `nedari`, `can ?(no)?t`, `jak`, `how`)
	providerHint = wholeWords(`(log ?in|sign ?in|continue) (with|via|using)`, `prihlas\w* (se )?(pres|pomoci|certifik\w*)`,
		`google`, `facebook`, `microsoft`, `github`, `moje ?id`)
)

func submitsForm(e *browser.Element) bool { return isButton(e) && e.Type() != "button" && e.Form != 0 }

// submitScore ranks a control by what it says and by how closely it belongs to the fields.
func (d Dialog) submitScore(e *browser.Element) int {
	anchor := d.anchor()
	if e.Kinship(anchor.Place) == 0 || e.Type() == "reset" || e.Contains(anchor.Place) || d.wrapsControl(e) {
		return 0
	}
	about := hints(e)
	// A picture's file and a handler's code speak only for a control that has no words.
	if e.Label == "" && e.Attribute("value") == "" && !isLink(e) {
		about += " | " + phrase(path.Base(e.Attribute("src"))+" "+e.Attribute("href")+" "+e.Attribute("onclick"))
	}
	logsIn := loginHint.MatchString(about)
	named := logsIn || confirmHint.MatchString(about) || nextHint.MatchString(about)
	otherForm, outside := e.Form != 0 && e.Form != anchor.Form, e.Form != anchor.Form
	after := d.order(e) > d.order(anchor)
	switch {
	case !logsIn && (otherForm || !submitsForm(e) && d.inOtherText(e)):
		return 0
	case !named && (outside || !after || isLink(e) || !submitsForm(e) && adorns(e.Box, anchor.Box)):
		return 0
	}
	distance := min(d.blockDepth(d.User)-e.Kinship(anchor.Place), 6)
	return 30 + points(logsIn, 40) + points(named, 40) + points(submitsForm(e) && !outside, 35) + points(isButton(e), 15) + points(after,
		35) -
		5*max(distance, 0) - points(outside, 30) - points(otherForm, 50) - points(isLink(e), 50) -
		points(asideHint.MatchString(about), 160) - points(providerHint.MatchString(about) && !passwordHint.MatchString(about), 130)
}

// wrapsControl reports a clickable panel, which holds the words of the button inside it.
func (d Dialog) wrapsControl(e *browser.Element) bool {
	return !isButton(e) && e.Tag != "a" && slices.ContainsFunc(d.Page.Elements, func(inner *browser.Element) bool {
		return (isButton(inner) || isField(inner) || inner.Tag == "a") && e.Contains(inner.Place)
	})
}

// inOtherText reports a control that answers a sentence of its own away from the fields, as a cookie bar's OK does.
func (d Dialog) inOtherText(e *browser.Element) bool {
	shared := e.Kinship(d.anchor().Place)
	hasOwn := func(other *browser.Element) bool { return isCheckbox(other) && other.Kinship(e.Place) > shared }
	return !slices.ContainsFunc(d.Page.Elements, hasOwn) && slices.ContainsFunc(d.Page.Lines, func(line browser.Line) bool {
		return !line.InControl && !e.Contains(line.Place) && line.Kinship(e.Place) > shared && strings.Contains(line.Text, " ")
	})
}

// adorns reports an icon in or beside a field, such as the one that shows the password.
func adorns(icon, field browser.Box) bool {
	const largest = 40
	middle := (icon.Top + icon.Bottom) / 2
	return middle > field.Top && middle < field.Bottom && (icon.Left < field.Right-1 || icon.Right-icon.Left < largest)
}
