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
	pages := [][2]string{
		{`<form><input name="q" placeholder="Hledat"><button>OK</button></form><form>` + fields + button + `</form>`, plain},
		{`<form><input name="mail"><input type="password" name="a"><input type="password" name="b"><button>Registrovat</button></form><form>` + fields + button + `</form>`, plain},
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
			g.Expect(verdictOn(d), err).To(Equal(page[1]), page[0])
		}
		return nil
	})).To(Succeed())
}

func TestPatternsKeepWhatSessionsShare(t *testing.T) {
	g := NewWithT(t)
	g.Expect(generalize(urlToken, []string{"https://a/login;jsessionid=X1?l=cs", "https://a/login;jsessionid=Y2?l=en"})).To(Equal("https://a/login;jsessionid=*?l=*"))
	g.Expect(generalizeName([]string{"user_1041", "user_1057"})).To(Equal("user_*"))
	g.Expect(generalizeName([]string{"f1041", "f1057"})).To(BeEmpty())
	g.Expect([]bool{StableURL("https://a/app/*"), StableURL("https://a/*"), StableURL("https://*/login")}).To(Equal([]bool{true, false, false}))
	g.Expect([]bool{Distinctive("Přihlášení – Mzdy"), Distinctive("Přihlášení do systému")}).To(Equal([]bool{true, false}))
}
