package setup

import (
	"fmt"

	"github.com/idmcheck/idmcheck/internal/text"
)

// WalletPasswordVariable holds the password of an ewallet.p12.
const WalletPasswordVariable = "IDMCHECK_WALLET_PASSWORD"

func (d Draft) writeConnection(p *page) {
	db := d.Database
	p.section(text.T("The connection that OIM will use", "Připojení, které bude používat OIM"))
	p.line("database:")
	p.value("  alias", db.Alias, text.T("from tnsnames.ora", "z tnsnames.ora"))
	p.value("  tns_admin", string(db.TNSAdmin))
	p.value("  descriptor", db.Descriptor)
	if db.Host != "" {
		p.value("  host", db.Host)
		p.line(fmt.Sprint("  port: ", db.Port))
	}
	p.value("  service", db.Service)
	p.value("  sid", db.SID)
	if db.TLS {
		p.line("  tls: true")
	}
	p.value("  ca_file", string(db.CAFile))
	p.value("  server_dn", db.ServerDN)
	p.value("  wallet", string(db.Wallet))
	asked := text.T("from the environment, or asked for", "z prostředí, jinak se na něj zeptá")
	if db.WalletPassword != "" {
		p.line(`  wallet_password: "${`+WalletPasswordVariable+`}"`, asked)
	}
	if db.Password == "" {
		p.value("  user", db.User, text.T("its password is in the wallet", "heslo je v peněžence"))
		return
	}
	p.value("  user", db.User)
	p.line(`  password: "${`+d.PasswordVariable+`}"`, asked)
}
