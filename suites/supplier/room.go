package supplier

import (
	"context"
	"sync"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

const (
	// usualRoom keeps all the sessions busy. Where the views lag, more accounts share each wait.
	usualRoom, roomWithDelay = 40, 70
	// spareRoom is left for the login checks, which take no seat.
	spareRoom = 2
	// leastRoom is an account and its two neighbours.
	leastRoom = 3
)

// room bounds how many test accounts exist at once. An application may be licensed for few, and can say so only with
// OIM_UNKNOWN_ERROR. So work starts wide, and the first such answer narrows it to what has been seen to fit.
type room struct {
	mu    sync.Mutex
	freed chan struct{}
	limit int
	// narrow is set once the limit is known to fit.
	narrow bool
	// reserved counts the seats' accounts, live those that exist, and proven is the most that have at once.
	reserved, proven int
	live             map[accountID]bool
}

func newRoom(c *config.Config) *room {
	r := &room{limit: usualRoom, freed: make(chan struct{}), live: map[accountID]bool{}}
	switch {
	case c.API != nil && c.API.MaxAccounts > 0:
		r.limit, r.narrow = c.API.MaxAccounts-spareRoom, true
	case c.Views != nil && c.Views.Delay.Duration > 0:
		r.limit = roomWithDelay
	}
	return r
}

// Seat is room for the accounts of one piece of work.
type Seat struct {
	accounts int
	// certain is set if the accounts fit, so that a refusal has another cause.
	certain bool
}

// TakeSeat waits until there is room for some accounts.
func (r *Run) TakeSeat(ctx context.Context, accounts int) Seat {
	for {
		seat, freed := r.room.tryToSeat(accounts)
		if freed == nil {
			return seat
		}
		select {
		case <-freed:
		case <-ctx.Done():
			verdict.Try(ctx.Err())
		}
	}
}

func (r *room) tryToSeat(accounts int) (Seat, <-chan struct{}) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.reserved > 0 && r.reserved+accounts > r.limit {
		return Seat{}, r.freed
	}
	r.reserved += accounts
	return Seat{accounts: accounts, certain: r.narrow}, nil
}

func (r *room) leave(seat Seat) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.reserved -= seat.accounts
	close(r.freed)
	r.freed = make(chan struct{})
}

func (r *room) count(id string, exists bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	delete(r.live, id)
	if exists {
		r.live[id] = true
		r.proven = max(r.proven, len(r.live))
	}
}

func (r *room) has(id string) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.live[id]
}

// doubt narrows the room after CreateUser has been refused, and reports whether other work may have been the cause.
func (r *room) doubt(seat Seat) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	if seat.certain || seat.accounts == 0 && r.reserved == 0 {
		return false
	}
	if !r.narrow {
		r.narrow, r.limit = true, max(leastRoom, r.proven-spareRoom)
	}
	return true
}

// Crowded ends work whose account was refused, perhaps for want of room.
var Crowded = verdict.Unanswered(reports.Inconclusive, text.T(
	"The application may have had no room for another account; set api.max_accounts.",
	"Aplikace možná neměla místo pro další účet; nastavte api.max_accounts."))

// Occupy runs work on a seat, deletes the accounts that it leaves, and gives the seat up. If the application may have
// been full, the work runs once more, on a seat that is known to fit.
func (r *Run) Occupy(ctx context.Context, seat Seat, work func(*App)) {
	first, outcome := r.occupyOnce(ctx, seat, work)
	if outcome != Crowded {
		outcome.Raise()
		return
	}
	second, outcome := r.occupyOnce(ctx, r.TakeSeat(ctx, seat.accounts), work)
	if second.refusedCreations == 0 && first.refusedCreations > 0 && outcome.Passed() {
		r.noteCap()
	}
	outcome.Raise()
}

func (r *Run) occupyOnce(ctx context.Context, seat Seat, work func(*App)) (*App, verdict.Outcome) {
	defer r.room.leave(seat)
	app := r.App()
	app.seat = seat
	outcome := verdict.Of(func() { work(app) })
	for i := len(app.named) - 1; i >= 0 && ctx.Err() == nil; i-- { // a manager goes after those who name it
		app.Discard(ctx, r.User(app.named[i]))
	}
	return app, outcome
}

func (r *Run) noteCap() {
	r.room.mu.Lock()
	fitted := r.room.proven
	r.room.mu.Unlock()
	r.NoteLimit("accounts", text.F(
		"accounts: no more than %d could be added to those that are there",
		"účty: ke stávajícím jich šlo přidat nejvýše %d", fitted))
}
