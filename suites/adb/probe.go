package adb

import (
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	. "github.com/idmcheck/idmcheck/suites/check"
)

const probeProtocol reports.CheckID = "adb.probe.protocol"

// §2.1.1: the application reads its users and their rights from ADB, through the library.
// We see that only through the supplier's probe, so every other check rests on this one.
func probeChecks() []requirement {
	return []requirement{{
		Spec: Spec{ID: probeProtocol, Clause: "2.1.1",
			Title: text.T("The probe answers each question with one line", "Sonda odpoví na každou otázku jedním řádkem"),
			Remedy: text.T(
				"Write only well-formed answers to standard output, and logs to standard error. "+
					"\"idmcheck scaffold --store adb\" gives a probe to start from.",
				"Na standardní výstup pište jen správně utvořené odpovědi, logy patří na chybový výstup. "+
					"Výchozí sondu vytvoří „idmcheck scaffold --store adb“.")},
		ask: drawEveryKindOfAnswer,
	}}
}

// drawEveryKindOfAnswer judges the form alone. Serializers slip on false, and on lists of one item or none.
func drawEveryKindOfAnswer(a application) {
	for _, login := range []string{"novak72", "dvemista", "bezroli", "odesel72", "nikdo99"} {
		a.ask(existsQuestion(login))
		a.ask(passwordQuestion(login, a.password("novak72")))
		a.ask(a.rolesQuestion(login, "7200"))
	}
	a.ask(passwordQuestion("novak72", ""))
	a.ask(a.rolesQuestion("novak72", "7100"))
	a.askAboutUnknown(a.rolesQuestion("novak72", absentOffice))
	a.askAboutUnknown(rolesQuestionIn(absentApplication, "novak72", "7200"))
	a.stopProbe()
}
