package oranet

import (
	"fmt"
	"strings"
	"testing"
	"time"

	. "github.com/onsi/gomega"
)

const fin = "(CONNECT_DATA=(SERVICE_NAME=FIN))"

func TestEachFormGivesItsListenersInOrder(t *testing.T) {
	for address, want := range map[string]string{
		"db/FIN":                     "[db:1521/FIN]",
		"db:1522:ORCL":               "[db:1522:ORCL]",
		"tcp://a:1,b,c:3;d/FIN":      "[a:1/FIN b:3/FIN c:3/FIN d:1521/FIN]",
		"//[::1]:1522/FIN:shared/i1": "[[::1]:1522/FIN]",
		"a,b/FIN?failover=off":       "[a:1521/FIN]",
		"( description =\r\n (address = (host = db )(SEND_BUF_SIZE=65536))" + fin +
			"))": "[db:1521/FIN]",
		"(DESCRIPTION=" + fin +
			"(ADDRESS_LIST=(ADDRESS=(PROTOCOL=IPC)(KEY=x))(ADDRESS=(HOST=a)))(ADDRESS=(HOST=b)))": "[a:1521/FIN b:1521/FIN]",
		"(DESCRIPTION_LIST=(DESCRIPTION=(ADDRESS=(HOST=a))" + fin +
			")(DESCRIPTION=(ADDRESS=(HOST=b))(CONNECT_DATA=(SID=S))))": "[a:1521/FIN b:1521:S]",
	} {
		routes, err := Routes(address)
		NewWithT(t).Expect(fmt.Sprint(routes), err).To(Equal(want), address)
	}
}

func TestParametersReachTheRoute(t *testing.T) {
	routes, err := Routes(`tcps://db/FIN:dedicated/i1?connect_timeout=2 min&transport_connect_timeout=250ms` +
		`&ssl_server_cert_dn="CN=a&b"&wallet_location=C:\w`)
	NewWithT(t).Expect(routes, err).To(Equal([]Route{{Host: "db", Port: 1521, TLS: true, Service: "FIN", Instance: "i1",
		Extra: []Node{{Key: "SERVER", Value: "DEDICATED"}}, ServerDN: "CN=a&b", Wallet: `C:\w`,
		ConnectTimeout: 2 * time.Minute, TransportTimeout: 250 * time.Millisecond}}))
}

func TestAConnectionManagerIsToldTheWayOnward(t *testing.T) {
	g := NewWithT(t)
	routes, err := Routes("(DESCRIPTION=(SOURCE_ROUTE=yes)(ADDRESS=(HOST=cman)(PORT=1630))(ADDRESS=(HOST=db))" + fin + ")")
	g.Expect(routes, err).To(HaveLen(1))
	g.Expect(routes[0].Descriptor(Node{Key: "CID"}).String()).To(HavePrefix(
		"(DESCRIPTION=(SOURCE_ROUTE=YES)(ADDRESS=(PROTOCOL=TCP)(HOST=cman)(PORT=1630))(ADDRESS=(HOST=db))(CONNECT_DATA="))
}

func TestABadAddressSaysWhatIsWrong(t *testing.T) {
	for address, want := range map[string]string{
		"(DESCRIPTION=(ADDRESS=(HOST=db))" + fin:                   "DESCRIPTION lacks its closing parenthesis",
		"(DESCRIPTION=(ADDRESS=(HOST=db)))" + fin + ")":            "text follows the end of DESCRIPTION",
		"(DESCRIPTION=(ADDRESS=(HOST=db)(PORT=70000))" + fin + ")": "PORT of db",
		"(DESCRIPTION=(ADDRESS=(PORT=1))" + fin + ")":              "no valid HOST",
		"(DESCRIPTION=(ADDRESS=(PROTOCOL=BEQ))" + fin + ")":        "TCP or TCPS",
		"(DESCRIPTION=(ADDRESS=(HOST=db)))":                        "SERVICE_NAME or SID",
		strings.Repeat("(A=", 100):                                 "nested",
		"oim/Tajne1@db/FIN":                                        "database.user",
		"jdbc:oracle:thin:oim/Tajne1@db/FIN":                       "database.user",
		"jdbc:oracle:thin:@db/FIN?user=oim&password=Tajne1":        "database.password",
		"db FIN":  "not understood",
		"db:1521": "names no service",
		"(DESCRIPTION=(ADDRESS=(HOST=db)(PORT 1522))" + fin + ")":           "after HOST",
		"(DESCRIPTION=(ADDRESS=(HOST=db)(PROT=1522))" + fin + ")":           "did you mean PORT",
		"(DESCRIPTION=(ADDRESS=(PROTOKOL=TCPS)(HOST=db))" + fin + ")":       "did you mean PROTOCOL",
		"(DESCRIPTION=(ADDRESS=(HOST=db))(CONNECT_DATA=(SEVICE_NAME=FIN)))": "did you mean SERVICE_NAME",
		"ldaps://oid/FIN": "LDAP",
	} {
		NewWithT(t).Expect(Routes(address)).Error().To(MatchError(And(ContainSubstring(want), Not(ContainSubstring("Tajne1")))), address)
	}
}
