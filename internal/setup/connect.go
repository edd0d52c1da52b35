package setup

import (
	"regexp"
	"strings"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/oranet"
	"github.com/idmcheck/idmcheck/internal/secret"
)

var (
	// command starts a line copied from a terminal.
	command = regexp.MustCompile(`(?i)^(?:sqlplus(?:\.exe)?|sql|conn(?:ect)?)\s+(?:-\w+\s+)*`)
	// An @ after one of these belongs to the address, as in the e-mail of a certificate's subject.
	addressBody = regexp.MustCompile(`(?i)\(\s*DESCRIPTION|\?(?:\w+=[^@]*&)?(?:SSL|TLS)_SERVER_CERT_DN=`)
)

// ParseConnection reads a JDBC URL, Easy Connect, a descriptor or an alias, with or without credentials.
// Its errors never quote it, since it may hold a password.
func ParseConnection(pasted string) (db config.Database, err error) {
	address := oranet.WithoutJDBC(unquoted(command.ReplaceAllString(unquoted(pasted), "")))
	if at := strings.LastIndex(addressBody.Split(address, 2)[0], "@"); at >= 0 {
		user, password, _ := strings.Cut(address[:at], "/")
		db.User, db.Password, address = user, secret.Value(strings.Trim(password, `"`)), unquoted(address[at+1:])
	}
	address = oranet.Bare(address)
	if alias, query, _ := strings.Cut(address, "?"); oranet.IsAlias(alias) {
		db.Alias = alias
		for _, parameter := range oranet.Parameters(query) {
			if parameter.Key == "TNS_ADMIN" {
				db.TNSAdmin = config.Path(parameter.Value)
			}
		}
		return db, nil
	}
	description, err := oranet.Parse(address)
	if err != nil {
		return config.Database{}, err
	}
	routes, err := description.Routes()
	if err != nil {
		return config.Database{}, err
	}
	switch only := routes[0]; {
	case strings.HasPrefix(address, "("):
		db.Descriptor = strings.Join(strings.Fields(address), " ")
	case len(routes) == 1 && isPlain(only):
		db.Host, db.Port, db.TLS, db.Service, db.SID, db.ServerDN = only.Host, only.Port, only.TLS, only.Service, only.SID, only.ServerDN
		db.Wallet = config.Path(only.Wallet)
	default:
		db.Descriptor = description.String()
	}
	return db, nil
}

// isPlain reports a route that the simple settings can express.
func isPlain(r oranet.Route) bool {
	return r.Instance == "" && r.Extra == nil && r.Onward == nil && !r.DNOptional && r.ConnectTimeout+r.TransportTimeout == 0
}

var wrapped = regexp.MustCompile(`(?s)^(?:"(.*)"|'(.*)')$`)

func unquoted(pasted string) string {
	return strings.TrimSpace(wrapped.ReplaceAllString(strings.TrimSpace(pasted), "$1$2"))
}
