package oracle

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"net/url"
	"slices"
	"strings"

	"github.com/sijms/go-ora/v2/network"

	"github.com/idmcheck/idmcheck/internal/text"
)

// Refusal is an ORA- error after which the session is still sound.
type Refusal struct {
	Code int
	Text string
}

func (r *Refusal) Error() string { return r.Text }

func asRefusal(err error) *Refusal {
	raw, ok := errors.AsType[*network.OracleError](err)
	if !ok {
		return nil
	}
	message := strings.Join(strings.Fields(raw.ErrMsg), " ")
	if !strings.HasPrefix(message, "ORA-") {
		message = strings.TrimSpace(fmt.Sprintf("ORA-%05d %s", raw.ErrCode, message))
	}
	return &Refusal{Code: raw.ErrCode, Text: text.Clip(message, 500)}
}

// endsSession covers killed sessions, shutdowns, cancellations and the network's errors. With a PL/SQL
// stack, a bad cursor or a network error is about the supplier's own cursor or database link.
func (r *Refusal) endsSession() bool {
	if r.Code == 1001 || r.Code >= 12150 && r.Code <= 12699 {
		return !strings.Contains(r.Text, "ORA-06512")
	}
	return slices.Contains([]int{28, 31, 1012, 1013, 1033, 1034, 1089, 1092, 2392, 2396, 2399, 3106, 3113, 3114, 3120, 3135, 3137, 3146, 25408}, r.Code)
}

// IsTooYoung reports that Oracle has no snapshot of an object made or rebuilt seconds ago.
func (r *Refusal) IsTooYoung() bool { return r.Code == 1466 || r.Code == 8176 }

// IsEnvironmental reports an error that says nothing about the supplier's code: a full disk or
// memory, a lock held by someone else, Oracle's own faults, or a package recompiled during the run.
func (r *Refusal) IsEnvironmental() bool {
	return r.IsTooYoung() || slices.Contains([]int{18, 20, 54, 257, 600, 1555, 1652, 4021, 4030, 4031, 4036, 4061, 4065, 4068, 7445, 8103, 16000, 30036}, r.Code)
}

// IsBrokenCode reports a package body or procedure that is missing or does not compile.
func (r *Refusal) IsBrokenCode() bool {
	return r.Code == 4063 || r.Code == 4067 || r.Code == 6508 || r.Code == 6550 && strings.Contains(r.Text, "PLS-00905")
}

// IsOurBlock reports that our calling block did not compile, so the procedure never ran.
func (r *Refusal) IsOurBlock() bool {
	return r.Code == 6550 && !r.IsBrokenCode() && !strings.Contains(r.Text, "ORA-06512")
}

// ErrCredentials is the cause of a logon that must not be repeated, since that could lock the account.
var ErrCredentials = errors.New("credentials refused")

func stopped(ctx context.Context) error {
	return text.Wrap(ctx.Err(), text.T("The run was stopped.", "Běh byl zastaven."))
}

func (c *Client) explainLoss(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		return stopped(ctx)
	}
	if errors.Is(err, context.DeadlineExceeded) {
		return text.Wrap(err, text.F("The database did not answer within %s (the setting timeout).", "Databáze neodpověděla do %s (nastavení timeout).", c.timeout))
	}
	message := text.T("The connection to the database was lost.", "Spojení s databází bylo přerušeno.")
	if refusal := asRefusal(err); refusal != nil {
		message = text.F("The database ended the session: %s", "Databáze ukončila relaci: %s", refusal.Text)
	}
	return text.Wrap(err, message)
}

// explainLogon names the cause and the setting in one sentence.
func (c *Client) explainLogon(err error) error {
	address, place := Address(c.db), "database.host, database.port"
	if c.db.Descriptor != "" {
		place = "database.descriptor"
	}
	if refusal := asRefusal(err); refusal != nil {
		return c.explainRefusedLogon(refusal, place)
	}
	if malformed, ok := errors.AsType[*url.Error](err); ok {
		err = malformed.Err // the whole error quotes the URL, password and all
	}
	dial, dialFailed := errors.AsType[*net.OpError](err)
	_, unknownHost := errors.AsType[*net.DNSError](err)
	_, untrusted := errors.AsType[*tls.CertificateVerificationError](err)
	switch {
	case unknownHost:
		return text.Errorf("The host name in %s is not known; check %s and the VPN.", "Název serveru v %s není znám; zkontrolujte %s a VPN.", address, place)
	case errors.Is(err, context.DeadlineExceeded):
		return text.Wrap(err, text.F("%s did not answer within %s; check %s, the VPN and the firewall.",
			"%s neodpověděl do %s; zkontrolujte %s, VPN a firewall.", address, c.timeout, place))
	case dialFailed && dial.Op == "dial":
		return text.Errorf("Nothing accepts connections at %s; check %s and that the listener runs.",
			"Na adrese %s nic nepřijímá spojení; zkontrolujte %s a to, zda běží listener.", address, place)
	case untrusted:
		return text.Errorf("The certificate of %s is not trusted (%s); set database.ca_file or database.wallet.",
			"Certifikát serveru %s není důvěryhodný (%s); nastavte database.ca_file nebo database.wallet.", address, err)
	case c.db.Wallet != "" || c.db.CAFile != "":
		place += ", database.wallet, database.ca_file"
	}
	return text.Errorf("The logon to %s broke off (%s); check %s and database.tls.", "Přihlášení k %s se nezdařilo (%s); zkontrolujte %s a database.tls.", address, err, place)
}

func (c *Client) explainRefusedLogon(refusal *Refusal, place string) error {
	user := c.db.User
	switch refusal.Code {
	case 1017:
		return text.Wrap(ErrCredentials, text.F("Oracle refused the name or password of %s (ORA-01017); correct database.user or database.password.",
			"Oracle odmítl jméno nebo heslo účtu %s (ORA-01017); opravte database.user nebo database.password.", user))
	case 28000:
		return text.Wrap(ErrCredentials, text.F("The account %s in database.user is locked (ORA-28000); have a DBA unlock it.",
			"Účet %s z database.user je zamčen (ORA-28000); požádejte správce databáze o odemčení.", user))
	case 28001:
		return text.Wrap(ErrCredentials, text.F("The password of %s has expired (ORA-28001); change it, and update database.password.",
			"Heslu účtu %s vypršela platnost (ORA-28001); změňte ho a upravte database.password.", user))
	case 1045:
		return text.Wrap(ErrCredentials, text.F("The account in database.user may not log on (ORA-01045); run GRANT CREATE SESSION TO %s.",
			"Účet z database.user se nesmí přihlásit (ORA-01045); spusťte GRANT CREATE SESSION TO %s.", user))
	case 12514:
		return text.Errorf("The listener does not know the service in %s (ORA-12514); correct database.service, or use database.sid.",
			"Listener nezná službu v %s (ORA-12514); opravte database.service, nebo použijte database.sid.", Address(c.db))
	case 12505:
		return text.Errorf("The listener does not know the SID in %s (ORA-12505); correct database.sid, or use database.service.",
			"Listener nezná SID v %s (ORA-12505); opravte database.sid, nebo použijte database.service.", Address(c.db))
	case 12269, 12650, 12660:
		return text.Errorf("The database and idmcheck share no native encryption (%s); set database.encryption, or use database.tls.",
			"Databáze a idmcheck se neshodly na nativním šifrování (%s); nastavte database.encryption, nebo použijte database.tls.", refusal.Text)
	}
	return text.Errorf("Oracle refused the logon (%s); check %s and the state of the database.",
		"Oracle odmítl přihlášení (%s); zkontrolujte %s a stav databáze.", refusal.Text, place)
}
