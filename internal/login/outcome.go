package login

import (
	"slices"
	"strings"
	"time"

	"github.com/idmcheck/idmcheck/internal/browser"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
)

// Outcome is what a login attempt led to.
type Outcome int

// The outcomes.
const (
	Unclear Outcome = iota
	// Promising is a page that could be the application. Only a proof makes it Admitted.
	Promising
	Admitted
	// Refused is the login again or a page that turns the user away, and Broken an error page.
	Refused
	Broken
	// Challenged accepts the password, and then needs a person.
	Challenged
)

// Reading is an outcome with what shows it.
type Reading struct {
	Outcome
	Why text.Text
}

// KeptOut reports that the credentials were sent and did not get the user in.
func (r Reading) KeptOut() bool { return r.Outcome == Refused || r.Outcome == Broken }

// Judge tells the outcomes apart on a site that it has never seen, by comparing what attempts lead to.
type Judge struct {
	Profile reports.Profile
	// LoggedInText, if set, settles the question.
	LoggedInText string
	// Lateness is how long the site's scripts take to render a page.
	Lateness time.Duration
	// Refusal is an attempt that must have failed, and Welcome one that was proved to work. Each is nil until known.
	Refusal, Welcome *Attempt
	// door is an address that is closed without a session.
	door string
}

// at returns the attempt as if it had led to another page.
func (at Attempt) at(page *browser.Page) Attempt {
	at.Page = page
	return at
}

// Glance judges an attempt by its page alone. It never says that a user was kept out unless the credentials were sent.
func (j Judge) Glance(at Attempt) Reading {
	an := answerOf(at)
	reading := j.read(an)
	if !reading.KeptOut() || at.Sent {
		return reading
	}
	why := text.T("The credentials were not seen to leave the form. If the wrong control was pressed, "+
		"name the right one in esso.fields.submit; if the answer is slow, raise timeout.",
		"Odeslání přihlašovacích údajů nebylo zaznamenáno. Byl-li stisknut nesprávný prvek, "+
			"uveďte správný v esso.fields.submit; je-li odpověď pomalá, zvyšte timeout.")
	return Reading{Unclear, an.quoting(why)}
}

func (an answer) quoting(statement text.Text) text.Text {
	if an.gist() == "" {
		return statement
	}
	return text.Join(" ", statement, text.F("The page says %q.", "Stránka uvádí %q.", an.gist()))
}

func (an answer) unclear(doubt text.Text) Reading {
	return Reading{Unclear, text.Join(" ", an.quoting(doubt),
		text.T("To settle it, set esso.logged_in_text to something that only a logged-in user sees.",
			"Rozhodnete to nastavením esso.logged_in_text na text, který vidí jen přihlášený uživatel."))}
}

func (j Judge) read(an answer) Reading {
	page, loggedIn := an.Page, an.logout() != nil
	refused := Reading{Refused, an.quoting(text.T("The login was refused.", "Přihlášení bylo odmítnuto."))}
	switch {
	case page.Failure != "" || page.Status >= 502 || page.Status == 429:
		return Reading{Unclear, text.F("The application gave no answer to the login (HTTP %d %s); run again.",
			"Aplikace na přihlášení neodpověděla (HTTP %d %s); spusťte kontrolu znovu.", page.Status, page.Failure)}
	case j.hasText(page) && (j.hasText(an.Start) || j.Refusal != nil && j.hasText(j.Refusal.Page)):
		return an.unclear(text.T("The text in esso.logged_in_text also shows without a login.",
			"Text z esso.logged_in_text se zobrazuje i bez přihlášení."))
	case j.hasText(page):
		return Reading{Admitted, text.T("The page shows esso.logged_in_text.", "Stránka zobrazuje esso.logged_in_text.")}
	case j.likeRefusal(an) && !loggedIn && (j.Welcome != nil || Shows(j.Profile, page)):
		return refused
	}
	if demand, found := an.demand(); found {
		return demand
	}
	if !loggedIn && Shows(j.Profile, page) {
		return refused
	}
	if trouble, found := j.trouble(an); found {
		return trouble
	}
	switch {
	case !loggedIn && Find(page, Dialog{}).Complete() && an.sparse() && IsLogin(page, an.Start):
		return refused
	case j.likeRefusal(an) && loggedIn:
		return Reading{Unclear, an.quoting(text.T(
			"A user who does not exist gets the same page, logout included. Check that the application verifies the name and the password.",
			"Tutéž stránku včetně odhlášení dostane i neexistující uživatel. Zkontrolujte, zda aplikace jméno a heslo ověřuje."))}
	case j.likeRefusal(an):
		return an.unclear(text.T("A user who does not exist gets the same page.", "Tutéž stránku dostane i neexistující uživatel."))
	case j.Welcome == nil && (an.asksSomething() && loggedIn || !an.asksSomething() && an.asksToChoose()):
		return an.unclear(text.T("The page after the login is only a question, which may be a further challenge.",
			"Stránka po přihlášení obsahuje jen dotaz, který může být dalším ověřením."))
	case j.Welcome == nil && an.asksSomething():
		return Reading{Challenged, an.quoting(text.F("After the password, the application asks for more in %s.",
			"Po zadání hesla aplikace žádá další údaj v poli %s.", Describe(an.questions()[0])))}
	case j.LoggedInText != "" && j.Welcome != nil && !loggedIn:
		return refused
	case j.LoggedInText != "":
		return an.unclear(text.T("The page after the login lacks the configured text.", "Na stránce po přihlášení nastavený text chybí."))
	case j.likeWelcome(an):
		return Reading{
			Admitted, text.T("The page is the one that a proved login led to.", "Stránka je stejná jako po prokázaném přihlášení."),
		}
	}
	if an.apologises() && (loggedIn || j.Welcome == nil) {
		return an.unclear(text.T("The page after the login seems to report a problem.",
			"Stránka po přihlášení zřejmě hlásí potíže."))
	}
	if loggedIn && an.onlyTells() {
		return an.unclear(text.T("There is a session, but its page is only a message, with nothing to do but log out.",
			"Relace vznikla, ale její stránka obsahuje jen sdělení a lze se z ní pouze odhlásit."))
	}
	return Reading{Outcome: Promising}
}

// trouble reads a page that is an error, or that turns the user away.
func (j Judge) trouble(an answer) (reading Reading, found bool) {
	status, failure, denied := an.Page.Status, an.says(crash.MatchString), an.says(denies)
	closed := an.logout() == nil
	switch {
	case failure != "":
		return Reading{Broken, text.F("The login ends in the error %q.", "Přihlášení končí chybou %q.", failure)}, true
	case status >= 500:
		return Reading{Broken, an.quoting(text.F("The login ends with HTTP %d.", "Přihlášení končí s HTTP %d.", status))}, true
	case status >= 400:
		return Reading{
			Refused, an.quoting(text.F("The user was turned away with HTTP %d.", "Uživatel byl odmítnut s HTTP %d.", status)),
		}, true
	case denied != "" && !closed && j.Welcome == nil:
		return an.unclear(text.T("There is a session, but its page seems to turn the user away.",
			"Relace vznikla, ale její stránka uživatele zřejmě odmítá.")), true
	case denied != "", closed && an.says(blamesCredentials) != "":
		return Reading{Refused, an.quoting(text.T("The user was turned away.", "Uživatel byl odmítnut."))}, true
	}
	return Reading{}, false
}

func (j Judge) hasText(page *browser.Page) bool {
	return j.LoggedInText != "" && strings.Contains(text.Fold(page.Title+page.Text), text.Fold(j.LoggedInText))
}

func (j Judge) likeRefusal(an answer) bool {
	return j.Refusal != nil && similarity(an.vocabulary(), answerOf(*j.Refusal).vocabulary()) >= 0.8 &&
		len(an.Page.Where(isField)) == len(j.Refusal.Page.Where(isField))
}

func (j Judge) likeWelcome(an answer) bool {
	if j.Welcome == nil {
		return false
	}
	welcome := answerOf(*j.Welcome)
	return len(an.lines) > 0 && similarity(an.vocabulary(), welcome.vocabulary()) >= 0.8 &&
		(an.logout() == nil) == (welcome.logout() == nil)
}

// answered waits for the answer to a login. A page that does not yet show what it is may be a sign of progress,
// with the real answer to come by a timer or a WebSocket, so only such a page is given a long time.
func (j Judge) answered(before Attempt, patience time.Duration) browser.Readiness {
	if j.Welcome != nil {
		patience = min(patience, 2*(reactionPatience+2*j.Welcome.Took))
	}
	return func(page *browser.Page) time.Duration {
		an := answerOf(before.at(page))
		switch {
		case !page.Scripted && page.Navigated:
			return 0
		case !page.Scripted:
			return reactionPatience
		case !an.reacted():
			return patience
		case page.Navigated && Shows(j.Profile, page), len(an.lines) > 0 && j.likeRefusal(an), j.likeWelcome(an):
			return settleTime / 3
		case j.isFinal(an):
			return settleTime + j.Lateness
		}
		return patience / 2
	}
}

func (j Judge) isFinal(an answer) bool {
	complains := func(line browser.Line) bool { return complaint.MatchString(phrase(line.Text)) || denies(line.Text) }
	switch outcome := j.read(an).Outcome; {
	case an.logout() != nil, outcome == Admitted, outcome == Broken, slices.ContainsFunc(an.menus(), an.namesUser):
		return true
	case outcome == Challenged:
		return len(an.questions()) > 0 // a page that only waits may yet move on by itself
	case outcome == Refused:
		return slices.ContainsFunc(an.lines, complains)
	}
	return !an.sparse()
}

// Settled waits for a page that has been opened, or that a logout leads to.
func (j Judge) Settled(page *browser.Page) time.Duration {
	switch {
	case !page.Scripted && page.Navigated:
		return 0
	case page.Text == "":
		return reactionPatience + j.Lateness
	case Shows(j.Profile, page):
		return settleTime / 3
	}
	return settleTime + j.Lateness
}
