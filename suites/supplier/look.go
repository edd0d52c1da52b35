package supplier

import (
	"context"
	"errors"
	"slices"
	"sync"
	"time"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// reading is one query for everybody who asked while the one before it ran.
type reading struct {
	once  sync.Once
	ids   []string
	sight Sight
	err   error
}

type reader struct {
	turn sync.Mutex
	mu   sync.Mutex
	next *reading
}

func (r *reader) join(ids []string) *reading {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.next == nil {
		r.next = new(reading)
	}
	r.next.ids = append(r.next.ids, ids...)
	return r.next
}

func (r *reader) read(shared *reading, query func([]string) (Sight, error)) {
	r.turn.Lock()
	defer r.turn.Unlock()
	r.mu.Lock()
	r.next = nil
	r.mu.Unlock()
	shared.sight, shared.err = query(shared.ids)
}

// Look reads what the views show of some accounts now. Work that looks at the same time shares one query.
// It fails if these accounts' rows make a view raise an error.
func (a *App) Look(ctx context.Context, users ...User) Sight {
	window := a.Window(ctx)
	if window.Users == nil && window.Grants == nil {
		return Sight{}
	}
	ids := idsOf(users)
	query := func(ids []string) (Sight, error) { return window.read(ctx, a.DB(ctx), ids) }
	shared := a.reader.join(ids)
	shared.once.Do(func() { a.reader.read(shared, query) })
	if !isViewsFault(shared.err) {
		return verdict.Get(shared.sight, shared.err)
	}
	sight, err := query(ids)
	if isViewsFault(err) {
		verdict.Fail(text.T("views that can be read", "pohledy, které lze číst"),
			text.F("Reading the account's rows fails: %s", "Čtení řádků účtu končí chybou: %s", err))
	}
	return verdict.Get(sight, err)
}

func isViewsFault(err error) bool {
	refusal, refused := errors.AsType[*oracle.Refusal](err)
	return refused && !refusal.IsEnvironmental()
}

func (w Window) read(ctx context.Context, db *oracle.Client, ids []string) (Sight, error) {
	views := slices.DeleteFunc([]*Watched{w.Users, w.Grants}, func(view *Watched) bool { return view == nil })
	var selections []oracle.Selection
	for _, view := range views {
		selections = append(selections, view.Selection)
	}
	fetched, clock, err := db.Accounts(ctx, ids, selections...)
	sight := Sight{Clock: clock, Received: time.Now(), accounts: map[accountID]Shown{}}
	for i, view := range views {
		for _, raw := range fetched[i] {
			row := view.row(raw)
			key := accountKey(row.Values[config.UserID])
			shown := sight.accounts[key]
			if view == w.Users {
				shown.User = append(shown.User, row)
			} else {
				shown.Grants = append(shown.Grants, row)
			}
			sight.accounts[key] = shown
		}
	}
	return sight, err
}

// lockedByDate stands for the date in a lock column, which differs with every LockUser.
const lockedByDate = "(date)"

func (w *Watched) row(raw oracle.Row) Row {
	row := Row{Values: map[config.Field]string{}, Deleted: raw.Deleted, Stamp: raw.Stamp}
	for i, field := range w.Order {
		row.Values[field] = raw.Values[i]
	}
	row.Unmapped = raw.Values[len(w.Order):][:len(w.Unmapped)]
	if since := row.Values[config.Locked]; since != "" && w.isDate(config.Locked) && !IsFarAhead(since) {
		row.Values[config.Locked] = lockedByDate
	}
	return row
}

// IsFarAhead reports a date 50 years ahead or more, which is how many applications spell NULL.
func IsFarAhead(date string) bool { return date >= time.Now().AddDate(50, 0, 0).Format(time.DateOnly) }

// Await is Look for views that may lag. It reads until they show what is expected, or until views.delay has passed.
// With no expectation it waits the whole delay.
func (a *App) Await(ctx context.Context, expected func(Sight) bool, users ...User) Sight {
	delay := a.Delay()
	limit := time.Now().Add(delay)
	if expected == nil {
		Pause(ctx, delay)
		return a.Look(ctx, users...)
	}
	for {
		overdue := !time.Now().Before(limit)
		if sight := a.Look(ctx, users...); overdue || expected(sight) {
			return sight
		}
		Pause(ctx, min(delay/20, time.Second))
	}
}

// Delay is how long a change may take to show in the views.
func (r *Run) Delay() time.Duration {
	if r.Config.Views == nil {
		return 0
	}
	return r.Config.Views.Delay.Duration
}

// Pause waits, unless the run is stopped.
func Pause(ctx context.Context, span time.Duration) {
	select {
	case <-time.After(span):
	case <-ctx.Done():
	}
}
