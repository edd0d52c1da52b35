package oracle

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"regexp"
	"time"

	"github.com/idmcheck/idmcheck/internal/text"
)

var (
	// ErrCredentials is the cause of a logon that must not be repeated, since that could lock the account.
	ErrCredentials = errors.New("credentials refused")
	// ErrWrongPassword is the kind of ErrCredentials that another password may mend.
	ErrWrongPassword = fmt.Errorf("wrong name or password: %w", ErrCredentials)
)

// The driver has no type for an error in negotiating the native services, only this text.
var negotiationError = regexp.MustCompile(`negotiation error.*ora-(\d+)`)

func asLogonRefusal(err error) *Refusal {
	if match := negotiationError.FindStringSubmatch(err.Error()); match != nil {
		return &Refusal{Code: count(match[1]), Text: fmt.Sprintf("ORA-%05d", count(match[1]))}
	}
	return asRefusal(err)
}

// explainLogon names the cause and the setting, in one sentence for each listener that was tried.
func (c *Client) explainLogon(failures []attempt) error {
	var sentences []text.Text
	var causes []error
	for _, failure := range failures {
		err := c.explainAttempt(failure)
		if errors.Is(err, ErrCredentials) {
			return err
		}
		sentences, causes = append(sentences, text.Of(err)), append(causes, err)
	}
	return text.Wrap(errors.Join(causes...), text.Join(" ", text.Distinct(sentences)...))
}

// addressSetting is where the user wrote what is wrong: in the given settings, or in the one that replaces them.
func (c *Client) addressSetting(plain string) string {
	switch {
	case c.db.Alias != "":
		return "database.alias (tnsnames.ora)"
	case c.db.Descriptor != "":
		return "database.descriptor"
	}
	return plain
}

func (c *Client) explainAttempt(a attempt) error {
	if a.refusal != nil {
		return c.explainRefusedLogon(a)
	}
	address, place := a.route.String(), c.addressSetting("database.host, database.port")
	if certificate, ok := errors.AsType[*certificateError](a.err); ok {
		return text.Errorf("The certificate of %s %s.", "Certifikát serveru %s %s.", a.dialled[len(a.dialled)-1], certificate.predicate)
	}
	operation, failed := errors.AsType[*net.OpError](a.err)
	_, unknownHost := errors.AsType[*net.DNSError](a.err)
	switch {
	case errors.Is(a.err, errRedirectLoop):
		return text.Errorf("%s redirected the connection over %d times; have a DBA check the listeners.",
			"%s přesměroval spojení více než %dkrát; požádejte správce databáze o kontrolu listenerů.", address, maxRedirects)
	case errors.Is(a.err, errDowngrade):
		return text.Errorf("%s redirected TCPS to %s without encryption, which idmcheck refuses; have a DBA add TCPS to LOCAL_LISTENER.",
			"%s přesměroval TCPS na %s bez šifrování, což idmcheck odmítá; "+
				"požádejte správce databáze o doplnění adresy TCPS do LOCAL_LISTENER.",
			address, a.dialled[len(a.dialled)-1])
	case len(a.dialled) > 1 && !a.answered():
		return text.Errorf(
			"%s answered, but redirected to %s, which cannot be reached; the DNS, VPN and firewall must allow that address too.",
			"%s odpověděl, ale přesměroval na %s, kam se nelze spojit; DNS, VPN a firewall musí povolit i tuto adresu.",
			address, a.dialled[len(a.dialled)-1])
	case errors.Is(a.err, errNotOracle):
		return text.Errorf("What answers at %s is not an Oracle listener; check the port in %s.",
			"Na adrese %s odpovídá něco jiného než listener Oracle; zkontrolujte port v %s.",
			a.dialled[len(a.dialled)-1], c.addressSetting("database.port"))
	case errors.Is(a.err, errWantsTLS):
		return text.Errorf("%s expects TLS; ask for TCPS in %s, or give the port for TCP.",
			"%s očekává TLS; zapněte TCPS v %s, nebo zadejte port pro TCP.", address, c.addressSetting("database.tls"))
	case unknownHost:
		return text.Errorf("The host name in %s is not known; check %s and the VPN.",
			"Název serveru v %s není znám; zkontrolujte %s a VPN.", address, place)
	case errors.Is(a.err, context.DeadlineExceeded), errors.Is(a.err, os.ErrDeadlineExceeded):
		if a.route.TLS && a.last != nil && !a.answered() { // a TCP listener waits for the rest of what it takes for a packet
			place = c.addressSetting("database.host, database.port, database.tls")
		}
		return text.Wrap(context.DeadlineExceeded, text.F("%s did not answer within %s; check %s, the VPN and the firewall.",
			"%s neodpověděl do %s; zkontrolujte %s, VPN a firewall.", address, c.waitedFor(a), place))
	case failed && operation.Op == "dial":
		return text.Errorf("Nothing accepts connections at %s; check %s and that the listener runs.",
			"Na adrese %s nic nepřijímá spojení; zkontrolujte %s a to, zda běží listener.", address, place)
	case a.isTLSAlert():
		return text.Errorf(
			"%s refused the TLS handshake (%s); it needs TLS 1.2 or later, and may want a client certificate in database.wallet.",
			"%s odmítl navázat TLS (%s); musí nabízet TLS 1.2 nebo novější a může vyžadovat klientský certifikát v database.wallet.",
			address, operation.Err)
	case !a.answered() && (failed || errors.Is(a.err, io.EOF)):
		return text.Errorf("%s closed the connection without an answer; have a DBA check that TCP.INVITED_NODES and the firewall "+
			"admit this machine, and check in %s whether the port is for TCP or TCPS.",
			"%s ukončil spojení bez odpovědi; ověřte u správce databáze, zda TCP.INVITED_NODES a firewall tento počítač povolují, "+
				"a zkontrolujte v %s, zda je port určen pro TCP, nebo TCPS.", address, c.addressSetting("database.port, database.tls"))
	}
	return text.Errorf("The logon to %s broke off (%s); check %s, and whether the port is for TCP or TCPS.",
		"Přihlášení k %s se nezdařilo (%s); zkontrolujte %s a to, zda je port určen pro TCP, nebo TCPS.",
		address, a.err, c.addressSetting("database.host, database.port, database.tls"))
}

func (c *Client) waitedFor(a attempt) time.Duration {
	switch {
	case a.authenticating(), errors.Is(a.err, context.DeadlineExceeded) && a.answered():
		return c.timeout
	case a.last == nil && a.route.TransportTimeout > 0:
		return min(a.patience, a.route.TransportTimeout)
	}
	return a.patience.Round(10 * time.Millisecond)
}

func (c *Client) explainRefusedLogon(a attempt) error {
	if err := c.explainRefusedAccount(a.refusal); err != nil {
		return err
	}
	address, code := a.route.String(), a.refusal.Codes()
	switch {
	case a.refusedWith(12514):
		return text.Errorf("The listener does not know the service in %s (ORA-12514); correct %s, or give a SID in its place.",
			"Listener nezná službu v %s (ORA-12514); opravte %s, nebo místo služby zadejte SID.",
			address, c.addressSetting("database.service"))
	case a.refusedWith(12505):
		return text.Errorf("The listener does not know the SID in %s (ORA-12505); correct %s, or give a service in its place.",
			"Listener nezná SID v %s (ORA-12505); opravte %s, nebo místo SID zadejte službu.", address, c.addressSetting("database.sid"))
	case a.isBusy():
		return text.Errorf("The listener at %s stayed too busy for another session (%s); try later, or have a DBA raise PROCESSES.",
			"Listener na %s nemá ani po opakování místo pro další relaci (%s); "+
				"zkuste to později, nebo požádejte správce o zvýšení PROCESSES.",
			address, code)
	case a.refusal.has(2391):
		return text.Errorf("%s may open no more sessions (%s); close its others, or have a DBA raise SESSIONS_PER_USER.",
			"Účet %s nesmí otevřít další relaci (%s); ukončete jeho ostatní relace, nebo požádejte správce o zvýšení SESSIONS_PER_USER.",
			c.db.User, code)
	case a.isFull():
		return text.Errorf("The database has no room for another session (%s); try later, or have a DBA raise SESSIONS and PROCESSES.",
			"Databáze nemá místo pro další relaci (%s); zkuste to později, nebo požádejte správce o zvýšení SESSIONS a PROCESSES.", code)
	case a.refusedWith(12268, 12269):
		return text.Errorf("The database refuses the driver's native encryption as too weak (%s); connect over TCPS (%s), "+
			"or have a DBA set SQLNET.ALLOW_WEAK_CRYPTO_CLIENTS=TRUE.",
			"Databáze odmítá nativní šifrování ovladače jako slabé (%s); připojte se přes TCPS (%s), "+
				"nebo požádejte správce o nastavení SQLNET.ALLOW_WEAK_CRYPTO_CLIENTS=TRUE.", code, c.addressSetting("database.tls"))
	case a.refusedWith(12650, 12660):
		return text.Errorf("The database and idmcheck share no native encryption (%s); set database.encryption, or connect over TCPS.",
			"Databáze a idmcheck se neshodly na nativním šifrování (%s); nastavte database.encryption, nebo se připojte přes TCPS.", code)
	case a.refusal.has(12705):
		return text.Errorf("Oracle does not know the language or territory (%s); correct database.language and database.territory.",
			"Oracle nezná zadaný jazyk nebo území (%s); opravte database.language a database.territory.", code)
	}
	return text.Errorf("%s refused the logon (%s); check %s and the state of the database.",
		"%s odmítl přihlášení (%s); zkontrolujte %s a stav databáze.",
		address, a.refusal.Text, c.addressSetting("database.host, database.port"))
}

// explainRefusedAccount returns nil unless the refusal is about the account.
func (c *Client) explainRefusedAccount(refusal *Refusal) error {
	account, client := c.db.Accounts()
	proxyGrant := "ALTER USER " + client + " GRANT CONNECT THROUGH " + account
	switch {
	case refusal.Code == 1017 && client != "":
		return text.Wrap(ErrWrongPassword, text.F(
			"Oracle refused %s (ORA-01017); database.password must be that of %s, and a DBA must have run %s.",
			"Oracle odmítl %s (ORA-01017); database.password musí být heslo účtu %s a správce musí spustit %s.",
			c.db.User, account, proxyGrant))
	case refusal.Code == 1017:
		return text.Wrap(ErrWrongPassword, text.F(
			"Oracle refused the name or password of %s (ORA-01017); correct database.user or database.password.",
			"Oracle odmítl jméno nebo heslo účtu %s (ORA-01017); opravte database.user nebo database.password.", account))
	case refusal.Code == 28150:
		return text.Wrap(ErrCredentials, text.F("The proxy in database.user is not allowed (ORA-28150); have a DBA run %s.",
			"Proxy z database.user není povolena (ORA-28150); požádejte správce databáze o spuštění %s.", proxyGrant))
	case refusal.Code == 28000:
		return text.Wrap(ErrCredentials, text.F("The account %s in database.user is locked (ORA-28000); have a DBA unlock it.",
			"Účet %s z database.user je zamčen (ORA-28000); požádejte správce databáze o odemčení.", c.db.User))
	case refusal.Code == 28001:
		return text.Wrap(ErrCredentials, text.F("The password of %s has expired (ORA-28001); change it, and update database.password.",
			"Heslu účtu %s vypršela platnost (ORA-28001); změňte ho a upravte database.password.", account))
	case refusal.Code == 1045:
		return text.Wrap(ErrCredentials, text.F("The account in database.user may not log on (ORA-01045); run GRANT CREATE SESSION TO %s.",
			"Účet z database.user se nesmí přihlásit (ORA-01045); spusťte GRANT CREATE SESSION TO %s.", cmp.Or(client, account)))
	}
	return nil
}
