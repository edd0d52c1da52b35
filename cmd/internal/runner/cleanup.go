package runner

import (
	"context"
	"errors"
	"time"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/journal"
	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/probe"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/suites/supplier"
)

// Leftovers reports that a run, living or killed, has changed something and not yet undone it.
func Leftovers(c *config.Config) bool {
	return len(journal.Paths(string(c.Journal))) > 0 || fixtureIsSetAside(c)
}

func fixtureIsSetAside(c *config.Config) bool {
	return c.ADB != nil && c.ADB.Probe.URL != "" && probe.IsSetAside(string(c.ADB.Probe.FixturePath))
}

// Cleanup undoes what ended runs left in the configured system.
func Cleanup(ctx context.Context, c *config.Config, allowWrites bool) (supplier.Cleanup, error) {
	if c.Environment == config.Production && !allowWrites && Leftovers(c) {
		return supplier.Cleanup{}, text.Errorf("this is production, where nothing is changed without --allow-writes",
			"toto je produkce, kde se bez --allow-writes nic nemění")
	}
	secrets, stopMasking := MaskSecrets(c)
	defer stopMasking()
	resources := supplier.Resources{Config: c, Journal: string(c.Journal), Secrets: secrets}
	if c.Database != nil {
		resources.Database = oracle.New(*c.Database, c.Timeout.Duration, nil)
		defer resources.Database.Close()
	}
	cleanup := supplier.NewRun(resources).Recover(ctx)
	if fixtureIsSetAside(c) {
		restoreFixture(ctx, c, &cleanup)
	}
	return cleanup, nil
}

func restoreFixture(ctx context.Context, c *config.Config, cleanup *supplier.Cleanup) {
	briefly, cancel := context.WithTimeout(ctx, time.Second)
	defer cancel()
	deployed, err := probe.SetAside(briefly, c)
	if errors.Is(err, context.DeadlineExceeded) {
		cleanup.Skipped = append(cleanup.Skipped, text.T("The file in adb.probe.fixture_path was left alone: its run is still going.",
			"Soubor z adb.probe.fixture_path zůstal beze změny: jeho běh ještě probíhá."))
		return
	} else if err == nil {
		err = deployed.Restore(ctx)
	}
	if notice, isNotice := errors.AsType[probe.Kept](err); isNotice {
		cleanup.Warnings = append(cleanup.Warnings, notice.Message())
		return
	}
	cleanup.FixtureReturned = err == nil
	if err != nil {
		cleanup.Problems = append(cleanup.Problems, text.Of(err))
	}
}
