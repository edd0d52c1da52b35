package oracle

import (
	"crypto/tls"
	"fmt"
	"net"
	"net/url"
	"strconv"
	"strings"

	goora "github.com/sijms/go-ora/v2"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/files"
)

// Address describes where a database is, without credentials.
func Address(db config.Database) string {
	switch hostPort := net.JoinHostPort(db.Host, strconv.Itoa(db.Port)); {
	case db.Descriptor != "":
		return strings.Join(strings.Fields(db.Descriptor), " ")
	case db.SID != "":
		return hostPort + ":" + db.SID
	default:
		return hostPort + "/" + db.Service
	}
}

// Address describes where the client's database is.
func (c *Client) Address() string { return Address(c.db) }

// dataSource builds the driver's URL. Its own BuildUrl would cut a descriptor at every comma.
func dataSource(db config.Database) string {
	language, territory := db.Locale()
	options := url.Values{
		"LANGUAGE":      {language},
		"TERRITORY":     {territory},
		"PROGRAM":       {"idmcheck"},
		"PREFETCH_ROWS": {"200"},
		// Times travel as text, so the driver need not spend a query on the server's zone.
		"SERVER LOCATION": {"UTC"},
		"SSL":             {fmt.Sprint(db.TLS)},
	}
	for _, option := range [][2]string{{"connStr", db.Descriptor}, {"SID", db.SID}, {"WALLET", string(db.Wallet)},
		{"WALLET PASSWORD", string(db.WalletPassword)}, {"ENCRYPTION", db.Encryption}} {
		if option[1] != "" {
			options.Set(option[0], option[1])
		}
	}
	source := url.URL{Scheme: "oracle", User: url.UserPassword(db.User, string(db.Password)),
		Host: net.JoinHostPort(db.Host, strconv.Itoa(db.Port)), RawQuery: options.Encode(),
		// The driver wants a service beside a wallet even where the SID overrides it.
		Path: "/" + db.Service + db.SID}
	return source.String()
}

// newConnector makes a driver of its own for each session: a shared one would reuse the first
// database's character set for all.
func newConnector(db config.Database) (*goora.OracleConnector, error) {
	connector := goora.NewConnector(dataSource(db)).(*goora.OracleConnector)
	if db.CAFile != "" {
		roots, err := files.ReadCertificates(string(db.CAFile))
		if err != nil {
			return nil, err
		}
		connector.WithTLSConfig(&tls.Config{RootCAs: roots, MinVersion: tls.VersionTLS12})
	}
	return connector, nil
}
