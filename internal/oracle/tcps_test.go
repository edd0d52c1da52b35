package oracle_test

import (
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/mocks"
	"github.com/idmcheck/idmcheck/mocks/tns"
)

func presenting(certificate tls.Certificate) *tls.Config {
	return &tls.Config{Certificates: []tls.Certificate{certificate}}
}

// serveTCPS is reached as localhost, trusting one authority.
func serveTCPS(t *testing.T, trusted authority, options mocks.Options) (*mocks.Supplier, config.Database) {
	supplier, db := serve(t, options)
	db.Host, db.TLS, db.CAFile = "localhost", true, trusted.file(t)
	return supplier, db
}

func logOn(t *testing.T, db config.Database) error {
	_, err := connect(t, db).Server(t.Context())
	return err
}

func TestTheChainAndTheNameAreAlwaysVerified(t *testing.T) {
	ca, stranger := newAuthority("CA"), newAuthority("Stranger")
	const dn = "c=cz, O=Dodavatel, s.r.o.,cn=FIN"
	for name, c := range map[string]struct {
		certificate tls.Certificate
		dn, refusal string
	}{
		"only a CN":                  {certificate: ca.issue("LOCALHOST")},
		"an alternative name":        {certificate: ca.issue("FIN", "localhost")},
		"the DN, from the other end": {certificate: ca.issue("FIN"), dn: dn},
		"the DN, escaped":            {certificate: ca.issue("FIN"), dn: `CN=FIN,O=Dodavatel\, s.r.o.,C=CZ`},
		"another host's CN": {
			certificate: ca.issue("other"), refusal: `database.server_dn to "CN=other,O=Dodavatel, s.r.o.,C=CZ"`,
		},
		"another host's names":       {certificate: ca.issue("localhost", "other"), refusal: "issued for other, not for localhost"},
		"another DN":                 {certificate: ca.issue("localhost"), dn: dn, refusal: "belongs to"},
		"a part of the DN":           {certificate: ca.issue("FIN"), dn: "C=CZ", refusal: "belongs to"},
		"another issuer":             {certificate: stranger.issue("localhost"), refusal: "is not trusted"},
		"another issuer, and the DN": {certificate: stranger.issue("FIN"), dn: dn, refusal: "is not trusted"},
	} {
		g := NewWithT(t)
		supplier, db := serveTCPS(t, ca, mocks.Options{TLS: presenting(c.certificate)})
		db.ServerDN = c.dn
		if c.refusal == "" {
			g.Expect(logOn(t, db)).To(Succeed(), name)
			continue
		}
		g.Expect(logOn(t, db)).To(MatchError(ContainSubstring(c.refusal)), name)
		g.Expect(supplier.Oracle.Request.Load()).To(BeNil(), name)
	}
}

func TestRSAKeyExchangeIsOfferedLast(t *testing.T) {
	g, ca := NewWithT(t), newAuthority("CA")
	server, offered := presenting(ca.issue("localhost")), make(chan []uint16, 1)
	server.MaxVersion, server.CipherSuites = tls.VersionTLS12, []uint16{tls.TLS_RSA_WITH_AES_256_CBC_SHA}
	server.GetConfigForClient = func(hello *tls.ClientHelloInfo) (*tls.Config, error) {
		offered <- hello.CipherSuites
		return server, nil
	}
	_, db := serveTCPS(t, ca, mocks.Options{TLS: server})
	g.Expect(logOn(t, db)).To(Succeed())
	suites := <-offered
	g.Expect(slices.Index(suites, tls.TLS_ECDHE_RSA_WITH_AES_256_CBC_SHA)).To(
		And(BeNumerically(">=", 0), BeNumerically("<", slices.Index(suites, tls.TLS_RSA_WITH_AES_128_GCM_SHA256))))
}

func redirectTo(protocol string, port int) tns.Setup {
	return tns.Setup{Redirect: fmt.Sprintf("(ADDRESS=(PROTOCOL=%s)(HOST=127.0.0.1)(PORT=%d))", protocol, port)}
}

func TestAClustersNodeIsVerifiedAfterARedirect(t *testing.T) {
	ca := newAuthority("CA")
	for _, c := range []struct {
		protocol string
		node     *tls.Config
		outcome  OmegaMatcher
	}{
		{"TCPS", presenting(ca.issue("localhost")), Succeed()},
		{"TCPS", presenting(ca.issue("127.0.0.1")), Succeed()},
		{"TCPS", presenting(ca.issue("other")), MatchError(ContainSubstring("issued for other"))},
		{"TCP", nil, MatchError(ContainSubstring("without encryption"))},
	} {
		_, node := serve(t, mocks.Options{TLS: c.node, Password: "Heslo-1"})
		_, scan := serveTCPS(t, ca, mocks.Options{TLS: presenting(ca.issue("localhost")), Password: "Heslo-1",
			Setup: redirectTo(c.protocol, node.Port)})
		NewWithT(t).Expect(logOn(t, scan)).To(c.outcome)
	}
}

func TestAWalletGivesItsClientCertificateBesideACAFile(t *testing.T) {
	g, ca := NewWithT(t), newAuthority("CA")
	server := presenting(ca.issue("localhost"))
	server.ClientAuth, server.ClientCAs = tls.RequireAndVerifyClientCert, x509.NewCertPool()
	server.ClientCAs.AddCert(ca.Certificate)
	_, db := serveTCPS(t, ca, mocks.Options{TLS: server})
	g.Expect(logOn(t, db)).To(HaveOccurred())
	db.Wallet = walletOf(t, identityBags(ca.issue("OIM")))
	g.Expect(logOn(t, db)).To(MatchError(ContainSubstring("needs database.wallet_password")))
	db.WalletPassword = walletPassword
	g.Expect(logOn(t, db)).To(Succeed())
	db.Wallet = config.Path(folderWith(t, "cwallet.sso", []byte{161, 248, 78}))
	g.Expect(logOn(t, db)).To(MatchError(ContainSubstring("cannot be opened")))
}

func TestAWalletGivesThePasswordOfThisDatabaseAlone(t *testing.T) {
	g := NewWithT(t)
	supplier, plain := serve(t, mocks.Options{})
	names := config.Path(folderWith(t, "tnsnames.ora", fmt.Appendf(nil, "PROD = prod/FIN\nFIN = %s", oracle.Address(plain))))
	others := slices.Concat(credentialBags(1, "PROD", "OIM", "wrong"), credentialBags(2, "FIN", "APP", "wrong"))
	for _, db := range []config.Database{plain, {Alias: "FIN", User: "OIM"}} {
		db.Password, db.TNSAdmin, db.WalletPassword = "", names, walletPassword
		for _, address := range []string{"fin", oracle.Address(plain), descriptor("TCP", plain.Port)} {
			db.Wallet = walletOf(t, slices.Concat(others, credentialBags(3, address, "oim", string(plain.Password))))
			g.Expect(logOn(t, db)).To(Succeed(), address)
		}
		db.Wallet = walletOf(t, others)
		g.Expect(logOn(t, db)).To(MatchError(oracle.ErrNoPassword))
	}
	g.Expect(supplier.Oracle.Logons.Load()).To(BeEquivalentTo(6))
}

func TestAnAliasTrustsTheWalletOfSqlnetOra(t *testing.T) {
	g, ca := NewWithT(t), newAuthority("CA")
	own := ca.issue("localhost")
	_, plain := serve(t, mocks.Options{TLS: presenting(own)})
	names := folderWith(t, "tnsnames.ora", fmt.Appendf(nil, "FIN = tcps://localhost:%d/FIN", plain.Port))
	db := config.Database{
		Alias: "FIN", TNSAdmin: config.Path(names), User: plain.User, Password: plain.Password, WalletPassword: walletPassword,
	}
	g.Expect(logOn(t, db)).To(MatchError(ContainSubstring("is not trusted")))
	profile := fmt.Appendf(nil, "WALLET_LOCATION=(SOURCE=(METHOD=FILE)(METHOD_DATA=(DIRECTORY=%s)))", walletOf(t, identityBags(own)))
	g.Expect(os.WriteFile(filepath.Join(names, "sqlnet.ora"), profile, 0o600)).To(Succeed())
	g.Expect(logOn(t, db)).To(Succeed())
	db.CAFile, db.WalletPassword = ca.file(t), ""
	g.Expect(logOn(t, db)).To(Succeed(), "a wallet that is not needed stays shut")
}
