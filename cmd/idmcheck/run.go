package main

import (
	"context"
	"errors"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/idmcheck/idmcheck/cmd/internal/runner"
	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/secret"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports/folder"
)

const defaultOut = "idmcheck-report"

// runFlags are shared by run and demo.
type runFlags struct {
	configFlags
	phase                        standard.Phase
	only                         []string
	out, trace, details, policy  string
	waivers, attestations, prior string
	acceptance, allowWrites, pdf bool
	submitNothing, verbose       bool
	// ruling is what came of the policy.
	ruling ruling
}

func (c *cli) addOutFlag(cmd *cobra.Command, out *string, preset string) {
	cmd.Flags().StringVar(out, "out", preset, c.t("write the report into `DIR`", "`SLOŽKA` pro protokol"))
}

func (c *cli) addPDFFlag(cmd *cobra.Command, pdf *bool) {
	cmd.Flags().BoolVar(pdf, "pdf", false, c.t("also print report.pdf, through the browser", "vytiskne přes prohlížeč i report.pdf"))
}

// addSelectionFlags adds the flags that say what is judged, which portfolio passes on to each run.
func (c *cli) addSelectionFlags(cmd *cobra.Command, f *runFlags) {
	flags := cmd.Flags()
	flags.SortFlags = false
	choice(cmd, flags, &f.phase, "phase", c.t("the phase to judge", "posuzovaná fáze"), standard.Phases...)
	flags.StringSliceVar(&f.only, "only", nil,
		c.t("run only the checks that match `GLOB`, of any phase", "`MASKA` kontrol, které se mají spustit, z kterékoli fáze"))
	c.addSetFlag(cmd, &f.overrides)
	flags.BoolVar(&f.acceptance, "acceptance", false,
		c.t("also require the attested steps of §3.1", "vyžaduje i potvrzené kroky podle §3.1"))
	flags.StringVar(&f.waivers, "waivers", "", c.t("apply the waivers in `FILE`", "`SOUBOR` s výjimkami"))
	flags.StringVar(&f.policy, "policy", "",
		c.t("apply VZP's levels and pinned settings in `FILE`", "`SOUBOR` s úrovněmi a pevnými nastaveními VZP"))
	flags.StringVar(&f.attestations, "attestations", "", c.t("read attestations from `FILE`", "`SOUBOR` s potvrzeními"))
}

func (c *cli) addRunFlags(cmd *cobra.Command, f *runFlags) {
	c.addSelectionFlags(cmd, f)
	c.addOutFlag(cmd, &f.out, defaultOut)
	flags := cmd.Flags()
	flags.StringVar(&f.prior, "prior", "",
		c.t("take the writing checks from this Test `REPORT`", "`PROTOKOL` fáze Test, z něhož se převezmou zapisující kontroly"))
	flags.StringVar(&f.trace, "trace", "", c.t("write every SQL statement to `FILE`", "`SOUBOR`, do něhož se zapíše každý příkaz SQL"))
	flags.StringVar(&f.details, "details", "",
		c.t("write go-live's differences to the workbook `FILE`", "`SOUBOR` XLSX se všemi rozdíly po náběhu provozu"))
	flags.BoolVar(&f.verbose, "verbose", false, c.t("show every finding in full", "zobrazí každý nález celý"))
	flags.BoolVar(&f.allowWrites, "allow-writes", false,
		c.t("create test accounts even in production", "zakládá testovací účty i v produkci"))
	c.addPDFFlag(cmd, &f.pdf)
}

func (c *cli) run() *cobra.Command {
	flags := runFlags{phase: standard.Vyvoj}
	cmd := &cobra.Command{Use: "run", Args: arguments(0, 0),
		Short:   c.t("Check an application and write the report", "Zkontroluje aplikaci a zapíše protokol"),
		Example: "  idmcheck run --phase test\n  idmcheck run --only 'api.lock-user.*'",
		RunE: func(cmd *cobra.Command, _ []string) error {
			return c.loadAndRun(cmd.Context(), flags, runCommand(flags.path))
		}}
	c.addConfigFlag(cmd, &flags.path)
	c.addRunFlags(cmd, &flags)
	return cmd
}

func runCommand(configPath string) string {
	if configPath == config.DefaultFile {
		return "idmcheck run"
	}
	return "idmcheck run -c " + shellWord(configPath)
}

func (c *cli) loadAndRun(ctx context.Context, flags runFlags, command string) error {
	if err := runner.CheckSelection(flags.only); err != nil {
		return err
	}
	settings, err := c.load(ctx, flags.configFlags)
	if err != nil {
		return err
	}
	flags.ruling, settings, err = applyPolicy(flags, settings)
	if err != nil {
		return err
	}
	return c.runChecks(ctx, settings, flags, command+flags.rerunFlags(settings))
}

func (f runFlags) rerunFlags(settings *config.Config) (flags string) {
	var secrets secret.Redactor
	secrets.Add(settings.Secrets...)
	for _, override := range f.overrides {
		key, value, _ := strings.Cut(override, "=")
		if config.MentionsSecret(key) && !strings.HasPrefix(value, "${") {
			value = "${IDMCHECK_" + strings.ToUpper(strings.ReplaceAll(key, ".", "_")) + "}" // a mask would be sent as the password
		}
		flags += " --set " + shellWord(key+"="+secrets.Redact(value))
	}
	if f.policy != "" {
		flags += " --policy " + shellWord(f.policy)
	}
	if f.allowWrites {
		flags += " --allow-writes"
	} else if f.phase == standard.Produkce {
		flags += " --phase " + string(f.phase) // keeps the rerun read-only
	}
	return flags
}

// runChecks refuses bad input before anything is touched, and after that always writes a report.
func (c *cli) runChecks(ctx context.Context, settings *config.Config, flags runFlags, command string) error {
	additions, err := readAdditions(settings, flags)
	if err != nil {
		return err
	}
	options := runner.Options{
		Config: settings, Phase: flags.phase, Only: flags.only, Acceptance: flags.acceptance, AllowWrites: flags.allowWrites,
		SubmitNothing: flags.submitNothing, Command: command, Version: currentVersion(), Progress: c.out,
	}
	options.Policy, options.Prior = flags.ruling.policy, additions.prior
	out, err := openOutputs(flags, settings)
	if err != nil {
		return err
	}
	defer out.close()
	out.connect(&options)
	c.out.Heading(text.F("%s, phase %s", "%s, fáze %s",
		strings.TrimSpace(settings.Application.Code+" "+settings.Application.Name), flags.phase.Name()))

	report, evidence := runner.Run(ctx, options)
	report.Policy = flags.ruling.record
	additions.apply(report, time.Now())
	err = errors.Join(folder.Write(flags.out, report, evidence, c.lang), out.writeDetails(c.lang))
	if flags.verbose || report.Partial || err != nil { // without its files, a brief report would name what is not there
		c.out.Report(report)
	} else {
		c.out.Brief(report, flags.out)
	}
	if err != nil {
		return err
	}
	c.exit = exitCodes[report.Verdict()]
	if flags.details != "" {
		c.out.Path(text.T("Differences", "Rozdíly"), flags.details)
	}
	return c.announce(ctx, flags.out, flags.pdf, settings.Browser)
}
