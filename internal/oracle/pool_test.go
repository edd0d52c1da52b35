package oracle_test

import (
	"context"
	"strings"
	"sync"
	"testing"
	"time"

	. "github.com/onsi/gomega"
	"golang.org/x/sync/errgroup"

	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/mocks"
	"github.com/idmcheck/idmcheck/mocks/engine"
	"github.com/idmcheck/idmcheck/mocks/tns"
)

func TestTheWitnessNeverCallsHoweverFewTheSessions(t *testing.T) {
	for _, c := range []struct{ configured, allowed, callers int }{{0, 0, 3}, {2, 0, 1}, {0, 3, 2}, {0, 2, 1}} {
		g := NewWithT(t)
		supplier, db := serve(t, mocks.Options{Setup: tns.Setup{SessionsPerUser: c.allowed}})
		db.Sessions = c.configured
		client := connect(t, db)
		var work errgroup.Group
		var called sync.Map
		for range 20 {
			work.Go(func() error {
				return client.WithCaller(t.Context(), func(caller oracle.Caller) error {
					called.Store(caller.Session(), true)
					_, err := client.Witness(t.Context(), "SELECT 1 FROM dual")
					return err
				})
			})
		}
		g.Expect(work.Wait()).To(Succeed())
		_, hasCalled := called.Load(must(client.SessionOfWitness(t.Context())))
		g.Expect(hasCalled).To(BeFalse(), "%+v", c)
		for range 10 {
			work.Go(func() error {
				return client.WithTwoCallers(t.Context(), func(first, second oracle.Caller) error {
					g.Expect(first.Session()).NotTo(Equal(second.Session()))
					return nil
				})
			})
		}
		g.Expect(work.Wait()).To(Succeed())
		open, _ := client.OpenAll(t.Context())
		g.Expect([]int{open, client.Callers()}).To(Equal([]int{c.callers + 1, c.callers}))
		if c.allowed == 0 {
			g.Expect(supplier.Oracle.Logons.Load()).To(BeEquivalentTo(open))
		}
	}
}

func TestOneSessionDoesForCallsAndQueries(t *testing.T) {
	g := NewWithT(t)
	supplier, db := serve(t, mocks.Options{Setup: tns.Setup{SessionsPerUser: 1}})
	client := connect(t, db)
	g.Expect(client.Server(t.Context())).To(HaveField("User", "OIM"))
	g.Expect(call(t.Context(), client, create("X1", "A"))).To(Equal("OK"))
	g.Expect(supplier.Oracle.Logons.Load()).To(BeEquivalentTo(1))
	g.Expect(client.Witness(t.Context(), "SELECT 1 FROM dual")).To(HaveLen(1))
	g.Expect(call(t.Context(), client, lock("X1"))).To(Equal("OK"))
	g.Expect(client.WithTwoCallers(t.Context(), nil)).
		To(MatchError(And(ContainSubstring("needs two"), ContainSubstring("SESSIONS_PER_USER"))))
}

func TestASessionHasItsLocaleAndGetsItBack(t *testing.T) {
	g := NewWithT(t)
	var sent []string
	supplier, db := serve(t, mocks.Options{Engine: engine.Options{Observe: func(_ context.Context, sql string) error {
		sent = append(sent, sql)
		if strings.Contains(sql, "CZECH") && len(sent) > 2 {
			return &tns.Error{Code: 4031, Message: "unable to allocate shared memory"}
		}
		return nil
	}}})
	db.Language = "czech"
	client := connect(t, db)
	inAmerican := func() (session int) {
		g.Expect(client.WithCaller(t.Context(), func(caller oracle.Caller) error {
			session = caller.Session()
			return caller.InLocale(t.Context(), "AMERICAN", "AMERICA", func() error { return nil })
		})).To(Succeed())
		return session
	}
	g.Expect([]int{inAmerican(), inAmerican(), inAmerican()}).To(Equal([]int{1, 1, 2}), "one that cannot be put back is dropped")
	g.Expect(sent[:2]).To(HaveExactElements(HaveSuffix("'AMERICAN' NLS_TERRITORY = 'AMERICA'"),
		HaveSuffix("'CZECH' NLS_TERRITORY = 'CZECH REPUBLIC'")))
	g.Expect(*supplier.Oracle.SessionSettings.Load()).To(ContainSubstring("NLS_LANGUAGE='CZECH' NLS_TERRITORY='CZECH REPUBLIC'"))
	g.Expect(client.Locale()).
		To(Equal(oracle.Locale{Language: "CZECH", Territory: "CZECH REPUBLIC", TimeZone: time.Now().Format("-07:00")}))
}
