package esso

import (
	"cmp"
	"fmt"
	"os"
	"testing"

	. "github.com/onsi/gomega"
)

// expectation holds patterns for what "idmcheck login" and esso.account.login say, and for the profile's address. Empty is anything.
type expectation struct{ page, login, url string }

var passes = expectation{page: "^ready", login: "^passed"}

func (want expectation) holdsFor(tr trial) {
	g := NewWithT(tr.t)
	g.Expect(tr.page()).To(MatchRegexp(want.page))
	if want.login != "" {
		g.Expect(tr.result(loginCheck)).To(MatchRegexp(want.login))
	}
	if want.url != "" {
		g.Expect(tr.profile().URL).To(MatchRegexp(want.url))
	}
}

func TestSamplePages(t *testing.T) {
	t.Parallel()
	for name, want := range map[string]expectation{
		"control":                  passes,
		"wf-closed-panel":          passes,
		"wf-prefixed-names":        passes,
		"fb-domain-label":          passes,
		"fb-heading-before-field":  passes,
		"fb-cookie-ok":             passes,
		"fb-image-link":            passes,
		"fb-mouse-button":          passes,
		"fb-home-mentions-invalid": passes,
		"fb-slow-push":             passes,
		"ni-page-wide-form":        passes,
		"bug-transparent-inputs":   passes,
		"bug-placeholder-swap":     passes,
		"fp-sms-code":              {login: "^failed.*one-time code"},
		"fp-push-2fa":              {login: "^failed.*second factor"},
		"fp-no-rights":             {login: "^not_run.*Přístup zamítnut"},
		"fp-spinner":               {login: "^not_run.*Neplatné jméno"},
		"fp-time-in-url":           {page: "^ready", url: `/login\?wct=\*$`},
		"fp-first-visit-url":       {page: "^ready", url: `/login\*$`},
		"fp-keypad":                {page: "^failed.*with the mouse"},
		"fb-forms-applet":          {page: "^not_run.*esso.kind: forms"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			html, err := os.ReadFile("testdata/" + name + ".html")
			NewWithT(t).Expect(err).NotTo(HaveOccurred())
			want.holdsFor(try(t, showing(string(html))))
		})
	}
}

const (
	fields = `Uživatel <input name="u"> Heslo <input name="p" type="password"> `
	button = `<button>Přihlásit</button>`
	exit   = `<a href="?konec">Odhlásit</a>`
	keys   = `<div id="k"></div><script>for (const c of "0123456789") k.insertAdjacentHTML("beforeend", ` +
		`"<button type=button>" + c + "</button>")</script>`
)

// sketch is a login that a script judges in the page. Its empty parts are those of a plain one.
type sketch struct{ form, around, home string }

func (s sketch) html() string {
	return fmt.Sprintf(
		`<!doctype html><title>Registr smluv</title><p id="chyba"></p><form id="f" onsubmit="event.preventDefault(); go()">%s</form>%s
		<script>function go() {
			if (f.u.value == %q && f.p.value == %q) document.body.innerHTML = %q; else chyba.textContent = "Neplatné jméno nebo heslo."
		}</script>`, cmp.Or(s.form, fields+button), s.around, user, password, cmp.Or(s.home, "<h1>Přehled smluv</h1>"+exit))
}

func TestSketchedPages(t *testing.T) {
	t.Parallel()
	const overlay = `<div style="position:fixed;inset:0;background:#0008"></div>`
	const home = `<h1>Smlouvy</h1><a href="/a">Nové</a> <a href="/b">Platné</a> <a href="/c">Archiv</a> <a href="/d">Sestavy</a> ` + exit
	const renewal = `Nové heslo <input name="n" type="password"> Znovu <input name="m" type="password"><button>Uložit</button>`
	modal := func(content string) string {
		return overlay + `<div style="position:fixed;top:40%;left:20%">` + content + `</div>`
	}
	for name, c := range map[string]struct {
		sketch
		expectation
	}{
		"an error with a logout": {sketch{home: `<p>ORA-06502: numeric or value error</p>` + exit},
			expectation{login: "^(not_run|failed).*ORA-06502"}},
		"a denial with a logout": {sketch{home: `<h1>Access denied</h1>` + exit}, expectation{login: "^not_run.*esso.logged_in_text"}},
		"a code with a logout":   {sketch{home: `Kód jsme vám poslali e-mailem. <input name="x">` + exit}, expectation{login: "^failed"}},
		"a question in any words": {sketch{home: `<form>Vaše první auto? <input name="x"><button>Dále</button></form>`},
			expectation{login: "^failed"}},
		"a page that proves nothing": {sketch{home: `<h1>Dobrý den</h1>`}, expectation{login: "^not_run.*esso.logged_in_text"}},
		"a transaction is no logout": {
			sketch{home: `<a href="?x">Odhlásit pojištěnce</a>`}, expectation{login: "^not_run.*Nothing proves"},
		},
		"a logout that does nothing": {sketch{home: `<h1>Smlouvy</h1><a href="#">Odhlásit</a>`},
			expectation{login: "^not_run.*Nothing proves"}},
		"a home with errors as data": {
			sketch{home: `<h1>Úlohy</h1><input name="x" placeholder="Hledat"><ul><li>ORA-00001<li>Přístup zamítnut</ul>` +
				`<p>Poslední neplatné přihlášení: včera</p>` + exit}, passes,
		},
		"a home with a lookup": {sketch{home: `<h1>Platby</h1>Jednorázová platba <input name="x"><button>Ukázat</button>` + exit},
			passes},
		"an apology with a logout": {sketch{home: `<h1>Aplikace je nedostupná</h1>` + exit}, expectation{login: "^not_run.*a problem"}},
		"a logout with a name":     {sketch{home: `<h1>Smlouvy</h1><a href="?konec">Odhlásit Jan Novák</a>`}, passes},
		"a message with a logout": {sketch{home: `<h1>Děkujeme</h1><p>Vaši žádost nyní posuzuje garant agendy.</p>` +
			`<a href="mailto:x@fin.example">Podpora</a>` + exit}, expectation{login: "^not_run.*only a message.*posuzuje"}},
		"an approval in any words": {
			sketch{home: `<p>Tippen Sie auf Ihrem Handy die Zahl</p><h2>42</h2><button>Poslat znovu</button>` + exit},
			expectation{login: "^not_run.*only a message"},
		},
		"a message on a home": {sketch{home: `<p>Od pondělí platí nový číselník výkonů.</p><button>Nová smlouva</button>` + exit}, passes},
		"a choice with a logout": {sketch{home: `<form><input type="radio" name="w">Praha <button>Pokračovat</button></form>` + exit},
			expectation{login: "^not_run.*only a question"}},
		"terms with a logout": {sketch{home: `<form><input type="checkbox">Souhlasím <button>Potvrdit</button></form>` + exit},
			expectation{login: "^not_run.*only a question"}},
		"a home with a filter": {sketch{home: `<form><select><option>2026</select><button>OK</button></form>` +
			`<table><tr><td>Smlouva<td>platná<tr><td>Dodatek<td>návrh</table>` + exit}, passes},
		"a new password over the home": {sketch{home: home + modal(renewal)}, expectation{login: "^failed.*demands a new one"}},
		"a code over the home": {sketch{home: home + modal(`Kód z SMS <input name="x"><button>OK</button>`)},
			expectation{login: "^failed.*one-time code"}},
		"a new password that can wait": {sketch{home: home + modal(renewal+`<button>Později</button>`)},
			expectation{login: "^not_run.*covers"}},
		"a denial over the home":         {sketch{home: home + modal(`Nemáte oprávnění.`)}, expectation{login: "^not_run.*covers.*Nemáte"}},
		"news over the home":             {sketch{home: home + modal(`Máme nový vzhled. <button>Zavřít</button>`)}, passes},
		"a new password beside the home": {sketch{home: home + renewal}, passes},
		"a caption for a button": {sketch{form: fields + `<div id="x">Přihlásit</div>`,
			around: `<script>addEventListener("click", e => e.target === x && go())</script>`}, passes},
		"a button that does nothing": {sketch{form: fields + `<button type="button">Přihlásit</button>`},
			expectation{login: "^not_run.*not seen to leave"}},
		"progress beside the form": {
			sketch{around: `<script>f.onsubmit = () => { chyba.textContent = "Ověřuji…"; setTimeout(go, 1000); return false }</script>`},
			passes,
		},
		"an overlay that goes": {sketch{around: overlay + `<script>setTimeout(() => f.nextSibling.remove(), 300)</script>`}, passes},
		"a modal notice": {
			sketch{around: overlay + `<div style="position:fixed;top:40%;left:40%">Odstávka v pátek <button>OK</button></div>`},
			expectation{page: "^failed.*Odstávka v pátek", login: "^not_run.*Odstávka v pátek"},
		},
		"a modal dialog": {sketch{around: `<dialog id="d">Nové podmínky</dialog><script>d.showModal()</script>`},
			expectation{page: "^failed.*Nové podmínky"}},
		"a password on focus": {
			sketch{form: `<input name="u"><input name="p" value="Heslo" onfocus="type = 'password'; value = ''">` + button}, passes,
		},
		"read-only until used": {
			sketch{form: `<input name="u"><input name="p" type="password" readonly onfocus="readOnly = false">` + button}, passes,
		},
		"an optional keypad": {sketch{around: keys + `<script>k.onclick = e => f.p.value += e.target.textContent</script>`},
			expectation{page: "^ready"}},
		"a keypad for a PIN": {sketch{around: keys}, expectation{page: "^failed.*with the mouse"}},
		"a web start link":   {sketch{form: `<a href="/forms/fin.jnlp">Spustit</a>`}, expectation{page: "^not_run.*esso.kind: forms"}},
		"a flow counter": {
			sketch{
				around: `<script>localStorage.n = +(localStorage.n || 0) + 1; ` +
					`history.replaceState(0, "", "?app=7&krok=" + localStorage.n)</script>`,
			},
			expectation{page: "^ready", url: `\?app=7&krok=\*$`},
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			c.holdsFor(try(t, showing(c.html())))
		})
	}
}
