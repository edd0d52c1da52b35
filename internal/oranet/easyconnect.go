package oranet

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/text"
)

var (
	// The groups are the protocol, hosts, service, kind of server, instance and parameters.
	easyConnect = regexp.MustCompile(`(?is)^(?:(tcps?)://|//)?([^/?]+)` +
		`(?:/([\w.$#-]*)(?::(dedicated|shared|pooled))?(?:/([\w.$#-]+))?)?(?:\?(.*))?$`)
	// The groups are the host, port and SID.
	easyHost      = regexp.MustCompile(`(?i)^([\w.-]+|\[[\da-f:.]+\])(?::(\d{1,5}))?(?::([\w$#]+))?$`)
	easyParameter = regexp.MustCompile(`([\w.]+)\s*=\s*(?:"([^"]*)"|([^&"]*))`)

	errNotUnderstood = text.Errorf("the address is not understood; give host:1521/service, host:1521:SID, a JDBC URL or a (DESCRIPTION=…)",
		"adrese nelze porozumět; zadejte server:1521/služba, server:1521:SID, JDBC URL nebo (DESCRIPTION=…)")
	errNoService = text.Errorf("the address names no service; give host:1521/service or host:1521:SID",
		"v adrese chybí služba; zadejte server:1521/služba nebo server:1521:SID")
	errCredentials = text.Errorf("give the address alone; the account belongs in database.user and database.password",
		"zadejte jen adresu; účet patří do database.user a database.password")
)

// Parameters reads the name=value&… that follow a question mark. Unlike a URL's, they are not escaped.
func Parameters(query string) (parameters []Node) {
	for _, match := range easyParameter.FindAllStringSubmatch(query, -1) {
		parameters = append(parameters, Node{Key: strings.ToUpper(match[1]), Value: strings.TrimSpace(match[2] + match[3])})
	}
	return parameters
}

// parseEasyConnect turns Easy Connect Plus, or JDBC's host:port:SID, into a descriptor.
func parseEasyConnect(address string) (Node, error) {
	beforeParameters, _, _ := strings.Cut(address, "?")
	if strings.Contains(beforeParameters, "@") {
		return Node{}, errCredentials
	}
	parts := easyConnect.FindStringSubmatch(address)
	if parts == nil {
		return Node{}, errNotUnderstood
	}
	addresses, sid := easyAddresses(strings.ToUpper(cmp.Or(parts[1], "tcp")), parts[2])
	if addresses != nil && sid+parts[3] == "" && strings.Contains(parts[2], ":") {
		return Node{}, errNoService
	}
	if addresses == nil || (sid == "") == (parts[3] == "") {
		return Node{}, errNotUnderstood
	}
	data := []Node{{Key: "SERVICE_NAME", Value: parts[3]}, {Key: "SID", Value: sid},
		{Key: "SERVER", Value: strings.ToUpper(parts[4])}, {Key: "INSTANCE_NAME", Value: parts[5]}}
	data = slices.DeleteFunc(data, func(n Node) bool { return n.Value == "" })
	var options, security []Node
	for _, parameter := range Parameters(parts[6]) {
		switch parameter.Key {
		case "CONNECT_TIMEOUT", "TRANSPORT_CONNECT_TIMEOUT", "FAILOVER", "SOURCE_ROUTE":
			options = append(options, parameter)
		case "POOL_CONNECTION_CLASS", "POOL_PURITY":
			data = append(data, parameter)
		case "SSL_SERVER_CERT_DN", "TLS_SERVER_CERT_DN", "SSL_SERVER_DN_MATCH", "TLS_SERVER_DN_MATCH", "WALLET_LOCATION":
			security = append(security, parameter)
		} // the rest only tune the link, or are JDBC's own and may hold a password
	}
	description := group("DESCRIPTION", slices.Concat(options, addresses, []Node{group("CONNECT_DATA", data...)})...)
	if security != nil {
		description.Children = append(description.Children, group("SECURITY", security...))
	}
	return description, nil
}

// easyAddresses reads lists such as a,b:1522;c, in which a port also holds for the hosts before it.
func easyAddresses(protocol, lists string) (addresses []Node, sid string) {
	for list := range strings.SplitSeq(lists, ";") {
		hosts, port := strings.Split(list, ","), defaultPort
		found := make([]Node, len(hosts))
		for i, host := range slices.Backward(hosts) {
			parts := easyHost.FindStringSubmatch(strings.TrimSpace(host))
			if parts == nil {
				return nil, ""
			}
			port, sid = cmp.Or(parts[2], port), cmp.Or(sid, parts[3])
			found[i] = addressNode(protocol, strings.Trim(parts[1], "[]"), port)
		}
		addresses = append(addresses, found...)
	}
	return addresses, sid
}
