package login

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"testing"
	"time"

	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/internal/browser"
	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/text"
)

const fields = `<input name="u"><input name="p" type="password">`

// verdictOn spells what the finder makes of a page.
func verdictOn(d Dialog) string {
	found := fmt.Sprint(Describe(d.User), " ", Describe(d.Password), " ", Describe(d.Submit))
	if len(d.Obstacles()) > 0 {
		return found + " needs a person"
	} else if len(d.Unexplained()) > 0 {
		return found + " unclear"
	}
	return found
}

func TestTheFinderOnPagesThatCouldMisleadIt(t *testing.T) {
	const plain, button = "input[name=u] input[name=p] button#go", `<button id="go">Přihlásit</button>`
	const form = `<form>` + fields + button + `</form>`
	const decoy = `<form><input name="user"><input name="password" type="password"><button>Přihlásit</button></form>`
	pages := [][2]string{
		{`<form><input name="q" placeholder="Hledat"><button>OK</button></form><form>` + fields + button + `</form>`, plain},
		{
			`<form><input name="mail"><input type="password" name="a"><input type="password" name="b"><button>Registrovat</button>` +
				`</form><form>` + fields + button + `</form>`, plain,
		},
		{`<form><input name="user" style="display:none">` + fields + `<button>Zapomenuté heslo</button>` + button + `</form>`, plain},
		{`<div>` + fields + `<button>visibility</button><button id="go">Pokračovat</button></div>`, plain},
		{`<form><input name="domain">` + fields + `<input type="checkbox" name="remember">` + button + `</form>`, plain},
		{`<form>` + fields + `<input name="known">` + button + `</form>`, plain},
		{`<form>` + fields + `<label>Kontrolní kód <input name="c"></label>` + button + `</form>`, plain + " needs a person"},
		{`<form>` + fields + `<input name="c" type="password" placeholder="Passcode">` + button + `</form>`, plain + " needs a person"},
		{`<form>` + fields + `<label>Jméno matky <input name="c"></label>` + button + `</form>`, plain + " unclear"},
		{`<form>` + fields + `<input name="pin" type="password">` + button + `</form>`, plain + " unclear"},
		{`<form>` + fields + `<input type="checkbox" name="terms" required>` + button + `</form>`, plain + " unclear"},
		{`<form><input name="u" id="f7mfaq2fax"><input name="p" type="password">` + button + `</form>`, plain},
		{`<form>` + fields + `<input name="txtOTP">` + button + `</form>`, plain + " needs a person"},
		{`<form><input name="email" placeholder="Odběr novinek"><button>Odeslat</button></form>`, "– – –"},
		// What is not rendered, or cannot be reached, is no field.
		{`<div style="height:0;overflow:hidden">` + decoy + `</div>` + form, plain},
		{`<div style="position:absolute;clip:rect(0,0,0,0)">` + decoy + `</div>` + form, plain},
		{`<div style="clip-path:inset(50%)">` + decoy + `</div>` + form, plain},
		{`<div style="position:fixed;right:0;transform:translateX(100%)">` + decoy + `</div>` + form, plain},
		{`<div style="transform:scale(0)">` + decoy + `</div>` + form, plain},
		{`<details><summary>Správce</summary>` + decoy + `</details>` + form, plain},
		{`<div style="position:absolute;z-index:-1">` + decoy + `</div><div style="background:#fff;padding-top:5em">` + form + `</div>`,
			plain},
		{`<form><input name="login" style="opacity:0;position:absolute;top:300px">` + fields + button + `</form>`, plain},
		{`<div style="overflow:hidden;height:0"><div style="position:absolute">` + form + `</div></div>`, plain},
		{`<div style="overflow:auto;height:50px"><p style="height:200px"></p>` + form + `</div>`, plain},
		{`<style>@keyframes in{from{opacity:0}} form{animation:in .2s .1s both}</style>` + form, plain},
		// Words count whole.
		{`<form><input name="u" placeholder="Research ID"><input name="p" type="password">` + button + `</form>`, plain},
		{`<form>` + fields + `<button id="go">Přihlásit do přehledu</button><button>Storno</button></form>`, plain},
		{
			`<form><input name="u" placeholder="Domain\\user"><input name="c" value="7200"><input name="p" type="password">` + button +
				`</form>`, plain,
		},
		// The submit control is the dialog's own.
		{
			`<form>` + fields +
				`<a id="go" href="javascript:0">Přihlásit se do registru smluv VZP</a><a href="/a">Problémy s přihlášením</a></form>`,
			"input[name=u] input[name=p] a#go",
		},
		{`<div>` + fields + `<div id="go" style="cursor:pointer">Dovnitř</div></div><p>Používáme cookies. <button>OK</button></p>`,
			"input[name=u] input[name=p] div#go"},
		{`<a href="/login">Přihlásit</a><form>` + fields + `<button id="go">Hotovo</button></form>`, plain},
		{`<form>` + fields + `<img onclick="0" width="16" height="16"></form><div>Používáme cookies. <button>OK</button></div>`,
			"input[name=u] input[name=p] –"},
		// A form may span the page, and a captcha may stand outside it.
		{`<form>Smlouva <input name="s"><input type="button" value="Ukaž"><hr>` + fields + button + `</form>`, plain},
		{`<form><div><input name="s"></div><div>` + fields + `</div>` + button + `<div>Váš názor <input name="n"></div></form>`, plain},
		{form + `<div class="g-recaptcha" data-sitekey="k"></div>`, plain + " needs a person"},
		{form + `<input type="checkbox"> Nejsem robot`, plain + " needs a person"},
		{form + `<p>Opište kód <input name="c"></p>`, plain + " needs a person"},
		{form + `<div><textarea></textarea><div class="g-recaptcha" data-sitekey="k"></div><button>Poslat dotaz</button></div>`, plain},
	}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		var index int
		_, _ = fmt.Sscanf(r.URL.Path, "/%d", &index)
		fmt.Fprint(w, `<!doctype html><meta charset="utf-8">`, pages[index][0])
	}))
	defer server.Close()
	g, chromium := NewWithT(t), browser.New(config.Browser{}, time.Minute)
	defer chromium.Close()
	g.Expect(chromium.WithTab(t.Context(), func(tab *browser.Tab) error {
		agent := Agent{Tab: tab, Settings: &config.ESSO{ExtraFields: []config.ExtraField{{Selector: "[name=known]"}}}}
		for i, page := range pages {
			d, err := agent.Visit(t.Context(), fmt.Sprint(server.URL, "/", i), text.Czech)
			if err != nil {
				return err
			} else if verdictOn(d) != page[1] {
				t.Errorf("%s\nfound %s, not %s", page[0], verdictOn(d), page[1])
			}
		}
		return nil
	})).To(Succeed())
}
