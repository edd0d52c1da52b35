package config

import (
	"cmp"
	"errors"
	"regexp"
	"strings"

	"github.com/idmcheck/idmcheck/internal/oranet"
	"github.com/idmcheck/idmcheck/internal/secret"
	"github.com/idmcheck/idmcheck/internal/text"
)

// Database is the connection to the supplier's Oracle.
type Database struct {
	Host           string       `json:"host,omitempty" doc:"Host name or address."`
	Port           int          `json:"port,omitempty" doc:"Listener port. Default 1521."`
	Service        string       `json:"service,omitempty" doc:"Service name."`
	SID            string       `json:"sid,omitempty" doc:"SID, in place of service."`
	Descriptor     string       `json:"descriptor,omitempty" doc:"A whole (DESCRIPTION=…) or an Easy Connect string, in place of host, port and service."`
	Alias          string       `json:"alias,omitempty" doc:"A name from tnsnames.ora, in place of host, port and service."`
	TNSAdmin       Path         `json:"tns_admin,omitempty" doc:"Folder of tnsnames.ora. Default: TNS_ADMIN, or else network/admin in ORACLE_HOME."`
	User           string       `json:"user" doc:"The account that OIM will use, with only EXECUTE and SELECT. A proxy user is written OIM[APP]."`
	Password       secret.Value `json:"password,omitempty" doc:"Its password. May be left out only if the wallet holds it."`
	TLS            bool         `json:"tls,omitempty" doc:"Connect over TCPS. The certificate is always verified."`
	CAFile         Path         `json:"ca_file,omitempty" doc:"PEM certificates to trust for TCPS."`
	ServerDN       string       `json:"server_dn,omitempty" doc:"Subject that the server's certificate must have, where it does not name the host (SSL_SERVER_CERT_DN)."`
	Wallet         Path         `json:"wallet,omitempty" doc:"Folder with cwallet.sso or ewallet.p12."`
	WalletPassword secret.Value `json:"wallet_password,omitempty" doc:"Password of ewallet.p12."`
	Encryption     string       `json:"encryption,omitempty" enum:"accepted rejected requested required" doc:"Native network encryption. Default accepted."`
	Sessions       int          `json:"sessions,omitempty" doc:"The most sessions that are open at once. Default 4; 2 are enough."`
	Language       string       `json:"language,omitempty" doc:"NLS_LANGUAGE of the sessions, such as CZECH. Default AMERICAN."`
	Territory      string       `json:"territory,omitempty" doc:"NLS_TERRITORY of the sessions. Default AMERICA, or CZECH REPUBLIC with the language CZECH."`
}

const (
	usualSessions = 4
	maxSessions   = 32
)

// MostSessions is how many sessions may be open at once.
func (db *Database) MostSessions() int { return cmp.Or(db.Sessions, usualSessions) }

// Locale is the language and territory of the sessions.
func (db *Database) Locale() (language, territory string) {
	language, territory = strings.ToUpper(cmp.Or(db.Language, "AMERICAN")), "AMERICA"
	if language == "CZECH" {
		territory = "CZECH REPUBLIC"
	}
	return language, strings.ToUpper(cmp.Or(db.Territory, territory))
}

// Accounts splits OIM[APP] into the account that logs on and the one that it acts as, which is usually empty.
func (db *Database) Accounts() (account, client string) {
	account, client, _ = strings.Cut(strings.TrimSuffix(db.User, "]"), "[")
	return strings.TrimSpace(account), strings.TrimSpace(client)
}

// Routes lists the listeners to try. An alias is looked up only now, so that commands which connect to
// nothing need no tnsnames.ora.
func (db *Database) Routes() ([]oranet.Route, error) {
	switch {
	case db.Alias != "":
		names, err := oranet.ReadNames(string(db.TNSAdmin))
		if err != nil {
			return nil, err
		}
		return names.Routes(db.Alias)
	case db.Descriptor != "":
		return oranet.Routes(db.Descriptor)
	}
	return []oranet.Route{{Host: db.Host, Port: db.Port, TLS: db.TLS, Service: db.Service, SID: db.SID}}, nil
}

func (db *Database) applyDefaults() {
	if db.Descriptor == "" && db.Alias == "" {
		db.Port = cmp.Or(db.Port, 1521)
	}
}

var (
	networkName = regexp.MustCompile(`^[\w.:$#-]+$`)
	userName    = regexp.MustCompile(`^([^\[\]]+(\[[^\[\]]+\])?)?$`)
	localeName  = regexp.MustCompile(`^([A-Za-z]+( [A-Za-z]+)*)?$`)
)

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
	v.require(userName.MatchString(db.User), "database.user", text.T("write a proxy user as OIM[APP]",
		"proxy uživatele zapište jako OIM[APP]"))
	account, client := db.Accounts()
	v.require(!strings.EqualFold(account, "SYS") && !strings.EqualFold(client, "SYS"), "database.user",
		text.T("SYS would hide missing grants; use the account that OIM will use",
			"SYS by zakryl chybějící oprávnění; použijte účet, který bude používat OIM"))
	v.require(db.Sessions == 0 || db.Sessions >= 2 && db.Sessions <= maxSessions, "database.sessions",
		text.F("give a number from 2 to %d", "zadejte číslo od 2 do %d", maxSessions))
	v.require(localeName.MatchString(db.Language), "database.language",
		text.T("give Oracle's name of the language alone, such as CZECH", "zadejte jen název jazyka podle Oracle, např. CZECH"))
	v.require(localeName.MatchString(db.Territory), "database.territory",
		text.T("give Oracle's name of the territory alone, such as CZECH REPUBLIC",
			"zadejte jen název území podle Oracle, např. CZECH REPUBLIC"))
	switch {
	case db.Alias != "":
		v.alias(db)
	case db.Descriptor != "":
		v.descriptor(db)
	default:
		v.hostAndService(db)
	}
}

func (db *Database) hasPlainAddress() bool {
	return db.Host+db.Service+db.SID != "" || db.Port != 0 || db.TLS
}

func (v *validator) alias(db *Database) {
	v.require(!db.hasPlainAddress() && db.Descriptor == "", "database.alias",
		text.T("it replaces host, port, service, sid, tls and descriptor; remove those",
			"nahrazuje host, port, service, sid, tls a descriptor; ty odeberte"))
	_, err := oranet.Parse(db.Alias)
	v.require(!errors.Is(err, oranet.ErrLDAP), "database.alias", text.Of(oranet.ErrLDAP))
	v.require(oranet.IsAlias(db.Alias), "database.alias",
		text.T("give one name from tnsnames.ora; an address belongs in database.descriptor",
			"zadejte jeden název z tnsnames.ora; adresa patří do database.descriptor"))
}

func (v *validator) descriptor(db *Database) {
	v.require(!db.hasPlainAddress(), "database.descriptor",
		text.T("it replaces host, port, service, sid and tls; remove those", "nahrazuje host, port, service, sid a tls; ty odeberte"))
	v.require(!oranet.IsAlias(db.Descriptor), "database.descriptor",
		text.T("a name from tnsnames.ora belongs in database.alias", "název z tnsnames.ora patří do database.alias"))
	if _, err := db.Routes(); err != nil {
		v.require(false, "database.descriptor", text.Of(err))
	}
}

func (v *validator) hostAndService(db *Database) {
	v.require(networkName.MatchString(db.Host), "database.host", text.T("a host name or address is needed",
		"je třeba název nebo adresa serveru"))
	v.require(strings.Count(db.Host, ":") != 1, "database.host", text.T("the port belongs in database.port", "port patří do database.port"))
	v.require(db.Port <= 65535, "database.port", text.T("a port is at most 65535", "port může být nejvýše 65535"))
	v.require((db.Service == "") != (db.SID == "") && networkName.MatchString(db.Service+db.SID), "database.service",
		text.T("give either a service name or database.sid", "zadejte buď název služby, nebo database.sid"))
}
