package setup

import (
	"testing"

	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/internal/config"
)

func TestConnectionsAsPeoplePasteThem(t *testing.T) {
	const descriptor = "(description=(address=(host=db)(port=1521))(connect_data=(sid=FIN))" +
		"(security=(ssl_server_cert_dn=E=dba@example.com)))"
	for pasted, db := range map[string]config.Database{
		"db/FIN":                           {Host: "db", Port: 1521, Service: "FIN"},
		" jdbc:oracle:thin:@db:1522:ORCL ": {Host: "db", Port: 1522, SID: "ORCL"},
		"jdbc:oracle:thin:@//db.example:1521/fin.cz": {Host: "db.example", Port: 1521, Service: "fin.cz"},
		`oim/"p@ss/1"@[::1]:1521/FIN`: {
			Host: "::1", Port: 1521, Service: "FIN", User: "oim", Password: "p@ss/1",
		},
		"tcps://db:2484/FIN?wallet_location=w":                         {Host: "db", Port: 2484, Service: "FIN", TLS: true, Wallet: "w"},
		"FIN =\n  " + descriptor:                                       {Descriptor: descriptor},
		"FIN\u00a0= # test\n" + descriptor:                             {Descriptor: descriptor},
		`url=jdbc\:oracle\:thin\:@db\:1522/FIN`:                        {Host: "db", Port: 1522, Service: "FIN"},
		"sqlplus -L oim/x@FIN":                                         {Alias: "FIN", User: "oim", Password: "x"},
		"FIN, FIN.WORLD = " + descriptor:                               {Descriptor: descriptor},
		"OIM[APP]/x?y=1@fin_test.world":                                {Alias: "fin_test.world", User: "OIM[APP]", Password: "x?y=1"},
		`"jdbc:oracle:thin:@FIN?TNS_ADMIN=C:\Program Files (x86)\net"`: {Alias: "FIN", TNSAdmin: `C:\Program Files (x86)\net`},
		`tcps://db/FIN?ssl_server_cert_dn="CN=db, E=dba@example.com"`: {
			Host: "db", Port: 1521, Service: "FIN", TLS: true, ServerDN: "CN=db, E=dba@example.com",
		},
		"a,b:1522/FIN:dedicated?password=Tajne1": {Descriptor: "(DESCRIPTION=(ADDRESS=(PROTOCOL=TCP)(HOST=a)(PORT=1522))" +
			"(ADDRESS=(PROTOCOL=TCP)(HOST=b)(PORT=1522))(CONNECT_DATA=(SERVICE_NAME=FIN)(SERVER=DEDICATED)))"},
	} {
		NewWithT(t).Expect(ParseConnection(pasted)).To(Equal(db), pasted)
	}
	NewWithT(t).Expect(ParseConnection("oim/Tajne1@")).Error().
		To(MatchError(And(ContainSubstring("not understood"), Not(ContainSubstring("Tajne1")))))
	NewWithT(t).Expect(ParseConnection("jdbc:oracle:thin:@ldap://oid:389/FIN,cn=OracleContext")).Error().To(
		MatchError(ContainSubstring("tnsping")))
}
