package config

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/idmcheck/idmcheck/internal/secret"
	"github.com/idmcheck/idmcheck/internal/text"
)

// Database is the connection to the supplier's Oracle.
type Database struct {
	Host           string       `json:"host,omitempty" doc:"Host name or address."`
	Port           int          `json:"port,omitempty" doc:"Listener port. Default 1521."`
	Service        string       `json:"service,omitempty" doc:"Service name."`
	SID            string       `json:"sid,omitempty" doc:"SID, in place of service."`
	Descriptor     string       `json:"descriptor,omitempty" doc:"A whole (DESCRIPTION=…), in place of host, port and service."`
	User           string       `json:"user" doc:"The account that OIM will use, with only EXECUTE and SELECT."`
	Password       secret.Value `json:"password,omitempty" doc:"Its password. May be left out only if the wallet holds it."`
	TLS            bool         `json:"tls,omitempty" doc:"Connect over TCPS. The certificate is always verified."`
	CAFile         Path         `json:"ca_file,omitempty" doc:"PEM certificates to trust for TCPS."`
	Wallet         Path         `json:"wallet,omitempty" doc:"Folder with cwallet.sso or ewallet.p12."`
	WalletPassword secret.Value `json:"wallet_password,omitempty" doc:"Password of ewallet.p12."`
	Encryption     string       `json:"encryption,omitempty" enum:"accepted rejected requested required" doc:"Native network encryption. Default accepted."`
}

func (db *Database) applyDefaults() {
	if db.Descriptor == "" {
		db.Port = cmp.Or(db.Port, 1521)
	}
}

var networkName = regexp.MustCompile(`^[\w.:$#-]+$`)

// Validate refuses a connection that a configuration could not hold.
func (db *Database) Validate() (err error) {
	v := &validator{yield: func(key string, problem text.Text) bool {
		err = text.Errorf("%s: %s", "%s: %s", key, problem)
		return false
	}}
	v.require(db.User != "", "database.user", text.T("it is missing or empty", "chybí nebo je prázdné"))
	v.database(db)
	return err
}

func (v *validator) database(db *Database) {
	v.require(db.Password != "" || db.Wallet != "", "database.password", text.T("it is missing or empty", "chybí nebo je prázdné"))
	v.require(!strings.ContainsAny(db.User, "/@"), "database.user",
		text.T("give the name alone, without a password or an address", "zadejte jen jméno, bez hesla a adresy"))
	v.require(!strings.EqualFold(db.User, "SYS"), "database.user",
		text.T("SYS would hide missing grants; use the account that OIM will use", "SYS by zakryl chybějící oprávnění; použijte účet, který bude používat OIM"))
	if db.Descriptor != "" {
		v.require(db.Host+db.Service+db.SID == "" && db.Port == 0 && !db.TLS, "database.descriptor",
			text.T("it replaces host, port, service, sid and tls; remove those", "nahrazuje host, port, service, sid a tls; ty odeberte"))
		v.require(strings.HasPrefix(strings.TrimSpace(db.Descriptor), "("), "database.descriptor",
			text.T("paste the whole (DESCRIPTION=…); aliases from tnsnames.ora are not looked up", "vložte celé (DESCRIPTION=…); aliasy z tnsnames.ora se nevyhledávají"))
		return
	}
	v.require(networkName.MatchString(db.Host), "database.host", text.T("a host name or address is needed", "je třeba název nebo adresa serveru"))
	v.require(strings.Count(db.Host, ":") != 1, "database.host", text.T("the port belongs in database.port", "port patří do database.port"))
	v.require(db.Port <= 65535, "database.port", text.T("a port is at most 65535", "port může být nejvýše 65535"))
	v.require((db.Service == "") != (db.SID == "") && networkName.MatchString(db.Service+db.SID), "database.service",
		text.T("give either a service name or database.sid", "zadejte buď název služby, nebo database.sid"))
}
