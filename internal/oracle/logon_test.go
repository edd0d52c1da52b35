package oracle_test

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"net/http/httptest"
	"os"
	"path/filepath"
	"testing"
	"time"

	. "github.com/onsi/gomega"
	"software.sslmate.com/src/go-pkcs12"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/mocks"
	"github.com/idmcheck/idmcheck/mocks/proxy"
	"github.com/idmcheck/idmcheck/mocks/tns"
)

func descriptor(protocol string, port int) string {
	return fmt.Sprintf(`(DESCRIPTION=(ADDRESS=(PROTOCOL=%s)(HOST=127.0.0.1)(PORT=%d))
		(SECURITY=(MY_WALLET_DIRECTORY=/another/machine)(SSL_SERVER_CERT_DN="O=Acme Co"))(CONNECT_DATA=(SERVICE_NAME=FIN)))`, protocol,
		port)
}

func TestEveryWayToAddressADatabase(t *testing.T) {
	_, db := serve(t, mocks.Options{})
	bySID, byDescriptor, encrypted := db, config.Database{User: "oim", Password: db.Password, Descriptor: descriptor("TCP", db.Port)}, db
	bySID.Service, bySID.SID, encrypted.Encryption = "", "FINSID", "accepted"
	for _, target := range []config.Database{db, bySID, byDescriptor, encrypted} {
		NewWithT(t).Expect(connect(t, target).Server(t.Context())).To(HaveField("Name", "FIN"))
	}
}

func TestAwkwardPasswords(t *testing.T) {
	for _, password := range []string{`p@ss:w/o?r#d%41&x=y`, ` a b+c `, `"it's", \ $x`, "Příliš-žluťoučký", "%zz"} {
		_, db := serve(t, mocks.Options{Password: password})
		NewWithT(t).Expect(connect(t, db).Server(t.Context())).To(HaveField("User", "OIM"), password)
	}
}

func TestTCPS(t *testing.T) {
	g := NewWithT(t)
	donor := httptest.NewTLSServer(nil) // for its certificate, which names 127.0.0.1
	donor.Close()
	_, db := serve(t, mocks.Options{TLS: &tls.Config{Certificates: donor.TLS.Certificates}})
	dir := t.TempDir()
	store, err := pkcs12.Modern.EncodeTrustStore([]*x509.Certificate{donor.Certificate()}, "Peněženka, 1")
	g.Expect(err).NotTo(HaveOccurred())
	g.Expect(os.WriteFile(filepath.Join(dir, "ewallet.p12"), store, 0o600)).To(Succeed())
	g.Expect(os.WriteFile(filepath.Join(dir, "ca.pem"), pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: donor.Certificate().Raw}),
		0o600)).To(Succeed())

	g.Expect(connect(t, db).Server(t.Context())).Error().To(MatchError(ContainSubstring("database.tls")))
	db.TLS = true
	g.Expect(connect(t, db).Server(t.Context())).Error().To(MatchError(ContainSubstring("is not trusted")))

	withCA, withWallet := db, db
	withCA.CAFile = config.Path(filepath.Join(dir, "ca.pem"))
	withWallet.Wallet, withWallet.WalletPassword = config.Path(dir), "Peněženka, 1"
	walletAndSID := withWallet
	walletAndSID.Service, walletAndSID.SID = "", "FINSID"
	described := config.Database{User: db.User, Password: db.Password, CAFile: withCA.CAFile, Descriptor: descriptor("TCPS", db.Port)}
	for _, target := range []config.Database{withCA, withWallet, walletAndSID, described} {
		g.Expect(connect(t, target).Server(t.Context())).To(HaveField("Name", "FIN"))
	}
	withWallet.WalletPassword = "wrong"
	g.Expect(connect(t, withWallet).Server(t.Context())).Error().To(MatchError(ContainSubstring("database.wallet")))
}

func TestEachFailedLogonNamesItsCauseAndSetting(t *testing.T) {
	for _, c := range []struct {
		refusal, negotiation int
		change               func(*config.Database)
		cause, setting       string
	}{
		{change: func(db *config.Database) { db.Port = freePort(t) }, cause: "Nothing accepts connections", setting: "database.port"},
		{change: func(db *config.Database) { db.Service = "OTHER" }, cause: "ORA-12514", setting: "database.service"},
		{change: func(db *config.Database) { db.Service, db.SID = "", "OTHER" }, cause: "ORA-12505", setting: "database.sid"},
		{change: func(db *config.Database) { db.Password = "Spatne%heslo" }, cause: "ORA-01017", setting: "database.password"},
		{change: func(db *config.Database) { db.Host = "[bad" }, cause: "no host name", setting: "database.host"},
		{refusal: 28001, cause: "has expired", setting: "database.password"},
		{refusal: 28000, cause: "is locked", setting: "database.user"},
		{refusal: 1045, cause: "GRANT CREATE SESSION TO OIM", setting: "database.user"},
		{refusal: 12705, cause: "language or territory", setting: "database.language"},
		{negotiation: 12269, cause: "SQLNET.ALLOW_WEAK_CRYPTO_CLIENTS", setting: "database.tls"},
		{negotiation: 12650, cause: "native encryption (ORA-12650)", setting: "database.encryption"},
		{
			change: func(db *config.Database) { db.User = "OIM[APP]" }, cause: "ALTER USER APP GRANT CONNECT THROUGH OIM",
			setting: "database.user",
		},
	} {
		options := mocks.Options{Setup: tns.Setup{NegotiationError: c.negotiation}}
		if c.refusal != 0 {
			options.Refusal = &tns.Error{Code: c.refusal, Message: "reworded in this release"}
		}
		_, db := serve(t, options)
		if c.change != nil {
			c.change(&db)
		}
		g := NewWithT(t)
		_, err := connect(t, db).Server(t.Context())
		g.Expect(err).To(MatchError(And(
			ContainSubstring(c.cause),
			ContainSubstring(c.setting),
			Not(ContainSubstring(string(db.Password))),
		)))
		g.Expect(text.Of(err).CS).To(And(ContainSubstring(c.setting), Not(Equal(err.Error()))))
	}
}

func TestALogonThatStallsEnds(t *testing.T) {
	_, db := serve(t, mocks.Options{})
	through(t, &db, func([]byte) proxy.Plan { return proxy.Plan{Fault: proxy.Stall} })
	NewWithT(t).Expect(oracle.New(db, 200*time.Millisecond, nil).Server(t.Context())).Error().To(MatchError(context.DeadlineExceeded))
}

func TestTheAddressShownLeavesCommentsOut(t *testing.T) {
	NewWithT(t).Expect(oracle.Address(config.Database{Descriptor: "# heslo Tajne1\ndb/FIN"})).To(Equal("db/FIN"))
}
