package scaffold

import (
	"path/filepath"
	"testing"

	. "github.com/onsi/gomega"
	"github.com/xuri/excelize/v2"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/rolelist"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/suites/roles"
)

func TestTheWorkbookReadsBackClean(t *testing.T) {
	for _, store := range []standard.Store{standard.OwnStore, standard.ADBStore} {
		g, dir := NewWithT(t), t.TempDir()
		g.Expect(Write(dir, store, false)).To(ContainElement("roles.xlsx"))
		settings, err := config.LoadWithoutVariables(filepath.Join(dir, config.DefaultFile))
		g.Expect(err).NotTo(HaveOccurred())
		lists := rolelist.Read(settings.Roles)
		for i, name := range rolelist.Names {
			account, _, err := lists.State(name)
			g.Expect(account, err).To(HaveField("Source.Sheet", listSheets[i].name))
		}
		for _, c := range roles.ListChecks() {
			breaches, _ := lists.Check(c.Rule)
			g.Expect(breaches).To(BeEmpty(), string(c.ID))
		}
		g.Expect(lists.Model().Workplaces).To(ContainElement(HaveField("Code", "0100")))

		book, err := excelize.OpenFile(string(settings.Roles.Catalog))
		g.Expect(err).NotTo(HaveOccurred())
		g.Expect(book.GetSheetName(0)).To(Equal(guideSheet))
		style, err := book.GetCellStyle("Přiřazení", "C500")
		g.Expect(err).NotTo(HaveOccurred())
		g.Expect(book.GetStyle(style)).To(HaveField("NumFmt", 49), "a row that is added later is text too")
		g.Expect(book.Close()).To(Succeed())
	}
}
