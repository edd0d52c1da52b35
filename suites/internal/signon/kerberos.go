package signon

import (
	"cmp"
	"context"
	"encoding/base64"
	"errors"
	"net"
	"net/http"
	"os"
	"regexp"
	"strings"

	"github.com/jcmturner/gokrb5/v8/client"
	krb5 "github.com/jcmturner/gokrb5/v8/config"
	"github.com/jcmturner/gokrb5/v8/keytab"
	"github.com/jcmturner/gokrb5/v8/spnego"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/files"
	"github.com/idmcheck/idmcheck/internal/login"
	"github.com/idmcheck/idmcheck/internal/text"
)

var (
	// ErrUnknownService means that the domain has no principal for the application's host, so no browser gets a ticket.
	ErrUnknownService = errors.New("unknown service principal")
	errCredentials    = errors.Join(login.ErrSettings, errors.New("the KDC refused the account"))
	// The library keeps a KDC's error code only as text.
	accountRefused = regexp.MustCompile(`KDC_ERR_(PREAUTH_FAILED|C_PRINCIPAL_UNKNOWN|CLIENT_REVOKED|KEY_EXPIRED|NAME_EXP)|` +
		`password/keytab incorrect`)
)

// presentTicket gets a ticket for the request's host, and puts it into the request.
func presentTicket(request *http.Request, settings *config.ESSO) (service string, err error) {
	service, err = serviceOf(request.Context(), request.URL.Hostname(), settings.Kerberos)
	if err != nil {
		return "", err
	}
	user, err := clientOf(settings)
	if err != nil {
		return "", err
	}
	defer user.Destroy()
	name := user.Credentials.UserName() + "@" + user.Credentials.Domain()
	if err := user.Login(); err != nil {
		if cause := accountRefused.FindString(err.Error()); cause != "" {
			return "", text.Wrap(errCredentials,
				text.F("The domain refused %s, which was tried once (%s); check esso.account or the keytab.",
					"Doména odmítla účet %s, který se zkoušel jednou (%s); zkontrolujte esso.account nebo keytab.", name, cause))
		}
		return "", text.Errorf("The domain gave no ticket to %s; check esso.kerberos.realm, esso.kerberos.kdc and the clock. %s",
			"Doména nevydala lístek účtu %s; zkontrolujte esso.kerberos.realm, esso.kerberos.kdc a hodiny. %s",
			name, text.Clip(err.Error(), 300))
	}
	err = spnego.SetSPNEGOHeader(user, request, service)
	switch {
	case err == nil:
		return service, nil
	case strings.Contains(err.Error(), "KDC_ERR_S_PRINCIPAL_UNKNOWN"):
		return "", text.Wrap(ErrUnknownService, text.F("The domain does not know the service principal %s.",
			"Doména nezná název služby (SPN) %s.", service))
	}
	return "", text.Errorf("The domain gave no ticket for %s. %s",
		"Doména nevydala lístek pro %s. %s", service, text.Clip(err.Error(), 300))
}

// serviceOf names the service as a browser does: by the host's canonical name.
func serviceOf(ctx context.Context, host string, settings config.Kerberos) (string, error) {
	if settings.Service != "" {
		service, _, _ := strings.Cut(settings.Service, "@")
		return service, nil
	}
	if net.ParseIP(host) != nil {
		return "", text.Wrap(login.ErrSettings,
			text.F("Kerberos needs a host's name, not %s; change esso.url, or set esso.kerberos.service.",
				"Kerberos vyžaduje název serveru, nikoli %s; změňte esso.url, nebo nastavte esso.kerberos.service.", host))
	}
	canonical, _ := net.DefaultResolver.LookupCNAME(ctx, host) // without an answer, the name stands
	return "HTTP/" + strings.ToLower(strings.TrimSuffix(cmp.Or(canonical, host), ".")), nil
}

func clientOf(settings *config.ESSO) (*client.Client, error) {
	given := settings.Kerberos
	withoutFAST := client.DisablePAFXFAST(true) // Active Directory does not answer it
	if given.Keytab != "" {
		keys, err := readKeytab(string(given.Keytab))
		if err != nil {
			return nil, text.Wrap(errCredentials, text.F("esso.kerberos.keytab: %s", "esso.kerberos.keytab: %s", err))
		}
		owner := keys.Entries[0].Principal
		return client.NewWithKeytab(strings.Join(owner.Components, "/"), owner.Realm, keys, domain(owner.Realm, given.KDC),
			withoutFAST), nil
	}
	user := settings.Account.User
	user, realm, _ := strings.Cut(user[strings.Index(user, `\`)+1:], "@")
	realm = strings.ToUpper(cmp.Or(given.Realm, realm))
	if realm == "" {
		return nil, text.Wrap(login.ErrSettings,
			text.T("Kerberos needs the realm: set esso.kerberos.realm, or write the user as name@REALM.",
				"Kerberos vyžaduje název domény: nastavte esso.kerberos.realm, nebo zapište uživatele jako jméno@DOMÉNA."))
	}
	return client.NewWithPassword(user, realm, string(settings.Account.Password), domain(realm, given.KDC), withoutFAST), nil
}

func readKeytab(path string) (keys *keytab.Keytab, err error) {
	content, err := files.Read(path, files.MB)
	if err != nil {
		return nil, err
	}
	// The library's own message quotes the file's bytes, which are keys, and it panics on some damaged lengths.
	damaged := text.Errorf("%s is not a keytab with a key in it", "%s není keytab s alespoň jedním klíčem", path)
	defer func() {
		if recover() != nil {
			keys, err = nil, damaged
		}
	}()
	keys = keytab.New()
	if keys.Unmarshal(content) != nil || len(keys.Entries) == 0 {
		return nil, damaged
	}
	return keys, nil
}

// domain says where a realm's KDC is: as set, else as this machine's krb5.conf has it, else in DNS.
func domain(realm, kdc string) *krb5.Config {
	settings := krb5.New()
	settings.LibDefaults.DefaultRealm, settings.LibDefaults.DNSLookupKDC = realm, kdc == ""
	settings.LibDefaults.UDPPreferenceLimit = 1 // a domain's tickets are too large for UDP
	if kdc != "" {
		if _, _, err := net.SplitHostPort(kdc); err != nil {
			kdc = net.JoinHostPort(kdc, "88")
		}
		settings.Realms = []krb5.Realm{{Realm: realm, KDC: []string{kdc}}}
	} else if machine, _ := krb5.Load(cmp.Or(os.Getenv("KRB5_CONFIG"), "/etc/krb5.conf")); machine != nil {
		settings.Realms, settings.DomainRealm = machine.Realms, machine.DomainRealm
	}
	return settings
}

// acceptsTicket tells a server that knew the user and then turned them away from one that could not read the ticket.
func acceptsTicket(response *http.Response) bool {
	for _, challenge := range response.Header.Values("WWW-Authenticate") {
		token, err := base64.StdEncoding.DecodeString(strings.TrimPrefix(challenge, "Negotiate "))
		var reply spnego.NegTokenResp
		if err == nil && len(token) > 0 && reply.Unmarshal(token) == nil && reply.State() == spnego.NegStateAcceptCompleted {
			return true
		}
	}
	return false
}
