package oranet

import (
	"cmp"
	"net"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/idmcheck/idmcheck/internal/files"
	"github.com/idmcheck/idmcheck/internal/text"
)

const defaultPort = "1521"

// Route is one listener, and what to ask of it.
type Route struct {
	Host string
	Port int
	TLS  bool

	Service, SID, Instance string
	// Extra is the rest of CONNECT_DATA, such as SERVER=DEDICATED.
	Extra []Node
	// Onward are the addresses to which a Connection Manager passes the connection.
	Onward []Node

	// ServerDN is the subject of the server's certificate. With DNOptional, the host's name will do as well.
	ServerDN   string
	DNOptional bool
	Wallet     string
	// ProfileWallet is the wallet that sqlnet.ora names.
	ProfileWallet string
	// ConnectTimeout and TransportTimeout are zero where the descriptor sets none.
	ConnectTimeout, TransportTimeout time.Duration
}

// Listener is the host and port.
func (r Route) Listener() string { return net.JoinHostPort(r.Host, strconv.Itoa(r.Port)) }

func (r Route) String() string {
	if r.Service == "" {
		return r.Listener() + ":" + r.SID
	}
	return r.Listener() + "/" + r.Service
}

// Protocol is TCP or TCPS.
func (r Route) Protocol() string {
	if r.TLS {
		return "TCPS"
	}
	return "TCP"
}

// LocalWallet is the descriptor's wallet if this machine has it: a shared tnsnames.ora may name another's.
func (r Route) LocalWallet() string {
	if r.Wallet == "" || !files.Exists(r.Wallet) {
		return ""
	}
	return r.Wallet
}

// Descriptor is what the listener is sent. Client is the CID, which names the program in its log.
func (r Route) Descriptor(client Node) Node {
	data := []Node{{Key: "SERVICE_NAME", Value: r.Service}, {Key: "SID", Value: r.SID}, {Key: "INSTANCE_NAME", Value: r.Instance}}
	data = slices.DeleteFunc(data, func(n Node) bool { return n.Value == "" })
	path := []Node{addressNode(r.Protocol(), r.Host, strconv.Itoa(r.Port))}
	if r.Onward != nil {
		path = slices.Concat([]Node{{Key: "SOURCE_ROUTE", Value: "YES"}}, path, r.Onward)
	}
	return group("DESCRIPTION", append(path, group("CONNECT_DATA", slices.Concat(data, r.Extra, []Node{client})...))...)
}

func addressNode(protocol, host, port string) Node {
	return group("ADDRESS", Node{Key: "PROTOCOL", Value: protocol}, Node{Key: "HOST", Value: host}, Node{Key: "PORT", Value: port})
}

var passwordParameter = regexp.MustCompile(`(?i)[?&][\w.]*password\s*=`)

// Routes lists the listeners of a descriptor or an Easy Connect string, in the order in which they stand.
func Routes(address string) ([]Route, error) {
	if passwordParameter.MatchString(address) { // reports show the address
		return nil, errCredentials
	}
	root, err := Parse(address)
	if err != nil {
		return nil, err
	}
	return root.Routes()
}

// Routes lists the listeners of a DESCRIPTION or a DESCRIPTION_LIST.
func (n Node) Routes() ([]Route, error) {
	routes, err := n.routes(Route{})
	switch {
	case err != nil:
		return nil, err
	case len(routes) == 0:
		return nil, text.Errorf("the descriptor has no ADDRESS with the protocol TCP or TCPS",
			"deskriptor nemá žádnou ADDRESS s protokolem TCP nebo TCPS")
	case slices.ContainsFunc(routes, func(r Route) bool { return r.Service+r.SID == "" }):
		return nil, text.Errorf("the descriptor has no CONNECT_DATA with SERVICE_NAME or SID",
			"deskriptor nemá CONNECT_DATA se SERVICE_NAME nebo SID")
	}
	return routes, nil
}

func (n Node) routes(inherited Route) (routes []Route, err error) {
	switch n.Key {
	case "ADDRESS":
		return n.listener(inherited)
	case "DESCRIPTION":
		inherited = n.request()
		if inherited.Service+inherited.SID == "" {
			err = cmp.Or(n.misspelt("CONNECT_DATA"), n.child("CONNECT_DATA").misspelt("SERVICE_NAME", "SID", "SERVER"))
		}
		if err != nil {
			return nil, err
		}
	case "DESCRIPTION_LIST", "ADDRESS_LIST":
	default:
		return nil, nil
	}
	for i, child := range n.Children {
		found, err := child.routes(inherited)
		if err != nil {
			return nil, err
		}
		routes = append(routes, found...)
		if len(routes) > 0 && n.child("SOURCE_ROUTE").isOn() {
			return passedOn(routes, n.Children[i+1:]), nil
		}
		if len(routes) > 0 && n.child("FAILOVER").isOff() {
			break
		}
	}
	return routes, nil
}

// passedOn makes the later addresses of a source route further hops, where they would be alternatives.
func passedOn(routes []Route, later []Node) []Route {
	hops := slices.DeleteFunc(slices.Clone(later), func(n Node) bool { return n.Key != "ADDRESS" && n.Key != "ADDRESS_LIST" })
	for i := range routes {
		routes[i].Onward = slices.Concat(routes[i].Onward, hops)
	}
	return routes
}

// request reads what holds for every address of a DESCRIPTION.
func (n Node) request() Route {
	data, security := n.child("CONNECT_DATA"), n.child("SECURITY")
	route := Route{
		Service:          data.child("SERVICE_NAME").Value,
		SID:              data.child("SID").Value,
		Instance:         data.child("INSTANCE_NAME").Value,
		ServerDN:         security.child("TLS_SERVER_CERT_DN", "SSL_SERVER_CERT_DN").Value,
		DNOptional:       security.child("TLS_SERVER_DN_MATCH", "SSL_SERVER_DN_MATCH").isOff(),
		Wallet:           security.child("WALLET_LOCATION", "MY_WALLET_DIRECTORY").Value,
		ConnectTimeout:   n.child("CONNECT_TIMEOUT").duration(),
		TransportTimeout: n.child("TRANSPORT_CONNECT_TIMEOUT").duration(),
	}
	for _, child := range data.Children {
		if !slices.Contains([]string{"SERVICE_NAME", "SID", "INSTANCE_NAME", "CID"}, child.Key) {
			route.Extra = append(route.Extra, child)
		}
	}
	return route
}

var hostName = regexp.MustCompile(`^[\w.:-]+$`)

// listener leaves out protocols that work only on the server itself, such as IPC.
func (n Node) listener(route Route) ([]Route, error) {
	protocol := strings.ToUpper(cmp.Or(n.child("PROTOCOL").Value, "TCP"))
	if protocol != "TCP" && protocol != "TCPS" {
		return nil, nil
	}
	if err := n.misspelt("PROTOCOL", "HOST", "PORT"); err != nil {
		return nil, err
	}
	route.Host, route.TLS = strings.Trim(n.child("HOST").Value, "[]"), protocol == "TCPS"
	if !hostName.MatchString(route.Host) {
		return nil, text.Errorf("an ADDRESS has no valid HOST", "v ADDRESS chybí platný HOST")
	}
	port, err := strconv.ParseUint(cmp.Or(n.child("PORT").Value, defaultPort), 10, 16)
	if err != nil || port == 0 {
		return nil, text.Errorf("the PORT of %s must be from 1 to 65535", "PORT serveru %s musí být od 1 do 65535", route.Host)
	}
	route.Port = int(port)
	return []Route{route}, nil
}

// duration reads 3, 3 sec, 250 ms or 1 min. Anything else sets no limit of its own.
func (n Node) duration() time.Duration {
	spelt := strings.NewReplacer(" ", "", "msec", "ms", "sec", "s", "min", "m").Replace(strings.ToLower(n.Value))
	if seconds, err := time.ParseDuration(spelt + "s"); err == nil && !strings.HasSuffix(spelt, "m") {
		return max(0, seconds)
	}
	span, _ := time.ParseDuration(spelt)
	return max(0, span)
}
