package oracle

import (
	"cmp"
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"net"
	"regexp"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/oranet"
	"github.com/idmcheck/idmcheck/internal/text"
)

// cipherSuites adds what older servers have to Go's own. Go orders them itself, with RSA key exchange last.
func cipherSuites() []uint16 {
	var suites []uint16
	for _, suite := range tls.CipherSuites() {
		suites = append(suites, suite.ID)
	}
	return append(suites, tls.TLS_RSA_WITH_AES_128_GCM_SHA256, tls.TLS_RSA_WITH_AES_256_GCM_SHA384,
		tls.TLS_RSA_WITH_AES_128_CBC_SHA, tls.TLS_RSA_WITH_AES_256_CBC_SHA, tls.TLS_RSA_WITH_AES_128_CBC_SHA256)
}

// tlsConfig serves one logon: the driver writes into it the host that it is dialling.
func tlsConfig(route oranet.Route, roots *x509.CertPool, identities []tls.Certificate) *tls.Config {
	settings := &tls.Config{MinVersion: tls.VersionTLS12, CipherSuites: cipherSuites(), Certificates: identities}
	// Go's own verification knows neither a CN nor a DN, so the whole of it is done here instead.
	settings.InsecureSkipVerify = true
	settings.VerifyConnection = func(state tls.ConnectionState) error {
		leaf, options := state.PeerCertificates[0], x509.VerifyOptions{Roots: roots, Intermediates: x509.NewCertPool()}
		for _, issuer := range state.PeerCertificates[1:] {
			options.Intermediates.AddCert(issuer)
		}
		if _, err := leaf.Verify(options); err != nil {
			return &certificateError{text.F("is not trusted (%s); set database.ca_file or database.wallet",
				"není důvěryhodný (%s); nastavte database.ca_file nebo database.wallet", err)}
		}
		return verifyName(leaf, route, settings.ServerName)
	}
	return settings
}

// certificateError ends a sentence that starts with "The certificate of HOST".
type certificateError struct{ predicate text.Text }

func (e *certificateError) Error() string { return "the certificate " + e.predicate.EN }

// verifyName accepts the configured host, or the node to which that host's verified listener redirected.
func verifyName(leaf *x509.Certificate, route oranet.Route, dialled string) error {
	subject := subjectOf(leaf)
	switch {
	case route.ServerDN != "" && slices.Equal(normalDN(subject), normalDN(parseDN(route.ServerDN))):
		return nil
	case route.ServerDN != "" && !route.DNOptional:
		return &certificateError{text.F(`belongs to "%s", not to "%s"; check the address, and SSL_SERVER_CERT_DN or database.server_dn`,
			"patří „%s“, nikoli „%s“; zkontrolujte adresu a SSL_SERVER_CERT_DN nebo database.server_dn",
			strings.Join(subject, ","), route.ServerDN)}
	case namesHost(leaf, route.Host), namesHost(leaf, dialled):
		return nil
	}
	return &certificateError{text.F(`was issued for %s, not for %s; connect by that name or, `+
		`if this is the right server, set database.server_dn to "%s"`,
		"byl vydán pro %s, nikoli pro %s; připojte se pod tímto názvem, nebo, jde-li o správný server, nastavte database.server_dn na „%s“",
		text.Sample(hostsOf(leaf)), route.Host, strings.Join(subject, ","))}
}

// hostsOf lets the CN count only where there is no alternative name, as in what orapki makes (RFC 6125, 6.4.4).
func hostsOf(leaf *x509.Certificate) []string {
	hosts := slices.Clone(leaf.DNSNames)
	for _, address := range leaf.IPAddresses {
		hosts = append(hosts, address.String())
	}
	if len(hosts) == 0 {
		return []string{leaf.Subject.CommonName}
	}
	return hosts
}

func namesHost(leaf *x509.Certificate, host string) bool {
	named := &x509.Certificate{}
	for _, name := range hostsOf(leaf) {
		if address := net.ParseIP(name); address != nil {
			named.IPAddresses = append(named.IPAddresses, address)
		} else {
			named.DNSNames = append(named.DNSNames, name)
		}
	}
	return named.VerifyHostname(host) == nil
}

var (
	attributeNames = map[string]string{"2.5.4.3": "CN", "2.5.4.4": "SN", "2.5.4.5": "SERIALNUMBER", "2.5.4.6": "C", "2.5.4.7": "L",
		"2.5.4.8": "ST", "2.5.4.9": "STREET", "2.5.4.10": "O", "2.5.4.11": "OU", "2.5.4.17": "POSTALCODE",
		"0.9.2342.19200300.100.1.1": "UID", "0.9.2342.19200300.100.1.25": "DC", "1.2.840.113549.1.9.1": "EMAIL"}
	attributeSynonyms = map[string]string{"S": "ST", "E": "EMAIL", "EMAILADDRESS": "EMAIL"}
	// A comma starts a new attribute only before NAME=, so that "O=Dodavatel, s.r.o." needs no escape.
	attributeStart = regexp.MustCompile(`(?:^|[^\\])([,+]\s*)[\w.]+\s*=`)
)

// subjectOf lists a certificate's attributes as NAME=value, the most specific first.
func subjectOf(leaf *x509.Certificate) (attributes []string) {
	for _, name := range slices.Backward(leaf.Subject.Names) {
		attributes = append(attributes, fmt.Sprintf("%s=%v", cmp.Or(attributeNames[name.Type.String()], name.Type.String()), name.Value))
	}
	return attributes
}

func parseDN(dn string) (attributes []string) {
	start := 0
	for _, separator := range append(attributeStart.FindAllStringSubmatchIndex(dn, -1), []int{0, 0, len(dn), len(dn)}) {
		name, value, _ := strings.Cut(dn[start:separator[2]], "=")
		name = strings.TrimPrefix(strings.ToUpper(strings.TrimSpace(name)), "OID.")
		value = strings.NewReplacer(`\\`, `\`, `\`, "").Replace(strings.Trim(value, `" `))
		attributes = append(attributes, cmp.Or(attributeSynonyms[name], attributeNames[name], name)+"="+value)
		start = separator[3]
	}
	return attributes
}

// normalDN drops case, spacing and order: tools print a DN from either end.
func normalDN(attributes []string) (plain []string) {
	for _, attribute := range attributes {
		plain = append(plain, strings.ToLower(strings.Join(strings.Fields(attribute), " ")))
	}
	slices.Sort(plain)
	return plain
}
