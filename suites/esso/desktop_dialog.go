package esso

import (
	"context"
	"slices"
	"strings"

	"github.com/onsi/gomega/types"

	"github.com/idmcheck/idmcheck/internal/login"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/internal/desktop"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// Many applications share these classes and programs.
var (
	commonClasses  = []string{"32770", "sunawtdialog", "sunawtframe", "ieframe", "chromewidgetwin1", "tform1", "thunderrt6formdc"}
	commonPrograms = []string{"java", "javaw", "javaws", "jp2launcher", "iexplore", "msedge", "chrome", "rundll32", "mshta", "app", "login",
		"client"}
)

// isCommonClass also knows the classes that Windows Forms, WPF and Qt give to every program.
func isCommonClass(class string) bool {
	folded := text.Fold(class)
	begins := func(stem string) bool { return strings.HasPrefix(folded, stem) }
	return slices.Contains(commonClasses, folded) || slices.ContainsFunc([]string{"windowsforms", "hwndwrapper", "qt5", "qt6"}, begins)
}

// desktopProfile is the dialog as it was observed. It is the declared one where there is no program, or no Windows to start it on.
func desktopProfile(ctx context.Context, app *supplier.App) reports.Profile {
	dialog := app.ESSO()
	if dialog.Program != "" && (desktop.Available || dialog.Title == "") {
		app.Remark = text.T("Observed in the running program.", "Zjištěno z běžícího programu.")
		return withProgramProfile(ctx, app).profile
	}
	app.Remark = text.T("Declared in the configuration, not observed.", "Uvedeno v konfiguraci, neověřeno v programu.")
	return reports.Profile{Kind: string(dialog.Kind), Source: reports.Declared, Title: dialog.Title, Class: dialog.Class,
		Executable: dialog.Executable}
}

func sameWindow(ours, other reports.Profile) bool {
	alike := func(a, b string) bool {
		a, b = strings.ToLower(a), strings.ToLower(b)
		return login.Fits(a, b) || login.Fits(b, a)
	}
	return other.URL == "" && alike(ours.Title, other.Title) && (ours.Class == "" || other.Class == "" || alike(ours.Class, other.Class)) &&
		(ours.Executable == "" || other.Executable == "" || desktop.ProgramName(ours.Executable) == desktop.ProgramName(other.Executable))
}

// §2.5: a Windows, Java or Forms dialog can be identified too, for example by a text of its own in the window's title.
func declareDesktop(s *Suite) {
	s.Check(Spec{
		ID: "esso.desktop.title", Unless: notDesktop,
		Title: text.T("The dialog's window title is distinctive and stable", "Titulek okna dialogu je jednoznačný a stálý"),
		Remedy: text.T("Put the application's name into the window's title and, without esso.program, into esso.title.",
			"Uveďte název aplikace v titulku okna a, není-li nastaven esso.program, také v esso.title."),
	}, func(ctx context.Context, app *supplier.App) {
		dialog := desktopProfile(ctx, app)
		if dialog.Source == reports.Declared {
			if dialog.Title == "" {
				verdict.NotConfigured("esso.title")
			}
			app.Learn(func(l *supplier.Learned) { l.Handover.ESSO = &dialog })
		}
		actual := text.F("The window's title is %q.", "Titulek okna je %q.", dialog.Title)
		Expect(dialog.Title).To(nameTheApplication(
			text.T("a title that names the application", "titulek s názvem aplikace"), text.Join(" ", actual, app.Remark)))
	})

	s.Check(Spec{
		ID: "esso.desktop.window", Level: Should, Unless: notDesktop,
		Title: text.T("The dialog's class or executable is its own", "Třída okna nebo program dialogu jsou jedinečné"),
		Remedy: text.T("Only the title then tells the dialog from others, so it must never change. A launcher with its own name helps.",
			"Dialog pak od ostatních odlišuje jen titulek, který se proto nesmí měnit. Pomůže spouštěč s vlastním názvem."),
	}, func(ctx context.Context, app *supplier.App) {
		dialog := desktopProfile(ctx, app)
		if dialog.Class == "" || dialog.Executable == "" {
			verdict.NotConfigured("esso.class, esso.executable")
		}
		Expect(dialog).To(haveOwnClassOrProgram())
	})

	s.Check(Spec{
		ID: "esso.desktop.filled-in", Unless: notDesktop,
		Title: text.T("Logon Manager recognises the dialog and logs in alone", "Logon Manager dialog rozpozná a sám se přihlásí"),
		Remedy: text.T(
			"Try it on a workstation with Logon Manager, then record it: idmcheck attest esso.desktop.filled-in --by NAME --note TEXT",
			"Vyzkoušejte to na stanici s Logon Managerem a potvrďte: idmcheck attest esso.desktop.filled-in --by JMÉNO --note TEXT"),
	}, nil)
}

func haveOwnClassOrProgram() types.GomegaMatcher {
	return Satisfy(func(dialog reports.Profile) {
		if isCommonClass(dialog.Class) && slices.Contains(commonPrograms, desktop.ProgramName(dialog.Executable)) {
			verdict.Fail(text.T("a class or executable that others do not share", "třída nebo program, které nesdílejí jiné aplikace"),
				text.F(
					"The window's class is %s, and its program %s.",
					"Třída okna je %s a jeho program %s.", dialog.Class, dialog.Executable))
		}
	})
}
