package main

import (
	"github.com/spf13/cobra"

	"github.com/idmcheck/idmcheck/mocks"
)

// mockDialog is how the mock's configuration starts its Windows program.
func (c *cli) mockDialog() *cobra.Command {
	return &cobra.Command{Use: "mock-dialog SITE [TRAIT]...", Hidden: true, Args: cobra.MinimumNArgs(1),
		RunE: func(_ *cobra.Command, args []string) error { return mocks.ShowDialog(args[0], args[1:]) }}
}
