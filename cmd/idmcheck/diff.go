package main

import (
	"github.com/spf13/cobra"

	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
)

func (c *cli) diff() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{Use: "diff OLD NEW", Args: arguments(2, 2),
		Short: c.t("Compare two reports; exit 1 if something got worse", "Porovná dva protokoly; při zhoršení skončí kódem 1"),
		RunE: func(_ *cobra.Command, args []string) error {
			before, err := reports.Load(args[0])
			if err != nil {
				return err
			}
			after, err := reports.Load(args[1])
			if err != nil {
				return err
			}
			if !before.Application.Is(after.Application.Code) {
				return text.Errorf(
					"the reports are of different applications, %s and %s",
					"protokoly se týkají různých aplikací, %s a %s", before.Application.Code, after.Application.Code)
			}
			diff := reports.Compare(before, after)
			if diff.Worse() {
				c.exit = exitNotReady
			}
			if asJSON {
				return printJSON(c.stdout, diff)
			}
			for _, section := range diff.Sections() {
				c.out.Item(section.Label, text.F("%s (%d)", "%s (%d)", section.Text, len(section.Changes)))
				for _, change := range section.Changes {
					c.out.Indented(change.Text())
				}
			}
			if len(diff.Sections()) == 0 {
				c.out.Say(text.T("No check has changed. Nor has a gate, a level or what is demanded.",
					"Žádná kontrola se nezměnila. Stejné jsou i brány, úrovně a požadavky."))
			}
			return nil
		}}
	c.addJSONFlag(cmd, &asJSON)
	return cmd
}
