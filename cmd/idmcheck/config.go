package main

import (
	"context"

	"errors"
	"os"

	"github.com/spf13/cobra"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/text"
)

// configFlags are -c and --set.
type configFlags struct {
	path      string
	overrides []string
}

func (c *cli) addConfigFlag(cmd *cobra.Command, path *string) {
	cmd.Flags().StringVarP(path, "config", "c", config.DefaultFile, c.t("the configuration `FILE`", "konfigurační `SOUBOR`"))
}

func (c *cli) addSetFlag(cmd *cobra.Command, overrides *[]string) {
	cmd.Flags().StringArrayVar(overrides, "set", nil, c.t("override a setting: `KEY=VALUE`", "přepíše nastavení: `KLÍČ=HODNOTA`"))
}

func (c *cli) addConfigFlags(cmd *cobra.Command, flags *configFlags) {
	c.addConfigFlag(cmd, &flags.path)
	c.addSetFlag(cmd, &flags.overrides)
}

// load asks a person at the terminal for any password that the environment lacks.
func (c *cli) load(ctx context.Context, flags configFlags) (*config.Config, error) {
	for {
		settings, err := config.Load(flags.path, flags.overrides)
		unset, ok := errors.AsType[config.Unset](err)
		if !ok || !unset.Secret || !c.interactive() {
			return settings, err
		}
		password, err := c.askSecret(ctx, text.F("Password (%s)", "Heslo (%s)", unset.Name))
		if err == nil {
			err = os.Setenv(unset.Name, string(password))
		}
		if err != nil {
			return nil, err
		}
	}
}
