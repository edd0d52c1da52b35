//go:build bench

package bench

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	. "github.com/onsi/gomega"
	"github.com/xuri/excelize/v2"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/mocks"
)

func TestLists(t *testing.T) {
	var costs []cost
	for _, rows := range []int{100_000, 1_000_000} {
		supplier, dir := serve(t, mocks.Options{})
		settings, err := config.Load(supplier.Config, nil)
		NewWithT(t).Expect(err).NotTo(HaveOccurred())
		catalog, business := string(settings.Roles.Catalog), string(settings.Roles.Business)
		var list strings.Builder
		list.WriteString("Login;Business role;Pracoviště\n")
		for row := range rows {
			fmt.Fprintf(&list, "user%d;BR%d;%s\n", row/4, 15+row%2, []string{"7200", "100"}[row/2%2])
		}
		NewWithT(t).Expect(os.WriteFile(filepath.Join(dir, "uzivatele.csv"), []byte(list.String()), 0o600)).To(Succeed())
		costs = append(costs, typical(t, dir, "roles", "--catalog", catalog, "--business", business, "--assignments", "uzivatele.csv"))
	}
	within(t, "100,000 assignment rows, s", costs[0].seconds, 1)
	within(t, "100,000 assignment rows, MB", costs[0].megabytes, 200)
	ratio(t, "ten times the rows", costs[1], costs[0], 12)
}

func TestAWorkbookWithAMillionFormattedEmptyRows(t *testing.T) {
	g, dir, book := NewWithT(t), t.TempDir(), excelize.NewFile()
	style, err := book.NewStyle(&excelize.Style{NumFmt: 49})
	g.Expect(err).NotTo(HaveOccurred())
	rows, err := book.NewStreamWriter("Sheet1")
	g.Expect(err).NotTo(HaveOccurred())
	filled, empty := [][]any{{"TR", "AR"}, {"TR1", "AR1"}, {nil, "AR2"}}, slices.Repeat([]any{excelize.Cell{StyleID: style}}, 4)
	for row := 0; row < excelize.TotalRows && err == nil; row++ {
		cells := empty
		if row < len(filled) {
			cells = filled[row]
		}
		err = rows.SetRow(fmt.Sprint("A", row+1), cells)
	}
	g.Expect(errors.Join(err, rows.MergeCell("A2", "A3"), rows.Flush(), book.SaveAs(filepath.Join(dir, "role.xlsx")), book.Close())).
		To(Succeed())
	within(t, "merged cells and a million empty rows, MB", typical(t, dir, "roles", "--catalog", "role.xlsx").megabytes, 400)
}
