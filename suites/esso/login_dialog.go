package esso

import (
	"context"
	"slices"
	"time"
	"unicode/utf8"

	"github.com/onsi/gomega/types"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/login"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

const (
	unattendedCheck reports.CheckID = "esso.dialog.unattended"
	noticeCheck     reports.CheckID = "esso.page.no-alert"
	lengthCheck     reports.CheckID = "esso.dialog.password-length"
)

var onlyCredentials = text.T("only a user and a password", "jen uživatel a heslo")

var switchItOff = text.T("Users do not know their passwords, so they cannot finish a login by hand. Switch this off for VZP.",
	"Uživatelé svá hesla neznají, a nemohou proto přihlášení dokončit ručně. Pro VZP tento prvek vypněte.")

// §2.5, §2.5.1: Logon Manager enters the name and the password by itself, and the user knows neither.
// So the dialog has real fields for both, and asks for nothing else.
func declareDialog(s *Suite) {
	s.Check(Spec{
		ID: loadsCheck, Unless: notWeb, Uses: inspecting,
		Title: text.T("The login page loads", "Přihlašovací stránka se načte"),
		Remedy: text.T("Open esso.url in a private window, and mend the page or the address.",
			"Otevřete esso.url v anonymním okně a opravte stránku, nebo adresu."),
	}, func(ctx context.Context, app *supplier.App) {
		if challenge := pageLoads(ctx, app).Profile.Challenge; challenge != "" {
			app.Remark = text.F("It asks for %s.", "Žádá %s.", challenge)
		}
	})

	s.Check(Spec{
		ID: noticeCheck, Clause: "2.5.1", Unless: notWeb, Uses: inspecting,
		Title: text.T("No message box or notice stands before the login", "Přihlášení neblokuje žádné okno se zprávou ani oznámení"),
		Remedy: text.T("Show the message beside the dialog; an alert or a modal notice holds the login up until a person closes it.",
			"Zobrazte zprávu vedle dialogu; okno alert nebo modální oznámení zdrží přihlášení, dokud ho člověk nezavře."),
	}, func(ctx context.Context, app *supplier.App) {
		var alerts []text.Text
		for _, visit := range withDialog(ctx, app).Visits {
			for _, message := range visit.Page.Alerts {
				alerts = append(alerts, text.F(
					"The page raises the alert %q.",
					"Stránka otevírá okno se zprávou %q.", text.Clip(message, 200)))
			}
		}
		Expect(text.Distinct(alerts)).To(BeNone(text.T("no alert", "žádné okno se zprávou")))
		uncovered(ctx, app)
	})

	s.Check(Spec{
		ID: fieldsCheck, Unless: notWeb, Uses: inspecting,
		Title: text.T("The dialog has a real user field and password field", "Dialog má skutečná pole pro uživatele a heslo"),
		Remedy: text.T("Show visible HTML input fields without a click. If they are there and were missed, name them in esso.fields.",
			"Zobrazte viditelná pole HTML input bez nutnosti kliknout. Pokud tam jsou a nebyla rozpoznána, uveďte je v esso.fields."),
	}, func(ctx context.Context, app *supplier.App) {
		visit := userFieldFound(ctx, app).needPassword().last()
		app.Remark = text.F("User: %s. Password: %s. Submit: %s.", "Uživatel: %s. Heslo: %s. Odeslání: %s.",
			login.Describe(visit.User), login.Describe(visit.PasswordStep().Password), login.Describe(visit.PasswordStep().Submit))
	})

	s.Check(Spec{
		ID: unattendedCheck, Clause: "2.5.1", Unless: notWeb, Uses: inspecting,
		Title:  text.T("The dialog asks for nothing that needs a person", "Dialog nežádá nic, k čemu je třeba člověk"),
		Remedy: switchItOff,
	}, func(ctx context.Context, app *supplier.App) { unattended(ctx, app) })

	s.Check(Spec{
		ID: lengthCheck, Clause: "2.5.1", Unless: notWeb, Uses: inspecting,
		Title: text.T("The password field takes the whole password", "Pole pro heslo pojme celé heslo"),
		Remedy: text.T("Remove or raise maxlength. idmcheck assumes 16 characters unless api.password or esso.account gives a password.",
			"Odstraňte nebo zvyšte maxlength. idmcheck předpokládá 16 znaků, není-li heslo zadáno v api.password nebo esso.account."),
	}, func(ctx context.Context, app *supplier.App) { passwordFits(ctx, app) })

	s.Check(Spec{
		ID: "esso.dialog.plain-template", Level: Should, Unless: notWeb, Uses: inspecting,
		Title: text.T("A plain Logon Manager template is enough", "Stačí obyčejná šablona Logon Manageru"),
		Remedy: text.T("Tell VZP's administrator what the template needs, or offer one plain form with both fields.",
			"Sdělte správci VZP, co šablona potřebuje, nebo nabídněte jeden obyčejný formulář s oběma poli."),
	}, func(ctx context.Context, app *supplier.App) {
		seen := withUserField(ctx, app)
		if late := seen.last().Page.Late; late > 200*time.Millisecond && seen.last().Complete() && seen.last().Submit != nil {
			app.Remark = text.F("The dialog appears %.1f s after the page has loaded.",
				"Dialog se objeví %.1f s po načtení stránky.", late.Seconds())
		}
		Expect(templateNeeds(seen)).To(BeNone(text.T("one form, filled in at once", "jeden formulář, vyplněný najednou"), app.Remark))
	})
}

func uncovered(ctx context.Context, app *supplier.App) *Inspection {
	seen := withDialog(ctx, app)
	var notices []text.Text
	for _, visit := range seen.Visits {
		if visit.Notice != "" {
			notices = append(notices, text.F("The notice %q covers the dialog.", "Dialog překrývá oznámení %q.", visit.Notice))
		} else if visit.Covered {
			notices = append(notices, text.T("A layer without text covers the dialog.", "Dialog překrývá vrstva bez textu."))
		}
	}
	Expect(text.Distinct(notices)).To(BeNone(text.T("fields that a click reaches", "pole, do nichž lze kliknout")))
	return seen
}

func unattended(ctx context.Context, app *supplier.App) *Inspection {
	seen := withUserField(ctx, app)
	var obstacles []text.Text
	for _, visit := range seen.Visits {
		obstacles = slices.Concat(obstacles, visit.Obstacles(), visit.PasswordStep().Obstacles())
	}
	Expect(text.Distinct(obstacles)).To(BeNone(onlyCredentials))
	visit := seen.needPassword().last()
	if unexplained := slices.Concat(visit.Unexplained(), visit.PasswordStep().Unexplained()); len(unexplained) > 0 {
		unclearField(login.Describe(unexplained[0]))
	}
	return seen
}

func unclearField(name string) {
	verdict.NotRun(reports.Inconclusive, text.F(
		"It is unclear what %s is for. If a template can give it a fixed value or leave it empty, list it in esso.extra_fields.",
		"Není jasné, k čemu slouží %s. Může-li ho šablona vyplnit pevnou hodnotou nebo nechat prázdné, uveďte ho v esso.extra_fields.",
		name))
}

func passwordFits(ctx context.Context, app *supplier.App) *Inspection {
	seen := verdict.Need(unattendedCheck, func() *Inspection { return unattended(ctx, app) })
	field := seen.last().PasswordStep().Password
	Expect(login.MaxLength(field)).To(leaveRoomForPassword(app.Config, login.Describe(field)))
	return seen
}

// leaveRoomForPassword matches a field's limit of length. A field without one has a limit of zero or less.
func leaveRoomForPassword(c *config.Config, field string) types.GomegaMatcher {
	return Satisfy(func(limit int) {
		if limit > 0 && limit < passwordLength(c) {
			verdict.Fail(text.T("room for the provisioned password", "místo pro celé přidělené heslo"),
				text.F("%s takes at most %d characters.", "%s pojme nejvýše tolik znaků: %d.", field, limit))
		}
	})
}

// passwordLength is how long the passwords are that the field must take.
func passwordLength(c *config.Config) int {
	const usual = 16
	switch {
	case c.ESSO.Account != nil && (c.Store == standard.ADBStore || c.API == nil):
		return utf8.RuneCountInString(string(c.ESSO.Account.Password))
	case c.API != nil && c.API.Password != "":
		return utf8.RuneCountInString(string(c.API.Password))
	}
	return usual
}

func templateNeeds(seen *Inspection) (needs []text.Text) {
	visit := seen.last()
	if visit.FirstStep() {
		needs = append(needs, text.T("The login has two steps: the template needs a form for each.",
			"Přihlášení má dva kroky: šablona potřebuje formulář pro každý z nich."))
	}
	if seen.Profile.FrameURL != "" {
		needs = append(needs, text.F("The fields are in a frame: the template must match its address, %s.",
			"Pole jsou v rámci: šablona musí odpovídat jeho adrese %s.", seen.Profile.FrameURL))
	}
	if visit.User.InShadow {
		needs = append(needs, text.T("The fields are in a shadow root, which the agent may not see into: the template may need SendKeys.",
			"Pole jsou ve stínovém DOM, kam agent nemusí vidět: šablona může potřebovat SendKeys."))
	}
	if visit.StandIn != nil {
		needs = append(needs, text.F("The password field appears only when %s gets the focus: the template must focus it first.",
			"Pole pro heslo se objeví až po aktivaci pole %s: šablona ho musí nejprve aktivovat.", login.Describe(visit.StandIn)))
	}
	if seen.Profile.KeyEvents {
		needs = append(needs, text.T("The button stays disabled until keys are pressed: the template needs key events or SendKeys.",
			"Tlačítko zůstává neaktivní až do stisku kláves: šablona potřebuje události klávesnice nebo SendKeys."))
	}
	if visit.PasswordStep().Submit == nil {
		needs = append(needs, text.T("No submit control was found: the template must press Enter.",
			"Nebyl nalezen odesílací prvek: šablona musí stisknout Enter."))
	}
	for _, other := range visit.OtherFields() {
		if other.Has("required") && len(visit.Obstacles()) == 0 {
			needs = append(needs, text.F("%s is required too: the template needs a value for it.",
				"Povinné je i pole %s: šablona pro ně potřebuje hodnotu.", login.Describe(other)))
		}
	}
	return needs
}
