package desktop

import (
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/login"
	"github.com/idmcheck/idmcheck/internal/text"
)

// Judge tells entry from refusal in a program that it has never seen, by comparing the windows that attempts lead to.
type Judge struct {
	// Refusal is an attempt by a user who does not exist, and Welcome one that got in. Each is nil until known.
	Refusal, Welcome *Attempt
}

// follower reads the snapshots after one attempt.
type follower struct {
	Judge
	Attempt
	dialog Dialog
	before []*Window
	// mark is esso.logged_in_text.
	mark string
}

var setMark = text.T("Set esso.logged_in_text to a text or title that only a logged-in user sees.",
	"Nastavte esso.logged_in_text na text nebo titulek, který vidí jen přihlášený uživatel.")

// see takes in a snapshot, and reports whether the outcome is known.
func (f *follower) see(s snapshot) bool {
	if s.still < dialogSettles && !s.final {
		return false
	}
	message, again := f.message(s), first(s.windows, f.isDialog)
	if message != nil && !slices.Contains(f.messages, message.Says()) {
		f.messages = append(f.messages, message.Says())
	}
	question := first(s.windows, func(w *Window) bool { return !w.Disabled && !f.isDialog(w) && asksMore(w) })
	showsMark := f.showsMark(s)
	f.marked = f.marked || showsMark // it may be in a greeting, which is closed
	switch {
	case question != nil:
		return f.end(login.Challenged, text.F("The program then asks for more: %q.",
			"Program pak žádá další údaje: %q.", clip(question.Says())))
	case message != nil && !s.final && message.acknowledgement() != nil:
		return false
	case message != nil:
		return f.endByWords(f.messages) || f.endUnclear(s, text.F("The message %q waits for an answer.",
			"Zpráva %q čeká na odpověď.", clip(message.Says())))
	case s.exit != "":
		return f.seeExit(s)
	case showsMark || f.marked && again == nil:
		return f.seeMark(s)
	}
	next := first(s.windows, func(w *Window) bool { return !w.Disabled && !w.Hung && !f.isDialog(w) && (again == nil || f.isNew(w)) })
	switch {
	case next != nil && (again == nil || next.Roomy):
		return f.seeNext(s, next)
	case again != nil && !again.Disabled && !again.Hung:
		return f.seeDialog(s, again)
	}
	return f.endUnclear(s, text.T("The program gave no answer to the login in time.", "Program na přihlášení včas neodpověděl."))
}

func (f *follower) isDialog(w *Window) bool {
	if w.Hung {
		return w.handle == f.dialog.handle
	}
	same := w.handle == f.dialog.handle || sameClass(w.Class, f.dialog.Class) && withoutNumbers(w.Title) == withoutNumbers(f.dialog.Title)
	return same && len(w.all(Field)) == len(f.dialog.all(Field)) && maskedFields(w) == maskedFields(f.dialog.Window)
}

func (f *follower) isNew(w *Window) bool {
	return !slices.ContainsFunc(f.before, func(old *Window) bool { return old.handle == w.handle })
}

// message returns a new window that waits for a click. Without the dialog behind it, a few buttons may be the whole application.
func (f *follower) message(s snapshot) *Window {
	overDialog := slices.ContainsFunc(s.windows, f.isDialog)
	return first(s.windows, func(w *Window) bool {
		asks := w.acknowledgement() != nil || strings.HasSuffix(w.Says(), "?") || f.refuses(w.Says())
		return w.isMessage() && !w.Disabled && f.isNew(w) && (overDialog || asks)
	})
}

func maskedFields(w *Window) int {
	return len(slices.DeleteFunc(w.all(Field), func(field *Control) bool { return !field.Masked }))
}

// asksMore reports a small window that wants a new password or a code.
func asksMore(w *Window) bool {
	return !w.Roomy && slices.ContainsFunc(w.all(Field), func(field *Control) bool {
		return field.Masked || login.PurposeOf(w.labelOf(field)) == login.ForPerson
	})
}

func (f *follower) showsMark(s snapshot) bool {
	shows := func(w *Window) bool { return strings.Contains(text.Fold(w.Says()), text.Fold(f.mark)) }
	return f.mark != "" && slices.ContainsFunc(s.windows, shows) && !slices.ContainsFunc(f.before, shows)
}

func (f *follower) seeExit(s snapshot) bool {
	why := text.F("The program ended (%s).", "Program skončil (%s).", s.exit)
	if len(f.messages) > 0 {
		why = text.F("The program ended (%s) after the message %q.", "Program skončil (%s) po zprávě %q.",
			s.exit, clip(f.messages[len(f.messages)-1]))
	}
	return f.endByWords(f.messages) || f.endWithoutEntry(s, why)
}

func (f *follower) seeMark(s snapshot) bool {
	if f.Refusal == nil || f.Refusal.marked {
		return f.end(login.Unclear, text.T("A user who does not exist is shown esso.logged_in_text too.",
			"Text z esso.logged_in_text se zobrazí i neexistujícímu uživateli."))
	}
	return f.admit(s, text.F("The program shows %q.", "Program zobrazuje %q.", f.mark))
}

// seeDialog judges a dialog that is ready for another try.
func (f *follower) seeDialog(s snapshot, again *Window) bool {
	said := slices.DeleteFunc(again.lines(), func(line string) bool {
		return slices.ContainsFunc(f.dialog.lines(), func(old string) bool { return withoutNumbers(old) == withoutNumbers(line) })
	})
	said = slices.Concat(f.messages, said)
	if f.endByWords(said) {
		return true
	}
	if len(f.messages) > 0 && f.Refusal == nil && s.still >= windowSettles {
		return f.end(login.Refused, text.F("The dialog is back after the message %q.",
			"Po zprávě %q se dialog vrátil.", clip(f.messages[0])))
	}
	return f.endWithoutEntry(s, text.Join(" ", text.T("The login dialog is still there.", "Přihlašovací dialog zůstává zobrazen."),
		text.Raw(clip(strings.Join(said, " / ")))))
}

// seeNext judges a window that has taken the dialog's place.
func (f *follower) seeNext(s snapshot, next *Window) bool {
	if s.still < windowSettles && !s.final {
		return false
	}
	if !f.stoodOn(next, f.user) {
		f.stood = append(f.stood, next)
	}
	shown := text.F("The login leads to the window %q.", "Přihlášení vede do okna %q.", clip(next.Title))
	// A main window's lines are data, and may have any words.
	if len(next.Controls) <= 4 && f.endByWords([]string{next.Says()}) {
		return true
	}
	switch {
	case f.Refusal == nil || f.Refusal.stoodOn(next, f.user):
		return f.endUnclear(s, text.Join(" ", shown, text.T("So does that of a user who does not exist.",
			"Vede tam i u neexistujícího uživatele.")))
	case f.mark != "":
		return f.endByWordsAtLast(s) || f.endWithoutEntry(s, text.Join(" ", shown,
			text.F("It does not show %q (esso.logged_in_text).", "Nezobrazuje %q (esso.logged_in_text).", f.mark)))
	case f.Welcome != nil && !f.Welcome.stoodOn(next, f.user):
		return f.endByWordsAtLast(s) || f.endUnclear(s, text.Join(" ", shown, text.T("The first login led to another.",
			"První přihlášení vedlo do jiného.")))
	case slices.ContainsFunc(f.messages, f.refuses): // some programs stay open for a user whom they have refused
		return f.endByWords(f.messages)
	case !next.isMain():
		return f.endUnclear(s, text.Join(" ", shown, text.T(
			"It is not a main window, so it may be a refusal, a question or a further step.",
			"Není to hlavní okno, může tedy jít o odmítnutí, otázku nebo další krok.")))
	}
	if !f.admit(s, shown) {
		return false
	}
	f.stood = []*Window{next}
	return true
}

func (f *follower) admit(s snapshot, why text.Text) bool {
	return (s.still >= entrySettles || s.final) && f.end(login.Admitted, why)
}

// stoodOn reports whether the attempt led to such a window, whoever's name is in it.
func (a *Attempt) stoodOn(w *Window, user string) bool {
	return slices.ContainsFunc(a.stood, func(own *Window) bool {
		return sameClass(own.Class, w.Class) && (own.Title == w.Title || impersonal(own.Title, a.user) == impersonal(w.Title, user))
	})
}

func impersonal(s, user string) string {
	return withoutNumbers(strings.ReplaceAll(strings.ToLower(s), strings.ToLower(user), ""))
}

// refuses reports a text that says so, or that the user who does not exist got just before being turned away.
func (f *follower) refuses(said string) bool {
	return login.Tone(said) == login.Refused || f.Refusal != nil && f.Refusal.Outcome == login.Refused && len(f.Refusal.messages) > 0 &&
		impersonal(f.Refusal.messages[len(f.Refusal.messages)-1], f.Refusal.user) == impersonal(said, f.user)
}

func (f *follower) endByWords(said []string) bool {
	for _, line := range said {
		why := text.F("The program says %q.", "Program hlásí %q.", clip(line))
		if f.refuses(line) {
			return f.end(login.Refused, why)
		}
		if tone := login.Tone(line); tone == login.Broken || tone == login.Challenged {
			return f.end(tone, why)
		}
	}
	return false
}

func (f *follower) endByWordsAtLast(s snapshot) bool { return s.final && f.endByWords(f.messages) }

// endWithoutEntry counts silence as a refusal only where the same steps are known to let a user in.
func (f *follower) endWithoutEntry(s snapshot, why text.Text) bool {
	if s.final && f.Welcome != nil {
		return f.end(login.Refused, why)
	}
	return f.endUnclear(s, why)
}

// endUnclear gives up, but only on the last snapshot.
func (f *follower) endUnclear(s snapshot, why text.Text) bool {
	if f.mark == "" {
		why = text.Join(" ", why, setMark)
	}
	return s.final && f.end(login.Unclear, why)
}

func (f *follower) end(outcome login.Outcome, why text.Text) bool {
	f.Reading = login.Reading{Outcome: outcome, Why: why}
	return true
}

func clip(s string) string { return text.Clip(s, 200) }
