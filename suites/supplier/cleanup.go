package supplier

import (
	"context"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/idmcheck/idmcheck/internal/journal"
	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// target identifies the database and API for the journal. The database's own name tells apart two
// that are reached through the same tunnel.
func (r *Run) target(ctx context.Context) string {
	server := r.Server(ctx)
	return strings.ToUpper(strings.Join([]string{server.User, r.Database.Address(), server.Name, r.API().Package + r.API().Schema}, " "))
}

func (r *Run) openJournal(ctx context.Context) *journal.Journal {
	return r.opened.Do(func() *journal.Journal {
		record := verdict.Get(journal.Create(r.Journal, r.target(ctx), r.prefix))
		r.mu.Lock()
		defer r.mu.Unlock()
		r.journal = record
		return record
	})
}

// Cleanup is what came of removing test accounts.
type Cleanup struct {
	// Checked counts the accounts that are now known to be gone.
	Checked int
	// Problems are what is left behind, and Warnings what may be.
	Problems, Warnings []text.Text
	// Skipped are journals that are not ours to touch.
	Skipped []text.Text
	// FixtureReturned is set if a deployed application got its own fixture back.
	FixtureReturned bool
}

// CleanUp removes what this run created.
func (r *Run) CleanUp(ctx context.Context) (result Cleanup) {
	r.mu.Lock()
	record, releases := r.journal, r.releases
	r.mu.Unlock()
	for _, release := range releases {
		if err := release(); err != nil {
			result.Problems = append(result.Problems, text.Of(err))
		}
	}
	if record != nil && r.Throwaway {
		_ = record.Close() // its folder goes with the database
	} else if record != nil {
		r.clean(ctx, record, &result)
	}
	return result
}

// Recover removes what runs that have ended left behind on this database.
func (r *Run) Recover(ctx context.Context) (result Cleanup) {
	for _, path := range journal.Paths(r.Journal) {
		var target string
		if outcome := verdict.Of(func() { target = r.target(ctx) }); !outcome.Passed() {
			result.Problems = append(result.Problems, outcome.Reason)
			return result
		}
		record, torn, err := journal.Adopt(path, target)
		if err != nil {
			note := text.F("The journal %s was left alone: %s.", "Deník %s zůstal beze změny: %s.", filepath.Base(path), err)
			if errors.Is(err, journal.ErrAlive) || errors.Is(err, journal.ErrForeign) {
				result.Skipped = append(result.Skipped, note)
			} else {
				result.Problems = append(result.Problems, note)
			}
			continue
		}
		if len(torn) > 0 {
			result.Warnings = append(result.Warnings,
				text.F("Line %d of the journal %s is damaged and was skipped; look for accounts that start with %s.",
					"Řádek %d deníku %s je poškozen a byl přeskočen; vyhledejte účty začínající na %s.",
					torn[0], filepath.Base(path), record.Prefix))
		}
		r.clean(ctx, record, &result)
	}
	return result
}

func (r *Run) clean(ctx context.Context, record *journal.Journal, result *Cleanup) {
	before := len(record.Accounts())
	var last verdict.Outcome
	// The second pass gets past a lost connection, and past an account that another named as its manager.
	for range 2 {
		r.Database.Retry()
		last = verdict.Of(func() { r.sweep(ctx, record) })
		if len(record.Accounts()) == 0 && !record.Broken() || last.Cause == reports.TimedOut {
			break
		}
	}
	if record.Broken() {
		result.Problems = append(result.Problems, text.F("api.fault may still be switched on. %s Run \"idmcheck cleanup\".",
			"api.fault může být stále zapnutý. %s Spusťte „idmcheck cleanup“.", last.Reason))
	}
	var spared []string
	r.Learn(func(l *Learned) { spared, l.spared = l.spared, nil })
	before -= len(spared)
	if len(spared) > 0 {
		result.Warnings = append(result.Warnings, text.F(
			"The journal names accounts that do not carry its run's mark, and they were left alone: %s.",
			"Deník uvádí účty, které nenesou značku jeho běhu, a ty zůstaly beze změny: %s.", text.Sample(spared)))
	}
	left := record.Accounts()
	result.Checked += before - len(left)
	if len(left) > 0 {
		result.Problems = append(result.Problems, text.Join(" ", text.F(
			"Test accounts may remain (%d): %s.",
			"Mohly zůstat testovací účty (%d): %s.", len(left), text.Sample(left)),
			last.Reason, text.T(`"idmcheck cleanup" or the next run removes them.`, "Odstraní je „idmcheck cleanup“ nebo příští běh.")))
	}
	if err := record.Close(); err != nil {
		result.Problems = append(result.Problems, text.Of(err))
	}
}

func (r *Run) sweep(ctx context.Context, record *journal.Journal) {
	if record.Broken() {
		if r.API().Fault == nil {
			verdict.NotConfigured("api.fault")
		}
		verdict.Try(r.Database.WithCaller(ctx, func(caller oracle.Caller) error {
			return restore(ctx, caller, r.API().Fault.Restore, record)
		}))
	}
	accounts := record.Accounts()
	if record.Prefix != r.prefix &&
		slices.ContainsFunc(accounts, func(id string) bool { return !record.HasPrefix(id) || !r.trustsPrefix(record) }) {
		Pause(ctx, r.Delay()) // the view must have caught up before it is asked for their marks
	}
	outcomes := make([]verdict.Outcome, len(accounts))
	var removals errgroup.Group
	removals.SetLimit(max(1, r.Database.Callers()))
	for i, account := range slices.Backward(accounts) {
		removals.Go(func() error {
			outcomes[i] = verdict.Of(func() { r.remove(ctx, record, r.User(account)) })
			return nil
		})
	}
	_ = removals.Wait() // the outcomes carry the errors
	for _, outcome := range outcomes {
		outcome.Raise()
	}
}
