package main

import (
	"encoding/json"
	"path/filepath"
	"strings"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/reports"
)

// Each file's name starts with its flag. Its right result, which is model-labelled, is what it reads as or a pattern of the message.
func TestSampleListsGiveTheirRightResults(t *testing.T) {
	t.Parallel()
	const dir = "testdata/lists"
	for _, line := range strings.Split(strings.TrimSpace(read(t, filepath.Join(dir, "expected.tsv"))), "\n")[1:] {
		file, right, _ := strings.Cut(strings.TrimSpace(line), "\t")
		list, _, _ := strings.Cut(file, "-")
		g, run := NewWithT(t), idmcheck(t, dir, "roles", "--"+list, file, "--json")
		if pattern, says := strings.CutPrefix(right, "says "); says {
			g.Expect(strings.ReplaceAll(run.unwrapped(), file, "")).To(MatchRegexp(pattern), file)
			g.Expect(run.exit).NotTo(BeZero(), file)
			continue
		}
		var model rolesJSON
		output := run.exits(exitReady).output
		g.Expect(json.Unmarshal([]byte(output[strings.Index(output, "{\n"):]), &model)).To(Succeed())
		got := []string{"reads"}
		for _, role := range model.TypeRoles {
			got = append(got, role.Code+"="+strings.Join(role.ApplicationRoles, "+"))
		}
		for _, user := range model.Users {
			got = append(got, user.Login)
		}
		for _, workplace := range model.Workplaces {
			got = append(got, workplace.Code)
		}
		g.Expect(strings.Join(got, " ")).To(Equal(right), file)
	}
}

func TestNamedColumnsAreUsedAndTheReportSaysSo(t *testing.T) {
	t.Parallel()
	g, dir := NewWithT(t), t.TempDir()
	write(t, filepath.Join(dir, "role.csv"), "Skupina;Funkce;Garant\nUCETNI;CTENI;Malá\nCelkem;1;\n")
	write(t, filepath.Join(dir, "idmcheck.yaml"), `format: 1
application: {code: FIN}
store: own
environment: test
roles: {catalog: role.csv, columns: {catalog: {type_role: Skupina, application_role: B}}}`)
	account := And(
		ContainSubstring(`type_role: column A "Skupina"`),
		ContainSubstring(`column C "Garant"`),
		ContainSubstring("row 3, a total"),
	)

	g.Expect(idmcheck(t, dir, "roles", "--catalog", "role.csv").exits(exitBadInput).output).
		To(ContainSubstring("--column catalog.type_role="))
	named := idmcheck(t, dir, "roles", "--catalog", "role.csv", "--column", "catalog.type_role=Skupina",
		"--column", "catalog.application_role=B")
	g.Expect(named.exits(exitReady).unwrapped()).To(And(account, ContainSubstring("UCETNI → CTENI")))

	check := idmcheck(t, dir, "run", "--only", "roles.catalog.readable").report().Check("roles.catalog.readable")
	g.Expect(check).To(And(HaveField("Status", reports.Passed), HaveField("Reason", account)))
}
