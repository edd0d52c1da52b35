package desktop

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/login"
	"github.com/idmcheck/idmcheck/internal/text"
)

const (
	// dialogSettles is how long a dialog must stay unchanged, so that its last controls and a message over it are seen.
	dialogSettles = 400 * time.Millisecond
	// windowSettles is the same for a window that may be only a step on the way.
	windowSettles = 1500 * time.Millisecond
	// entrySettles is the same after a login, since a program may open its main window first and then ask for more.
	entrySettles = 5 * time.Second
)

// Arrival is what a start led to.
type Arrival struct {
	// Dialog has only the topmost window, if any, where there is a Problem.
	Dialog
	// Problem says why there is no login dialog. Doubtful marks one that need not be the program's fault.
	Problem  text.Text
	Doubtful bool
	Took     time.Duration
}

// Found reports that there is a login dialog.
func (a Arrival) Found() bool { return a.Problem == text.Text{} }

// Await waits past a splash screen for the login dialog. Only a password field tells the two apart at once, so any other
// window must outlast the patience, unless esso.title names it or an earlier start ended on it.
func (i Instance) Await(ctx context.Context, earlier *Arrival) (arrival Arrival, err error) {
	err = i.watch(ctx, func(s snapshot) bool {
		arrival = i.arrivalAt(s)
		arrival.Took = s.elapsed - s.still
		switch {
		case !arrival.Found():
			return false
		case arrival.Disabled:
			return arrival.Notice != nil && earlier != nil && earlier.Notice != nil && s.still >= windowSettles
		case arrival.Complete():
			return s.still >= dialogSettles
		}
		known := earlier != nil && sameClass(earlier.Class, arrival.Class) && earlier.Opaque() == arrival.Opaque() &&
			(earlier.Title == arrival.Title || s.elapsed > 2*earlier.Took+2*windowSettles)
		return s.still >= windowSettles && (known || i.declares(arrival.Window))
	})
	return arrival, err
}

func (i Instance) declares(w *Window) bool {
	return i.Settings.Title != "" && login.Fits(i.Settings.Title, w.Title)
}

// rank says how much a window looks like the login; zero is not at all.
func (i Instance) rank(d Dialog) int {
	drawn := i.Settings.Kind == config.JavaDialog || i.Settings.Kind == config.FormsDialog || drawnClass.MatchString(d.Class)
	switch {
	case d.Hung:
		return 0
	case d.Password != nil:
		return 5 + points(d.Complete(), 1)
	case i.declares(d.Window) && !d.isMessage():
		return 4
	case d.Disabled:
		return 0
	case len(d.all(Field)) > 0:
		return 2 + points(d.User != nil, 1)
	}
	return points(d.Opaque() && d.Captioned && drawn, 1)
}

func (i Instance) arrivalAt(s snapshot) Arrival {
	var chosen Dialog
	highest := 0
	for _, w := range s.windows {
		d := Find(w, i.Settings.Fields)
		if rank := i.rank(d); rank > highest {
			chosen, highest = d, rank
		}
	}
	if highest == 0 {
		return i.absence(s)
	}
	if chosen.Disabled {
		chosen.Notice = first(s.windows, func(w *Window) bool { return !w.Disabled && w.Captioned })
	}
	return Arrival{Dialog: chosen}
}

// absence explains a snapshot without a dialog.
func (i Instance) absence(s snapshot) Arrival {
	if len(s.windows) == 0 {
		problem := text.F("The program showed no window within %s (the setting timeout).",
			"Program do %s (nastavení timeout) nezobrazil žádné okno.", i.Patience)
		if s.exit != "" {
			problem = text.F("The program ended (%s) without a login dialog.", "Program skončil (%s) bez přihlašovacího dialogu.", s.exit)
		}
		var doubt text.Text
		if s.final {
			doubt = i.process.doubt()
		}
		return Arrival{Problem: text.Join(" ", problem, doubt), Doubtful: doubt != text.Text{}}
	}
	top := s.windows[max(0, slices.IndexFunc(s.windows, func(w *Window) bool { return !w.Disabled }))]
	arrival, says := Arrival{Dialog: Dialog{Window: top}}, text.Clip(top.Says(), 200)
	switch {
	case top.Hung:
		arrival.Problem = text.F("The program hangs: after %s (the setting timeout) its window %q does not respond.",
			"Program zamrzl: po %s (nastavení timeout) jeho okno %q neodpovídá.", i.Patience, says)
	case top.isMessage():
		arrival.Problem = text.F("In place of a login dialog, the message %q waits for a person.",
			"Místo přihlašovacího dialogu čeká na člověka zpráva %q.", says)
	case top.Opaque() && (top.Captioned && len(top.Controls) == 0 || top.Title != "" && drawnClass.MatchString(top.Class)):
		arrival.Doubtful = true
		arrival.Problem = text.F(
			"No login dialog was recognised: the window %q (class %s) shows no controls. "+
				"If it is the login, put its title into esso.title.",
			"Přihlašovací dialog nebyl rozpoznán: okno %q (třída %s) neukazuje žádné prvky. "+
				"Jde-li o přihlášení, uveďte jeho titulek v esso.title.", says, top.Class)
	default:
		arrival.Problem = text.F("No login dialog appeared within %s (the setting timeout); the program shows only %q.",
			"Přihlašovací dialog se do %s (nastavení timeout) neobjevil; program zobrazuje jen %q.", i.Patience, says)
	}
	return arrival
}

var numbered = regexp.MustCompile(`[\pL\pN]*\d[\pL\pN]*`)

// withoutNumbers leaves out ids, times and counts.
func withoutNumbers(s string) string { return numbered.ReplaceAllString(s, "") }

// sameClass ignores what WPF, Windows Forms and MFC add to a class's name at each start.
func sameClass(a, b string) bool {
	stem := func(class string) string {
		class, _, _ = strings.Cut(class, ";")
		return withoutNumbers(class)
	}
	return stem(a) == stem(b)
}

// outline changes whenever the windows do, but not with a clock in them.
func outline(windows []*Window) string {
	var parts []string
	for _, w := range windows {
		parts = append(parts, fmt.Sprint(w.handle, w.Disabled, w.Hung, len(w.Controls), withoutNumbers(w.Title)))
	}
	slices.Sort(parts)
	return strings.Join(parts, "\n")
}
