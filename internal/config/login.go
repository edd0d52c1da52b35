package config

import (
	"github.com/idmcheck/idmcheck/internal/secret"
	"github.com/idmcheck/idmcheck/internal/text"
)

// DialogKind is the technology of a login dialog (§2.5).
type DialogKind string

const (
	// WebDialog is the one kind that a browser can look into.
	WebDialog DialogKind = "web"
	// WindowsDialog is the kind that a program has unless it is told.
	WindowsDialog DialogKind = "windows"
	// JavaDialog and FormsDialog are the kinds that a page can launch.
	JavaDialog  DialogKind = "java"
	FormsDialog DialogKind = "forms"
)

// ESSO describes the login dialog.
type ESSO struct {
	Kind          DialogKind   `json:"kind,omitempty" enum:"web windows java forms" doc:"The dialog's technology. Default web, or with program windows."`
	URL           string       `json:"url,omitempty" doc:"Address of the login page."`
	Program       Path         `json:"program,omitempty" doc:"The Windows program that shows the dialog. idmcheck starts it, on Windows only."`
	Arguments     []string     `json:"arguments,omitempty" doc:"Its arguments."`
	Origins       []string     `json:"origins,omitempty" doc:"Further origins that may receive credentials, such as an identity provider's."`
	Fields        Selectors    `json:"fields,omitzero" doc:"CSS selectors, or a program's control ids, where the controls are not found unaided."`
	ExtraFields   []ExtraField `json:"extra_fields,omitempty" doc:"Values for further fields of the dialog, such as a database name."`
	OtherPages    []string     `json:"other_pages,omitempty" doc:"Pages that must not look like the login, such as the password change."`
	OtherProfiles []Path       `json:"other_profiles,omitempty" doc:"Other applications' esso-profile.json files."`
	LogoutURL     string       `json:"logout_url,omitempty" doc:"Address that logs out. Default: the page's own logout control."`
	LoggedInText  string       `json:"logged_in_text,omitempty" doc:"Text that only a logged-in user sees. Default: a logout or a closed page is the proof."`
	Account       *Account     `json:"account,omitempty" doc:"A test account, for ADB and for production. No wrong password is tried on it."`
	Kerberos      Kerberos     `json:"kerberos,omitzero" doc:"For an application that signs on with Kerberos."`
	AttestSignOn  bool         `json:"attest_sign_on,omitempty" doc:"Kerberos or NTLM cannot be tried from here, so a person attests esso.sign-on.works."`
	Title         string       `json:"title,omitempty" doc:"A desktop dialog's window title. With program, it picks out a window that shows no controls."`
	Class         string       `json:"class,omitempty" doc:"A desktop dialog's window class."`
	Executable    string       `json:"executable,omitempty" doc:"A desktop dialog's executable."`
}

// Kerberos says how to get a ticket for the application.
type Kerberos struct {
	Realm   string `json:"realm,omitempty" doc:"The realm, such as VZP.CZ. Default: what follows @ in the user's name, or that of the keytab."`
	KDC     string `json:"kdc,omitempty" doc:"A domain controller, as host or host:port. Default: krb5.conf, then DNS."`
	Keytab  Path   `json:"keytab,omitempty" doc:"A keytab of one test account, in place of esso.account."`
	Service string `json:"service,omitempty" doc:"The service principal. Default: HTTP/ and the host that asks."`
}

// Selectors overrides the search for a login's controls.
type Selectors struct {
	User     string `json:"user,omitempty" doc:"The user field."`
	Password string `json:"password,omitempty" doc:"The password field."`
	Submit   string `json:"submit,omitempty" doc:"The submit control."`
}

// ExtraField is a fixed value that the template enters besides the user and the password.
type ExtraField struct {
	Selector string `json:"selector" doc:"The field's CSS selector, or in a program its control id or position:N."`
	Value    string `json:"value,omitempty" doc:"Its value. Without one the field stays empty; a checkbox is ticked."`
}

// Account is an existing test account.
type Account struct {
	User     string       `json:"user" doc:"Its login."`
	Password secret.Value `json:"password" doc:"Its password."`
}

// RAP is the application's entry in the launcher. Its completeness is judged by checks, not here.
type RAP struct {
	Type        string   `json:"type,omitempty" doc:"EXE, URL or HOST."`
	Name        string   `json:"name,omitempty" doc:"Name on the user's desktop."`
	Description string   `json:"description,omitempty" doc:"Description on the user's desktop."`
	Command     string   `json:"command,omitempty" doc:"EXE: the program on the user's computer."`
	Parameters  string   `json:"parameters,omitempty" doc:"EXE: its parameters."`
	URL         string   `json:"url,omitempty" doc:"URL: the address that RAP opens."`
	Servers     []string `json:"servers,omitempty" doc:"HOST: the launch address on each server."`
	Icon        Path     `json:"icon,omitempty" doc:"An ICO, PNG, GIF, JPEG or BMP file."`
}

// Browser selects and equips the browser.
type Browser struct {
	Path   Path `json:"path,omitempty" doc:"Chrome, Chromium or Edge. Default: IDMCHECK_BROWSER, then PATH, then their usual places."`
	CAFile Path `json:"ca_file,omitempty" doc:"PEM certificates of a company's own authority."`
}

func (v *validator) esso(esso *ESSO) {
	v.require(esso.Kind != WebDialog || esso.URL != "", "esso.url",
		text.T("a web dialog needs its address", "webový dialog potřebuje adresu"))
	v.require(esso.Kind == WebDialog || esso.URL == "", "esso.url",
		text.T("only a web dialog has an address; see esso.kind", "adresu má jen webový dialog; viz esso.kind"))
	v.require(esso.Kind != WebDialog || esso.Program == "", "esso.program",
		text.T("a web dialog has no program; see esso.kind", "webový dialog nemá program; viz esso.kind"))
	v.require(esso.Program != "" || len(esso.Arguments) == 0, "esso.arguments", text.T("they need esso.program", "vyžadují esso.program"))
	v.addresses("esso.url", esso.URL)
	v.addresses("esso.logout_url", esso.LogoutURL)
	v.addresses("esso.origins", esso.Origins...)
	v.addresses("esso.other_pages", esso.OtherPages...)
}
