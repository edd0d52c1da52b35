package esso

import (
	"context"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/internal/desktop"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

const (
	controlsCheck          reports.CheckID = "esso.desktop.fields"
	controlsFoundCheck     reports.CheckID = "esso.desktop.addressable-fields"
	programUnattendedCheck reports.CheckID = "esso.desktop.unattended"
	programLengthCheck     reports.CheckID = "esso.desktop.password-length"
)

// §2.5, §2.5.1: in a Windows program too, the dialog appears by itself, has real fields, and asks for nothing else.
func declareProgram(s *Suite) {
	numberTheFields := text.T("Give both fields a control id that never changes, or at least create the controls in a fixed order.",
		"Dejte oběma polím id prvku, které se nikdy nemění, nebo alespoň vytvářejte prvky ve stálém pořadí.")

	s.Check(Spec{
		ID: startsCheck, Unless: noProgram, Uses: observing,
		Title: text.T("The program starts and shows its login dialog", "Program se spustí a zobrazí přihlašovací dialog"),
		Remedy: text.T(
			"Start esso.program by hand on this computer: the dialog must appear without a click. If it is only slow, raise timeout.",
			"Spusťte esso.program na tomto počítači ručně: dialog se musí objevit bez kliknutí. Je-li jen pomalý, zvyšte timeout."),
	}, func(ctx context.Context, app *supplier.App) { programStarts(ctx, app) })

	s.Check(Spec{
		ID: controlsCheck, Unless: noProgram, Uses: observing,
		Title: text.T("The window has a real user field and password field", "Okno má skutečná pole pro uživatele a heslo"),
		Remedy: text.T("Use standard edit controls. If they are there and were missed, give their control ids in esso.fields.",
			"Použijte standardní editační prvky. Pokud tam jsou a nebyly rozpoznány, uveďte jejich id v esso.fields."),
	}, func(ctx context.Context, app *supplier.App) {
		d := controlsFound(ctx, app).last()
		app.Remark = text.F("User: %s. Password: %s. Submit: %s.", "Uživatel: %s. Heslo: %s. Odeslání: %s.", d.User, d.Password, d.Submit)
	})

	s.Check(Spec{
		ID: controlsFoundCheck, Remedy: numberTheFields, Unless: noProgram, Uses: observing,
		Title: text.T("The fields can be found in the same way at every start", "Pole lze při každém spuštění najít stejným způsobem"),
	}, func(ctx context.Context, app *supplier.App) { controlsAddressable(ctx, app) })

	s.Check(Spec{
		ID: "esso.desktop.named-fields", Level: Should, Remedy: numberTheFields, Unless: noProgram, Uses: observing,
		Title: text.T("No field of the window depends on its position alone", "Žádné pole okna není určeno jen svým pořadím"),
	}, func(ctx context.Context, app *supplier.App) {
		seen := verdict.Need(controlsFoundCheck, func() *observation { return controlsAddressable(ctx, app) })
		Expect(positionalFields(seen.profile)).To(BeNone(text.T("a stable control id", "stálé id prvku")))
	})

	s.Check(Spec{
		ID: programUnattendedCheck, Clause: "2.5.1", Unless: noProgram, Uses: observing,
		Title:  text.T("The window asks for nothing that needs a person", "Okno nežádá nic, k čemu je třeba člověk"),
		Remedy: switchItOff,
	}, func(ctx context.Context, app *supplier.App) { programUnattended(ctx, app) })

	s.Check(Spec{
		ID: programLengthCheck, Clause: "2.5.1", Unless: noProgram, Uses: observing,
		Title: text.T("The window's password field takes the whole password", "Pole pro heslo v okně pojme celé heslo"),
		Remedy: text.T(
			"Remove or raise the field's limit. idmcheck assumes 16 characters unless api.password or esso.account gives a password.",
			"Odstraňte nebo zvyšte limit pole. idmcheck předpokládá 16 znaků, není-li heslo zadáno v api.password nebo esso.account."),
	}, func(ctx context.Context, app *supplier.App) { programPasswordFits(ctx, app) })
}

func controlsFound(ctx context.Context, app *supplier.App) *observation {
	seen := observed(ctx, app)
	for _, d := range seen.arrivals {
		switch {
		case d.Complete():
			continue
		case d.Opaque():
			verdict.NotApplicable(text.T(
				"The window shows no controls, as in Java, Forms or WPF; the attestation esso.desktop.filled-in stands for this.",
				"Okno neukazuje své prvky, jako v Javě, Forms nebo WPF; zastupuje to potvrzení esso.desktop.filled-in."))
		case app.ESSO().Fields != config.Selectors{}:
			verdict.NotRun(reports.NotConfigured,
				text.T(
					"The dialog's fields were not found; esso.fields must give their control ids or positions, such as 1001 or position:2.",
					"Pole dialogu nebyla nalezena; esso.fields musí uvádět id nebo pořadí jejich prvků, například 1001 nebo position:2."))
		case d.User != nil && d.Submit != nil:
			verdict.NotRun(reports.Inconclusive, text.T(
				"The dialog asks for the user alone, and idmcheck follows no second step in a program. "+
					"If the password field was missed, set esso.fields.password.",
				"Dialog žádá jen uživatele a druhý krok idmcheck v programu nesleduje. "+
					"Pokud pole pro heslo nebylo rozpoznáno, nastavte esso.fields.password."))
		}
		actual := text.F("The window %q has no password field.", "Okno %q nemá pole pro heslo.", d.Title)
		if d.Password != nil {
			actual = text.T("There is a password field, but no user field.", "Je zde pole pro heslo, ale ne pro uživatele.")
		}
		verdict.Fail(text.T("a user field and a password field", "pole pro uživatele a pro heslo"), actual)
	}
	return seen
}

// withControls returns the observation once both fields have been found at every start.
func withControls(ctx context.Context, app *supplier.App) *observation {
	return verdict.Need(controlsCheck, func() *observation { return controlsFound(ctx, app) })
}

func controlsAddressable(ctx context.Context, app *supplier.App) *observation {
	seen := withControls(ctx, app)
	Expect(fieldsMatched(seen.profile, "", text.T("both its id and its position change", "mění se jeho id i pořadí"))).To(
		BeNone(text.T("something that stays the same", "něco, co zůstává stejné")))
	return seen
}

func programUnattended(ctx context.Context, app *supplier.App) *observation {
	seen := withControls(ctx, app)
	var obstacles []text.Text
	for _, d := range seen.arrivals {
		obstacles = append(obstacles, d.Obstacles()...)
	}
	Expect(text.Distinct(obstacles)).To(BeNone(onlyCredentials))
	if seen.last().Disabled {
		verdict.NotRun(reports.Inconclusive, text.T("The dialog took no input within the setting timeout.",
			"Dialog po dobu nastavení timeout nepřijímal vstup."))
	}
	needExplainedFields(app, seen.last().Dialog)
	return seen
}

func needExplainedFields(app *supplier.App, d desktop.Dialog) {
	for _, field := range d.Unexplained(app.ESSO().ExtraFields) {
		unclearField(field.String() + " (" + d.Position(field) + ")")
	}
}

func programPasswordFits(ctx context.Context, app *supplier.App) *observation {
	seen := withControls(ctx, app)
	field := seen.last().Password
	Expect(field.Limit).To(leaveRoomForPassword(app.Config, field.String()))
	return seen
}
