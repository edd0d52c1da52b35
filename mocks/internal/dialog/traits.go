package dialog

import (
	"slices"

	. "github.com/idmcheck/idmcheck/mocks/trait"
)

// Styles lists the conforming ways to build the program. Each makes the mock's login a program.
func Styles() []Trait {
	return ForWindows(ForEither(
		Style("dialog-win32", "a Win32 dialog after a splash screen; a refusal is a message box"),
		Style("dialog-launcher", "a launcher starts it and ends; a refusal is a text in the dialog"),
		Style("dialog-greets", "a message box greets the user, and a refusal ends the program"),
		Style("dialog-java", "a Swing dialog, which shows no controls"),
	)...)
}

// Defects lists the mistakes that the program can make. The account defects of the web login apply to it too.
func Defects() []Trait {
	return ForWindows(ForEither(
		Defect("dialog-exits", "the program ends at once", "esso.desktop.starts"),
		Defect("dialog-hangs", "the program hangs on its splash screen", "esso.desktop.starts"),
		Defect("dialog-never-shown", "the splash screen stays for ever", "esso.desktop.starts"),
		Defect("dialog-changing-title", "only a changing word adds to the title Přihlášení", "esso.desktop.title"),
		Defect("dialog-no-user-field", "there is only a password field", "esso.desktop.fields"),
		Defect("dialog-shifting-fields", "both the ids and the order of the fields change", "esso.desktop.addressable-fields"),
		Defect("dialog-delphi", "ids change with each start, which conforms but earns a warning", "esso.desktop.named-fields"),
		Defect("dialog-short-password", "the password field takes 8 characters", "esso.desktop.password-length"),
		Defect("dialog-cuts-password", "the program's own code cuts the password to 8 characters", "esso.desktop.password-length"),
		Defect("dialog-one-time-code", "there is a field for a code from an SMS", "esso.desktop.unattended"),
		Defect("dialog-notice", "a message box covers the dialog", "esso.desktop.unattended"),
		Defect("dialog-rap-starts-another", "RAP's command leads to another application's dialog", "rap.target.same-login"),
		Defect("dialog-rap-asks-code", "started by RAP, the dialog also asks for a code from an SMS", "rap.target.same-login"),
	)...)
}

// Wanted reports whether any of the traits is the program's.
func Wanted(traits Set) bool {
	return slices.ContainsFunc(slices.Concat(Styles(), Defects()), func(t Trait) bool { return slices.Contains(traits, t.Name) })
}
