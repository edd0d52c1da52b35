package main

import (
	"cmp"
	"context"
	"slices"

	"github.com/spf13/cobra"

	"github.com/idmcheck/idmcheck/internal/browser"
	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/container"
	"github.com/idmcheck/idmcheck/internal/files"
	"github.com/idmcheck/idmcheck/internal/probe"
	"github.com/idmcheck/idmcheck/internal/runner"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
)

// An examination is the few checks that tell whether the rest of a suite can run at all.
type examination struct {
	subject text.Text
	checks  []string
}

var (
	databaseExaminations = []examination{
		{text.T("PL/SQL API", "PL/SQL API"), []string{"api.package.visible", "api.*.signature"}},
		{text.T("Views", "Pohledy"), []string{"recon.*.readable", "recon.*.columns"}},
		{text.Raw("GMUSERS"), []string{"gmusers.table.readable"}},
	}
	probeExamination  = examination{text.T("ADB probe", "Sonda ADB"), []string{"adb.probe.protocol"}}
	otherExaminations = []examination{
		{text.T("Role catalog", "Katalog rolí"), []string{"roles.catalog.this-application"}},
		{text.T("Login page", "Přihlašovací stránka"), []string{"esso.page.loads"}},
	}
)

func (c *cli) doctor() *cobra.Command {
	var flags configFlags
	cmd := &cobra.Command{Use: "doctor", Args: arguments(0, 0),
		Short: c.t("Check the set-up without changing anything", "Zkontroluje nastavení, aniž cokoli změní"),
		RunE: func(cmd *cobra.Command, _ []string) error {
			settings, err := c.load(cmd.Context(), flags)
			if err != nil {
				return err
			}
			c.diagnose(text.T("Configuration", "Konfigurace"), text.Raw(flags.path), nil)
			c.examine(cmd.Context(), settings)
			return nil
		}}
	c.addConfigFlags(cmd, &flags)
	return cmd
}

func (c *cli) diagnose(subject, finding text.Text, err error) {
	if err != nil {
		c.complain(reports.Failed.Label(), subject, text.Of(err))
		return
	}
	c.out.Item(reports.Passed.Label(), text.Join(": ", subject, finding))
}

func (c *cli) complain(label reports.Label, subject, problem text.Text) {
	c.out.Item(label, text.Join(": ", subject, problem))
	c.exit = exitNotReady
}

func (c *cli) examine(ctx context.Context, settings *config.Config) {
	examinations := slices.Clone(otherExaminations)
	if settings.ADB == nil || settings.ADB.Probe.URL == "" {
		examinations = slices.Insert(examinations, 0, probeExamination)
	} else { // asked as it stands, since giving it a fixture would be a change
		deployed := probe.Dial(settings.ADB.Probe.URL, settings.Timeout.Duration)
		_, err := deployed.Ask(ctx, probe.Question{Op: probe.Exists, Login: "idmc-nikdo"})
		c.diagnose(probeExamination.subject, text.Raw(settings.ADB.Probe.URL), cmp.Or(err, deployed.Close()))
	}
	if box := settings.Container; box == nil {
		examinations = slices.Concat(databaseExaminations, examinations)
	} else {
		version, err := container.Engine(ctx)
		c.diagnose(text.Raw("Docker"), text.Raw(version), err)
		for _, script := range box.Scripts {
			if _, err := files.ReadText(string(script), container.MaxScript); err != nil {
				c.diagnose(text.Raw("container.scripts"), text.Text{}, err)
			}
		}
		settings.Container = nil // it is not started
	}
	options := runner.Options{Config: settings, Phase: standard.Vyvoj, ReadOnly: true, SubmitNothing: true}
	for _, e := range examinations {
		options.Only = append(options.Only, e.checks...)
	}
	report, _ := runner.Run(ctx, options)
	if target := report.Target; target.User != "" {
		c.diagnose(text.T("Database", "Databáze"), text.Join(", ", text.Raw(target.User+" @ "+target.Database), text.Raw(report.Versions.Database), text.Raw(target.Charset)), nil)
	}
	var told []text.Text
	for _, e := range examinations {
		told = c.conclude(e, report, told)
	}
	if settings.ESSO == nil || report.Versions.Browser != "" {
		path, err := browser.Find(string(settings.Browser.Path))
		c.diagnose(text.T("Browser", "Prohlížeč"), text.Join(", ", text.Raw(path), text.Raw(report.Versions.Browser)), err)
	}
	if runner.Leftovers(settings) {
		c.out.Item(reports.Warning, text.T("A run is going on, or has left test data; \"idmcheck cleanup\" removes it.",
			"Nějaký běh právě probíhá, nebo po sobě nechal testovací data; ta odstraní „idmcheck cleanup“."))
	}
}

// conclude tells each cause once, and returns those told so far.
func (c *cli) conclude(e examination, report *reports.Report, told []text.Text) []text.Text {
	results := report.Where(func(k reports.Check) bool {
		return k.Status != reports.NotApplicable && slices.ContainsFunc(e.checks, func(pattern string) bool { return runner.Matches(pattern, k.ID) })
	})
	sound := len(results) > 0
	for _, k := range results {
		problem := text.Join(" ", text.T(k.Actual, k.Czech.Actual), text.T(k.Remedy, k.Czech.Remedy))
		if k.Status == reports.NotRun {
			problem = text.T(k.Reason, k.Czech.Reason)
		}
		if sound = sound && k.Status == reports.Passed; k.Status != reports.Passed && k.BlockedBy == "" && !slices.Contains(told, problem) {
			told = append(told, problem)
			c.complain(k.Label(), e.subject, problem)
		}
	}
	if sound {
		c.diagnose(e.subject, text.T("in order", "v pořádku"), nil)
	}
	return told
}
