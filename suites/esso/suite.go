// Package esso checks that Logon Manager can recognise the login dialog and fill it in alone (§2.5).
package esso

import (
	"slices"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/internal/desktop"
)

// WithoutAccount selects the checks that need neither an account nor a configuration.
var WithoutAccount = []string{"esso.page", "esso.dialog", "esso.signature"}

// ProgramWithoutAccount is WithoutAccount for a Windows program.
var ProgramWithoutAccount = []string{
	string(startsCheck), string(controlsCheck), string(controlsFoundCheck), "esso.desktop.named-fields", string(programUnattendedCheck),
	string(programLengthCheck), "esso.desktop.title", "esso.desktop.window", "esso.signature.other-applications",
}

// Checks lists the suite.
func Checks() []Check {
	dialog := &Suite{Defaults: Spec{Clause: "2.5", Step: standard.StepLoginDialog}}
	declareDialog(dialog)
	declareSignature(dialog)
	declareProgram(dialog)
	declareDesktop(dialog)

	logins := &Suite{Defaults: Spec{Clause: "2.5", Phase: standard.Test, Step: standard.StepIntegration}}
	declareLogin(logins)
	declareSignOn(logins)
	declareLoops(logins)
	declareLifecycle(logins)
	return slices.Concat(dialog.Checks, logins.Checks)
}

func isDesktop(c *config.Config) bool { return c.ESSO != nil && c.ESSO.Kind != config.WebDialog }

// unseen is for a check that works on a page and in a program alike.
func unseen(c *config.Config) text.Text {
	if hasProgram(c) {
		return text.Text{}
	}
	return notWeb(c)
}

func notWeb(c *config.Config) text.Text {
	if hasProgram(c) {
		return text.T("Only for a login on a web page.", "Jen pro přihlášení na webové stránce.")
	}
	if isDesktop(c) {
		return text.T("A desktop dialog cannot be seen from a browser; esso.desktop.filled-in stands for this.",
			"Desktopový dialog nelze z prohlížeče zkoumat; zastupuje ho krok esso.desktop.filled-in.")
	}
	return text.Text{}
}

func notDesktop(c *config.Config) text.Text {
	if !isDesktop(c) {
		return text.T("Only for a Windows, Java or Oracle Forms dialog.", "Jen pro dialog Windows, Javy nebo Oracle Forms.")
	}
	return text.Text{}
}

// LocateProgram finds a Windows program, or says why none can be started.
func LocateProgram(program string) (path string, err error) {
	if !desktop.Available {
		return "", desktop.ErrNeedsWindows
	}
	return desktop.Locate(program)
}
