package login

import (
	"flag"
	"fmt"
	"strings"
	"testing"
	"time"

	. "github.com/onsi/gomega"
	"pgregory.net/rapid"
)

func TestAddressPatternsKeepOnlyWhatWillLast(t *testing.T) {
	now := time.Now()
	for visits, pattern := range map[string]string{
		"/login;jsessionid=X1?l=cs /login?l=en":                           "/login*?l=*",
		"/f?p=100:101:4711 /f?p=100:101:815":                              "/f?p=100:101:*",
		"/f?p=10:10:4711:::: /f?p=10:10:815::::":                          "/f?p=10:10:*::::",
		"/cas?service=fin&execution=e1s1":                                 "/cas?service=fin&execution=*",
		"/ls?wct=2026-12-20T08%3A30%3A00Z&wtrealm=fin":                    "/ls?wct=*&wtrealm=fin",
		"/ls?d=20.12.2026&t=08:30":                                        "/ls?d=*&t=*",
		"/ls?back=%2Fa%3Fday%3D2026%252F12%252F20":                        "/ls?back=*",
		fmt.Sprintf("/ls?t=%d&m=%d&app=72001", now.Unix(), now.Unix()/60): "/ls?t=*&m=*&app=72001",
		"/" + now.Format("20060102") + "/login":                           "/*/login",
		"/" + now.Format("2006-01-02") + "/login":                         "/*/login",
		"/auth?first=1&client=a-72&state=x /auth?client=a-72&state=y":     "/auth*client=a-72*state=*",
		"/(S(abc))/Login.aspx /(S(xyz))/Login.aspx":                       "/*/Login.aspx",
		"/at/2026-12-20T08:30/login":                                      "/at/*/login",
		"/login?0 /login?1":                                               "/login?*",
		"/#/login?at=2026-12-20":                                          "/#/login?at=*",
	} {
		addresses := strings.Fields(strings.ReplaceAll(" "+visits, " /", " https://a/"))
		if found := AddressPattern(addresses...); found != "https://a"+pattern {
			t.Errorf("%s gives %s, not %s", visits, found, pattern)
		}
	}
}

func TestAPatternFitsEveryAddressThatItCameFrom(t *testing.T) {
	_ = flag.Set("rapid.seed", "1")
	piece := rapid.SampledFrom([]string{"/", "?", "&", "=", ":", "#", ";", "a", "b", "e1s1", ";jsessionid=1", "2026-12-20"})
	address := rapid.Map(rapid.SliceOfN(piece, 0, 8), func(pieces []string) string { return "https://a/" + strings.Join(pieces, "") })
	rapid.Check(t, func(t *rapid.T) {
		addresses := rapid.SliceOfN(address, 1, 4).Draw(t, "addresses")
		for _, visited := range addresses {
			NewWithT(t).Expect(Fits(AddressPattern(addresses...), visited)).To(BeTrue(), AddressPattern(addresses...))
		}
	})
}

func TestNamesTitlesAndPlaces(t *testing.T) {
	g := NewWithT(t)
	g.Expect(generalizeName([]string{"user_1041", "user_1057"})).To(Equal("user_*"))
	g.Expect(generalizeName([]string{"f1041", "f1057"})).To(BeEmpty())
	g.Expect(titlePattern([]string{"Mzdy 20. 12. 2026"})).To(Equal("Mzdy *"))
	g.Expect([]bool{Stable("https://a/app/x", "https://a/app/y"), Stable("https://a/;jsessionid=1", "https://a/?b"),
		Stable("https://a/x", "https://a/y"), Stable("https://a/login", "https://b/login")}).To(Equal([]bool{true, true, false, false}))
	g.Expect(titlePattern([]string{"Mzdy v4 – přihlášení"})).To(Equal("Mzdy * – přihlášení"))
	g.Expect(titlePattern([]string{"Mzdy 4.2.0 (21.12.2026)"})).To(Equal("Mzdy * (*)"))
	g.Expect([]string{"Přihlášení uživatele - verze 4.2.0 (21.12.2026)", "Login v12 [TEST]"}).NotTo(ContainElement(Satisfy(Distinctive)))
	g.Expect([]bool{Distinctive("Přihlášení – Mzdy"), Distinctive("Přihlášení do systému")}).To(Equal([]bool{true, false}))
}
