package oracle_test

import (
	"bytes"
	"fmt"
	"io"
	"net"
	"os"
	"sync/atomic"
	"testing"
	"time"

	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/mocks"
	"github.com/idmcheck/idmcheck/mocks/proxy"
	"github.com/idmcheck/idmcheck/mocks/tns"
)

func listing(db config.Database, options string, ports ...int) config.Database {
	for _, port := range ports {
		options += fmt.Sprintf("(ADDRESS=(PROTOCOL=TCP)(HOST=127.0.0.1)(PORT=%d)(SEND_BUF_SIZE=65536))", port)
	}
	return config.Database{User: db.User, Password: db.Password,
		Descriptor: "(DESCRIPTION=" + options + "(CONNECT_DATA=(SERVER=DEDICATED)(SERVICE_NAME=FIN)))"}
}

func TestASilentAddressIsPassedOverOnce(t *testing.T) {
	for options, timeout := range map[string]time.Duration{"": 4 * time.Second, "(CONNECT_TIMEOUT=500 ms)": time.Minute} {
		g := NewWithT(t)
		_, db := serve(t, mocks.Options{})
		_, otherService := serve(t, mocks.Options{Service: "OTHER"})
		silent, knocks := db, new(atomic.Int64)
		through(t, &silent, func([]byte) proxy.Plan {
			knocks.Add(1)
			return proxy.Plan{Fault: proxy.Stall}
		})
		client := oracle.New(listing(db, options, silent.Port, freePort(t), otherService.Port, db.Port), timeout, nil)
		g.Expect(client.OpenAll(t.Context())).To(Equal(4))
		g.Expect(knocks.Load()).To(BeEquivalentTo(1))
		g.Expect(client.Close()).To(Succeed())
	}
}

func TestEachAddressThatFailedIsNamed(t *testing.T) {
	_, db := serve(t, mocks.Options{Service: "OTHER"})
	closed := freePort(t)
	NewWithT(t).Expect(logOn(t, listing(db, "", closed, db.Port))).To(MatchError(MatchRegexp(
		`Nothing accepts connections at 127.0.0.1:%d/FIN; check database.descriptor.* service in 127.0.0.1:%d/FIN`, closed, db.Port)))
}

func TestAWrongPasswordIsNotTakenToTheNextAddress(t *testing.T) {
	g := NewWithT(t)
	supplier, db := serve(t, mocks.Options{})
	db.Password = "wrong"
	g.Expect(logOn(t, listing(db, "", db.Port, db.Port))).To(MatchError(oracle.ErrWrongPassword))
	g.Expect(supplier.Oracle.Logons.Load()).To(BeEquivalentTo(1))
}

func TestARedirectKeepsTheConnectDataAndNotTheProgramsPath(t *testing.T) {
	g, program := NewWithT(t), os.Args[0]
	os.Args[0] = `C:\Program Files (x86)\idmcheck\idmcheck.exe`
	defer func() { os.Args[0] = program }()
	node, db := serve(t, mocks.Options{})
	_, scan := serve(t, mocks.Options{Setup: redirectTo("TCP", db.Port)})
	g.Expect(logOn(t, db)).To(Succeed())
	g.Expect(logOn(t, listing(db, "", scan.Port))).To(Succeed())
	g.Expect(*node.Oracle.Request.Load()).To(ContainSubstring("(SERVER=DEDICATED)(CID=(PROGRAM=idmcheck)"))
}

func TestARedirectThatLeadsNowhereNamesItsTarget(t *testing.T) {
	g, port := NewWithT(t), freePort(t)
	_, scan := serve(t, mocks.Options{Setup: redirectTo("TCP", port)})
	g.Expect(logOn(t, scan)).To(MatchError(ContainSubstring("redirected to 127.0.0.1:%d, which cannot be reached", port)))
	serve(t, mocks.Options{Address: fmt.Sprint("127.0.0.1:", port), Setup: redirectTo("TCP", port)})
	g.Expect(logOn(t, scan)).To(MatchError(ContainSubstring("redirected the connection over 4 times")))
}

func TestAProxyUserActsAsItsClient(t *testing.T) {
	_, db := serve(t, mocks.Options{Setup: tns.Setup{Proxy: "NOVAK"}})
	db.User = "novak[oim]"
	NewWithT(t).Expect(connect(t, db).Server(t.Context())).To(HaveField("User", "OIM"))
}

func TestABusyListenerIsTriedAgain(t *testing.T) {
	for _, code := range []int{12516, 12518, 12519, 12520} {
		var knocks atomic.Int64
		_, db := serve(t, mocks.Options{Setup: tns.Setup{Listener: func() int { return map[int64]int{1: code, 4: code}[knocks.Add(1)] }}})
		NewWithT(t).Expect(connect(t, db).OpenAll(t.Context())).To(Equal(4))
	}
}

func TestAServerThatAcceptsAndThenFailsIsPassedOver(t *testing.T) {
	for _, fault := range []proxy.Fault{proxy.Stall, proxy.Cut} {
		_, db := serve(t, mocks.Options{})
		failing := db
		through(t, &failing, func(packet []byte) proxy.Plan {
			if packet[4] == 1 || bytes.Contains(packet, []byte("CONNECT_DATA")) {
				return proxy.Plan{}
			}
			return proxy.Plan{Fault: fault}
		})
		NewWithT(t).Expect(logOn(t, listing(db, "(CONNECT_TIMEOUT=1)", failing.Port, db.Port))).To(Succeed())
	}
}

func TestAPasswordThatGotNoAnswerIsNotSentAgain(t *testing.T) {
	g := NewWithT(t)
	_, failing := serve(t, mocks.Options{})
	next, db := serve(t, mocks.Options{})
	through(t, &failing, func(packet []byte) proxy.Plan {
		if bytes.Contains(packet, []byte("AUTH_PASSWORD")) {
			return proxy.Plan{Fault: proxy.Cut, AfterServer: true}
		}
		return proxy.Plan{}
	})
	g.Expect(logOn(t, listing(db, "", failing.Port, db.Port))).To(MatchError(ContainSubstring("broke off")))
	g.Expect(next.Oracle.Request.Load()).To(BeNil())
}

// greeting serves one connection with fixed bytes. Without any, it hangs up.
func greeting(t *testing.T, first string) (port int) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	NewWithT(t).Expect(err).NotTo(HaveOccurred())
	t.Cleanup(func() { _ = listener.Close() })
	go func() {
		conn, err := listener.Accept()
		if err != nil {
			return
		}
		defer conn.Close()
		if first != "" {
			_, _ = io.WriteString(conn, first)
			_, _ = io.Copy(io.Discard, conn)
		}
	}()
	return listener.Addr().(*net.TCPAddr).Port
}

func TestAPortThatIsNotTheListenersSaysWhatItIs(t *testing.T) {
	for _, c := range []struct {
		first, cause string
		tls          bool
	}{
		{first: "HTTP/1.1 400 Bad Request\r\n\r\n", cause: "not an Oracle listener"},
		{first: "SSH-2.0-OpenSSH_8.0\r\n", cause: "not an Oracle listener", tls: true},
		{first: "\x15\x03\x03\x00\x02\x02\x46", cause: "expects TLS"},
		{cause: "TCP.INVITED_NODES"},
		{cause: "TCP.INVITED_NODES", tls: true},
	} {
		db := config.Database{Host: "127.0.0.1", Port: greeting(t, c.first), TLS: c.tls, Service: "FIN", User: "OIM", Password: "Heslo-1"}
		NewWithT(t).Expect(logOn(t, db)).To(MatchError(ContainSubstring(c.cause)))
	}
}
