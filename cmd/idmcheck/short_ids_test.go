//go:build unix

package main

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"sync/atomic"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/mocks"
)

// crowd gives every nth id of the form T0000 to a person, with a suffix, and with validity if it has dates.
func (s supplierUnderTest) crowd(every int, suffix string, dates string) {
	NewWithT(s.t).Expect(s.Store.Write(fmt.Sprintf(`INSERT INTO users (login, first_name, last_name, phone, password, start_date, end_date)
		WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + %d FROM n WHERE i < 9990)
		SELECT printf('T%%04d%s', i), 'Jiří', 'Novák', '222000111', 'otisk', %s FROM n`, every, suffix, dates))).To(Succeed())
}

const (
	fewIDs     = "api.id_pattern=T[0-9]{4}"
	validToday = "'2020-01-01 00:00:00.000000', '2090-01-01 00:00:00.000000'"
)

func TestAnIDThatSomebodyHasIsNeverUsed(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		name, suffix, dates string
		traits              []string
	}{
		{"the very id", "", validToday, nil},
		{
			"its start, on a supplier that matches by prefix", "9", validToday,
			[]string{"lock-user-matches-prefix", "delete-user-matches-prefix"},
		},
		{"an account that the view hides", "", "NULL, NULL", []string{"users-view-filters-dates"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			g, supplier := NewWithT(t), serve(t, mocks.Options{Traits: c.traits})
			supplier.crowd(3, c.suffix, c.dates)
			before := supplier.liveRows()
			run := supplier.run("--only", "api", "--set", fewIDs)
			if c.traits == nil {
				run.blamesNothing()
			}
			idmcheck(t, supplier.dir, "cleanup").exits(0)
			g.Expect(supplier.liveRows()).To(Equal(before))
			g.Expect(supplier.value("SELECT count(*) > 0 FROM users WHERE deleted")).To(Equal("1"))
		})
	}
}

func TestShortIDsHideNoWrongAnswerForAnAccountThatNeverExisted(t *testing.T) {
	t.Parallel()
	run := idmcheck(t, t.TempDir(), "demo", "--users", "2", "--only", "api", "--style", "ids-of-8",
		"--defect", "mutant-lock-user-never-existed-refuses")
	NewWithT(t).Expect(run.exits(exitNotReady).failed()).To(ContainElement("api.lock-user.user-not-exist"))
}

func TestAfterAKillOnlyAccountsWithTheRunsMarkAreDeleted(t *testing.T) {
	t.Parallel()
	g := NewWithT(t)
	var creations atomic.Int64
	supplier, running, _, resume := pausedRun(t, func(_ int64, sql string) bool {
		return strings.Contains(sql, "CREATEUSER") && creations.Add(1) == 40
	}, "ids-of-8", "delete-user-matches-prefix")
	g.Expect(running.Process.Kill()).To(Succeed())
	running.wait()
	resume()
	g.Eventually(supplier.Oracle.Connected.Load).Should(BeZero())

	// Since then, people have been given the ids that the run had announced and does not hold.
	journals, _ := filepath.Glob(filepath.Join(supplier.dir, ".idmcheck-journal", "*.jsonl"))
	g.Expect(journals).To(HaveLen(1))
	announced := regexp.MustCompile(`"creating-marked","account":"(\w+)"`).FindAllStringSubmatch(read(t, journals[0]), -1)
	taken := supplier.value("SELECT min(login) FROM users WHERE login LIKE 'idm%' AND NOT deleted")
	g.Expect(supplier.Store.Write("UPDATE users SET first_name = 'Jiří', last_name = 'Novák' WHERE login = '" + taken + "'")).To(Succeed())
	for _, id := range announced {
		g.Expect(supplier.Store.Write(fmt.Sprintf(`INSERT INTO users (login, first_name, last_name) SELECT '%s', 'Jiří', 'Novák'
			WHERE NOT EXISTS (SELECT 1 FROM users WHERE login LIKE substr('%[1]s', 1, 7) || '%%' AND NOT deleted)`, id[1]))).To(Succeed())
	}
	write(t, journals[0], read(t, journals[0])+`{"event":"creating-marked","account":"USER000001"}`+"\n")
	const people = "SELECT group_concat(login || locked) FROM users WHERE NOT deleted AND last_name IN ('Novák', 'Testovací')"
	before := supplier.value(people)

	idmcheck(t, supplier.dir, "cleanup").exits(0)
	g.Expect(supplier.value(people)).To(And(Equal(before), ContainSubstring(taken)))
	g.Expect(supplier.value(
		"SELECT count(*) FROM users WHERE NOT deleted AND last_name NOT IN ('Novák', 'Testovací', 'Svobodová', 'Král')")).To(Equal("0"))
}
