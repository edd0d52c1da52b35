package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/reports/signature"
	"github.com/idmcheck/idmcheck/suites"
	"github.com/idmcheck/idmcheck/suites/check"
)

func (c *cli) verify() *cobra.Command {
	var keyPath string
	cmd := &cobra.Command{Use: "verify DIR", Args: arguments(1, 1),
		Short: c.t("Verify a signed report, and recompute its gates", "Ověří podepsaný protokol a přepočítá jeho brány"),
		RunE: func(_ *cobra.Command, args []string) error {
			key, err := signature.LoadPublicKey(keyPath)
			if err != nil {
				return err
			}
			comment, problems, err := signature.Verify(args[0], key)
			if err != nil {
				return err
			}
			var report *reports.Report
			if len(problems) == 0 {
				report, problems, err = c.recompute(args[0])
				if err != nil {
					return err
				}
			}
			for _, problem := range problems {
				c.out.Item(reports.Failed.Label(), problem)
				c.exit = exitNotReady
			}
			if len(problems) == 0 {
				c.out.Item(reports.Passed.Label(), text.F(
					"Every file is as the key %016X signed it (%s), and the gates follow from the checks.",
					"Všechny soubory jsou takové, jak je podepsal klíč %016X (%s), a brány odpovídají kontrolám.", key.ID(), comment))
				for _, notice := range report.Notices {
					c.out.Item(reports.Warning, notice)
				}
				c.out.Gates(report)
			}
			return nil
		}}
	cmd.Flags().
		StringVar(&keyPath, "key", defaultKey+".pub", c.t("the signer's public key `FILE`", "`SOUBOR` s veřejným klíčem podepisujícího"))
	return cmd
}

// recompute holds the report against the catalog too, since dropping a check would also change a gate.
func (c *cli) recompute(dir string) (*reports.Report, []text.Text, error) {
	report, err := reports.Load(dir)
	if errors.Is(err, reports.ErrWrongGates) {
		return nil, []text.Text{text.Of(err)}, nil
	} else if err != nil {
		return nil, nil, err
	}
	var altered []string
	for _, declared := range suites.Catalog() {
		stored := report.Check(declared.ID)
		if stored == nil || stored.Phase != declared.Phase || stored.Manual != declared.Manual() ||
			!levelIsExplained(report, *stored, declared) {
			altered = append(altered, string(declared.ID))
		}
	}
	if len(altered) == 0 {
		return report, nil, nil
	}
	problem := text.F("Checks of this idmcheck's catalog are missing from the report, or differ in it (%d): %s.",
		"Některé kontroly z katalogu této verze v protokolu chybí nebo se liší (%d): %s.", len(altered), text.Sample(altered))
	if report.Versions.Idmcheck == currentVersion() {
		return report, []text.Text{problem}, nil
	}
	c.out.Item(reports.Warning, text.F("%s The report says that it is from idmcheck %s; verify it with that release too.",
		"%s Protokol podle svých údajů vytvořil idmcheck %s; ověřte ho i touto verzí.", problem, report.Versions.Idmcheck))
	return report, nil, nil
}

// levelIsExplained reports a level that is the catalog's, or that a setting or a policy in the report accounts for.
func levelIsExplained(report *reports.Report, stored reports.Check, declared check.Check) bool {
	level := stored.Level
	if stored.UsualLevel != "" && report.Policy != nil {
		level = stored.UsualLevel
	}
	settings := &config.Config{
		Views: &config.Views{
			Incremental: new(report.Setting("views.incremental") != "false"), Reader: config.Reader(report.Setting("views.reader")),
		},
		ADB: &config.ADB{Inheritance: new(report.Setting("adb.inheritance") != "false")},
	}
	return level == declared.LevelIn(settings)
}
