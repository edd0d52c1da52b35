package oracle_test

import (
	"context"
	"errors"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/sqlname"
	"github.com/idmcheck/idmcheck/mocks"
	"github.com/idmcheck/idmcheck/mocks/engine"
	"github.com/idmcheck/idmcheck/mocks/tns"
)

func failing(part string, err *tns.Error) mocks.Options {
	return mocks.Options{Engine: engine.Options{Observe: func(_ context.Context, sql string) error {
		if strings.Contains(sql, part) {
			return err
		}
		return nil
	}}}
}

func TestTheDatabasesTroubleIsFoundBeneathItsWrapping(t *testing.T) {
	for _, trouble := range []*tns.Error{
		{Code: 604, Message: "error occurred at recursive SQL level 1\nORA-04031: unable to allocate"},
		{
			Code:    12801,
			Message: "error signaled in parallel query server P001" + strings.Repeat(" …", 300) + "\nORA-01652: unable to extend",
		},
		{Code: 20001, Message: "Chyba: ORA-01653: unable to extend table\nORA-06512: at line 4"},
		{Code: 12154, Message: "TNS:could not resolve the connect identifier specified"},
		{Code: 12541, Message: "TNS:no listener"},
		{Code: 28001, Message: "the password has expired\nORA-02063: preceding line from HQ"},
		{Code: 2068, Message: "following severe error from HQ\nORA-03113: end-of-file on communication channel"},
	} {
		g := NewWithT(t)
		supplier, db := serve(t, failing("IDM_USERS", trouble))
		client := connect(t, db)
		_, err := client.Probe(t.Context(), users.Name)
		g.Expect(err).To(MatchError(And(HavePrefix("APP.IDM_USERS could not be read"), ContainSubstring("ORA-%05d", trouble.Code))))
		refusal, _ := errors.AsType[*oracle.Refusal](err)
		g.Expect(refusal.IsEnvironmental()).To(BeTrue(), refusal.Text)
		g.Expect(client.Server(t.Context())).To(HaveField("User", "OIM"))
		g.Expect(supplier.Oracle.Logons.Load()).To(BeEquivalentTo(1), "the session is still sound")
	}
}

func TestARejectedStatementOfOursIsNeverTheSuppliers(t *testing.T) {
	for err, ours := range map[*tns.Error]bool{
		{Code: 933, Message: "SQL command not properly ended"}:                       true,
		{Code: 933, Message: "SQL command not properly ended\nORA-06512: at line 4"}: false,
		{Code: 604, Message: "recursive SQL level 1\nORA-01722: invalid number"}:     false,
	} {
		_, db := serve(t, failing("IDM_USERS", err))
		_, failure := connect(t, db).Probe(t.Context(), users.Name)
		refusal, refused := errors.AsType[*oracle.Refusal](failure)
		NewWithT(t).Expect(refused && !refusal.IsEnvironmental()).To(Equal(!ours), err.Message)
		NewWithT(t).Expect(strings.Contains(failure.Error(), "a fault of idmcheck")).To(Equal(ours), err.Message)
	}
}

func TestASlowViewIsGivenUpAlone(t *testing.T) {
	g := NewWithT(t)
	var reads atomic.Int64
	_, db := serve(t, mocks.Options{Engine: engine.Options{Observe: func(ctx context.Context, sql string) error {
		if strings.Contains(sql, "IDM_USERS") {
			reads.Add(1)
			<-ctx.Done()
		}
		return nil
	}}})
	client := oracle.New(db, time.Second, nil)
	defer client.Close()
	for range 5 {
		g.Expect(client.Probe(t.Context(), users.Name)).Error().To(
			And(MatchError(context.DeadlineExceeded), MatchError(HavePrefix("APP.IDM_USERS"))))
	}
	g.Expect(reads.Load()).To(BeEquivalentTo(3))
	g.Expect(client.Probe(t.Context(), sqlname.Name{"APP", "IDM_ROLES"})).To(BeFalse())
	g.Expect(call(t.Context(), client, lock("NOBODY"))).To(Equal("USER_NOT_EXIST"))
}
