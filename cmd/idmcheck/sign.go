package main

import (
	"context"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/idmcheck/idmcheck/internal/secret"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/reports/signature"
)

const defaultKey = "idmcheck"

// keyPassword comes from the environment, or else from a person at the terminal, or else is empty.
func (c *cli) keyPassword(ctx context.Context, question text.Text) (secret.Value, error) {
	if password, set := os.LookupEnv("IDMCHECK_KEY_PASSWORD"); set || !c.interactive() {
		return secret.Value(password), nil
	}
	return c.askSecret(ctx, question)
}

func (c *cli) keygen() *cobra.Command {
	var name string
	cmd := &cobra.Command{Use: "keygen", Args: arguments(0, 0),
		Short: c.t("Create a pair of keys for signing reports", "Vytvoří pár klíčů pro podepisování protokolů"),
		RunE: func(cmd *cobra.Command, _ []string) error {
			password, err := c.keyPassword(cmd.Context(), text.T(
				"Password for the secret key (may be empty)",
				"Heslo k tajnému klíči (může být prázdné)"))
			if err != nil {
				return err
			}
			if password != "" {
				if again, err := c.keyPassword(cmd.Context(), text.T("The password again", "Heslo znovu")); err != nil ||
					again != password {
					return text.Errorf("the two passwords differ", "zadaná hesla se liší")
				}
			}
			public, err := signature.GenerateKeys(name+".key", name+".pub", password)
			if err != nil {
				return err
			}
			c.out.Say(text.F("The key %016X was created. Keep %s.key secret, and give %s.pub to those who verify.",
				"Klíč %016X byl vytvořen. Soubor %s.key držte v tajnosti a %s.pub předejte těm, kdo ověřují.", public.ID(), name, name))
			if password == "" {
				c.out.Item(reports.Warning, text.T("The secret key has no password.", "Tajný klíč není chráněn heslem."))
			}
			return nil
		}}
	cmd.Flags().StringVar(&name, "name", defaultKey, c.t("write `NAME`.key and NAME.pub", "zapíše `NÁZEV`.key a NÁZEV.pub"))
	return cmd
}

func (c *cli) sign() *cobra.Command {
	var keyPath string
	cmd := &cobra.Command{Use: "sign DIR", Args: arguments(1, 1),
		Short: c.t("Sign a report and all its evidence", "Podepíše protokol se všemi doklady"),
		RunE: func(cmd *cobra.Command, args []string) error {
			dir := args[0]
			report, err := reports.Load(filepath.Join(dir, reports.File))
			if err != nil {
				return err
			}
			if filepath.IsLocal(relativeTo(dir, keyPath)) {
				return text.Errorf(
					"the secret key is inside the folder that is to be handed over; move it out",
					"tajný klíč je ve složce, která se má předat; přesuňte ho jinam")
			}
			key, err := signature.LoadSecretKey(keyPath, func() (secret.Value, error) {
				return c.keyPassword(cmd.Context(), text.T("Password of the secret key", "Heslo k tajnému klíči"))
			})
			if err != nil {
				return err
			}
			count, err := signature.Sign(dir, key, report.Application.Heading()+", "+string(report.Phase))
			if err == nil {
				c.out.Item(reports.Passed.Label(), text.F(
					"Signed with the key %016X; files: %d.",
					"Podepsáno klíčem %016X; počet souborů: %d.", key.ID(), count))
			}
			return err
		}}
	cmd.Flags().StringVar(&keyPath, "key", defaultKey+".key", c.t("the secret key's `FILE`", "`SOUBOR` s tajným klíčem"))
	return cmd
}
