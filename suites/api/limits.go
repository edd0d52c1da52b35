package api

import (
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/internal/plan"
)

// The standard sets no bounds on values, and §2.7 shows what VZP's people really have. An application that cleanly refuses
// some of it conforms, but OIM's form and policies must then allow for that.
func declareLimits(s *Suite) {
	for _, limit := range []struct {
		id            reports.CheckID
		clause        string
		title, remedy text.Text
	}{
		{
			plan.LimitOfIDs, "2.7",
			text.T("Every shape of VZP's logins is accepted", "Aplikace přijme všechny tvary loginů VZP"),
			text.T("Accept logins of the shapes that were refused.", "Přijímejte i loginy těch tvarů, které byly odmítnuty."),
		},
		{
			plan.LimitOfNames, "2.7",
			text.T("Names of 30 characters are accepted", "Aplikace přijme jména o 30 znacích"),
			text.T("Make both columns VARCHAR2(30 CHAR) or wider.", "Oba sloupce rozšiřte alespoň na VARCHAR2(30 CHAR)."),
		},
		{
			plan.LimitOfEmail, "2.7",
			text.T("A long e-mail is accepted", "Aplikace přijme dlouhý e-mail"),
			text.T("Allow 100 characters, as GMUSERS does.", "Povolte 100 znaků jako v GMUSERS."),
		},
		{
			plan.LimitOfTelephone, "2.7",
			text.T("A telephone with a plus and spaces is accepted", "Aplikace přijme telefon s plusem a mezerami"),
			text.T("Keep the telephone as text, or take the digits out of it.", "Ukládejte telefon jako text, nebo z něj číslice vyberte."),
		},
		{
			plan.LimitOfPassword, "4.3",
			text.T("Punctuation in a password is accepted", "Aplikace přijme heslo s interpunkcí"),
			text.T(
				"Bind the password, and allow any printable character.",
				"Heslo předávejte vázanou proměnnou a povolte všechny tisknutelné znaky."),
		},
		{
			plan.LimitOfOrganization, "4.1",
			text.T("Organization and EmployeeType may be NULL", "Organization a EmployeeType smějí být NULL"),
			text.T("§4.9 has no code for them; store NULL or a default.", "§4.9 pro ně nemá kód; uložte NULL nebo výchozí hodnotu."),
		},
		{
			plan.LimitOfManager, "4.1",
			text.T("A manager need not have an account", "Nadřízený nemusí mít účet"),
			text.T(
				"Not every manager uses this application; store the id, or NULL.",
				"Ne každý nadřízený aplikaci používá; uložte jeho identifikátor, nebo NULL."),
		},
		{
			plan.LimitOfWorkplaces, "4.7",
			text.T("AddRole accepts each kind of workplace in the codebook", "AddRole přijme každý druh pracoviště z číselníku"),
			text.T(
				"OIM may grant a role at an office, a region, 9800 or 0. Compare workplaces as text, so that 0100 is not 100.",
				"OIM může roli přidělit na pobočce, v kraji, na 9800 i na 0. "+
					"Pracoviště porovnávejte jako text, aby se z 0100 nestalo 100."),
		},
	} {
		needs := working(standard.CreateUser)
		if limit.id == plan.LimitOfWorkplaces {
			needs = working(standard.AddRole)
		}
		planned(s, Spec{ID: limit.id, Clause: limit.clause, Level: Should, Title: limit.title, Remedy: text.Join(" ", limit.remedy, text.T(
			"Or leave it so: the handover sheet tells VZP of the limit.",
			"Nebo to tak ponechte: předávací list VZP na omezení upozorní."))}, needs)
	}
}
