package main

import (
	"slices"

	"github.com/spf13/cobra"

	"github.com/idmcheck/idmcheck/cmd/internal/runner"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
)

func (c *cli) cleanup() *cobra.Command {
	var flags configFlags
	var allowWrites bool
	cmd := &cobra.Command{Use: "cleanup", Args: arguments(0, 0),
		Short: c.t("Remove what a killed run left behind", "Uklidí po násilně ukončeném běhu"),
		RunE: func(cmd *cobra.Command, _ []string) error {
			settings, err := c.load(cmd.Context(), flags)
			if err != nil {
				return err
			}
			result, err := runner.Cleanup(cmd.Context(), settings, allowWrites)
			if err != nil {
				return err
			}
			for _, note := range slices.Concat(result.Skipped, result.Warnings, result.Problems) {
				c.out.Item(reports.Warning, note)
			}
			if result.FixtureReturned {
				c.out.Item(reports.Passed.Label(), text.T(
					"The file in adb.probe.fixture_path is as it was before the run.",
					"Soubor z adb.probe.fixture_path je ve stavu před během."))
			}
			switch {
			case len(result.Problems) > 0:
				c.exit = exitIncomplete
			case result.Checked > 0:
				c.out.Item(reports.Passed.Label(),
					text.F("Test accounts confirmed gone: %d.", "Testovací účty, které už prokazatelně neexistují: %d.", result.Checked))
			case !result.FixtureReturned:
				c.out.Say(text.T("There is nothing to clean up.", "Není co uklízet."))
			}
			return nil
		}}
	c.addConfigFlags(cmd, &flags)
	cmd.Flags().
		BoolVar(&allowWrites, "allow-writes", false, c.t("delete test accounts even in production", "maže testovací účty i v produkci"))
	return cmd
}
