package layout

import (
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	. "github.com/onsi/gomega"
)

var oddCells = strings.Split(
	"TR|AR|BR|Login|Pracoviště|Kód|Název|Nadřízené|Role|Popis|Aplikace|AR1|TR \\ AR|||||X|X|ano|0|-|-\"-|7200|1, 2|"+
		"Celkem|#N/A|Pozn.: a|a b|(|,|---|SQL>|•|Účetní", "|")

// Each table is a jumble of headings, marks and notes with codes that occur once. A code that is in no record
// must be in a row or a column that the account names.
func TestNoCodeVanishesInSilence(t *testing.T) {
	g, random, path := NewWithT(t), rand.New(rand.NewPCG(1, 2)), asCSV(t, "")
	headers := []string{"TR;AR;Popis;Garant", "AR;S_TR1;S_TR2;", "BR;TR;;", "Login;BR;Pracoviště;Instance", "Login;BR1;BR2;Pracoviště", ""}
	read := 0
	for range 200 {
		rows := [][]string{strings.Split(headers[random.IntN(len(headers))], ";")}
		for row := range 1 + random.IntN(6) {
			cells := make([]string, 4)
			for i := range cells {
				cells[i] = oddCells[random.IntN(len(oddCells))]
				if random.IntN(2) == 0 {
					cells[i] = fmt.Sprintf("Z_%d%d", row, i)
				}
			}
			rows = append(rows, cells)
		}
		content := ""
		for _, cells := range rows {
			content += strings.Join(cells, ";") + "\n"
		}
		g.Expect(os.WriteFile(path, []byte(content), 0o600)).To(Succeed())
		for _, l := range layouts[:3] {
			got := readPath(path, l, Named{})
			if got.err != "" || got.faults != "" { // either holds the gate
				continue
			}
			read++
			told := got.account + "\n" + got.doubts
			for row, cells := range rows {
				if strings.Contains(got.account, fmt.Sprintf(" and %d;", row+1)) { // the lower row of the header
					continue
				}
				for place, cell := range cells {
					if strings.HasPrefix(cell, "Z_") && !strings.Contains(got.records+told, cell) {
						g.Expect(told).
							To(MatchRegexp(`rows? [\d, ]*\b%d\b|(Passed over|description|application): column .*\b%c\b`, row+1, 'A'+place),
								"%s in %s of\n%s", cell, l.name, content)
					}
				}
			}
		}
	}
	g.Expect(read).To(BeNumerically(">", 20))
}
