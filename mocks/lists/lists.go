// Package lists is the mock supplier's role lists, saved as Czech Excel saves them.
package lists

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/encoding/charmap"

	"github.com/idmcheck/idmcheck/internal/files"
	. "github.com/idmcheck/idmcheck/mocks/trait"
)

type list struct{ key, file, content string }

var all = []list{
	{"catalog", "role.csv", `Seznam rolí aplikace FIN;;;
;;;
Aplikace;Typová role;Aplikační role;Popis
FIN;FIN_TR34;FIN_AR1;Zanesení objednávky
FIN;FIN_TR34;FIN_AR2;Zanesení objednávky
FIN;FIN_TR35;FIN_AR3;Schválení faktury
FIN;FIN_TR36;FIN_AR4;Účtování
FIN;FIN_TR37;FIN_AR5;Pokladna
FIN;FIN_TR38;FIN_AR6;Výkazy
`},
	{"business", "br.csv", "BR;TR\nBR15;FIN_TR34\nBR15;FIN_TR35\nBR16;FIN_TR36\n"},
	{
		"assignments", "uzivatele.csv",
		"Login;Business role;Pracoviště;Instance role\nnovak72;BR15;7200;\nsvobo01;BR16;100;\nkral98;;;BR15_0\n",
	},
	{
		"workplaces", "pracoviste.csv",
		"Kód;Název;Nadřízené pracoviště\n0;VZP;\n1;Kraj 1;0\n11;Kraj 11;0\n9800;Ústředí;0\n100;Pracoviště 0100;1\n" +
			"7200;Pracoviště 7200;11\n",
	},
}

// addedRow is a defect that consists of one more row.
type addedRow struct{ name, summary, list, rule, row string }

var addedRows = []addedRow{
	{"roles-empty-type-role", "a type role has no application role", "catalog", "not-empty", "MZDY;MZDY_TR1;;"},
	{"roles-shared-type-role", "a type role is in two applications", "catalog", "one-application", "EU;FIN_TR34;EU_AR1;"},
	{"roles-repeated-catalog-row", "a row is there twice", "catalog", "no-duplicates", "FIN;FIN_TR34;FIN_AR1;"},
	{"roles-lost-merged-cell", "a row stands apart, and has no business role", "business", "filled", ";\n;FIN_TR37"},
	{"roles-unknown-type-role", "a business role names a misspelt type role", "business", "known-type-roles", "BR16;FIN_TR43"},
	{"roles-repeated-business-row", "a row is there twice", "business", "no-duplicates", "BR15;FIN_TR34"},
	{"roles-malformed-instance", "an instance has no workplace", "assignments", "well-formed", "cerna11;;;BR15"},
	{"roles-unknown-business-role", "an assignment names a missing role", "assignments", "known-roles", "cerna11;BR51;11;"},
	{"roles-bad-workplace-code", "an assignment is at 7250", "assignments", "workplace-codes", "cerna11;BR15;7250;"},
	{"roles-region-15", "an assignment is at 15", "assignments", "no-region-15", "cerna11;;;BR15_15"},
	{
		"roles-unlisted-workplace", "an assignment is at an office that is not listed", "assignments", "known-workplaces",
		"cerna11;BR15;5500;",
	},
	{"roles-repeated-assignment", "one assignment is there in both forms", "assignments", "no-duplicates", "novak72;;;BR15_7200"},
	{"roles-bad-listed-code", "a workplace is called BRNO", "workplaces", "codes", "BRNO;Brno;11"},
	{"roles-office-in-two-regions", "an office is under two regions", "workplaces", "hierarchy", "7200;Pracoviště 7200;1"},
	{"roles-repeated-workplace", "a row is there twice", "workplaces", "no-duplicates", "11;Kraj 11;0"},
	{"roles-error-value", "a lookup in the catalog gave #N/A", "catalog", "readable", "FIN;FIN_TR38;#N/A;"},
	{"roles-span-of-roles", "a business role gives a span of type roles", "business", "readable", "BR16;FIN_TR36 až FIN_TR38"},
	{"roles-name-for-login", "a person's name stands for a login", "assignments", "readable", "Eva Černá;BR15;11;"},
	{"roles-broken-reference", "a workplace's parent is #REF!", "workplaces", "readable", "5500;Pracoviště 5500;#REF!"},
	{"roles-type-role-once", "a type role is written once for two rows", "catalog", "unambiguous", ";;FIN_AR7;"},
	{"roles-business-role-once", "a business role is written once for two rows", "business", "unambiguous", ";FIN_TR37"},
	{"roles-note-beside-role", "a remark shares a role's cell", "assignments", "unambiguous", "cerna11;BR15 (do konce roku);11;"},
	{"roles-name-beside-code", "a parent is given with its name", "workplaces", "unambiguous", "2100;Pracoviště 2100;11 (kraj)"},
}

// Settings writes the lists and returns the roles section.
func Settings(dir string, traits Set) (string, error) {
	settings := "roles:\n"
	for _, l := range all {
		for _, added := range addedRows {
			if added.list == l.key {
				l.content += traits.Pick(added.name, added.row+"\n", "")
			}
		}
		switch {
		case l.key == "assignments" && traits.Has("one-workplace"):
			l.content = strings.NewReplacer(";7200;", ";9800;", ";100;", ";9800;", "_0\n", "_9800\n").Replace(l.content)
		case l.key != "catalog":
		case traits.Has("roles-other-application"):
			l.content = strings.ReplaceAll(l.content, "FIN;", "FINANCE;")
		case traits.Has("roles-not-in-codebook"):
			l.content += "FIN;FIN_TR39;FIN_AR7;\n"
		case traits.Has("roles-not-in-catalog"):
			l.content = strings.Replace(l.content, "FIN;FIN_TR38;FIN_AR6;Výkazy\n", "", 1)
		case traits.Has("roles-type-roles-only", "roles-unmapped"):
			l.content = "Typová role\nFIN_TR34\nFIN_TR35\nFIN_TR36\nFIN_TR37\nFIN_TR38\n"
		}
		saved, err := charmap.Windows1250.NewEncoder().String(strings.ReplaceAll(l.content, "\n", "\r\n"))
		if err == nil {
			err = files.Write(filepath.Join(dir, l.file), []byte(saved))
		}
		if err != nil {
			return "", err
		}
		settings += fmt.Sprintf("  %s: %s\n", l.key, l.file)
	}
	return settings, nil
}

// Styles lists the conforming ways to write the lists.
func Styles() []Trait {
	return []Trait{Style("roles-type-roles-only", "application roles are declared to be type roles")}
}

// Defects lists the mistakes that the lists can make.
func Defects() []Trait {
	shared := []Trait{Defect("roles-other-application", "the catalog calls the application FINANCE", "roles.catalog.this-application")}
	for _, added := range addedRows {
		shared = append(shared, Defect(added.name, added.summary, "roles."+added.list+"."+added.rule))
	}
	return slices.Concat(ForEither(shared...), []Trait{
		Defect("roles-not-in-codebook", "the catalog has a role that the database lacks", "roles.catalog.matches-codebook"),
		Defect("roles-not-in-catalog", "the database has a role that the catalog lacks", "roles.catalog.matches-codebook"),
		Defect("roles-unmapped", "the catalog has no application roles", "roles.catalog.mapped").ForADB(),
	})
}
