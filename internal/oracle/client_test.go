package oracle_test

import (
	"bytes"
	"context"
	"errors"
	"net"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/secret"
	"github.com/idmcheck/idmcheck/internal/sqlname"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/mocks"
	"github.com/idmcheck/idmcheck/mocks/engine"
	"github.com/idmcheck/idmcheck/mocks/proxy"
	"github.com/idmcheck/idmcheck/mocks/tns"
)

func serve(t *testing.T, options mocks.Options) (*mocks.Supplier, config.Database) {
	t.Helper()
	options.Dir = t.TempDir()
	supplier, err := mocks.Start(options)
	NewWithT(t).Expect(err).NotTo(HaveOccurred())
	t.Cleanup(func() { _ = supplier.Close() })
	return supplier, config.Database{
		Host: "127.0.0.1", Port: supplier.Address.Port, Service: "FIN", User: "OIM", Password: secret.Value(supplier.Oracle.Password),
	}
}

func connect(t *testing.T, db config.Database) *oracle.Client {
	client := oracle.New(db, time.Minute, nil)
	t.Cleanup(func() { _ = client.Close() })
	return client
}

func call(ctx context.Context, client *oracle.Client, c oracle.Call) (result string, err error) {
	routine := oracle.Routine{Name: sqlname.Name{"APP", "IDM_API", strings.ToUpper(string(c.Procedure))}}
	for _, parameter := range c.Procedure.Parameters() {
		routine.Formals = append(routine.Formals, strings.ToUpper(string(parameter)))
	}
	err = client.WithCaller(ctx, func(caller oracle.Caller) error {
		result, err = caller.Call(ctx, routine, c)
		return err
	})
	return result, err
}

func create(id, lastName string) oracle.Call {
	return oracle.Call{Procedure: standard.CreateUser, Values: map[standard.Parameter]string{standard.UserID: id, standard.FirstName: "Jan",
		standard.LastName: lastName, standard.Telephone: "1", standard.UserPassword: "Tajne-heslo-1", standard.StartDate: "2026-10-25"}}
}

func lock(id string) oracle.Call {
	return oracle.Call{Procedure: standard.LockUser, Values: map[standard.Parameter]string{standard.UserID: id}}
}

var (
	login = oracle.Column{Name: "LOGIN", Type: "VARCHAR2"}
	users = oracle.Relation{Name: sqlname.Name{"APP", "IDM_USERS"}, Key: []oracle.Column{login}}
)

func TestValuesSurviveInEveryCharacterSetWithinOneProcess(t *testing.T) {
	const name = "Žluťoučký O'Kůň'); DROP--:1"
	for _, charset := range []string{"AL32UTF8", "EE8MSWIN1250", "EE8ISO8859P2", "AL32UTF8"} {
		g := NewWithT(t)
		_, db := serve(t, mocks.Options{Charset: charset})
		client := connect(t, db)
		g.Expect(client.Server(t.Context())).To(HaveField("Charset", charset))
		g.Expect(call(t.Context(), client, create("X1", name))).To(Equal("OK"))
		rows, _, err := client.Accounts(t.Context(), []string{"x1"}, oracle.Selection{Relation: users, Columns: []oracle.Column{
			{Name: "LAST_NAME", Type: "VARCHAR2"},
			{Name: "START_DATE", Type: "DATE"},
			{Name: "END_DATE", Type: "DATE"},
			{Name: "EMAIL", Type: "VARCHAR2"},
		}})
		g.Expect(rows[0], err).To(HaveExactElements(HaveField("Values", []string{name, "2026-10-25 00:00:00", "", ""})))
	}
}

func TestNoDataFoundIsNotSwallowed(t *testing.T) {
	g := NewWithT(t)
	_, db := serve(t, mocks.Options{Traits: []string{"success-null", "lock-user-raises-no-data-found"}})
	client := connect(t, db)
	_, err := call(t.Context(), client, lock("NOBODY"))
	g.Expect(err).To(And(HaveField("Code", 1403), MatchError(HavePrefix("ORA-01403: no data found"))))
	g.Expect(call(t.Context(), client, create("X1", "A"))).To(BeEmpty(), "a NULL Result is no error")
}

func TestAnErrorThatTheDriverSwallowsIsNotASuccess(t *testing.T) {
	var armed atomic.Bool
	_, db := serve(t, mocks.Options{Engine: engine.Options{Observe: func(context.Context, string) error {
		if armed.Load() {
			return &tns.Error{Code: 1403, Message: "no data found"}
		}
		return nil
	}}})
	g, client := NewWithT(t), connect(t, db)
	g.Expect(call(t.Context(), client, create("X1", "A"))).To(Equal("OK"))
	armed.Store(true)
	g.Expect(call(t.Context(), client, create("X2", "A"))).Error().To(HaveOccurred(), "a kept cursor must not repeat its last Result")
	g.Expect(client.Clock(t.Context())).Error().To(HaveOccurred())
	g.Expect(client.Nulls(t.Context(), users, login)).Error().To(HaveOccurred(), "no rows would read as no offending rows")
}

func TestAChangingCallIsNeverRepeated(t *testing.T) {
	for _, fault := range []proxy.Fault{proxy.Cut, proxy.Reset, proxy.Goodbye} {
		g := NewWithT(t)
		var calls atomic.Int64
		_, db := serve(t, mocks.Options{Engine: engine.Options{Observe: func(_ context.Context, sql string) error {
			if strings.Contains(sql, "CREATEUSER") {
				calls.Add(1)
			}
			return nil
		}}})
		link := through(t, &db, func(request []byte) proxy.Plan {
			if bytes.Contains(request, []byte("CREATEUSER")) {
				return proxy.Plan{Fault: fault, AfterServer: true}
			}
			return proxy.Plan{}
		})
		client := connect(t, db)
		_, err := call(t.Context(), client, create("X1", "A"))
		g.Expect(err).To(MatchError("The connection to the database was lost."))
		g.Expect(calls.Load()).To(BeEquivalentTo(1))
		g.Expect(call(t.Context(), client, lock("X1"))).To(Equal("OK"), "the next call gets a new connection, and the first had committed")
		g.Expect(link.Close()).To(Succeed())
	}
}

func through(t *testing.T, db *config.Database, plan func([]byte) proxy.Plan) *proxy.Proxy {
	link, err := proxy.Start(oracle.Address(*db)[:strings.Index(oracle.Address(*db), "/")], plan)
	NewWithT(t).Expect(err).NotTo(HaveOccurred())
	t.Cleanup(func() { _ = link.Close() })
	db.Port = link.Port()
	return link
}

func TestADeadlineHoldsWhenTheServerIgnoresTheBreakAndLeavesNoStaleAnswer(t *testing.T) {
	g, release := NewWithT(t), make(chan struct{})
	_, db := serve(t, mocks.Options{Engine: engine.Options{Observe: func(_ context.Context, sql string) error {
		if strings.Contains(sql, "CREATEUSER") {
			<-release
		}
		return nil
	}}})
	client := oracle.New(db, time.Second, nil)
	defer client.Close()
	_, err := call(t.Context(), client, create("X1", "A"))
	close(release)
	g.Expect(err).To(And(MatchError(context.DeadlineExceeded), MatchError(ContainSubstring("timeout"))))
	for range 3 {
		g.Expect(call(t.Context(), client, lock("NOBODY"))).To(Equal("USER_NOT_EXIST"))
	}
}

func TestAStalledFetchOrLogoffEnds(t *testing.T) {
	g := NewWithT(t)
	_, db := serve(t, mocks.Options{Users: 500})
	through(t, &db, func(request []byte) proxy.Plan {
		if function := request[10:min(12, len(request))]; bytes.Equal(function, []byte{3, 5}) || bytes.Equal(function, []byte{3, 9}) {
			return proxy.Plan{Fault: proxy.Stall}
		}
		return proxy.Plan{}
	})
	client := oracle.New(db, time.Second, nil)
	g.Expect(client.Keys(t.Context(), users, 500)).Error().To(MatchError(context.DeadlineExceeded))
	g.Expect(client.Keys(t.Context(), users, 1)).To(Equal([]string{"TESTER1"}))
	g.Expect(client.Close()).To(Succeed())
}

func TestAGarbledReplyIsAnErrorAndNotACrash(t *testing.T) {
	_, db := serve(t, mocks.Options{})
	through(t, &db, func(request []byte) proxy.Plan {
		if bytes.Contains(request, []byte("SYSTIMESTAMP")) {
			return proxy.Plan{Fault: proxy.Garble}
		}
		return proxy.Plan{}
	})
	NewWithT(t).Expect(connect(t, db).Clock(t.Context())).Error().To(MatchError("The connection to the database was lost."))
}

func TestAKilledSessionIsNotTheProceduresException(t *testing.T) {
	for _, code := range []int{28, 1013, 3113, 3135, 12571} {
		_, db := serve(t,
			mocks.Options{
				Engine: engine.Options{Observe: func(context.Context, string) error { return &tns.Error{Code: code, Message: "gone"} }},
			})
		_, err := call(t.Context(), connect(t, db), lock("X1"))
		_, refused := errors.AsType[*oracle.Refusal](err)
		NewWithT(t).Expect(err != nil && !refused).To(BeTrue(), "ORA-%05d gave %v", code, err)
	}
}

func TestAWrongPasswordIsSentOnce(t *testing.T) {
	g := NewWithT(t)
	supplier, db := serve(t, mocks.Options{})
	db.Password = "wrong"
	client := connect(t, db)
	var attempts sync.WaitGroup
	for range 4 {
		attempts.Go(func() { _, _ = client.Server(t.Context()) })
		attempts.Go(func() { _, _ = call(t.Context(), client, lock("X1")) })
	}
	attempts.Wait()
	client.Retry()
	g.Expect(client.Server(t.Context())).Error().To(MatchError(ContainSubstring("database.password")))
	g.Expect(supplier.Oracle.Logons.Load()).To(BeEquivalentTo(1))
}

func TestCursorsAreNotLeaked(t *testing.T) {
	g := NewWithT(t)
	_, db := serve(t, mocks.Options{Traits: []string{"lock-user-raises-no-data-found"}})
	client := connect(t, db)
	for range 650 { // the mock, like Oracle, allows 300 for each connection
		g.Expect(call(t.Context(), client, lock("NOBODY"))).Error().To(HaveField("Code", 1403))
		g.Expect(client.Probe(t.Context(), sqlname.Name{"NOTHING"})).Error().To(HaveField("Code", 942))
		g.Expect(client.Probe(t.Context(), users.Name)).To(BeFalse())
	}
}

func TestASnapshotHidesOtherWritersAndEnds(t *testing.T) {
	g := NewWithT(t)
	_, db := serve(t, mocks.Options{})
	client, changed, limit := connect(t, db), oracle.Column{Name: "CHANGED_AT", Type: "DATE"}, time.Now().AddDate(1, 0, 0)
	var spans []string
	for _, id := range []string{"X1", "X2", "X3"} {
		g.Expect(client.WithSnapshot(t.Context(), func(snapshot oracle.Snapshot) error {
			before, err := snapshot.Span(t.Context(), users, changed, limit)
			g.Expect(call(t.Context(), client, create(id, "A"))).To(Equal("OK"))
			g.Expect(snapshot.Span(t.Context(), users, changed, limit)).To(Equal(before))
			spans = append(spans, before)
			return err
		})).To(Succeed())
	}
	g.Expect(spans[2]).NotTo(Equal(spans[0]))
}

func TestTraceShowsEveryStatementAndNoPassword(t *testing.T) {
	g := NewWithT(t)
	var seen []string
	_, db := serve(t, mocks.Options{Engine: engine.Options{Observe: func(_ context.Context, sql string) error {
		seen = append(seen, sql)
		return nil
	}}})
	var trace bytes.Buffer
	client := oracle.New(db, time.Minute, &trace)
	g.Expect(client.Server(t.Context())).To(HaveField("User", "OIM"))
	g.Expect(call(t.Context(), client, create("X1", "Novák"))).To(Equal("OK"))
	g.Expect(client.Close()).To(Succeed())
	g.Expect(seen).To(HaveLen(2))
	for _, sql := range seen {
		g.Expect(trace.String()).To(ContainSubstring(sql))
		g.Expect(sql).NotTo(Or(ContainSubstring("--"), ContainSubstring("Novák")), "the driver misreads comments, and values are bound")
	}
	g.Expect(trace.String()).To(And(
		ContainSubstring(`:3 = "Novák"`),
		Not(ContainSubstring("Tajne")),
		Not(ContainSubstring(string(db.Password))),
	))
}

func TestNamesResolveAsInOracle(t *testing.T) {
	synonym := func(owner, name, targetOwner, target, link string) engine.Object {
		return engine.Object{Owner: owner, Name: name, Kind: engine.Synonym, TargetOwner: targetOwner, TargetName: target, Link: link}
	}
	_, db := serve(t, mocks.Options{Engine: engine.Options{Objects: []engine.Object{
		synonym("PUBLIC", "BOTH", "APP", "IDM_ROLES", ""),
		synonym("OIM", "BOTH", "APP", "IDM_USERS", ""),
		synonym("OIM", "LOOP", "OIM", "LOOP", ""),
		synonym("PUBLIC", "DANGLING", "APP", "GONE", ""),
		synonym("OIM", "FAR", "APP", "IDM_USERS", "HQ"),
	}}})
	g, client := NewWithT(t), connect(t, db)
	g.Expect(client.Resolve(t.Context(), sqlname.Name{"BOTH"})).To(Equal(oracle.Object{Owner: "APP", Name: "IDM_USERS", Type: oracle.View}))
	for _, name := range []string{"LOOP", "DANGLING", "IDM_USERS"} {
		g.Expect(client.Resolve(t.Context(), sqlname.Name{name})).Error().To(MatchError(oracle.ErrInvisible), name)
	}
	g.Expect(client.Resolve(t.Context(), sqlname.Name{"FAR"})).Error().To(MatchError(ContainSubstring("database link HQ")))
}

func TestTheSuppliersStatementsMayBeTypedAsInSQLPlus(t *testing.T) {
	g := NewWithT(t)
	supplier, db := serve(t, mocks.Options{Traits: []string{"global-fault"}})
	g.Expect(connect(t, db).WithCaller(t.Context(), func(caller oracle.Caller) error {
		for _, typed := range []string{
			"exec app.idm_test.X_store", "EXECUTE APP.IDM_TEST.X_STORE;", "begin app.idm_test.X_store; end;\n/\n",
		} {
			g.Expect(caller.Run(t.Context(), strings.Replace(typed, "X_", "break_", 1))).To(Succeed())
			g.Expect(supplier.Store.Broken()).To(BeTrue())
			g.Expect(caller.Run(t.Context(), strings.Replace(typed, "X_", "restore_", 1))).To(Succeed())
			g.Expect(supplier.Store.Broken()).To(BeFalse())
		}
		return nil
	})).To(Succeed())
}

func freePort(t *testing.T) int {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	NewWithT(t).Expect(err).NotTo(HaveOccurred())
	defer listener.Close()
	return listener.Addr().(*net.TCPAddr).Port
}
