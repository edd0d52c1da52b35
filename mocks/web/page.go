package web

import (
	"crypto/rand"
	"encoding/json"
	"fmt"
	"html"
	"io"
	"net/http"
	"net/url"
	"strings"

	"github.com/idmcheck/idmcheck/mocks/trait"
)

// page writes one response in the site's style.
type page struct {
	trait.Set
	english bool
	visit   int
	message string
}

func (s *Site) newPage(r *http.Request) *page {
	return &page{Set: s.Set, english: strings.HasPrefix(r.Header.Get("Accept-Language"), "en")}
}

func (p *page) say(czech, english string) string {
	if p.english {
		return english
	}
	return czech
}

const style = `body{font:16px sans-serif;background:#eef1f5;margin:0}
main{width:20rem;margin:4rem auto;padding:1.5rem 2rem;background:#fff;border-radius:8px}
label{display:block;margin:.8rem 0}
input{display:block;width:100%;box-sizing:border-box;padding:.4rem;margin-top:.2rem}button{padding:.5rem 1.2rem}
iframe{width:100%;height:26rem;border:0}.error{color:#b00020}`

func (p *page) write(w io.Writer, title, body string) {
	fmt.Fprintf(w, `<!doctype html><html lang="%s"><title>%s</title><link rel="icon" href="data:,"><style>%s</style><main>%s</main>`,
		p.say("cs", "en"), title, style, body)
}

func (p *page) title() string {
	return p.say("Přihlášení", "Login") + p.Pick("login-generic-title", "", " – FIN Finanční agenda")
}

// scramble hides a field's name in a random one; only its length tells the server which it is.
func scramble(name string) string { return "f" + strings.ToLower(rand.Text()[:10+int(name[0])%10]) }

func unscramble(form url.Values, name string) string {
	for sent := range form {
		if !form.Has(name) && len(sent) == len(scramble(name)) {
			return sent
		}
	}
	return name
}

func (p *page) field(label, name, kind, more string) string {
	identity := fmt.Sprintf(`name="%s" id="%s"`, name, p.Pick("login-changing-ids", "j"+rand.Text(), name))
	switch {
	case p.Has("login-random-names", "login-shifting-fields"):
		identity = `name="` + scramble(name) + `"`
	case p.Has("login-formless"):
		identity = `id="` + name + `"`
	}
	return fmt.Sprintf(`<label>%s <input type="%s" %s %s></label>`, label, kind, identity, more)
}

func (p *page) userField() string { return p.field(p.say("Uživatel", "User"), "username", "text", "") }

func (p *page) passwordField() string {
	if p.Has("login-selected-characters") {
		return p.field("2. znak hesla", "c2", "password", `maxlength="1"`) + p.field("5. znak hesla", "c5", "password", `maxlength="1"`)
	}
	return p.field(p.say("Heslo", "Password"), "password", "password", p.Pick("login-short-maxlength", `maxlength="8"`, ""))
}

func (p *page) button() string {
	return `<button ` + p.Pick("login-key-events", "disabled", "") + `>` + p.say("Přihlásit", "Log in") + `</button>`
}

func (p *page) form() string {
	fields := p.Pick("login-cluttered", `<label>Společnost <input name="company" value="VZP"></label>`, "") + p.userField() +
		p.Pick("login-two-step", "", p.passwordField()) +
		p.Pick("login-third-field", `<label>Databáze <input name="database" required></label>`, "") +
		p.Pick("login-captcha", `<label>Opište text z obrázku <input name="answer"></label>`, "") +
		p.Pick("login-one-time-code", `<label>Kód z SMS <input name="code"></label>`, "") +
		p.Pick("login-cluttered",
			`<input name="email" style="position:absolute;left:-9999px"><button type="button">Zobrazit heslo</button> `, "")
	if p.Has("login-formless") {
		return `<div>` + fields + `<div role="button" onclick="send()">` + p.say("Přihlásit", "Log in") +
			`</div><p id="error" class="error"></p></div>
<script>async function send() {
	const reply = await fetch("/login", {method: "POST", body: new URLSearchParams({username: username.value, password: password.value})});
	if (reply.ok) location = reply.url; else error.textContent = "Neplatné jméno nebo heslo.";
}</script>`
	}

	return `<form method="post" action="` + p.Pick("login-frame", `/login" target="_top`, "") + `" ` + p.keyHandler() + `>` + fields +
		p.button() + `</form>`
}

func (p *page) keyHandler() string {
	return p.Pick("login-key-events", `onkeyup="this.querySelector('button').disabled = false"`, "")
}

func (p *page) secondStep(user string) string {
	return `<form method="post" ` + p.keyHandler() + `><input type="hidden" name="username" value="` + html.EscapeString(user) + `">` +
		p.passwordField() + p.button() + `</form>`
}

func (p *page) login(w io.Writer) {
	form := p.form()
	quoted, _ := json.Marshal(form) // a string always marshals
	switch {
	case p.Has("login-canvas"):
		form = `<canvas width="300" height="200"></canvas>`
	case p.Has("login-frame"):
		form = `<iframe src="/frame"></iframe>`
	case p.Has("login-shadow-root"):
		form = fmt.Sprintf(`<div id="host"></div><script>host.attachShadow({mode: "closed"}).innerHTML = %s</script>`, quoted)
	case p.Has("login-late"):
		form = fmt.Sprintf(`<div id="host"></div><script>setTimeout(() => host.innerHTML = %s, 400)</script>`, quoted)
	}
	search := `<form action="/search"><input name="q" placeholder="Hledat"><button>Hledat</button></form>`
	before := p.Pick("login-cluttered", search+`<form><select name="lang"><option>cs<option>en</select><button>OK</button></form>`, "") +
		p.Pick("login-shifting-fields", strings.Repeat(search, p.visit%3), "") +
		p.Pick("login-alert", `<script>alert("Odstávka v pátek")</script>`, "")
	p.write(w, p.title(), before+`<h1>Finanční agenda</h1><p class="error">`+p.message+`</p>`+form)
}

func (p *page) home() string {
	return `<h1>Přehled dokladů</h1><p>Faktury, objednávky, platby, sestavy, rozpočet a nastavení.</p><a href="/faktury">Faktury</a> ` +
		`<a href="/logout">Odhlásit</a>` +
		p.Pick("login-form-on-home", `<h2>Přepnout uživatele</h2>`+p.form(), "")
}

func (p *page) passwordChange(likeLogin bool) string {
	current := p.field("Staré heslo", "current", "password", "")
	if likeLogin {
		current = p.userField() + p.passwordField()
	}
	return `<h1>Změna hesla</h1><form method="post">` + current + p.field("Nové heslo", "new", "password", "") +
		p.field("Nové heslo znovu", "again", "password", "") + `<button>Uložit</button></form>`
}
