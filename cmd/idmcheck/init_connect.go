package main

import (
	"cmp"
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/oranet"
	"github.com/idmcheck/idmcheck/internal/secret"
	"github.com/idmcheck/idmcheck/internal/setup"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
)

const (
	// Oracle's default profile locks an account at the tenth wrong password, and stricter ones at the fifth or third.
	maxPasswords   = 3
	aliasesOffered = 30
)

// connectFlags tell init how to reach the database.
type connectFlags struct {
	connection, user                   string
	tnsAdmin, wallet, caFile, serverDN string
}

func (c *cli) addConnectFlags(flags *pflag.FlagSet, f *connectFlags) {
	flags.StringVar(&f.connection, "connect", "", c.t("`TEXT`: host:port/service, a TNS alias, a JDBC URL or a descriptor",
		"`TEXT`: server:port/služba, alias TNS, JDBC URL nebo deskriptor"))
	flags.StringVar(&f.tnsAdmin, "tns-admin", "", c.t("the `DIR` with tnsnames.ora (default: TNS_ADMIN)",
		"`SLOŽKA` s tnsnames.ora (výchozí: TNS_ADMIN)"))
	flags.StringVar(&f.wallet, "wallet", "", c.t("the `DIR` of an Oracle wallet", "`SLOŽKA` s peněženkou Oracle (wallet)"))
	flags.StringVar(&f.caFile, "ca-file", "", c.t("a `FILE` of certificates to trust for TCPS",
		"`SOUBOR` s důvěryhodnými certifikáty pro TCPS"))
	flags.StringVar(&f.serverDN, "server-dn", "", c.t("the `SUBJECT` of the server's certificate, if it does not name the host",
		"`SUBJEKT` certifikátu serveru, pokud neobsahuje jeho název"))
	flags.StringVar(&f.user, "user", "", c.t("the `NAME` of the account that OIM will use", "`JMÉNO` účtu, který bude používat OIM"))
}

// askDatabase gathers everything but the password.
func (c *cli) askDatabase(ctx context.Context, f *initFlags) (db config.Database, err error) {
	if f.connection == "" {
		c.offerAliases(f.tnsAdmin)
		question := text.T(
			"Database (host:1521/service, a TNS alias or a JDBC URL)",
			"Databáze (server:1521/služba, alias TNS nebo JDBC URL)")
		f.connection, err = c.askAddress(ctx, question)
		if err != nil {
			return db, text.Errorf("%s; give --connect", "%s; zadejte --connect", err)
		}
	}
	db, err = setup.ParseConnection(f.connection)
	if err != nil {
		return db, err
	}
	db.TNSAdmin, db.Wallet = f.portable(cmp.Or(f.tnsAdmin, string(db.TNSAdmin))), f.portable(cmp.Or(f.wallet, string(db.Wallet)))
	db.CAFile, db.ServerDN = f.portable(f.caFile), cmp.Or(f.serverDN, db.ServerDN)
	routes, err := db.Routes()
	if err != nil {
		return db, text.Errorf("%s; or give the database as host:1521/service", "%s; případně zadejte databázi jako server:1521/služba",
			err)
	}
	db.Wallet = cmp.Or(db.Wallet, f.portable(routes[0].LocalWallet()))
	if db.Wallet != "" {
		db.WalletPassword = secret.Value(os.Getenv(setup.WalletPasswordVariable))
	}
	db.User = cmp.Or(f.user, db.User)
	if db.User == "" {
		db.User, err = c.ask(ctx, text.T("Account that OIM will use", "Účet, který bude používat OIM"))
		if err != nil {
			return db, text.Errorf("%s; give --user", "%s; zadejte --user", err)
		}
	}
	db.User = strings.TrimSpace(db.User)
	return db, nil
}

// askAddress reads on while parentheses are open, since a descriptor is pasted as several lines.
func (c *cli) askAddress(ctx context.Context, question text.Text) (string, error) {
	address, err := c.ask(ctx, question)
	for err == nil && (strings.HasSuffix(strings.TrimSpace(address), "=") || isOpenDescriptor(address)) {
		var line string
		line, err = c.ask(ctx, text.Raw("…"))
		if strings.TrimSpace(line) == "" {
			break
		}
		address += " " + line
	}
	return address, err
}

func isOpenDescriptor(address string) bool {
	_, descriptor, found := strings.Cut(strings.ToUpper(address), "DESCRIPTION")
	return found && strings.Contains(address, "(") && strings.Count(descriptor, "(") >= strings.Count(descriptor, ")")
}

// portable keeps a path right once it is read from the configuration's folder, and not from this one.
func (f *initFlags) portable(path string) config.Path {
	absolute, err := filepath.Abs(path)
	if path == "" || filepath.Dir(f.path) == "." || err != nil {
		return config.Path(path)
	}
	return config.Path(absolute)
}

func (c *cli) offerAliases(folder string) {
	names, err := oranet.ReadNames(folder)
	if err != nil {
		return // most machines have no such file, and whoever types an alias is told
	}
	aliases := names.Aliases()
	if len(aliases) > aliasesOffered {
		aliases = append(aliases[:aliasesOffered], "…")
	}
	if len(aliases) > 0 {
		c.out.Say(text.F("Aliases in %s: %s", "Aliasy v %s: %s", names.Path, strings.Join(aliases, ", ")))
	}
}

// logOn finds a password that works, and leaves it in db. It asks again only where somebody is answering.
func (c *cli) logOn(ctx context.Context, db *config.Database, variable string) (*oracle.Client, error) {
	db.Password = cmp.Or(db.Password, secret.Value(os.Getenv(variable)))
	if db.Password == "" && db.Wallet != "" {
		if client, err := c.tryLogon(ctx, *db); !errors.Is(err, oracle.ErrNoPassword) {
			return client, err
		}
	}
	attended := c.interactive()
	if db.Password == "" {
		typed, err := c.askSecret(ctx, text.T("Its password", "Jeho heslo"))
		if err != nil {
			return nil, text.Errorf("%s; set %s", "%s; nastavte %s", err, variable)
		}
		db.Password, attended = typed, true
	}
	var refused []secret.Value
	for {
		client, err := c.tryLogon(ctx, *db)
		refused = append(refused, db.Password)
		if !errors.Is(err, oracle.ErrWrongPassword) || !attended || len(refused) == maxPasswords {
			return client, err
		}
		c.out.Item(reports.Failed.Label(), text.F("Oracle refused the name or password of %s (ORA-01017). Too many tries lock the account.",
			"Oracle odmítl jméno nebo heslo účtu %s (ORA-01017). Po více pokusech se účet zamkne.", db.User))
		db.Password = c.askAnotherPassword(ctx, refused)
		if db.Password == "" {
			return nil, err
		}
	}
}

// askAnotherPassword never returns one that was refused. It is empty where the user gives up.
func (c *cli) askAnotherPassword(ctx context.Context, refused []secret.Value) secret.Value {
	for {
		typed, _ := c.askSecret(ctx, text.T("Its password again [give up]", "Jeho heslo znovu [ukončit]")) // no answer gives up
		if !slices.Contains(refused, typed) {
			return typed
		}
		c.out.Say(text.T("That is the password that was refused.", "Toto heslo již bylo odmítnuto."))
	}
}

func (c *cli) tryLogon(ctx context.Context, db config.Database) (*oracle.Client, error) {
	if err := db.Validate(); err != nil {
		return nil, err
	}
	client := oracle.New(db, 30*time.Second, nil)
	server, err := client.Server(ctx)
	if err != nil {
		_ = client.Close() // it has no trace to fail
		return nil, text.Wrap(err, text.Of(err).Map(settingsAsFlags.Replace))
	}
	c.out.Item(reports.Passed.Label(), text.F("Connected as %s: %s, %s",
		"Připojeno jako %s: %s, %s", server.User, server.Version, server.Charset))
	return client, nil
}

// settingsAsFlags adds to a remedy what to type while there is no configuration yet.
var settingsAsFlags = strings.NewReplacer(
	"database.wallet_password", "database.wallet_password ("+setup.WalletPasswordVariable+")",
	"database.wallet", "database.wallet (--wallet)",
	"database.ca_file", "database.ca_file (--ca-file)",
	"database.server_dn", "database.server_dn (--server-dn)",
	"database.tls", "database.tls (tcps://…)")
