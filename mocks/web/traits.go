package web

import (
	"slices"

	"github.com/idmcheck/idmcheck/mocks/internal/dialog"
	. "github.com/idmcheck/idmcheck/mocks/trait"
)

// Styles lists the conforming ways to build the login.
func Styles() []Trait {
	return slices.Concat(ForEither(
		Style("login-cluttered", "a search box, a language form, a company field and a decoy stand around it"),
		Style("login-formless", "no form and no names; a script sends it"),
		Style("login-late", "a script renders it after the page has loaded"),
		Style("login-changing-ids", "ids change with each load, names do not"),
		Style("login-session-url", "its address ends in a session token"),
		Style("login-error-page", "a refusal is a page of its own, without the form"),
		Style("login-apex-old", "Oracle APEX 3: a session in the address, and a picture for a button"),
		Style("login-apex", "Oracle APEX 24: a script sends it, and the logout is in a menu"),
		Style("login-adf", "Oracle ADF: a loopback page, counters in the address and partial requests"),
		Style("login-jsf", "JSF: generated names, a view state and no redirect after the login"),
		Style("login-webforms", "ASP.NET WebForms: one form spans the page, and links post it back"),
		Style("login-identity-provider", "a redirect to an identity provider, with the time in its address"),
		Style("login-kerberos", "Kerberos instead of a dialog, to be attested"),
		Style("login-ntlm", "NTLM instead of a dialog"),
		Style("login-desktop", "a Windows dialog"),
		Style("rap-exe", "RAP starts a program"),
		Style("rap-host", "RAP picks one of two servers"),
	), dialog.Styles())
}

// Defects lists the mistakes that the login and the RAP entry can make.
func Defects() []Trait {
	return slices.Concat(ForEither(
		Defect("login-returns-500", "the page is a server error", "esso.page.loads"),
		Defect("login-redirect-loop", "the page redirects to itself", "esso.page.loads"),
		Defect("login-alert", "an alert announces an outage", "esso.page.no-alert"),
		Defect("login-canvas", "the dialog is drawn on a canvas", "esso.dialog.fields"),
		Defect("login-captcha", "there is a captcha", "esso.dialog.unattended"),
		Defect("login-one-time-code", "there is a field for a code from an SMS", "esso.dialog.unattended"),
		Defect("login-selected-characters", "it asks for two characters of the password", "esso.dialog.unattended"),
		Defect("login-short-maxlength", "the password field takes 8 characters", "esso.dialog.password-length"),
		Defect("login-two-step", "user and password are on two pages, which conforms but earns a warning", "esso.dialog.plain-template"),
		Defect("login-frame", "the form is in a frame, which conforms but earns a warning", "esso.dialog.plain-template"),
		Defect("login-shadow-root", "the form is in a closed shadow root, which conforms but earns a warning",
			"esso.dialog.plain-template"),
		Defect("login-key-events", "the button waits for a key, which conforms but earns a warning", "esso.dialog.plain-template"),
		Defect("login-third-field", "a database name is required too, which conforms but earns a warning", "esso.dialog.plain-template"),
		Defect("login-random-url", "the whole path is a random token", "esso.signature.stable-url"),
		Defect("login-shifting-fields", "random names, and a changing number of fields before them", "esso.signature.addressable-fields"),
		Defect("login-random-names", "the fields' names are random", "esso.signature.named-fields"),
		Defect("login-generic-title", "the title is just Přihlášení", "esso.signature.title"),
		Defect("login-lookalike-page", "the password reset has the login's fields and a like address", "esso.signature.other-pages"),
		Defect("login-shared-url", "another application's profile covers the whole server", "esso.signature.other-applications"),
		Defect("desktop-generic-title", "the window's title is just Přihlášení", "esso.desktop.title"),
		Defect("desktop-generic-window", "a standard dialog class in javaw.exe", "esso.desktop.window"),
		Defect("login-second-factor", "a code from an SMS is demanded after the password", "esso.account.login"),
		Defect("login-ends-in-error", "the right password leads to an ORA error", "esso.account.login"),
		Defect("login-form-on-home", "the home page has the login's address and fields", "esso.session.other-pages"),
		Defect("login-silent-failure", "a refusal shows the plain login again", "esso.loop.failed-login"),
		Defect("login-logout-loop", "a logout ends on the plain login", "esso.loop.logout"),
		Defect("rap-unknown-type", "the type is WEB", "rap.entry.type"),
		Defect("rap-no-description", "there is no description", "rap.entry.labels"),
		Defect("rap-relative-url", "the address has no host", "rap.entry.launch"),
		Defect("rap-exe-without-program", "an EXE entry names no program", "rap.entry.launch"),
		Defect("rap-icon-not-an-image", "the icon is a saved error page", "rap.entry.icon"),
		Defect("rap-server-not-deployed", "the second server answers 404", "rap.target.answers"),
		Defect("rap-wrong-page", "the address leads to the intranet", "rap.target.same-login"),
	), []Trait{
		Defect("login-has-own-accounts", "the login does not use the API's accounts", "esso.account.login"),
		Defect("login-forces-change", "a password set by OIM must be changed", "esso.account.new-password"),
		Defect("login-caches-password", "the login keeps the first password", "esso.account.new-password", "esso.account.old-password"),
		Defect("login-keeps-old-password", "the previous password works too", "esso.account.old-password"),
		Defect("update-user-wipes-password", "UpdateUser empties the password", "esso.account.updated"),
		Defect("create-again-keeps-password", "an account created again keeps its earlier password", "esso.account.created-again"),
		Defect("login-ignores-lock", "a locked account gets in", "esso.account.locked"),
		Defect("login-stays-locked", "the login caches the lock", "esso.account.unlocked"),
		Defect("login-ignores-delete", "a soft-deleted account gets in", "esso.account.deleted"),
		Defect("login-ignores-dates", "an expired account gets in", "esso.account.dates"),
	}, dialog.Defects())
}
