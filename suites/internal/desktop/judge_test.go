package desktop

import (
	"testing"
	"time"

	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/login"
)

func message(says string) *Window {
	return &Window{
		handle: 2, Title: "FIN", Class: "#32770", Captioned: true, Controls: []*Control{{Role: Label, Text: says}, button(2, "OK")},
	}
}

func mainWindow(title string) *Window {
	return &Window{handle: 3, Title: title, Class: "FinMain", Captioned: true, Roomy: true}
}

func disabled(w *Window) *Window {
	w.Disabled = true
	return w
}

// story is the snapshots after a login; nil stands for the program's end.
type story [][]*Window

// follow shows each snapshot for a good while, and the last until patience ends.
func follow(j Judge, user, mark string, snapshots story) *Attempt {
	start := loginWindow()
	f := &follower{Judge: j, dialog: Find(start, config.Selectors{}), before: []*Window{start}, mark: mark, Attempt: Attempt{user: user}}
	for i, windows := range append(snapshots, snapshots[len(snapshots)-1]) {
		s := snapshot{windows: windows, still: time.Minute, final: i == len(snapshots) || windows == nil}
		if windows == nil {
			s.exit = "exit status 0"
		}
		if f.see(s) {
			break
		}
	}
	return &f.Attempt
}

func TestOutcomes(t *testing.T) {
	refusedWith := func(says string) story { return story{{message(says), disabled(loginWindow())}, {loginWindow()}} }
	wrong, silent, inside := refusedWith("Neplatné jméno nebo heslo."), story{{loginWindow()}}, story{{mainWindow("FIN – novak")}}
	progress := []*Window{{handle: 4, Title: "Připojuji", Class: "FinWait", Captioned: true}}
	change := form("Změna hesla", []row{{"Nové heslo", 5, true}, {"Znovu", 6, true}}, button(1, "OK"))
	menu := form("Mzdy", nil, button(20, "Uzávěrka"))
	menu.handle = 5
	question := message("Heslo vyprší. Změnit?")
	question.Controls = append(question.Controls, button(7, "Ne"))
	resizable := func(w *Window) *Window {
		w.handle, w.Roomy = 6, true
		return w
	}
	withMenu := resizable(form("FIN", nil, button(20, "Uzávěrka")))
	withMenu.HasMenu = true
	painted := resizable(form("FIN", nil, button(21, "Podrobnosti"), button(22, "Konec")))
	choice := resizable(form("Výběr pracoviště", []row{{"Hledat", 5, false}}, button(1, "OK"), button(2, "Storno")))
	approval := form("FIN", nil, button(23, "Zrušit"))
	approval.handle, approval.Controls = 7, append(approval.Controls, &Control{Role: Label, Text: "Potvrďte přihlášení v telefonu."})
	for name, c := range map[string]struct {
		stranger, welcome, attempt story
		mark                       string
		want                       login.Outcome
	}{
		"a main window": {stranger: wrong, attempt: inside, want: login.Admitted},
		"a greeting, then a main window": {
			stranger: wrong, attempt: append(refusedWith("Vítejte")[:1], inside...), want: login.Admitted,
		},
		"another user's main window": {
			stranger: wrong, welcome: inside, attempt: story{{mainWindow("FIN – dvorak")}}, want: login.Admitted,
		},
		"a refusal in words": {stranger: wrong, attempt: refusedWith("Účet je zamčen."), want: login.Refused},
		"the stranger's message": {
			stranger: refusedWith("Kód 17, zkuste to jinak"), attempt: refusedWith("Kód 17, zkuste to jinak"), want: login.Refused,
		},
		"a refusal, then the end":         {stranger: wrong, attempt: story{wrong[0], nil}, want: login.Refused},
		"a refusal, then an empty frame":  {stranger: wrong, attempt: story{wrong[0], inside[0]}, want: login.Refused},
		"a greeting, then the end":        {stranger: wrong, attempt: story{{message("Vítejte")}, nil}, want: login.Unclear},
		"an error":                        {stranger: wrong, attempt: refusedWith("ORA-01403: no data found"), want: login.Broken},
		"a small window with one command": {stranger: wrong, attempt: story{{menu}}, want: login.Unclear},
		"the setting vouches for it":      {stranger: wrong, attempt: story{{menu}}, mark: "Mzdy", want: login.Admitted},
		"one command and a menu":          {stranger: wrong, attempt: story{{withMenu}}, want: login.Admitted},
		"a painted text with two answers": {stranger: wrong, attempt: story{{painted}}, want: login.Unclear},
		"a choice to confirm":             {stranger: wrong, attempt: story{{choice}}, want: login.Unclear},
		"approval on a telephone":         {stranger: wrong, attempt: story{{approval}}, want: login.Challenged},
		"the setting's text in a greeting": {
			stranger: wrong, attempt: story{{message("Vítejte")}, inside[0]}, mark: "Vítejte", want: login.Admitted,
		},
		"the setting's text, then the end": {
			stranger: wrong, attempt: story{{message("Vítejte")}, nil}, mark: "Vítejte", want: login.Unclear,
		},
		"a question":                         {stranger: wrong, attempt: story{{question}}, want: login.Unclear},
		"a new password":                     {stranger: wrong, attempt: story{{change}}, want: login.Challenged},
		"nothing happens":                    {stranger: silent, attempt: silent, want: login.Unclear},
		"nothing happens, but others get in": {stranger: silent, welcome: inside, attempt: silent, want: login.Refused},
		"the stranger gets the same window":  {stranger: inside, attempt: inside, want: login.Unclear},
		"progress for ever":                  {stranger: wrong, attempt: story{progress}, want: login.Unclear},
		"progress, then a refusal": {
			stranger: wrong, welcome: inside, attempt: append(story{progress}, wrong...), want: login.Refused,
		},
		"a window unlike the first login's": {
			stranger: wrong, welcome: inside, attempt: story{{mainWindow("Kontaktujte správce")}}, want: login.Unclear,
		},
		"the setting tells like windows": {
			stranger: story{{mainWindow("FIN")}}, attempt: story{{mainWindow("FIN 2027")}}, mark: "2027", want: login.Admitted,
		},
		"the setting's text is shown to all":  {stranger: inside, attempt: inside, mark: "FIN – novak", want: login.Unclear},
		"the setting's text is in the dialog": {stranger: silent, attempt: silent, mark: "FIN", want: login.Unclear},
		"the dialog hangs": {
			stranger: wrong, welcome: inside, attempt: story{{{handle: 1, Hung: true}}}, want: login.Unclear,
		},
	} {
		j := Judge{Refusal: follow(Judge{}, "nikdo", c.mark, c.stranger)}
		user := "novak"
		if c.welcome != nil {
			j.Welcome, user = follow(j, user, c.mark, c.welcome), "dvorak"
		}
		got := follow(j, user, c.mark, c.attempt)
		NewWithT(t).Expect(got.Outcome).To(Equal(c.want), "%s: %s", name, got.Why.EN)
		NewWithT(t).Expect(got.Why.CS).NotTo(BeEmpty(), name)
	}
}

func TestAnEntryIsWatchedForALateDemand(t *testing.T) {
	change := form("Změna hesla", []row{{"Nové heslo", 5, true}}, button(1, "OK"))
	for _, mark := range []string{"", "novak"} {
		g, stranger := NewWithT(t), follow(Judge{}, "nikdo", mark, story{{message("Neplatné heslo.")}, nil})
		f := &follower{Judge: Judge{Refusal: stranger}, dialog: Find(loginWindow(), config.Selectors{}), mark: mark}
		g.Expect(f.see(snapshot{windows: []*Window{mainWindow("FIN – novak")}, still: 4 * time.Second})).To(BeFalse())
		g.Expect(f.see(snapshot{windows: []*Window{change, disabled(mainWindow("FIN – novak"))}, still: time.Second})).To(BeTrue())
		g.Expect(f.Outcome).To(Equal(login.Challenged))
	}
}

func TestTheLastMessageBeforeTheEndIsQuoted(t *testing.T) {
	attempt := follow(Judge{}, "novak", "", story{{message("Již běží na stanici PC12.")}, nil})
	NewWithT(t).Expect(attempt.Why.EN).To(ContainSubstring("Již běží na stanici PC12."))
}

func TestWhatCountsAsTheDialog(t *testing.T) {
	g, running := NewWithT(t), Instance{Program: Program{Settings: &config.ESSO{}}}
	at := func(windows ...*Window) Arrival { return running.arrivalAt(snapshot{windows: windows}) }
	splash := &Window{Title: "FIN", Class: "SunAwtWindow"}
	swing := &Window{Title: "FIN – přihlášení", Class: "SunAwtDialog", Captioned: true}
	g.Expect(at(splash).Found()).To(BeFalse())
	g.Expect(at(splash, swing).Window).To(Equal(swing))
	g.Expect(at(mainWindow("FIN"), loginWindow()).Complete()).To(BeTrue())
	g.Expect(at(mainWindow("FIN")).Doubtful).To(BeTrue(), "an unknown toolkit may draw a login there")
	g.Expect(at(message("Chybí licence")).Problem.EN).To(ContainSubstring("Chybí licence"))
	g.Expect(at(message("Odstávka"), disabled(loginWindow())).Obstacles()).To(HaveLen(1))
}
