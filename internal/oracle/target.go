package oracle

import (
	"cmp"
	"crypto/x509"
	"net/url"
	"os"
	"regexp"
	"strings"

	"github.com/sijms/go-ora/v2/configurations"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/files"
	"github.com/idmcheck/idmcheck/internal/oranet"
	"github.com/idmcheck/idmcheck/internal/text"
)

// Address describes where a database is, without credentials.
func Address(db config.Database) string {
	if db.Descriptor != "" {
		return strings.Join(strings.Fields(oranet.Bare(db.Descriptor)), " ")
	}
	routes, err := db.Routes()
	switch {
	case err != nil:
		return db.Alias
	case db.Alias != "": // the same alias may mean another database on the next machine
		return db.Alias + " (" + routes[0].String() + ")"
	}
	return routes[0].String()
}

// Address describes where the client's database is.
func (c *Client) Address() string { return Address(c.db) }

// driverConfig tells the driver of one listener alone: its own failover has no limit for an address.
func driverConfig(db config.Database, route oranet.Route) (*configurations.ConnectionConfig, error) {
	language, territory := db.Locale()
	options := url.Values{
		"LANGUAGE":      {language},
		"TERRITORY":     {territory},
		"PROGRAM":       {"idmcheck"},
		"PREFETCH_ROWS": {"200"},
		// Times travel as text, so the driver need not spend a query on the server's zone.
		"SERVER LOCATION": {"UTC"},
		"ENCRYPTION":      {cmp.Or(db.Encryption, "accepted")},
	}
	driver, err := parseDriverOptions(options)
	if err != nil {
		return nil, err
	}
	wallet, err := openWallet(walletFolder(db, route), db.WalletPassword)
	if err != nil {
		return nil, err
	}
	driver.UserID, driver.ProxyClientName = db.Accounts()
	driver.Password = string(db.Password)
	if driver.Password == "" {
		driver.Password, err = wallet.password(db, route)
		if err != nil {
			return nil, err
		}
	}
	var roots *x509.CertPool
	if db.CAFile != "" {
		roots, err = files.ReadCertificates(string(db.CAFile))
		if err != nil {
			return nil, err
		}
	}
	route.ServerDN, route.DNOptional = cmp.Or(db.ServerDN, route.ServerDN), route.DNOptional && db.ServerDN == ""
	driver.TLSConfig = tlsConfig(route, wallet.trusted(roots), wallet.identities)
	return driver, aim(driver, route)
}

// walletFolder turns to sqlnet.ora last, and only where it is needed: that wallet may serve something else.
func walletFolder(db config.Database, route oranet.Route) string {
	folder := cmp.Or(string(db.Wallet), route.LocalWallet())
	if folder == "" && route.TLS && db.CAFile == "" {
		return route.ProfileWallet
	}
	return folder
}

// parseDriverOptions gets the driver's defaults, which only its URL parser sets. The real address and
// credentials stay out of the URL, since the parser's errors quote it.
func parseDriverOptions(options url.Values) (*configurations.ConnectionConfig, error) {
	return configurations.ParseConfig("oracle://user:password@host:1521/service?" + options.Encode())
}

var reserved = regexp.MustCompile(`[^\w.-]`)

func aim(driver *configurations.ConnectionConfig, route oranet.Route) error {
	machine, _ := os.Hostname() // only for the listener's log
	// The driver's own CID holds the program's path, and "Program Files (x86)" breaks the descriptor.
	client := oranet.Node{Key: "CID", Children: []oranet.Node{
		{Key: "PROGRAM", Value: "idmcheck"},
		{Key: "HOST", Value: reserved.ReplaceAllString(machine, "_")},
		{Key: "USER", Value: reserved.ReplaceAllString(driver.OSUserName, "_")},
	}}
	if err := driver.UpdateDatabaseInfo(route.Descriptor(client).String()); err != nil {
		return text.Errorf("%s is no host name or address; check database.host.",
			"%s není název ani adresa serveru; zkontrolujte database.host.", route.Host)
	}
	driver.Servers = []configurations.ServerAddr{{Protocol: route.Protocol(), Addr: route.Host, Port: route.Port}}
	driver.Protocol, driver.ServiceName, driver.SID, driver.InstanceName = route.Protocol(), route.Service, route.SID, route.Instance
	// After a redirect the driver builds CONNECT_DATA anew, and this is the one part that it copies whole.
	for _, extra := range route.Extra {
		driver.Cid += extra.String()
	}
	driver.Cid += client.String()
	return nil
}
