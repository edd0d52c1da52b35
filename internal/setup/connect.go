package setup

import (
	"cmp"
	"net/url"
	"regexp"
	"strconv"
	"strings"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/secret"
	"github.com/idmcheck/idmcheck/internal/text"
)

var (
	jdbcPrefix = regexp.MustCompile(`(?i)^jdbc:oracle:\w+:`)
	// The groups are the protocol, host, port, SID, service and parameters.
	easyConnect     = regexp.MustCompile(`(?i)^(?:(tcps?):)?(?://)?([\w.-]+|\[[\da-f:.]+\])(?::(\d{1,5}))?(?::([\w$#]+)|/([\w.$#-]+)(?::dedicated|:shared)?)(?:\?(.*))?$`)
	descriptorStart = regexp.MustCompile(`(?i)\(\s*DESCRIPTION`)
	tnsAlias        = regexp.MustCompile(`^[\w.]+\s*=\s*\(`)
)

// ParseConnection reads a JDBC URL, an EZConnect string or a descriptor, with or without credentials.
// Its errors never quote it, since it may hold a password.
func ParseConnection(pasted string) (db config.Database, err error) {
	address := jdbcPrefix.ReplaceAllString(strings.TrimSpace(pasted), "")
	if at := strings.LastIndex(descriptorStart.Split(address, 2)[0], "@"); at >= 0 {
		user, password, _ := strings.Cut(address[:at], "/")
		db.User, db.Password, address = user, secret.Value(strings.Trim(password, `"`)), address[at+1:]
	}
	if address = strings.Trim(address, `"' `); strings.HasPrefix(address, "(") || tnsAlias.MatchString(address) {
		db.Descriptor = strings.Join(strings.Fields(address[strings.Index(address, "("):]), " ")
		return db, nil
	}
	parts := easyConnect.FindStringSubmatch(address)
	if parts == nil {
		return config.Database{}, text.Errorf("the connection is not understood; give host:1521/service, host:1521:SID, a JDBC URL or a (DESCRIPTION=…)",
			"údaji o připojení nelze porozumět; zadejte server:1521/služba, server:1521:SID, JDBC URL nebo (DESCRIPTION=…)")
	}
	db.TLS, db.Host, db.SID, db.Service = strings.EqualFold(parts[1], "tcps"), strings.Trim(parts[2], "[]"), parts[4], parts[5]
	db.Port, _ = strconv.Atoi(cmp.Or(parts[3], "1521")) // only digits
	parameters, _ := url.ParseQuery(parts[6])           // those that do parse are enough
	db.Wallet = config.Path(cmp.Or(parameters.Get("wallet_location"), parameters.Get("WALLET_LOCATION")))
	return db, nil
}
