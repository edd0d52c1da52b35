package main

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/files"
	"github.com/idmcheck/idmcheck/internal/secret"
	"github.com/idmcheck/idmcheck/internal/setup"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/schemas"
)

type initFlags struct {
	setup.Draft
	connectFlags
	path, probe string
	force       bool
}

func (c *cli) initialize() *cobra.Command {
	f := initFlags{Draft: setup.Draft{Store: standard.OwnStore}}
	cmd := &cobra.Command{Use: "init", Args: arguments(0, 0),
		Short: c.t("Write a configuration from what the database shows", "Vytvoří konfiguraci podle toho, co najde v databázi"),
		Example: "  idmcheck init\n  idmcheck init --connect OIM@db.example:1521/FIN --environment test\n" +
			"  idmcheck init --connect OIM@FIN_TEST",
		RunE: func(cmd *cobra.Command, _ []string) error { return c.runInit(cmd.Context(), &f) }}
	flags := cmd.Flags()
	flags.SortFlags = false
	c.addConfigFlag(cmd, &f.path)
	c.addConnectFlags(flags, &f.connectFlags)
	flags.StringVar(&f.PasswordVariable, "password-env", "IDMCHECK_DB_PASSWORD",
		c.t("the `VARIABLE` that holds its password", "`PROMĚNNÁ` s jeho heslem"))
	choice(cmd, flags, &f.Environment, "environment", c.t("the kind of system", "druh prostředí"), config.Environments...)
	c.addStoreFlag(cmd, &f.Store)
	flags.StringVar(&f.Application.Code, "code", "", c.t("the application's `CODE` in IDM", "`KÓD` aplikace v IDM"))
	flags.StringVar(&f.Application.Name, "name", "", c.t("the application's `NAME`", "`NÁZEV` aplikace"))
	flags.StringVar(&f.Application.Supplier, "supplier", "", c.t("the supplier's `NAME`", "`NÁZEV` dodavatele"))
	flags.StringVar(&f.LoginURL, "login-url", "", c.t("the login page's `URL`", "`URL` přihlašovací stránky"))
	flags.StringVar(&f.probe, "probe", "", c.t("the ADB probe's `COMMAND`", "`PŘÍKAZ` sondy ADB"))
	c.addForceFlag(cmd, &f.force)
	return cmd
}

func (c *cli) runInit(ctx context.Context, f *initFlags) error {
	if files.Exists(f.path) && !f.force {
		return text.Errorf(
			"%s already exists; name another file with -c, or give --force",
			"%s již existuje; zadejte jiný soubor přepínačem -c, nebo použijte --force", f.path)
	}
	// With a connection on the command line nothing optional is asked, so that scripts never wait.
	interview := f.connection == "" && (f.Store == standard.OwnStore || c.interactive())
	if f.Store == standard.OwnStore || f.connection != "" {
		if err := c.discover(ctx, f); err != nil {
			return err
		}
	}
	if interview {
		if err := c.askRest(ctx, f); err != nil {
			return err
		}
	}
	if _, err := config.WebAddress(f.LoginURL); err != nil && f.LoginURL != "" {
		return text.Errorf("--login-url: %s", "--login-url: %s", err)
	}
	dir := filepath.Dir(f.path)
	f.Environment, f.Probe, f.Lists = cmp.Or(f.Environment, config.Environments[0]), strings.Fields(f.probe), setup.FindLists(dir)
	if err := files.Write(f.path, []byte(f.YAML(c.lang))); err != nil {
		return err
	}
	if schema := filepath.Join(dir, schemas.ConfigFile); f.force || !files.Exists(schema) {
		if err := files.Write(schema, []byte(schemas.Config)); err != nil {
			return err
		}
	}
	c.out.Path(text.T("Written to", "Zapsáno do"), f.path)
	c.out.Say(text.T(
		"Look over the lines marked as a guess, fill in those not found, and then:",
		"Projděte řádky označené jako odhad, doplňte nenalezené a pak spusťte:"))
	c.out.Code(runCommand(f.path))
	if f.Database != nil && f.Database.Password != "" {
		c.remindOfPassword(f.PasswordVariable, f.Database.Password)
	}
	return nil
}

func (c *cli) remindOfPassword(variable string, working secret.Value) {
	switch secret.Value(os.Getenv(variable)) {
	case working:
	case "":
		c.out.Say(text.F("The password is not stored. It will be asked for, unless you set %s.",
			"Heslo se neukládá. Pokud nenastavíte %s, program se na něj zeptá.", variable))
	default:
		c.out.Item(reports.Warning, text.F("%s holds another password than the one that worked; correct it before a run.",
			"%s obsahuje jiné heslo než to, které fungovalo; před spuštěním ji opravte.", variable))
	}
}

func (c *cli) discover(ctx context.Context, f *initFlags) error {
	db, err := c.askDatabase(ctx, f)
	if err != nil {
		return err
	}
	client, err := c.logOn(ctx, &db, f.PasswordVariable)
	if err != nil {
		return err
	}
	defer client.Close()
	f.Database = &db
	if f.Store != standard.OwnStore {
		return nil
	}
	f.Discovery, err = setup.Discover(ctx, client)
	if err != nil {
		return err
	}
	found := func(ok bool, message text.Text) {
		label := reports.Warning
		if ok {
			label = reports.Passed.Label()
		}
		c.out.Item(label, message)
	}
	procedures, views := f.Discovery.API.Procedures, f.Discovery.Views()
	found(procedures == len(standard.Procedures),
		text.F("Procedures that the account can see: %d of 8", "Procedury, které účet vidí: %d z 8", procedures))
	found(len(views) >= 3, text.F("Views found (%d): %s", "Nalezené pohledy (%d): %s", len(views), strings.Join(views, ", ")))
	return nil
}

// environmentNamed also understands the phases' Czech names.
func environmentNamed(answer string) config.Environment {
	if index := slices.Index([]string{"vyvoj", "test", "produkce"}, text.Fold(answer)); index >= 0 {
		return config.Environments[index]
	}
	return config.Environment(cmp.Or(text.Fold(answer), answer))
}

func (c *cli) askRest(ctx context.Context, f *initFlags) error {
	questions := []struct {
		answer   *string
		question text.Text
		valid    func(string) bool
	}{
		{(*string)(&f.Environment), text.T(
			"Environment: development, test or production [development]",
			"Prostředí: development, test nebo production [development]"),
			func(answer string) bool { return slices.Contains(config.Environments, config.Environment(answer)) }},
		{&f.Application.Code, text.T("The application's code in IDM [a guess]", "Kód aplikace v IDM [odhad]"), func(string) bool {
			return true
		}},
		{
			&f.LoginURL, text.T("Address of the login page, with https:// [none]", "Adresa přihlašovací stránky včetně https:// [žádná]"),
			func(answer string) bool {
				_, err := config.WebAddress(answer)
				return err == nil
			},
		},
	}
	for _, q := range questions {
		for *q.answer == "" || !q.valid(*q.answer) {
			answer, _ := c.ask(ctx, q.question) // the end of the input takes the default
			*q.answer = strings.TrimSpace(answer)
			if *q.answer == "" {
				break
			} else if q.answer == (*string)(&f.Environment) {
				f.Environment = environmentNamed(answer)
			}
			if !q.valid(*q.answer) {
				c.out.Say(text.T("That is not a possible answer.", "To není možná odpověď."))
			}
		}
	}
	return ctx.Err()
}
