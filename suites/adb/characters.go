package adb

import (
	"slices"

	"github.com/idmcheck/idmcheck/internal/text"
	. "github.com/idmcheck/idmcheck/suites/check"
)

// §2.3.1: the three questions have the same answers whatever characters a login, password or role holds.
func characterChecks() []requirement {
	return []requirement{{
		Spec: Spec{ID: "adb.text.czech", Clause: "2.3.1",
			Title: text.T("Czech letters survive", "Česká písmena zůstanou zachována"),
			Remedy: text.T("Read and write the protocol in UTF-8, and the fixture in its declared encoding; see adb.encoding.",
				"Protokol čtěte i zapisujte v UTF-8 a testovací data v jejich deklarovaném kódování; viz adb.encoding.")},
		needs: threeQuestions,
		ask:   func(a application) { a.onShipped(charactersFixture).expectUser("šťastná72", "7200") },
	}, {
		Spec: Spec{ID: "adb.text.xml-characters", Clause: "2.3.1",
			Title: text.T("XML's special characters survive", "Zvláštní znaky XML zůstanou zachovány"),
			Remedy: text.T("Read the fixture with an XML parser, and the questions with a JSON one.",
				"Testovací data čtěte parserem XML a otázky parserem JSON.")},
		needs: threeQuestions,
		ask:   func(a application) { a.onShipped(charactersFixture).expectUser("znaky72", "7200") },
	}, {
		Spec: Spec{ID: "adb.text.query-syntax", Clause: "2.3.1",
			Title: text.T("A login that looks like XPath or LDAP is only a login", "Login připomínající XPath nebo LDAP je jen login"),
			Remedy: text.T("Never paste a login or password into a query; compare values, or escape them.",
				"Login ani heslo nikdy nevkládejte přímo do dotazu; hodnoty porovnávejte, nebo je ošetřete.")},
		needs: slices.Concat(threeQuestions, checkIDs{unknownUser, wrongPassword}),
		ask:   keepQuerySyntaxAsText,
	}}
}

func keepQuerySyntaxAsText(a application) {
	a = a.onShipped(charactersFixture)
	for _, syntax := range []string{
		"' or '1'='1", `" or "1"="1`, "x'] | //user[@active='true", "*", "novak*", "novak72)(|(uid=*", "novak7.",
	} {
		Expect(a.ask(existsQuestion(syntax))).To(grantNothing())
		Expect(a.ask(passwordQuestion(syntax, a.password("novak72")))).To(grantNothing())
		Expect(a.ask(a.rolesQuestion(syntax, "7200"))).To(grantNothing())
		a.expectAuthentication("novak72", syntax)
	}
	a.expectUser("o'brien(72)", "7200")
}
