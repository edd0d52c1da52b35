package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/suites/esso"
)

func (c *cli) login() *cobra.Command {
	flags, program := runFlags{phase: standard.Vyvoj, only: esso.WithoutAccount, submitNothing: true}, ""
	cmd := &cobra.Command{Use: "login {URL | --program PATH [-- ARGUMENT...]}",
		Short: c.t("Check a login page or dialog without logging in", "Zkontroluje přihlašovací stránku či dialog bez přihlášení"),
		Example: "  idmcheck login https://fin.example/login\n  idmcheck login https://fin.example/ --set browser.ca_file=ca.pem\n" +
			`  idmcheck login --program "C:\Program Files\FIN\fin.exe" -- /test`,
		Args: func(cmd *cobra.Command, args []string) error {
			if program == "" {
				return arguments(1, 1)(cmd, args)
			}
			if cmd.ArgsLenAtDash() == 0 {
				return nil
			}
			return arguments(0, 0)(cmd, args) // a path with spaces and no quotes, or an address too
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			if program != "" {
				return c.checkProgram(cmd.Context(), program, args, flags)
			}
			address, err := config.WebAddress(args[0])
			if err != nil {
				return text.Errorf("URL: %s", "URL: %s", err)
			}
			settings, err := config.ForLogin(address, flags.overrides)
			if err != nil {
				return err
			}
			return c.runChecks(cmd.Context(), settings, flags, "")
		}}
	cmd.Flags().StringVar(&program, "program", "",
		c.t("start the Windows program at `PATH`", "`CESTA` k programu pro Windows, který se spustí"))
	c.addOutFlag(cmd, &flags.out, defaultOut)
	c.addSetFlag(cmd, &flags.overrides)
	return cmd
}

func (c *cli) checkProgram(ctx context.Context, program string, args []string, flags runFlags) error {
	path, err := esso.LocateProgram(program)
	if err != nil {
		return err
	}
	settings, err := config.ForProgram(path, flags.overrides)
	if err != nil {
		return err
	}
	settings.ESSO.Arguments = append(settings.ESSO.Arguments, args...)
	flags.only = esso.ProgramWithoutAccount
	return c.runChecks(ctx, settings, flags, "")
}
