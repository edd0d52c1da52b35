package main

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/idmcheck/idmcheck/cmd/internal/runner"
	"github.com/idmcheck/idmcheck/internal/browser"
	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/container"
	"github.com/idmcheck/idmcheck/internal/files"
	"github.com/idmcheck/idmcheck/internal/probe"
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
	var bundle string
	cmd := &cobra.Command{Use: "doctor", Args: arguments(0, 0),
		Short: c.t("Check the set-up without changing anything", "Zkontroluje nastavení, aniž cokoli změní"),
		RunE:  func(cmd *cobra.Command, _ []string) error { return c.runDoctor(cmd.Context(), flags, bundle) }}
	c.addConfigFlags(cmd, &flags)
	cmd.Flags().StringVar(&bundle, "bundle", "", c.t("write a `FILE` for a bug report, with no password and no data",
		"zapíše `SOUBOR` pro hlášení chyby, bez hesel a dat"))
	return cmd
}

func (c *cli) runDoctor(ctx context.Context, flags configFlags, bundle string) error {
	if err := checkBundlePath(bundle); err != nil {
		return err
	}
	settings, err := c.load(ctx, flags)
	if err != nil {
		return err
	}
	_, stopMasking := runner.MaskSecrets(settings)
	defer stopMasking()
	v := &visit{cli: c, settings: settings}
	v.diagnose(text.T("Configuration", "Konfigurace"), text.Raw(flags.path), nil)
	report := v.examine(ctx)
	if bundle == "" {
		return nil
	}
	if err := files.Write(bundle, []byte(v.bundle(report))); err != nil {
		return err
	}
	c.out.Path(text.T("Written to", "Zapsáno do"), bundle)
	return nil
}

// visit is one run of doctor, with what it has sent and found.
type visit struct {
	*cli
	settings   *config.Config
	statements strings.Builder
	findings   []finding
}

type finding struct {
	subject, message text.Text
	sound            bool
}

func (v *visit) tell(label reports.Label, subject, message text.Text) {
	v.findings = append(v.findings, finding{subject: subject, message: message, sound: label == reports.Passed.Label()})
	v.out.Item(label, text.Join(": ", subject, message))
}

func (v *visit) diagnose(subject, found text.Text, err error) {
	if err != nil {
		v.complain(reports.Failed.Label(), subject, text.Of(err))
		return
	}
	v.tell(reports.Passed.Label(), subject, found)
}

// complain tells each cause once.
func (v *visit) complain(label reports.Label, subject, problem text.Text) {
	v.exit = exitNotReady
	if !slices.ContainsFunc(v.findings, func(f finding) bool { return f.message == problem }) {
		v.tell(label, subject, problem)
	}
}

func (v *visit) examine(ctx context.Context) *reports.Report {
	settings := v.settings
	examinations := slices.Clone(otherExaminations)
	if settings.ADB == nil || settings.ADB.Probe.URL == "" {
		examinations = slices.Insert(examinations, 0, probeExamination)
	} else { // asked as it stands, since giving it a fixture would be a change
		deployed := probe.Dial(settings.ADB.Probe.URL, settings.Timeout.Duration)
		_, err := deployed.Ask(ctx, probe.Question{Op: probe.Exists, Login: "idmc-nikdo"})
		v.diagnose(probeExamination.subject, text.Raw(settings.ADB.Probe.URL), cmp.Or(err, deployed.Close()))
	}
	if box := settings.Container; box == nil {
		examinations = slices.Concat(databaseExaminations, examinations)
	} else {
		version, err := container.Engine(ctx)
		v.diagnose(text.Raw("Docker"), text.Raw(version), err)
		for _, script := range box.Scripts {
			if _, err := files.ReadText(string(script), container.MaxScript); err != nil {
				v.diagnose(text.Raw("container.scripts"), text.Text{}, err)
			}
		}
		settings.Container = nil // it is not started
	}
	options := runner.Options{Config: settings, Phase: standard.Vyvoj, ReadOnly: true, SubmitNothing: true, Trace: &v.statements}
	for _, e := range examinations {
		options.Only = append(options.Only, e.checks...)
	}
	report, _ := runner.Run(ctx, options)
	if target := report.Target; target.User != "" {
		v.diagnose(text.T("Database", "Databáze"), text.Join(", ",
			text.Raw(target.User+" @ "+target.Database), text.Raw(report.Versions.Database), text.Raw(target.Charset)), nil)
		v.examineDatabase(ctx) // only now, so that a wrong password is sent once
	}
	for _, e := range examinations {
		v.conclude(e, report)
	}
	if settings.ESSO == nil || report.Versions.Browser != "" {
		path, err := browser.Find(string(settings.Browser.Path))
		v.diagnose(text.T("Browser", "Prohlížeč"), text.Join(", ", text.Raw(path), text.Raw(report.Versions.Browser)), err)
	}
	if runner.Leftovers(settings) {
		v.out.Item(reports.Warning, text.T("A run is going on, or has left test data; \"idmcheck cleanup\" removes it.",
			"Nějaký běh právě probíhá, nebo po sobě nechal testovací data; ta odstraní „idmcheck cleanup“."))
	}
	return report
}

func (v *visit) conclude(e examination, report *reports.Report) {
	results := report.Where(func(k reports.Check) bool {
		return k.Status != reports.NotApplicable &&
			slices.ContainsFunc(e.checks, func(pattern string) bool { return runner.Matches(pattern, k.ID) })
	})
	sound := len(results) > 0
	for _, k := range results {
		problem := text.Join(" ", text.T(k.Actual, k.Czech.Actual), text.T(k.Remedy, k.Czech.Remedy))
		if k.Status == reports.NotRun {
			problem = text.T(k.Reason, k.Czech.Reason)
		}
		sound = sound && k.Status == reports.Passed
		if k.Status != reports.Passed && k.BlockedBy == "" {
			v.complain(k.Label(), e.subject, problem)
		}
	}
	if sound {
		v.diagnose(e.subject, text.T("in order", "v pořádku"), nil)
	}
}
