package main

import (
	"cmp"
	"strings"

	"github.com/spf13/cobra"

	"github.com/idmcheck/idmcheck/internal/scaffold"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
)

func (c *cli) addStoreFlag(cmd *cobra.Command, store *standard.Store) {
	choice(cmd, cmd.Flags(), store, "store", c.t("where the application keeps its users", "kde aplikace uchovává uživatele"),
		standard.OwnStore, standard.ADBStore)
}

func (c *cli) addForceFlag(cmd *cobra.Command, force *bool) {
	cmd.Flags().BoolVar(force, "force", false, c.t("overwrite existing files", "přepíše existující soubory"))
}

func (c *cli) scaffold() *cobra.Command {
	store, force := standard.OwnStore, false
	cmd := &cobra.Command{Use: "scaffold [DIR]", Args: arguments(0, 1),
		Short:   c.t("Write conforming PL/SQL or a Java probe to start from", "Zapíše vyhovující PL/SQL nebo sondu v Javě jako základ"),
		Example: "  idmcheck scaffold\n  idmcheck scaffold --store adb sonda",
		RunE: func(_ *cobra.Command, args []string) error {
			dir := cmp.Or(cmp.Or(args...), "idm-scaffold")
			names, err := scaffold.Write(dir, store, force)
			if err != nil {
				return err
			}
			c.out.Path(text.T("Written to", "Zapsáno do"), dir)
			c.out.Code(strings.Join(names, "\n"))
			next := []string{"cd " + shellWord(dir), "idmcheck run"}
			if store == standard.ADBStore {
				c.out.Say(text.T("Fill in probe/ApplicationProbe.java, and then:", "Doplňte probe/ApplicationProbe.java a pak spusťte:"))
				next = []string{next[0], "javac -encoding UTF-8 -d classes probe/*.java", next[1]}
			} else {
				c.out.Say(text.T(
					"Load the scripts into your database, or try them in Docker:",
					"Nahrajte skripty do své databáze, nebo je vyzkoušejte v Dockeru:"))
			}
			c.out.Code(strings.Join(next, "\n"))
			return nil
		}}
	c.addStoreFlag(cmd, &store)
	c.addForceFlag(cmd, &force)
	return cmd
}
