package main

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/idmcheck/idmcheck/cmd/internal/runner"
	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/files"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/suites"
	"github.com/idmcheck/idmcheck/suites/check"
)

func (c *cli) attest() *cobra.Command {
	var configPath, path string
	entry := reports.Attestation{}
	cmd := &cobra.Command{Use: "attest ID", Args: arguments(1, 1), ValidArgsFunction: completeChecks(check.Check.Manual),
		Short:   c.t("Confirm a step that no program can see", "Potvrdí krok, který program nemůže ověřit"),
		Example: `  idmcheck attest steps.vyvoj.materials --by "Jana Nováková" --note "Předáno"`,
		RunE: func(_ *cobra.Command, args []string) error {
			entry.Check = reports.CheckID(args[0])
			if err := attestable(entry, time.Now()); err != nil {
				return err
			}
			settings, err := config.LoadWithoutVariables(configPath)
			if err != nil {
				return err
			}
			path, entry.Application, entry.Date = cmp.Or(path, string(settings.Attestations)), settings.Application.Code, cmp.Or(entry.Date,
				reports.DayOf(time.Now()))
			if entry.Evidence != "" {
				entry.SHA256, err = files.SHA256(entry.Evidence)
				if err != nil {
					return err
				}
				entry.Evidence = relativeTo(filepath.Dir(path), entry.Evidence)
			}
			if err := reports.AppendAttestation(path, entry); err != nil {
				return err
			}
			c.out.Item(reports.Attested.Label(), text.F("%s is attested: %s", "Krok %s je potvrzen: %s", entry.Check, entry.Text()))
			c.out.Path(text.T("Recorded in", "Zapsáno do"), relativeTo(".", path))
			return nil
		}}
	flags := cmd.Flags()
	flags.SortFlags = false
	c.addConfigFlag(cmd, &configPath)
	flags.StringVar(&entry.By, "by", "", c.t("the `NAME` of who confirms it", "`JMÉNO` toho, kdo krok potvrzuje"))
	flags.StringVar(&entry.Note, "note", "", c.t("what was done, as `TEXT`", "`TEXT` o tom, co se provedlo"))
	flags.StringVar(&entry.Evidence, "evidence", "", c.t("a `FILE` to record by its hash", "`SOUBOR` s dokladem; zapíše se jeho otisk"))
	flags.Var(dayValue{&entry.Date}, "date", c.t("the day it was done (default: today)", "den provedení (výchozí: dnes)"))
	flags.Var(dayValue{&entry.Expires}, "expires", c.t("the last day on which it counts", "poslední den platnosti"))
	flags.StringVar(&path, "attestations", "",
		c.t("add it to `FILE` (default: as configured)", "cílový `SOUBOR` (výchozí: podle konfigurace)"))
	return cmd
}

func attestable(entry reports.Attestation, now time.Time) error {
	catalog := suites.Catalog()
	switch {
	case slices.ContainsFunc(catalog, func(k check.Check) bool { return k.ID == entry.Check && k.Manual() }):
	case slices.ContainsFunc(catalog, func(k check.Check) bool { return k.ID == entry.Check || string(k.Step) == string(entry.Check) }):
		return text.Errorf(
			"%s is judged by automated checks, which no attestation overrides",
			"%s posuzují automatické kontroly, které žádné potvrzení nenahradí", entry.Check)
	default:
		return cmp.Or(runner.CheckSelection([]string{string(entry.Check)}),
			text.Errorf(
				"name one step; \"idmcheck checks steps\" lists them",
				"uveďte jediný krok; jejich seznam vypíše „idmcheck checks steps“"))
	}
	switch {
	case strings.TrimSpace(entry.By) == "" || strings.TrimSpace(entry.Note) == "":
		return text.Errorf("an attestation needs --by and --note", "potvrzení vyžaduje --by a --note")
	case entry.Expires.Over(now) || entry.Date > reports.DayOf(now):
		return text.Errorf(
			"--date must not be in the future, nor --expires in the past",
			"--date nesmí být v budoucnosti ani --expires v minulosti")
	}
	return nil
}

// relativeTo names a file from a folder, so that both can move together.
func relativeTo(dir, path string) string {
	from, _ := filepath.Abs(dir) // without a working directory, Rel fails too
	to, _ := filepath.Abs(path)
	if relative, err := filepath.Rel(from, to); err == nil {
		return filepath.ToSlash(relative)
	}
	return to
}

type dayValue struct{ day *reports.Day }

func (v dayValue) String() string         { return string(*v.day) }
func (v dayValue) Type() string           { return "DATE" }
func (v dayValue) Set(typed string) error { return v.day.UnmarshalText([]byte(typed)) }
