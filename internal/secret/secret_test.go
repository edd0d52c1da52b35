package secret

import (
	"flag"
	"fmt"
	"html"
	"net/url"
	"strings"
	"sync"
	"testing"

	. "github.com/onsi/gomega"
	"pgregory.net/rapid"
)

func init() {
	_ = flag.Set("rapid.seed", "1")
	_ = flag.Set("rapid.nofailfile", "true")
}

func redacted(s string, values ...Value) string {
	var r Redactor
	r.Add(values...)
	return r.Redact(s)
}

func TestAPasswordPrintsAsTheMaskUnderEveryVerb(t *testing.T) {
	account := struct{ Password Value }{"Tajne-1"}
	for _, verb := range []string{"%s", "%v", "%+v", "%#v", "%q", "%d", "%10s"} {
		for _, printed := range []any{account.Password, account, &account, []Value{account.Password}} {
			NewWithT(t).Expect(fmt.Sprintf(verb, printed)).To(And(ContainSubstring("***"), Not(ContainSubstring("Tajne"))), "%s", verb)
		}
	}
}

func TestAPasswordIsMaskedHoweverASystemEchoesIt(t *testing.T) {
	for _, c := range []struct {
		system   string
		password Value
		echo     string
	}{
		{"as it is", `Ko&č "a'/1`, `Ko&č "a'/1`},
		{"in capitals", "Žluťoučký1", "ŽLUŤOUČKÝ1"},
		{"in small letters", "Žluťoučký1", "žluťoučký1"},
		{"SQL", "O'Neil-1", "O''Neil-1"},
		{"a form", "Ko&č a/1", "Ko%26%C4%8D+a%2F1"},
		{"a path", "Ko&č a/1", "Ko&%C4%8D%20a%2F1"},
		{"encodeURIComponent", "Ko&č a!1", "Ko%26%C4%8D%20a!1"},
		{"Python's quote", "Ko&č a!1", "Ko%26%C4%8D%20a%211"},
		{".NET's UrlEncode", "Ko&č a!1", "Ko%26%c4%8d+a!1"},
		{"a path with a plus", "Ko+č a%41", "Ko+%C4%8D%20a%2541"},
		{"named entities", "Žák-2026á", "&#381;&aacute;k-2026&aacute;"},
		{"Go's JSON", `Ko&č"a\1`, `Ko\u0026č\"a\\1`},
		{"JSON.stringify", `Ko&č"a\1`, `Ko&č\"a\\1`},
		{"Python's JSON", `Ko&č"a/😀`, `Ko&\u010d\"a/\ud83d\ude00`},
		{"PHP's JSON", `Ko&č"a/1`, `Ko&\u010d\"a\/1`},
		{"Go's HTML", `Ko&<"a'1`, "Ko&amp;&lt;&#34;a&#39;1"},
		{"Tomcat's HTML", `Ko&<"a'1`, "Ko&amp;&lt;&quot;a&#39;1"},
		{"Django's HTML", `Ko&<"a'1`, "Ko&amp;&lt;&quot;a&#x27;1"},
		{"PHP's HTML", `Ko&<"a'1`, "Ko&amp;&lt;&quot;a&#039;1"},
		{"XML", `Ko&<"a'1`, "Ko&amp;&lt;&quot;a&apos;1"},
		{"a page's text", `Ko&<"a'1`, `Ko&amp;&lt;"a'1`},
		{"a page's attribute", `Ko&<"a'1`, "Ko&amp;&lt;&quot;a'1"},
	} {
		t.Run(c.system, func(t *testing.T) {
			NewWithT(t).Expect(redacted("ORA-20001: "+c.echo+" ("+c.echo+")", c.password)).To(Equal("ORA-20001: *** (***)"))
		})
	}
}

func TestOnlyAPasswordOfFourCharactersIsSearchedFor(t *testing.T) {
	const message = "účet abcd nelze založit"
	for password, shown := range map[Value]string{
		"":     message,
		"abc":  message,
		"úče":  message,
		"abcd": "účet *** nelze založit",
		"účet": "*** abcd nelze založit",
	} {
		NewWithT(t).Expect(redacted(message, password)).To(Equal(shown), string(password))
	}
}

func TestPasswordsThatOverlapLeaveNoPartShowing(t *testing.T) {
	for echo, passwords := range map[string][]Value{
		"Heslo-1-nove": {"Heslo-1", "Heslo-1-nove"},
		"xHeslo-1x":    {"xHeslo-1x", "Heslo-1"},
		"Tajne2026Jar": {"Tajne2026", "2026Jar"},
		"Ab1Ab1Ab1":    {"Ab1Ab1"},
	} {
		NewWithT(t).Expect(redacted("("+echo+")", passwords...)).To(Equal("(***)"), echo)
	}
}

func TestMaskingRemovesThePasswordsAndNothingElse(t *testing.T) {
	password := rapid.Custom(func(t *rapid.T) Value { return Value(rapid.StringMatching(`[aAč1&'"\\ %*]{4,8}`).Draw(t, "password")) })
	escapes := rapid.SampledFrom([]func(string) string{strings.Clone, url.QueryEscape, url.PathEscape, html.EscapeString})
	rapid.Check(t, func(t *rapid.T) {
		passwords := rapid.SliceOfN(password, 1, 5).Draw(t, "passwords")
		escape := escapes.Draw(t, "escape")
		var echo strings.Builder
		for _, p := range passwords {
			echo.WriteString("[" + escape(string(p)) + "]&lt;%20")
		}
		NewWithT(t).Expect(redacted(echo.String(), passwords...)).To(Equal(strings.Repeat("[***]&lt;%20", len(passwords))))
	})
}

func TestPasswordsAddedAtOnceAreAllMasked(t *testing.T) {
	var r Redactor
	var tracks sync.WaitGroup
	shown := make([]string, 20)
	for i := range shown {
		tracks.Go(func() {
			password := fmt.Sprintf("Heslo-%02d", i)
			r.Add(Value(password))
			shown[i] = r.Redact(password)
		})
	}
	tracks.Wait()
	NewWithT(t).Expect(shown).To(HaveEach("***"))
}
