package main

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"github.com/idmcheck/idmcheck/cmd/internal/portfolio"
	"github.com/idmcheck/idmcheck/cmd/internal/runner"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
)

type portfolioFlags struct {
	runFlags
	shard        string
	jobs         int
	timeout      time.Duration
	overviewOnly bool
}

func (c *cli) portfolio() *cobra.Command {
	f := portfolioFlags{runFlags: runFlags{phase: standard.Vyvoj}}
	cmd := &cobra.Command{Use: "portfolio DIR", Args: arguments(1, 1),
		Short:   c.t("Check every application in a folder", "Zkontroluje všechny aplikace ve složce"),
		Example: "  idmcheck portfolio aplikace --phase test --jobs 4 --shard 1/3",
		RunE:    func(cmd *cobra.Command, args []string) error { return c.runPortfolio(cmd.Context(), args[0], f) }}
	flags := cmd.Flags()
	flags.SortFlags = false
	c.addSelectionFlags(cmd, &f.runFlags)
	c.addOutFlag(cmd, &f.out, "idmcheck-portfolio")
	flags.StringVar(&f.prior, "prior", "",
		c.t("the output `DIR` of a Test run, for --phase produkce", "výstupní `SLOŽKA` běhu fáze Test, pro --phase produkce"))
	flags.IntVar(&f.jobs, "jobs", 2, c.t("run `N` applications at a time", "spouští `N` aplikací současně"))
	flags.StringVar(&f.shard, "shard", "1/1", c.t("run only the part `I/N`", "spustí jen část `I/N`"))
	flags.DurationVar(&f.timeout, "timeout", time.Hour, c.t("stop an application after this `TIME`", "`DOBA`, po níž se aplikace zastaví"))
	flags.BoolVar(&f.overviewOnly, "overview-only", false,
		c.t("run nothing; join the shards' results", "nic nespouští, jen spojí výsledky částí"))
	return cmd
}

func (f portfolioFlags) childArguments(lang text.Lang) []string {
	args := []string{
		"run", "--lang=" + string(lang), "--phase=" + string(f.phase), "--waivers=" + f.waivers, "--attestations=" + f.attestations,
		"--policy=" + f.policy,
	}
	for _, pattern := range f.only {
		args = append(args, "--only="+pattern)
	}
	for _, override := range f.overrides {
		args = append(args, "--set="+override)
	}
	if f.acceptance {
		args = append(args, "--acceptance")
	}
	return args
}

func (c *cli) runPortfolio(ctx context.Context, dir string, f portfolioFlags) error {
	if f.jobs < 1 {
		return text.Errorf("--jobs must be at least 1", "--jobs musí být alespoň 1")
	}
	if err := runner.CheckSelection(f.only); err != nil {
		return err
	}
	if _, err := readPolicy(f.policy); err != nil { // once, and not for each application
		return err
	}
	apps, err := portfolio.Find(dir)
	if err != nil {
		return err
	}
	due, err := portfolio.Shard(apps, f.shard)
	if err != nil {
		return err
	}
	executable, err := os.Executable()
	if err != nil {
		return err
	}
	p := portfolio.Portfolio{
		Out: f.out, Prior: f.prior, Timeout: f.timeout, Command: append([]string{executable}, f.childArguments(c.lang)...),
	}
	var printing sync.Mutex
	var verdicts []reports.Verdict
	var runs errgroup.Group
	runs.SetLimit(f.jobs)
	for _, app := range due {
		runs.Go(func() (err error) {
			standing := reports.Standing{Name: app.Name} // incomplete, if the run is stopped before its turn
			if f.overviewOnly {
				standing = p.Standing(app)
			} else if ctx.Err() == nil {
				standing, err = p.Run(ctx, app)
			}
			printing.Lock()
			defer printing.Unlock()
			verdicts = append(verdicts, standing.Latest().Verdict)
			c.showStanding(standing)
			return err
		})
	}
	if err := runs.Wait(); err != nil {
		return err
	}
	if err := p.WriteOverview(apps, c.lang); err != nil {
		return err
	}
	for _, worse := range []reports.Verdict{reports.Incomplete, reports.NotReady} {
		if slices.Contains(verdicts, worse) {
			c.exit = exitCodes[worse]
		}
	}
	c.out.Path(text.T("Overview", "Přehled"), filepath.Join(f.out, portfolio.OverviewFile))
	return nil
}

func (c *cli) showStanding(s reports.Standing) {
	label := s.Latest().Verdict.Label()
	parts := []text.Text{text.F("%s: %s", "%s: %s", s.Name, label.Text), text.Raw(s.Problem)}
	for _, concession := range s.NotDemanded {
		parts = append(parts, text.F("Not demanded: %s", "Nevyžadováno: %s", concession.Setting))
	}
	if s.Changes != nil {
		for _, section := range s.Changes.Sections() {
			parts = append(parts, text.F("%s: %d", "%s: %d", section.Text, len(section.Changes)))
		}
	}
	c.out.Item(label, text.Join(". ", parts...))
}
