package login

import (
	"cmp"
	"context"
	"encoding/base64"
	"errors"
	"net/url"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/browser"
	"github.com/idmcheck/idmcheck/internal/text"
)

// Prove settles by behaviour what an attempt led to. It uses up the attempt's session.
func (a Agent) Prove(ctx context.Context, j Judge, at Attempt) (Reading, error) {
	reading := j.Glance(at)
	if reading.KeptOut() { // the page may say so while the session is open all the same
		behind, err := a.Tab.Open(ctx, cmp.Or(j.door, a.Settings.URL), j.Settled)
		if err != nil {
			return Reading{}, err
		}
		an := answerOf(at.at(behind))
		if outcome := j.read(an).Outcome; outcome != Admitted && (outcome != Promising || an.logout() == nil) {
			return reading, nil
		}
		proved, err := a.prove(ctx, j, an.Attempt)
		if err != nil || proved.Outcome == Admitted {
			return proved, err
		}
		return reading, nil
	}
	if reading.Outcome == Promising || reading.Outcome == Admitted {
		barrier, found, err := a.barrier(ctx, answerOf(at))
		if err != nil || found && (barrier.Outcome == Challenged || reading.Outcome == Promising) {
			return barrier, err
		}
	}
	if reading.Outcome != Promising {
		return reading, nil
	}
	// The answer to the form itself may show a logout though no session was kept.
	if link := answerOf(at).menuLink(); at.Page.Posted && link != nil {
		lost, err := a.loses(ctx, j, answerOf(at), link)
		if err != nil || lost {
			return Reading{Unclear, text.F(
				"The password was accepted, but the link %q leads to the login again. Check that the browser keeps the session's cookie.",
				"Heslo bylo přijato, ale odkaz %q vede znovu na přihlášení. Zkontrolujte, zda prohlížeč cookie relace uchová.",
				link.Label)}, err
		}
	}
	return a.prove(ctx, j, at)
}

// loses reports that a link of the application leads to the login again. It asks from within the page, which
// as the answer to a form could not be opened a second time.
func (a Agent) loses(ctx context.Context, j Judge, an answer, link *browser.Element) (bool, error) {
	asked, err := a.Tab.PasswordsBehind(ctx, link)
	if err != nil {
		return false, err
	}
	password := Locate(j.Profile, an.Start).Password
	return password != nil && password.Attribute("name") != "" && slices.Contains(asked, password.Attribute("name")) &&
		!slices.ContainsFunc(slices.Concat(an.Page.Elements, an.Page.Concealed), isPassword), nil
}

// prove looks for evidence of a session: a logout ends it, or it reaches a page that is closed without it.
func (a Agent) prove(ctx context.Context, j Judge, at Attempt) (Reading, error) {
	an := answerOf(at)
	ended, err := a.endsByLogout(ctx, j, at)
	if err != nil || ended {
		return Reading{Admitted, text.T("A logout ended the session.", "Odhlášení relaci ukončilo.")}, err
	}
	door, err := a.opensDoor(ctx, j, at)
	switch {
	case err != nil || door != "":
		return Reading{Admitted, text.F("The session reaches %s, which is closed without it.",
			"Relace se dostane na %s, kam bez ní přístup není.", withoutQuery(door))}, err
	case j.Welcome != nil && at.Sent && an.logout() == nil:
		return Reading{Refused, an.quoting(text.T("The login opened nothing that an earlier one did.",
			"Přihlášení nezpřístupnilo nic z toho, co dřívější."))}, nil
	}
	return an.unclear(text.T("Nothing proves that the login worked: no logout ends it, and it opens no page that was closed.",
		"Nic nedokládá, že se přihlášení podařilo: nelze ho ukončit odhlášením a nezpřístupnilo žádnou dosud uzavřenou stránku.")), nil
}

func (a Agent) endsByLogout(ctx context.Context, j Judge, at Attempt) (bool, error) {
	after, err := a.LogOut(ctx, j, at)
	if errors.Is(err, ErrNoLogout) {
		return false, nil
	}
	if err == nil && (after.Failure != "" || after.Status >= 400) { // a broken last page does not tell whether the session is gone
		after, err = a.Tab.Open(ctx, at.Page.URL, j.Settled)
	}
	if err != nil {
		return false, err
	}
	left := answerOf(at.at(after))
	gone := Shows(j.Profile, after) || similarity(left.vocabulary(), answerOf(at).vocabulary()) < 0.6
	return after.Failure == "" && left.logout() == nil && gone, nil
}

// opensDoor returns an address that shows the application in this session and not in a fresh one.
func (a Agent) opensDoor(ctx context.Context, j Judge, at Attempt) (string, error) {
	opened := map[string]*browser.Page{}
	windows := slices.DeleteFunc(slices.Clone(at.Page.Windows), func(address string) bool {
		return slices.Contains(at.Start.Windows, address) || MayReceiveCredentials(a.Settings, address) != nil
	})
	addresses := slices.Compact(slices.Concat(windows, []string{at.Page.URL, a.Settings.URL}, a.Settings.OtherPages))
	for _, address := range addresses {
		page, err := a.Tab.Open(ctx, address, j.Settled)
		if err != nil {
			return "", err
		}
		an := answerOf(at.at(page))
		outcome := j.read(an).Outcome
		// A half-finished login has a session too, but its own page leads nowhere.
		leadsOn := address == a.Settings.URL || len(an.ways()) > 0 || an.logout() != nil || !alike(page, at.Page)
		if outcome == Admitted || outcome == Promising && len(an.lines) > 0 && leadsOn {
			opened[address] = page
		}
	}
	for _, address := range addresses {
		if inside := opened[address]; inside != nil {
			if closed, err := a.isClosed(ctx, j, address, at.at(inside)); closed || err != nil {
				return address, err
			}
		}
	}
	return "", nil
}

// isClosed reports whether somebody who has not logged in gets something else at an address than a session got.
func (a Agent) isClosed(ctx context.Context, j Judge, address string, inside Attempt) (bool, error) {
	if err := a.Tab.NewSession(ctx, text.Czech); err != nil {
		return false, err
	}
	page, err := a.Tab.Open(ctx, address, j.Settled)
	if err != nil {
		return false, err
	}
	outside, session := answerOf(inside.at(page)), answerOf(inside)
	differs := Shows(j.Profile, page) || similarity(outside.vocabulary(), session.vocabulary()) < 0.3 || session.logout() != nil
	return page.Failure == "" && page.Status < 500 && outside.logout() == nil && !j.hasText(page) && differs, nil
}

// Welcomed returns a judge who knows what a proved login leads to, and so where to look for the sessions of later ones.
func (a Agent) Welcomed(ctx context.Context, j Judge, proved Attempt) (Judge, error) {
	if j.Glance(proved).KeptOut() { // its page told nothing
		return j, nil
	}
	closed, err := a.isClosed(ctx, j, proved.Page.URL, proved)
	if closed {
		j.door = proved.Page.URL
	}
	j.Welcome = &proved
	return j, err
}

// ReadSignOn judges the page that Kerberos or NTLM opened. It was closed before, so it proves the entry unless it is in the way itself.
func (a Agent) ReadSignOn(ctx context.Context, mediaType string, body []byte) (Reading, error) {
	_, charset, _ := strings.Cut(strings.ToLower(mediaType), "charset=")
	address := "data:text/html;charset=" + url.PathEscape(cmp.Or(charset, "utf-8")) + ";base64," + base64.StdEncoding.EncodeToString(body)
	page, err := a.Tab.Open(ctx, address, browser.Loaded)
	if err != nil {
		return Reading{}, err
	}
	j, an := Judge{LoggedInText: a.Settings.LoggedInText}, answerOf(Attempt{Start: &browser.Page{}, Page: page, Sent: true})
	reading := j.read(an)
	switch {
	case reading.Outcome != Admitted && an.logout() == nil && Find(page, Dialog{}).Complete():
		return Reading{Challenged, text.T("After the sign-on, the application still asks for a password.",
			"Po přihlášení doménovým účtem aplikace přesto žádá heslo.")}, nil
	case reading.Outcome == Promising:
		return Reading{Outcome: Admitted}, nil
	}
	return reading, nil
}
