package runner

import (
	"context"
	"errors"
	"os"
	"slices"

	"github.com/idmcheck/idmcheck/internal/browser"
	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/container"
	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/supplier"
)

// acquire sets up what the checks talk to. Release ends all of it.
func (r *runner) acquire(ctx context.Context, due []check.Check) (resources supplier.Resources, release func()) {
	resources = supplier.Resources{
		Config: r.Config, Writes: r.writes(), Secrets: r.secrets, SubmitNothing: r.SubmitNothing, Journal: string(r.Config.Journal),
		Browser: browser.New(r.Config.Browser, r.Config.Timeout.Duration, r.Config.Sites()...),
	}
	releases := []func() error{resources.Browser.Close}
	database := r.Config.Database
	if r.Config.Container != nil && slices.ContainsFunc(due, mayUseDatabase) {
		var stop func() error
		database, stop = r.startContainer(ctx, &resources)
		releases = append(releases, stop)
	}
	if database != nil {
		resources.Database = oracle.New(*database, r.Config.Timeout.Duration, r.Trace)
		releases = append(releases, resources.Database.Close)
	}
	return resources, func() {
		for _, release := range slices.Backward(releases) {
			if err := release(); err != nil {
				r.notify(text.Of(err))
			}
		}
	}
}

// mayUseDatabase spares a run of other checks the start of a container.
func mayUseDatabase(c check.Check) bool {
	return !slices.Contains([]string{"adb", "rap"}, c.ID.Suite()) && (c.ID.Suite() != "roles" || c.Store != "")
}

func (r *runner) startContainer(ctx context.Context, resources *supplier.Resources) (*config.Database, func() error) {
	throwaway, err := container.Start(ctx, *r.Config.Container, r.secrets, func(activity text.Text) { r.Progress.Doing(activity, 0, 0) })
	if err == nil {
		owner := oracle.New(throwaway.Owner, r.Config.Timeout.Duration, r.Trace)
		resources.CompileErrors, err = owner.CompileErrors(ctx)
		err = errors.Join(err, owner.Close())
	}
	if err == nil { // its journal goes with it
		resources.Journal, err = os.MkdirTemp("", "idmcheck-journal-")
	}
	resources.DatabaseError = err
	if err != nil {
		return nil, throwaway.Stop
	}
	resources.Throwaway = true
	return &throwaway.Checker, func() error { return errors.Join(throwaway.Stop(), os.RemoveAll(resources.Journal)) }
}
