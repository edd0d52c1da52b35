//go:build bench

package bench

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/mocks"
	"github.com/idmcheck/idmcheck/reports"
)

// listEveryone writes lists that give the mock's people just what they hold: five type roles at each of four workplaces.
func listEveryone(t *testing.T, dir string, users int) {
	assignments := new(strings.Builder)
	assignments.WriteString("Login;Business role;Pracoviště\nnovak72;BR15;7200\nsvobo01;BR16;0100\nkral98;BR15;0\n")
	for user := range users {
		for _, workplace := range []string{"0100", "2100", "7100", "7200"} {
			fmt.Fprintf(assignments, "USER%06d;BR17;%s\n", user+1, workplace)
		}
	}
	business := "BR;TR\nBR15;FIN_TR34\nBR15;FIN_TR35\nBR16;FIN_TR36\n"
	for role := range 5 {
		business += fmt.Sprintf("BR17;FIN_TR%d\n", 34+role)
	}
	NewWithT(t).Expect(os.WriteFile(filepath.Join(dir, "uzivatele.csv"), []byte(assignments.String()), 0o600)).To(Succeed())
	NewWithT(t).Expect(os.WriteFile(filepath.Join(dir, "br.csv"), []byte(business), 0o600)).To(Succeed())
}

func TestComparingAssignments(t *testing.T) {
	var costs []cost
	for _, users := range []int{5_000, 50_000} {
		supplier, dir := serve(t, mocks.Options{Users: users})
		listEveryone(t, dir, users)
		costs = append(costs, median(3, func() cost {
			return measure(t, dir, idmcheck, "run", "--only", "golive.roles", "--set", "environment=production",
				"--set", "gmusers.technical_accounts=[]")
		}))
		report, err := reports.Load(filepath.Join(dir, "idmcheck-report"))
		NewWithT(t).Expect(err).NotTo(HaveOccurred())
		NewWithT(t).Expect(report.Where(reports.Check.Asked)).To(HaveEach(HaveField("Status", reports.Passed)))
		if len(costs) == 1 {
			fetch := median(3, func() cost { return timed(func() { fetchAll(t, supplier, "idm_user_roles") }) })
			ratio(t, "comparing 100,000 assignments / plain fetch", costs[0], fetch, 2)
		}
	}
	within(t, "comparing 100,000 assignments, MB", costs[0].megabytes, 200)
	ratio(t, "comparing ten times as many", costs[1], costs[0], 12)
}
