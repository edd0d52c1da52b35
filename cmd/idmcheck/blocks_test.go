package main

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/mocks"
	"github.com/idmcheck/idmcheck/mocks/engine"
	"github.com/idmcheck/idmcheck/mocks/tns"
	"github.com/idmcheck/idmcheck/reports"
)

// A block ends with a line that has only a slash, and a statement with a semicolon at the end of a line.
var scriptPart = regexp.MustCompile(`(?ms)^(?:((?:DECLARE|BEGIN)$.*?)\n/$|((?:SELECT|ALTER) .*?);$)`)

// sqlPlus runs a script on a new mock, and returns what it prints.
func sqlPlus(t *testing.T, script string, traits ...string) (printed []string, supplier supplierUnderTest) {
	supplier = serve(t, mocks.Options{Traits: traits, Engine: engine.Options{Print: func(line string) { printed = append(printed, line) }}})
	session, err := supplier.Store.Connect("OIM")
	NewWithT(t).Expect(err).NotTo(HaveOccurred())
	defer session.Close()
	earlier := map[string]string{}
	for _, part := range scriptPart.FindAllStringSubmatch(script, -1) {
		result, err := session.Execute(context.Background(), part[1]+part[2], nil, false)
		for err == nil && result.Rows != nil {
			var row []string
			row, err = result.Rows.Next()
			if row == nil {
				result.Rows.Close()
				break
			}
			printed = append(printed, asAPersonReadsIt(result.Columns, row, earlier))
		}
		if err != nil {
			printed = append(printed, err.Error())
		}
	}
	return printed, supplier
}

var hash = regexp.MustCompile(`^[0-9a-f]{64}$`)

// asAPersonReadsIt replaces what differs in every run by what one would see in it: whether it has changed since the last reading,
// and how far a stamp is from the clock.
func asAPersonReadsIt(columns []tns.Column, row []string, earlier map[string]string) string {
	changed := func(key, value string) string {
		defer func() { earlier[key] = value }()
		return fmt.Sprint("changed: ", earlier[key] != value)
	}
	if stamp := slices.IndexFunc(columns, func(c tns.Column) bool { return c.Name == "CHANGED" }); stamp >= 0 {
		at, _ := time.Parse(tns.TimeLayout, row[stamp])
		now, _ := time.Parse(tns.TimeLayout, row[stamp+1])
		key := strings.Join(row[:stamp-1], " ")
		row = append(row[:stamp], changed(key, row[stamp]), fmt.Sprint("an hour or more ago: ", now.Sub(at) > 30*time.Minute))
	}
	if last := len(row) - 2; last > 0 && hash.MatchString(row[last]) {
		row[last] = changed(row[0], row[last])
	}
	return strings.Join(row, " ")
}

// expectReproduced requires that each block prints one thing on the faulty supplier, and another on a sound one.
func expectReproduced(t *testing.T, report *reports.Report, defect string) {
	for _, c := range report.Where(func(c reports.Check) bool { return c.Reproduce != "" }) {
		var outputs [3][]string
		var sound supplierUnderTest
		var runs sync.WaitGroup
		runs.Go(func() { outputs[0], _ = sqlPlus(t, c.Reproduce, defect) })
		runs.Go(func() { outputs[1], sound = sqlPlus(t, c.Reproduce) })
		runs.Go(func() { outputs[2], _ = sqlPlus(t, c.Reproduce) })
		runs.Wait()
		g := NewWithT(t)
		g.Expect(outputs[0]).NotTo(Equal(outputs[1]), "%s\n%s", c.ID, c.Reproduce)
		g.Expect(outputs[1]).To(Equal(outputs[2]), "the difference must not be chance: %s\n%s", c.ID, c.Reproduce)
		g.Expect(outputs[1]).NotTo(ContainElement(HavePrefix("ORA-")), "%s\n%s", c.ID, c.Reproduce)
		g.Expect(sound.hasTestAccounts()).To(BeFalse(), c.Reproduce)
	}
}

func TestABlockAsTheTerminalShowsItRunsAndItsCommandFailsAgain(t *testing.T) {
	t.Parallel()
	g, traits := NewWithT(t), []string{"lock-user-omits-user-is-locked", "password-history", "unique-telephones", "passwords-of-8"}
	supplier := serve(t, mocks.Options{Traits: traits})
	run := supplier.run("--only", "api")
	first := run.report().Where(reports.Check.IsFailure)[0]
	shown := regexp.MustCompile(`(?s)    SET SERVEROUTPUT ON.*?Rerun`).FindString(run.output)
	printed, _ := sqlPlus(t, regexp.MustCompile(`(?m)^    `).ReplaceAllString(shown, ""), traits...)
	g.Expect(strings.Join(printed, ", ")).To(MatchRegexp(`^CreateUser: OK, (\w+: OK, )*LockUser: OK, LockUser: OK(, DeleteUser: OK)+$`))
	g.Expect(first.Reproduce).To(And(ContainSubstring("NLS_TERRITORY = 'AMERICA'"), ContainSubstring("TIME_ZONE = ")))
	g.Expect(idmcheck(t, supplier.dir, strings.Fields(first.Rerun)[1:]...).failed()).To(ConsistOf(string(first.ID)))
}
