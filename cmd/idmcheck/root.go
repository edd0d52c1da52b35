package main

import (
	"context"

	"io"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"

	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/reports/terminal"
)

// The exit codes.
const (
	exitReady = iota
	exitNotReady
	exitBadInput
	exitIncomplete
)

var exitCodes = map[reports.Verdict]int{reports.Ready: exitReady, reports.NotReady: exitNotReady, reports.Incomplete: exitIncomplete}

// version is set by the linker in a release.
var version string

func currentVersion() string {
	if info, ok := debug.ReadBuildInfo(); ok && version == "" && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version
	} else if version == "" {
		return "devel"
	}
	return version
}

// cli is what every command shares.
type cli struct {
	lang   text.Lang
	stdin  io.Reader
	stdout io.Writer
	out    *terminal.Printer
	// exit is the code for a command that ends without an error.
	exit int
}

// t picks the language of help text.
func (c *cli) t(en, cs string) string { return text.T(en, cs).In(c.lang) }

func execute(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	c := &cli{lang: chooseLanguage(args), stdin: stdin, stdout: stdout}
	c.out = terminal.New(stdout, c.lang)
	warnings := terminal.New(stderr, c.lang)
	defer oracle.DivertWarnings(func(warning text.Text) { warnings.Item(reports.Warning, warning) })()
	root := c.root()
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)
	if err := root.ExecuteContext(ctx); err != nil {
		terminal.New(stderr, c.lang).Error(translateUsage(text.Of(err)))
		return exitBadInput
	}
	return c.exit
}

func (c *cli) root() *cobra.Command {
	cobra.EnableCommandSorting = false
	root := &cobra.Command{Use: "idmcheck", Version: currentVersion(), SilenceUsage: true, SilenceErrors: true,
		Long: c.t(`idmcheck tests an application against VZP's standard "Integrace aplikace do IDM"
and reports its readiness for the phases Vývoj, Test and Produkce.

Start with "idmcheck demo", then "idmcheck init" and "idmcheck run".
Exit codes: 0 ready, 1 not ready, 2 bad usage or input, 3 incomplete.`,
			`idmcheck ověřuje aplikaci podle standardu VZP „Integrace aplikace do IDM“
a hlásí její připravenost pro fáze Vývoj, Test a Produkce.

Začněte příkazem „idmcheck demo“, pak „idmcheck init“ a „idmcheck run“.
Návratové kódy: 0 připraveno, 1 nepřipraveno, 2 chybné zadání, 3 neúplné.`)}
	choice(root, root.PersistentFlags(), new(text.Lang), "lang", c.t("language (default: the system's)", "jazyk (výchozí: podle systému)"),
		text.Czech, text.English)
	root.PersistentFlags().BoolP("help", "h", false, c.t("show this help", "zobrazí tuto nápovědu"))
	root.Flags().Bool("version", false, c.t("show the version", "zobrazí verzi"))
	root.AddCommand(c.demo(), c.initialize(), c.doctor(), c.run(), c.login(), c.roles(), c.scaffold(), c.checks(), c.cleanup(),
		c.attest(), c.render(), c.diff(), c.keygen(), c.sign(), c.verify(), c.portfolio(), c.mock(), c.mockProbe(), c.mockDialog())
	c.localizeHelp(root)
	return root
}

func (c *cli) addJSONFlag(cmd *cobra.Command, asJSON *bool) {
	cmd.Flags().BoolVar(asJSON, "json", false, c.t("print JSON", "vypíše JSON"))
}

func printJSON[T any](out io.Writer, value T) error {
	data, err := reports.Encode(value)
	if err == nil {
		_, err = out.Write(data)
	}
	return err
}
