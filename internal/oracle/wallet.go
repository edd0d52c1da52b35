package oracle

import (
	"bytes"
	"crypto"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"net/url"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/sijms/go-ora/v2/configurations"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/files"
	"github.com/idmcheck/idmcheck/internal/oranet"
	"github.com/idmcheck/idmcheck/internal/secret"
	"github.com/idmcheck/idmcheck/internal/text"
)

// wallet is what an Oracle wallet holds. The zero value stands for none.
type wallet struct {
	certificates []*x509.Certificate
	identities   []tls.Certificate
	credentials  []credential
}

// credential is an entry of "mkstore -createCredential".
type credential struct{ address, user, password string }

func openWallet(folder string, password secret.Value) (wallet, error) {
	if folder == "" {
		return wallet{}, nil
	}
	if password == "" && !files.Exists(filepath.Join(folder, "cwallet.sso")) && files.Exists(filepath.Join(folder, "ewallet.p12")) {
		return wallet{}, text.Errorf("The wallet in %s has no cwallet.sso, so it needs database.wallet_password.",
			"Peněženka v %s nemá cwallet.sso, a proto vyžaduje database.wallet_password.", folder)
	}
	raw, err := readWallet(folder, password)
	if err != nil {
		return wallet{}, text.Errorf("The wallet in %s cannot be opened (%s); check database.wallet and database.wallet_password.",
			"Peněženku v %s nelze otevřít (%s); zkontrolujte database.wallet a database.wallet_password.", folder, err)
	}
	w := wallet{credentials: credentialsOf(raw)}
	for _, der := range raw.Certificates {
		if certificate, err := x509.ParseCertificate(der); err == nil { // wallets come with roots too old for Go to read
			w.certificates = append(w.certificates, certificate)
		}
	}
	for _, der := range raw.PrivateKeys {
		if key, err := x509.ParsePKCS1PrivateKey(der); err == nil {
			w.addIdentity(key, key.PublicKey.Equal)
		} else if key, err := x509.ParseECPrivateKey(der); err == nil {
			w.addIdentity(key, key.PublicKey.Equal)
		}
	}
	return w, nil
}

func readWallet(folder string, password secret.Value) (raw *configurations.Wallet, err error) {
	defer func() {
		if failure := recover(); failure != nil { // the driver trusts the file's lengths
			err = fmt.Errorf("the driver failed: %v", failure)
		}
	}()
	driver, err := parseDriverOptions(url.Values{"WALLET": {folder}, "WALLET PASSWORD": {string(password)}})
	if err != nil {
		return nil, err
	}
	return driver.Wallet, nil
}

// credentialsOf reads the driver's private list, since its own search finds no entry made for an alias.
func credentialsOf(raw *configurations.Wallet) (credentials []credential) {
	for _, entry := range reflect.ValueOf(raw).Elem().FieldByName("credentials").Seq2() {
		field := func(name string) string { return entry.FieldByName(name).String() }
		credentials = append(credentials, credential{address: field("dsn"), user: field("username"), password: field("password")})
	}
	return credentials
}

// addIdentity pairs a key with its certificate, and with the issuers that a server may not know.
func (w *wallet) addIdentity(key crypto.PrivateKey, owns func(crypto.PublicKey) bool) {
	var chain []*x509.Certificate
	next := slices.IndexFunc(w.certificates, func(c *x509.Certificate) bool { return owns(c.PublicKey) })
	for next >= 0 && !slices.Contains(chain, w.certificates[next]) {
		link := w.certificates[next]
		chain = append(chain, link)
		next = slices.IndexFunc(w.certificates, func(c *x509.Certificate) bool { return bytes.Equal(c.RawSubject, link.RawIssuer) })
	}
	identity := tls.Certificate{PrivateKey: key}
	for _, link := range chain {
		identity.Certificate = append(identity.Certificate, link.Raw)
	}
	if chain != nil {
		w.identities = append(w.identities, identity)
	}
}

// trusted adds the wallet's certificates to roots. Nil means the system's.
func (w *wallet) trusted(roots *x509.CertPool) *x509.CertPool {
	if roots == nil && w.certificates != nil {
		roots = x509.NewCertPool()
	}
	for _, certificate := range w.certificates {
		roots.AddCert(certificate)
	}
	return roots
}

// ErrNoPassword is the cause of a logon that was not tried, since the wallet has no password for it.
var ErrNoPassword = errors.New("no password")

// password takes only an entry for this very database: another's would count towards locking the account.
func (w *wallet) password(db config.Database, route oranet.Route) (string, error) {
	account, _ := db.Accounts()
	own := slices.DeleteFunc(slices.Clone(w.credentials), func(c credential) bool {
		return c.password == "" || !strings.EqualFold(c.user, account) && !strings.EqualFold(c.user, db.User)
	})
	found := slices.IndexFunc(own, func(c credential) bool { return db.Alias != "" && strings.EqualFold(c.address, db.Alias) })
	if found < 0 {
		found = slices.IndexFunc(own, func(c credential) bool { return c.leadsTo(route, db.TNSAdmin) })
	}
	if found < 0 {
		return "", text.Wrap(ErrNoPassword,
			text.F("The wallet has no password of %s for %s; add one with mkstore, or set database.password.",
				"Peněženka nemá heslo účtu %s pro %s; přidejte ho příkazem mkstore, nebo nastavte database.password.",
				account, Address(db)))
	}
	return own[found].password, nil
}

func (c credential) leadsTo(route oranet.Route, tnsAdmin config.Path) bool {
	named := config.Database{Descriptor: c.address}
	if oranet.IsAlias(c.address) {
		named = config.Database{Alias: c.address, TNSAdmin: tnsAdmin}
	}
	routes, _ := named.Routes() // an entry that leads nowhere is not the one
	return slices.ContainsFunc(routes, func(r oranet.Route) bool { return strings.EqualFold(r.String(), route.String()) })
}
