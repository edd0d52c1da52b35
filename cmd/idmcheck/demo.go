package main

import (
	"context"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/scaffold"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/mocks"
)

func (c *cli) demo() *cobra.Command {
	flags, supplier, onOracle := runFlags{phase: standard.Test}, mockFlags{}, false
	cmd := &cobra.Command{Use: "demo", Args: arguments(0, 0),
		Short:   c.t("Check the built-in mock supplier", "Zkontroluje vestavěného ukázkového dodavatele"),
		Example: "  idmcheck demo\n  idmcheck demo --defect misspelt-code\n  idmcheck demo --store adb",
		RunE: func(cmd *cobra.Command, _ []string) error {
			dir, err := os.MkdirTemp("", "idmcheck-demo-")
			if err != nil {
				return err
			}
			defer os.RemoveAll(dir)
			flags.path = filepath.Join(dir, config.DefaultFile)
			if onOracle {
				return c.demoOnOracle(cmd.Context(), flags, supplier)
			}
			mock, err := mocks.Start(supplier.options(dir))
			if err != nil {
				return err
			}
			defer mock.Close()
			return c.loadAndRun(cmd.Context(), flags, "idmcheck demo"+supplier.rerunFlags())
		}}
	c.addMockFlags(cmd, &supplier)
	cmd.Flags().BoolVar(&onOracle, "oracle", false,
		c.t("check the reference PL/SQL on a real Oracle in Docker", "zkontroluje vzorové PL/SQL na skutečném Oracle v Dockeru"))
	c.addRunFlags(cmd, &flags)
	return cmd
}

func (c *cli) demoOnOracle(ctx context.Context, flags runFlags, supplier mockFlags) error {
	if supplier.store == "own" {
		supplier.store = ""
	}
	if supplier.rerunFlags() != "" {
		return text.Errorf(
			"--oracle runs the reference PL/SQL, so the mock's flags do not apply",
			"--oracle spouští vzorové PL/SQL, přepínače mocku se proto neuplatní")
	}
	if _, err := scaffold.Write(filepath.Dir(flags.path), standard.OwnStore, false); err != nil {
		return err
	}
	if len(flags.only) == 0 {
		flags.only = []string{"api", "recon", "gmusers", "roles"} // the reference has no login page
	}
	return c.loadAndRun(ctx, flags, "idmcheck demo --oracle")
}
