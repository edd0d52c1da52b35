package rolelist

import (
	"os"
	"path/filepath"
	"testing"

	. "github.com/onsi/gomega"
	"github.com/xuri/excelize/v2"

	"github.com/idmcheck/idmcheck/internal/config"
)

const clean = "login,business_role,workplace\nšťastná,BR15,0100\nšťastná,BR16,7200\nkral98,BR15,0\n"

func save(t testing.TB, content string) config.Path {
	path := filepath.Join(t.TempDir(), "list")
	NewWithT(t).Expect(os.WriteFile(path, []byte(content), 0o600)).To(Succeed())
	return config.Path(path)
}

func usersIn(path config.Path) ([]User, error) {
	lists := Read(config.Roles{Assignments: path})
	if _, _, err := lists.State(Assignments); err != nil {
		return nil, err
	}
	return lists.Model().Users, nil
}

func cleanUsers(t *testing.T) []User {
	users, err := usersIn(save(t, clean))
	NewWithT(t).Expect(users, err).To(HaveExactElements(HaveField("Login", "kral98"),
		HaveField("Roles", HaveExactElements(HaveField("Workplace", "0100"), HaveField("Role", "BR16")))))
	return users
}

func TestAListAsExcelSavesItReadsLikeACleanOne(t *testing.T) {
	expected := cleanUsers(t)
	for name, content := range map[string]string{
		"Windows-1250 and a lost zero": "Login;Business role;Pracovi\x9at\xec\r\n\x9a\x9dastn\xe1;BR15;100\r\n" +
			"\x9a\x9dastn\xe1;BR16;7200\r\nkral98;BR15;0\r\n",
		"sep, title and empty rows": "sep=;\nSeznam, stav k 1. 1.;;\n;;\nLOGIN;BR;Pracoviště\nšťastná;BR15;0100\n" +
			"\n;;\nšťastná;BR16;7200\nkral98;BR15;0",
		"tabs and stray spaces": "\uFEFFPracoviště\t Uživatel \tBR\n=\"0100\"\tšťastná\u00a0\tBR15\n7200\t šťastná\tBR16\u200b\n" +
			"0\tkral98\tBR15\n",
		"instances": "Login;Instance role\nšťastná;BR16_7200\nkral98;BR15_0\nšťastná;BR15_0100\n",
	} {
		NewWithT(t).Expect(usersIn(save(t, content))).To(Equal(expected), name)
	}
}

func workbook(t testing.TB, sheets ...string) config.Path {
	g, book, path := NewWithT(t), excelize.NewFile(), filepath.Join(t.TempDir(), "role.xlsx")
	for _, sheet := range sheets {
		g.Expect(book.NewSheet(sheet)).Error().NotTo(HaveOccurred())
		for cell, row := range map[string][]any{"A1": {"Uživatelé FIN"}, "A3": {"Login", "Business role", "Pracoviště"},
			"A4": {"šťastná", "BR15", 100}, "B5": {"BR16", 7200}, "A6": {"Ústředí"}, "A7": {"kral98", "BR15", 0}} {
			g.Expect(book.SetSheetRow(sheet, cell, &row)).To(Succeed())
		}
		for _, block := range [][2]string{{"A1", "C1"}, {"A4", "A5"}, {"A6", "C6"}} {
			g.Expect(book.MergeCell(sheet, block[0], block[1])).To(Succeed())
		}
	}
	g.Expect(book.SaveAs(path)).To(Succeed())
	return config.Path(path)
}

func TestAWorkbookWithMergedCellsReadsLikeACleanList(t *testing.T) {
	NewWithT(t).Expect(usersIn(workbook(t, "Uživatelé"))).To(Equal(cleanUsers(t)))
}

func TestWhatIsAmbiguousIsNotGuessed(t *testing.T) {
	g, twoSheets := NewWithT(t), workbook(t, "Loni", "Letos")
	g.Expect(usersIn(twoSheets + "#letos")).To(Equal(cleanUsers(t)))
	for path, cause := range map[config.Path]string{
		twoSheets: "several sheets could be this list (Loni, Letos)",
		save(t, "Login;AD_USERNAME;BR;Pracoviště\n"): "could each be login",
		save(t, "a;b\n1;2\n"):                        "no header",
		save(t, ""):                                  "it is empty",
		save(t, "\xD0\xCF\x11\xE0"):                  "old XLS",
	} {
		g.Expect(usersIn(path)).Error().To(MatchError(ContainSubstring(cause)))
	}
}

func FuzzLists(f *testing.F) {
	book, err := os.ReadFile(string(workbook(f, "List1")))
	NewWithT(f).Expect(err).NotTo(HaveOccurred())
	for _, seed := range []string{clean, string(book), "sep=;\nKód;Nadřízené\n1;11\n11;1\n", "TR\tAR\tBR\n\"a\nb\"\tc\td\n"} {
		f.Add(seed)
	}
	path := save(f, "")
	f.Fuzz(func(t *testing.T, content string) {
		g := NewWithT(t)
		g.Expect(os.WriteFile(string(path), []byte(content), 0o600)).To(Succeed())
		lists, readable := Read(config.Roles{Catalog: path, Business: path, Assignments: path, Workplaces: path}), map[Name]bool{}
		for _, name := range Names {
			_, _, err := lists.State(name)
			readable[name] = err == nil
			if err != nil {
				g.Expect(err.Error()).To(HavePrefix("list"))
			}
		}
		for _, rule := range []Rule{
			TypeRolesFilled, OneApplication, KnownTypeRoles, AssignmentsWellFormed, KnownRoles, KnownWorkplaces, Hierarchy,
		} {
			if readable[rule.List] {
				first, total := lists.Check(rule)
				g.Expect(len(first)).To(BeNumerically("<=", total))
			}
		}
		lists.Model()
	})
}
