package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/mocks"
	"github.com/idmcheck/idmcheck/mocks/directory"
	"github.com/idmcheck/idmcheck/mocks/trait"
)

// mockFlags are shared by mock and demo.
type mockFlags struct {
	store, charset  string
	defects, styles []string
	users           int
}

func (c *cli) addMockFlags(cmd *cobra.Command, f *mockFlags) {
	flags := cmd.Flags()
	choice(cmd, flags, &f.store, "store", c.t("the supplier's kind of store (default own)", "druh úložiště dodavatele (výchozí own)"),
		"own", "adb")
	flags.StringSliceVar(&f.defects, "defect", nil, c.t("give the supplier the defect `NAME`", "dá dodavateli vadu `NÁZEV`"))
	flags.StringSliceVar(&f.styles, "style", nil, c.t("build it in the conforming style `NAME`", "postaví ho ve vyhovujícím stylu `NÁZEV`"))
	flags.IntVar(&f.users, "users", 10, c.t("fill it with `N` users of 20 roles each", "naplní ho `N` uživateli po 20 rolích"))
	flags.StringVar(&f.charset, "charset", "",
		c.t("`NAME`: AL32UTF8 (default), EE8ISO8859P2 or EE8MSWIN1250", "`NÁZEV`: AL32UTF8 (výchozí), EE8ISO8859P2 nebo EE8MSWIN1250"))
}

func (f mockFlags) options(dir string) mocks.Options {
	executable, _ := os.Executable() // without it, only the ADB probe fails, and says so
	return mocks.Options{
		Dir: dir, Store: f.store, Traits: slices.Concat(f.defects, f.styles), Users: f.users, Charset: f.charset, Executable: executable,
	}
}

func (f mockFlags) rerunFlags() (flags string) {
	add := func(name string, values ...string) {
		for _, value := range values {
			if value != "" {
				flags += " --" + name + " " + value
			}
		}
	}
	add("store", f.store)
	add("defect", f.defects...)
	add("style", f.styles...)
	add("charset", f.charset)
	return flags
}

func (c *cli) mock() *cobra.Command {
	var flags mockFlags
	var dir string
	var listDefects, listStyles, asJSON bool
	cmd := &cobra.Command{Use: "mock", Args: arguments(0, 0),
		Short: c.t("Serve the mock supplier until Ctrl-C", "Provozuje ukázkového dodavatele až do Ctrl-C"),
		RunE: func(cmd *cobra.Command, _ []string) error {
			existing, _ := os.ReadFile(filepath.Join(dir, config.DefaultFile)) // usually there is none
			switch {
			case listDefects:
				return c.listTraits(mocks.Defects(), asJSON)
			case listStyles:
				return c.listTraits(mocks.Styles(), asJSON)
			case dir == "":
				return text.Errorf("give --dir, the folder for the mock's configuration", "zadejte --dir, složku pro konfiguraci mocku")
			case len(existing) > 0 && !strings.HasPrefix(string(existing), mocks.Marker):
				return text.Errorf(
					"%s already holds a configuration that is not the mock's; choose another --dir",
					"%s již obsahuje konfiguraci, která nepatří mocku; zvolte jiné --dir", dir)
			}
			supplier, err := mocks.Start(flags.options(dir))
			if err != nil {
				return err
			}
			c.out.Say(text.T(
				"The mock supplier is ready; Ctrl-C stops it. Check it with:",
				"Ukázkový dodavatel běží; zastaví ho Ctrl-C. Zkontrolujete ho příkazem:"))
			c.out.Code(runCommand(supplier.Config))
			<-cmd.Context().Done()
			return supplier.Close()
		}}
	cmd.Flags().StringVar(&dir, "dir", "", c.t("write its configuration into `DIR`", "`SLOŽKA` pro jeho konfiguraci"))
	c.addMockFlags(cmd, &flags)
	cmd.Flags().BoolVar(&listDefects, "list-defects", false,
		c.t("list the defects and the checks that each fails", "vypíše vady a kontroly, které kvůli nim selžou"))
	cmd.Flags().BoolVar(&listStyles, "list-styles", false, c.t("list the conforming styles", "vypíše vyhovující styly"))
	c.addJSONFlag(cmd, &asJSON)
	return cmd
}

// mockProbe is how the mock's configuration starts its ADB probe.
func (c *cli) mockProbe() *cobra.Command {
	return &cobra.Command{Use: "mock-probe FIXTURE [TRAIT]...", Hidden: true, Args: cobra.MinimumNArgs(1),
		RunE: func(_ *cobra.Command, args []string) error {
			var traits trait.Set
			for _, name := range args[1:] {
				traits = append(traits, trait.Name(name))
			}
			return directory.Serve(args[0], traits, c.stdin, c.stdout)
		}}
}

func (c *cli) listTraits(traits []trait.Trait, asJSON bool) error {
	if asJSON {
		return printJSON(c.stdout, traits)
	}
	for _, t := range traits {
		c.out.Heading(text.Raw(string(t.Name)))
		c.out.Field(text.Raw(t.Store), text.Raw(t.Summary))
		c.out.Field(text.T("fails", "selže"), text.Raw(strings.Join(t.Fails, ", ")))
	}
	return nil
}
