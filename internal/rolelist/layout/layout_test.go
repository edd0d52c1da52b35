package layout

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	. "github.com/onsi/gomega"
	"github.com/xuri/excelize/v2"

	"github.com/idmcheck/idmcheck/internal/text"
)

// outcome is a reading in a form that a table can state: each record as its codes with = between them.
type outcome struct{ records, faults, doubts, account, err string }

func readPath(path string, l *Layout, names Named) (o outcome) {
	var records []string
	account, err := Read(path, l, names, func(r *Record) {
		var codes []string
		for _, field := range l.codes {
			codes = append(codes, r.Values[field])
		}
		records = append(records, strings.TrimRight(strings.Join(codes, "="), "="))
	})
	if err != nil {
		return outcome{err: err.Error()}
	}
	spell := func(remarks Remarks) (all string) {
		for _, r := range remarks.First {
			all += account.Source.AtCell(r.Row, max(r.Column, 0)).EN + ": " + r.Problem.EN + "\n"
		}
		return all
	}
	slices.Sort(records)
	return outcome{records: strings.Join(records, " "), faults: spell(account.Faults), doubts: spell(account.Doubts),
		account: text.Join("\n", account.Lines()...).EN}
}

func asCSV(t testing.TB, content string) string {
	path := filepath.Join(t.TempDir(), "list.csv")
	NewWithT(t).Expect(os.WriteFile(path, []byte(strings.ReplaceAll(content, "¶", "\n")), 0o600)).To(Succeed())
	return path
}

// asXLSX saves sheets given as rows with semicolons. A cell ^ is merged with the one above it, and < with the one to its left.
func asXLSX(t testing.TB, change func(*excelize.File), sheets ...string) string {
	g, book, path := NewWithT(t), excelize.NewFile(), filepath.Join(t.TempDir(), "list.xlsx")
	name := func(column, row int) string {
		cell, _ := excelize.CoordinatesToCellName(column+1, row+1)
		return cell
	}
	for i, content := range sheets {
		sheet := "Sheet" + string(rune('1'+i))
		g.Expect(book.NewSheet(sheet)).Error().NotTo(HaveOccurred())
		for row, line := range strings.Split(content, "¶") {
			for column, cell := range strings.Split(line, ";") {
				switch cell {
				case "^":
					g.Expect(book.MergeCell(sheet, name(column, row-1), name(column, row))).To(Succeed())
				case "<":
					g.Expect(book.MergeCell(sheet, name(column-1, row), name(column, row))).To(Succeed())
				default:
					g.Expect(book.SetCellStr(sheet, name(column, row), cell)).To(Succeed())
				}
			}
		}
	}
	if change != nil {
		change(book)
	}
	g.Expect(book.SaveAs(path)).To(Succeed())
	return path
}

type layoutCase struct {
	name, content string
	// doubt is part of the warning that is due, if any.
	doubt string
}

func expectAll(t *testing.T, l *Layout, records string, save func(testing.TB, string) string, cases []layoutCase) {
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			g, got := NewWithT(t), readPath(save(t, c.content), l, Named{})
			g.Expect([]string{got.records, got.faults, got.err}).To(Equal([]string{records, "", ""}), got.account)
			g.Expect(got.doubts).To(ContainSubstring(c.doubt))
			g.Expect(got.doubts == "").To(Equal(c.doubt == ""), got.doubts)
		})
	}
}

func oneSheet(t testing.TB, content string) string { return asXLSX(t, nil, content) }

const (
	catalog     = "S_TR1=S_AR1 S_TR1=S_AR2 S_TR2=S_AR3"
	catalogRows = "¶S_TR1;S_AR1¶S_TR1;S_AR2¶S_TR2;S_AR3"
	withNames   = "¶S_TR1;Skladník;S_AR1;Prijem¶S_TR1;Skladník;S_AR2;Vydej¶S_TR2;Vedouci;S_AR3;Inventura"
	ticks       = "¶S_TR1;x;X;¶S_TR2;;;x"
)

func TestHeadingsAreKnownByTheirWords(t *testing.T) {
	var cases []layoutCase
	for _, header := range []string{
		"TR;AR", "Kód typové role;Kód aplikační role", "typeRole;applicationRole", "TYPE_ROLE_CODE;APP_ROLE_CODE",
		"Typová role (TR);Aplikační role (oddělte " +
			"čárkou)", "ID typové role;Přiřazené aplikační role", "Název TR;Název AR", "TYPOVAROLE;APLIKACNIROLE",
		"Typová role v systému IDM *;Aplikační role v aplikaci SKL", "Role;Role v aplikaci", "Kód role;Oprávnění", "Kód;Aplikační role",
		"Role (typová);Role (aplikační)", "Typová;Aplikační¶role;role", "Seznam typových rolí aplikace SKL¶¶Typová role;Apl. role",
	} {
		cases = append(cases, layoutCase{name: header, content: header + catalogRows})
	}
	expectAll(t, Catalog, catalog, asCSV, cases)
}

func TestLayoutsOfACatalog(t *testing.T) {
	expectAll(t, Catalog, catalog, oneSheet, []layoutCase{
		{name: "lines in a cell", content: "TR;AR¶S_TR1;- S_AR1\n- S_AR2¶S_TR2;S_AR3"},
		{name: "spaces", content: "TR;AR¶S_TR1;S_AR1 S_AR2¶S_TR2;S_AR3,"},
		{name: "a conjunction", content: "TR;AR¶S_TR1;S_AR1 a S_AR2¶S_TR2;S_AR3"},
		{name: "slashes", content: "TR;AR¶S_TR1;S_AR1/S_AR2¶S_TR2;S_AR3"},
		{
			name: "names in the cell", content: "TR;AR¶S_TR1 – Skladník;S_AR1 (příjem, vratka), S_AR2 - výdej, odpis¶Vedoucí (S_TR2);S_AR3",
			doubt: "only the code",
		},
		{name: "numbered", content: "Typová role;AR1;AR2;AR3¶S_TR1;S_AR1;S_AR2¶S_TR2;S_AR3;-"},
		{name: "numbered in words", content: "TR;Aplikační role 1;Aplikační role č. 2;Počet AR¶S_TR1;S_AR1;S_AR2;2¶S_TR2;;S_AR3;1"},
		{name: "merged heading", content: "TR;Aplikační role;<¶S_TR1;S_AR1;S_AR2¶S_TR2;S_AR3"},
		{name: "merged heading with numbers", content: "TR;Aplikační role;<¶^;1;2¶S_TR1;S_AR1;S_AR2¶S_TR2;S_AR3"},
		{name: "merged over code and name", content: "Typová role;<;Aplikační role;<" + withNames},
		{name: "codes beside names", content: "Typová role;Název typové role;Aplikační role;Popis aplikační role" + withNames},
		{name: "names under plain headings", content: "Kód TR;Typová role;Kód AR;Aplikační role" + withNames},
		{name: "two rows", content: "Typová role;;Aplikační role¶Kód;Název;Kód;Název" + withNames},
		{name: "two rows, name first", content: "Č.;Typová role;<;AR¶^;Název;Kód;^¶1;A b;S_TR1;S_AR1¶2;A b;S_TR1;S_AR2¶3;C d;S_TR2;S_AR3"},
		{name: "surrogate keys", content: "TR_ID;TR;AR_ID;AR¶1;S_TR1;1;S_AR1¶1;S_TR1;2;S_AR2¶2;S_TR2;3;S_AR3"},
		{name: "merged down", content: "TR;AR¶S_TR1;S_AR1¶^;S_AR2¶Vedení;<¶S_TR2;S_AR3"},
		{name: "written once", content: "AR;TR¶S_AR1;S_TR1¶S_AR2¶S_AR3;S_TR2", doubt: "filled down"},
		{name: "ditto", content: "TR;AR¶S_TR1;S_AR1¶-\"-;S_AR2¶S_TR2;S_AR3", doubt: "filled down"},
		{
			name:    "subtotals",
			content: "TR;AR¶S_TR1;S_AR1¶S_TR1;S_AR2¶S_TR1 Celkem;2¶S_TR2;S_AR3¶S_TR2;Celkem;1¶Počet rolí: 3¶Celkový součet;3 role",
		},
		{
			name:    "notes and a legend",
			content: "TR;AR" + catalogRows + "¶* platí od ledna¶¶Legenda¶TR;typová role¶X;přiřazeno¶Zpracoval:;novak72",
		},
		{name: "a heading between rows", content: "TR;AR¶Role skladu" + catalogRows, doubt: "taken for a note"},
		{name: "joined exports", content: "TYPE_ROLE;AR¶S_TR1;S_AR1¶S_TR1;S_AR2¶¶TYPE_ROLE;AR¶S_TR2;S_AR3"},
		{name: "another list below", content: "TR;AR" + catalogRows + "¶¶Business role;Typová role¶BR1;S_TR1", doubt: "another list"},
		{name: "another list beside", content: "TR;AR;;BR;TR¶S_TR1;S_AR1;;BR1;S_TR9¶S_TR1;S_AR2¶S_TR2;S_AR3", doubt: "passed over"},
		{name: "codes under no heading", content: "TR;AR" + catalogRows + ";;S_AR4", doubt: "cell D4"},
		{name: "roles go on without a heading", content: "TR;AR;;Popis¶S_TR1;S_AR1;S_AR2;a¶S_TR2;S_AR3"},
		{name: "roles beneath", content: "Typová role;S_TR1;S_TR2¶Aplikační role;S_AR1;S_AR3¶;S_AR2"},
		{name: "roles beneath, and nothing else", content: "S_TR1;S_TR2¶S_AR1;S_AR3¶S_AR2"},
		{
			name:    "advice and a translation under the header",
			content: "Typová role;Aplikační role¶Type role;Application role¶(povinné);(povinné)" + catalogRows,
		},
		{name: "a signature", content: "TR;AR;Popis" + catalogRows + "¶Schválil;;Novák", doubt: "taken for a note"},
		{name: "matrix with names in its headings", content: "TR;S_AR1 Příjem;S_AR2\nvýdej;S_AR3" + ticks, doubt: "only the code"},
		{name: "one column", content: "TR,AR¶S_TR1,\"S_AR1, S_AR2\"¶S_TR2,S_AR3"},
		{name: "matrix", content: "Typová role;S_AR1;S_AR2;S_AR3" + ticks + "¶Celkem;1;1;1¶¶X = role je přiřazena"},
		{
			name:    "matrix of words",
			content: "AR;Popis;S_TR1;S_TR2;Aktivní;Celkem¶S_AR1;a b;ano;ne;ano;1¶S_AR2;c;1;0;ano;1¶S_AR3;d;-;✓;ano;1",
		},
		{name: "matrix with a legend", content: "TR;S_AR1;S_AR2;S_AR3" + ticks + "¶¶;X;přiřazeno¶;-;nepřiřazeno"},
		{name: "matrix without a corner", content: ";S_AR1;S_AR2;S_AR3" + ticks},
		{name: "matrix with both in the corner", content: "AR \\ TR;S_AR1;S_AR2;S_AR3" + ticks},
		{name: "matrix under a heading", content: "Typová role;Aplikační role;<;<¶^;S_AR1;S_AR2;S_AR3" + ticks},
		{name: "matrix under an unmerged heading", content: "Typová role;Aplikační role¶;S_AR1;S_AR2;S_AR3" + ticks},
		{name: "matrix with names", content: "Typová role;S_AR1;S_AR2;S_AR3¶;Příjem;Výdej;Inventura" + ticks},
		{name: "matrix of numbered type roles", content: "Role;S_TR1;S_TR2¶S_AR1;X¶S_AR2;X¶S_AR3;;X"},
	})
}

func TestSpools(t *testing.T) {
	const head = "TYPE_ROLE  APP_ROLE¶---------- ----------¶"
	expectAll(t, Catalog, catalog, asCSV, []layoutCase{
		{
			name: "pages",
			content: "SQL> select *¶  2  from r;¶¶" + head + "S_TR1      S_AR1¶S_TR1      S_AR2¶¶" + head +
				"S_TR2      S_AR3¶¶3 rows selected.¶",
		},
		{name: "tabs", content: head + "S_TR1\t   S_AR1¶S_TR1\t   S_AR2¶S_TR2\t   S_AR3¶¶3 řádky vybrány.¶Uplynulo: 00:00:00.01"},
		{name: "break on", content: head + "S_TR1      S_AR1¶           S_AR2¶S_TR2      S_AR3", doubt: "filled down"},
		{name: "compute", content: head + "S_TR1      S_AR1¶S_TR1      S_AR2¶********** ----------¶number              2¶¶" +
			"S_TR2      S_AR3¶********** ----------¶Rolí v TR           1"},
		{name: "compute with colsep", content: "TR   |AR¶-----|-----¶S_TR1|S_AR1¶S_TR1|S_AR2¶*****|-----¶avg  |    2¶S_TR2|S_AR3"},
		{name: "page titles", content: "Po Pro 14     strana    9¶     Katalog rolí SKL¶¶" + head + "S_TR1      S_AR1¶S_TR1      S_AR2¶" +
			"\fPo Pro 14     strana   10¶     Katalog rolí SKL¶¶" + head + "S_TR2      S_AR3"},
		{name: "form feeds", content: "\fTYPE_ROLE APP_ROLE¶--------- --------¶S_TR1     S_AR1¶S_TR1     S_AR2¶" +
			"\fTYPE_ROLE APP_ROLE¶--------- --------¶S_TR2     S_AR3"},
		{name: "colsep", content: "TR   |AR¶-----|-----¶S_TR1|S_AR1¶S_TR1|S_AR2¶S_TR2|S_AR3¶¶3 rows selected.¶SQL> spool off"},
		{
			name:    "markup",
			content: "SQL> select \"a\", b from r;¶¶\"TR\",\"AR\"  ¶\"S_TR1\" ,\"S_AR1,S_AR2\" ¶\"S_TR2\",\"S_AR3\"¶¶2 rows selected. ¶",
		},
		{name: "no underlining", content: "TYPE_ROLE  APP_ROLE¶S_TR1      S_AR1¶S_TR1      S_AR2¶S_TR2      S_AR3"},
		{name: "fixed", content: `"TR"     "AR"   ¶"S_TR1"  "S_AR1"¶"S_TR1"  "S_AR2"¶"S_TR2"  "S_AR3"`},
		{
			name: "box",
			content: "+-------+-------+¶| TR    | AR    |¶+-------+-------+¶| S_TR1 | S_AR1 |¶| S_TR1 | S_AR2 |¶" +
				"| S_TR2 | S_AR3 |¶+-------+-------+",
		},
		{name: "saved again", content: "\"TR,AR,Popis\";¶S_TR1,S_AR1,a; b¶\"S_TR1,S_AR2,\"\"c, d\"\"\";¶S_TR2,S_AR3,;"},
	})
}

func TestLayoutsOfTheOtherLists(t *testing.T) {
	expectAll(t, Business, "BR1=S_TR1 BR1=S_TR2 BR2=S_TR2", oneSheet, []layoutCase{
		{name: "outline", content: "BR;TR¶BR1¶;S_TR1¶;S_TR2¶BR2¶;S_TR2", doubt: "filled down"},
		{name: "matrix", content: "Business role;S_TR1;S_TR2¶BR1;X;X¶BR2;;X"},
		{name: "matrix turned", content: "Typová role;BR1;BR2¶S_TR1;X¶S_TR2;X;X"},
		{name: "under a catalog", content: "TR;AR¶S_TR1;S_AR1¶¶BR;TR¶BR1;S_TR1 + S_TR2¶BR2;S_TR2", doubt: "above the header"},
	})
	expectAll(t, Assignments, "kral01=BR1=7200 kral01=BR2=0100 mala=BR1=7200", oneSheet, []layoutCase{
		{name: "pairs", content: "Login;BR 1;Pracoviště 1;BR 2;Pracoviště 2¶kral01;BR1;7200;BR2;100¶mala;BR1;7 200"},
		{name: "names", content: "Jméno uživatele;Uživatel;Role;Název pracoviště;Pracoviště uživatele;Login nadřízeného¶" +
			"Petr Král;kral01, mala;BR1;Brno;7200¶Petr Král;kral01;BR2;Praha;0100¶Celkem;;;;3"},
		{
			name:    "merged headings",
			content: "Login;Jméno;BR;Pracoviště¶pobočky;<;<;<¶kral01;Král;BR1;7200¶kral01;Král;BR2;100¶mala;Malá;BR1;7200",
		},
		{name: "by user", content: "Login;BR;Pracoviště¶kral01;BR2;100¶;BR1;7200¶mala;BR1;7200 Brno", doubt: "filled down"},
		{name: "by role", content: "BR;Pracoviště;Login¶BR1;7200;kral01¶;;mala¶BR2;100;kral01", doubt: "filled down"},
		{name: "roles across", content: "Login;Pracoviště;BR1;BR2¶kral01;7200;X¶kral01;100;;X¶mala;7200;X"},
		{name: "users across", content: "BR;Pracoviště;kral01;mala¶BR1;7200;X;X¶BR2;100;X"},
		{name: "workplaces across", content: "Login;BR;7200;0100¶kral01;BR1;X¶kral01;BR2;;X¶mala;BR1;X"},
		{name: "workplaces inside", content: "Login;BR1;BR2¶kral01;7200;100¶mala;7200"},
	})
	expectAll(t, Assignments, "jan.kral=UCETNI=7200 mala=BR_HOST=0", asCSV, []layoutCase{
		{name: "no digits", content: "Login;BR;Pracoviště¶jan.kral;UCETNI;7200¶jan.kral;Celkem;1¶mala;BR_HOST;0¶Celkem;;2"},
	})
	expectAll(t, Assignments, "kral01===BR1_7200 kral01===BR2_0", oneSheet, []layoutCase{
		{name: "instances across", content: "Login;BR1_7200;BR2_0¶kral01;X;X"},
		{name: "instances under another heading", content: "Login;Business role¶kral01;BR1_7200¶kral01;BR2_0"},
		{name: "instances in a cell", content: "Login;Instance rolí¶kral01;BR1_7200, BR2_0"},
	})
	expectAll(t, Workplaces, "0 0100=1 1=0", oneSheet, []layoutCase{
		{name: "a row like one above the header", content: "200;Praha 2;1¶¶Kód;Název;Nadřízené¶0;VZP¶1;Kraj;0¶100;Praha 1;1"},
		{name: "Oracle", content: "ID;NAME;PARENT_ID¶0;VZP;NULL¶1;Kraj;0¶100;Město;1"},
		{
			name: "names",
			content: "Kód pracoviště;Pracoviště;Název nadřízeného;Kód nadřízeného pracoviště¶0;VZP;-;-¶1;Kraj;VZP;0¶" +
				"100;Město;Kraj;1¶Celkem;3",
		},
		{
			name:    "two rows",
			content: "Pracoviště;<;Nadřízené pracoviště;<¶Kód;Název;Kód;Název¶0;VZP¶1;Kraj;0;VZP¶100;Město;1;Kraj¶¶Stav k 1. 1.",
		},
	})
}

func TestPlainWordsAreRolesToo(t *testing.T) {
	g := NewWithT(t)
	for content, records := range map[string]string{
		"TR;AR¶ADMIN;USER¶USER;READ¶TOTAL;WRITE":                       "ADMIN=USER TOTAL=WRITE USER=READ",
		"TR;AR¶Účetní;fin:read, fin.write¶FIN-2024-01;100¶Host;100":    "FIN-2024-01=100 Host=100 Účetní=fin.write Účetní=fin:read",
		"Typová role¶S_TR1¶USER¶¶ADMIN":                                "ADMIN S_TR1 USER",
		"TR;Aktivní¶S_TR1;ano¶S_TR2;ne":                                "S_TR1 S_TR2",
		"Typová role;Čtení;Zápis¶Účetní;x;x¶Host;x;":                   "Host=Čtení Účetní=Zápis Účetní=Čtení",
		"Aplikační role;FIN_UCETNI;FIN_HOST¶READ;ano;ano¶WRITE;ano;ne": "FIN_HOST=READ FIN_UCETNI=READ FIN_UCETNI=WRITE",
		"AR;S_TR1;S_TR2¶S_AR1;X;":                                      "S_TR1=S_AR1 S_TR2",
	} {
		got := readPath(asCSV(t, content), Catalog, Named{})
		g.Expect([]string{got.records, got.faults, got.doubts, got.err}).To(Equal([]string{records, "", "", ""}), content)
	}
	names := readPath(asCSV(t, "BR;TR¶Hlavní účetní;S_TR1¶Ekonomický ředitel;S_TR2"), Business, Named{})
	g.Expect(names.records).To(Equal("Ekonomický ředitel=S_TR2 Hlavní účetní=S_TR1"))
	g.Expect(names.doubts).To(ContainSubstring("names rather than codes"))
}

func TestWhatCannotBeAValueIsAFaultWithItsCell(t *testing.T) {
	for _, value := range []string{
		"#N/A", "#NENÍ_K_DISPOZICI", "#ODKAZ!", "=A2", "?", "X", "TBD", "S_AR4 až S_AR9", "S_AR4-S_AR9", "S_AR4..9",
		"S_*", "0", "vše kromě S_AR1", "1.2.2026", "1,2E+11", "doplní dodavatel", "ORA-01555: snapshot too old",
	} {
		got := readPath(oneSheet(t, "TR;AR"+catalogRows+"¶S_TR2;"+value), Catalog, Named{})
		NewWithT(t).Expect([]string{got.records, got.faults}).To(HaveExactElements(catalog, ContainSubstring("cell B5")), value)
	}
	for row, cell := range map[string]string{
		"Petr Král;BR1;0": "A3", "Král, Petr;BR1;0": "A3", "mala02;BR1, BR2;1, 2": "C3", "mala02;BR1;#REF!": "C3",
	} {
		got := readPath(oneSheet(t, "Login;BR;Pracoviště¶kral01;BR1;0¶"+row), Assignments, Named{})
		NewWithT(t).Expect([]string{got.records, got.faults}).To(HaveExactElements("kral01=BR1=0", ContainSubstring("cell "+cell)), row)
	}
	for content, cause := range map[string]string{
		"TR;S_AR1;S_AR2¶S_TR1;R;RW":                              `cell C2: "RW" is no mark`,
		"TR;S_AR1;S_AR2¶S_TR1;X;X¶S_TR2;X;?":                     `cell C3: "?" is no mark`,
		"TR    AR¶----- -----¶S_TR1 S_AR1¶      0¶¶S_TR2 S_AR3":  "does not keep to the spool's columns",
		"TR;AR¶S_TR1;S_AR1¶ERROR:¶ORA-01555: snapshot too old¶¶": "not whole",
	} {
		NewWithT(t).Expect(readPath(asCSV(t, content), Catalog, Named{}).faults).To(ContainSubstring(cause))
	}
}

func TestWhatIsAmbiguousIsNamedAndCanBeSettled(t *testing.T) {
	for _, c := range []struct {
		content, cause string
		names          Named
	}{
		{"Skupina;Funkce" + catalogRows, "roles.columns.catalog.type_role", Named{TypeRole: "skupina", ApplicationRole: "B"}},
		{catalogRows, "no header", Named{TypeRole: "A", ApplicationRole: "B"}},
		{"TR;AR;TR;AR¶S_TR1;S_AR1;a1;b1¶S_TR1;S_AR2;a2;b2¶S_TR2;S_AR3;a3;b3", "could each be", Named{TypeRole: "A", ApplicationRole: "B"}},
	} {
		g, path := NewWithT(t), asCSV(t, c.content)
		g.Expect(readPath(path, Catalog, Named{}).err).To(ContainSubstring(c.cause))
		g.Expect(readPath(path, Catalog, c.names).records).To(Equal(catalog), c.content)
	}
	g, matrix := NewWithT(t), asCSV(t, ";READ;WRITE¶ADMIN;x;x¶GUEST;x;")
	g.Expect(readPath(matrix, Catalog, Named{}).err).To(ContainSubstring("looks like a matrix"))
	g.Expect(readPath(matrix, Catalog, Named{TypeRole: "A", ApplicationRole: "B:C"}).records).To(Equal("ADMIN=READ ADMIN=WRITE GUEST=READ"))
	g.Expect(readPath(matrix, Catalog, Named{ApplicationRole: "A"}).records).To(Equal("READ=ADMIN READ=GUEST WRITE=ADMIN"))
	g.Expect(readPath(matrix, Catalog, Named{TypeRole: "Skupina"}).err).To(ContainSubstring("named columns (Skupina)"))
	g.Expect(readPath(asCSV(t, "TR;Funkce¶S_TR1;F1"), Catalog, Named{}).doubts).
		To(ContainSubstring("roles.columns.catalog.application_role"))
	g.Expect(readPath(asCSV(t, "TR;AR¶S_TR1;S_AR1¶AR;TR¶S_AR2;S_TR2"), Catalog, Named{}).err).To(ContainSubstring("row 3: a second header"))
}

func TestColumnsWithUnlikeHeadingsAreNotJoinedInSilence(t *testing.T) {
	g := NewWithT(t)
	for _, header := range []string{"AR (původní);AR (nová)", "AR odebrat;AR přidat", "Aplikační role 2025;Aplikační role 2026"} {
		path := asCSV(t, "TR;"+header+"¶S_TR1;S_AR1;S_AR2")
		g.Expect(readPath(path, Catalog, Named{}).doubts).To(ContainSubstring("their headings differ"), header)
		g.Expect(readPath(path, Catalog, Named{ApplicationRole: "B:C"}).doubts).To(BeEmpty(), header)
		g.Expect(readPath(path, Catalog, Named{ApplicationRole: "C"}).records).To(Equal("S_TR1=S_AR2"), header)
	}
	expectAll(t, Business, "BR1=CRP_TR2 BR1=FIN_TR1", asCSV, []layoutCase{
		{name: "one for each application", content: "BR;Typové role FIN;Typové role CRP¶BR1;FIN_TR1;CRP_TR2"},
	})
}

func TestRolesOfAnotherLevelAreDoubted(t *testing.T) {
	for _, content := range []string{"Typová role¶S_TR1¶  S_AR1¶  S_AR2", "AR;TR" + catalogRows} {
		NewWithT(t).Expect(readPath(asCSV(t, content), Catalog, Named{}).doubts).To(ContainSubstring("S_AR1 was read as type_role"))
	}
}

func TestAForgottenLoginIsNotFilledIn(t *testing.T) {
	got := readPath(asCSV(t, "Login;BR;Pracoviště¶kral01;BR1;0¶kral01;BR2;0¶;BR3;0"), Assignments, Named{})
	NewWithT(t).Expect(got.records).To(Equal("=BR3=0 kral01=BR1=0 kral01=BR2=0"))
}

func TestTheAccountNamesWhatWasUsedAndWhatWasNot(t *testing.T) {
	const legend, business = "TR;Typová role¶AR;Aplikační role¶KP;krajská pobočka", "TR;BR1;BR2¶S_TR1;X;X"
	path := asXLSX(t, nil, legend, "Role¶TR;AR;Garant"+catalogRows+";Malá¶Celkem;3", business)
	NewWithT(t).Expect(readPath(path, Catalog, Named{})).To(Equal(outcome{records: catalog, account: `Header: row 2
type_role: column A "TR"
application_role: column B "AR"
Passed over: sheet Sheet1, Sheet3
Passed over: column C "Garant"
Passed over: row 1, above the header: "Role"
Passed over: row 6, a total: "Celkem | 3"`}))
}

func TestHiddenCellsAreReadAndStruckOnesAreNot(t *testing.T) {
	g := NewWithT(t)
	got := readPath(asXLSX(t, func(book *excelize.File) {
		struck, err := book.NewStyle(&excelize.Style{Font: &excelize.Font{Strike: true}})
		g.Expect(err).NotTo(HaveOccurred())
		g.Expect(book.SetCellStyle("Sheet1", "A5", "B5", struck)).To(Succeed())
		g.Expect(book.SetRowVisible("Sheet1", 3, false)).To(Succeed())
	}, "TR;AR"+catalogRows+"¶S_TR9;S_AR9"), Catalog, Named{})
	g.Expect([]string{got.records, got.faults, got.doubts}).To(
		HaveExactElements(catalog, ContainSubstring(`cell A5: "S_TR9" is struck`),
			ContainSubstring("hidden cells were read like the others (row 3)")))
}

func TestAListLongerThanTheSampleIsReadWhole(t *testing.T) {
	content := "TR;AR" + strings.Repeat(catalogRows, headSize) + "¶Celkem;396"
	for _, path := range []string{asCSV(t, content), oneSheet(t, content)} {
		NewWithT(t).Expect(strings.Fields(readPath(path, Catalog, Named{}).records)).To(HaveLen(3 * headSize))
	}
}
