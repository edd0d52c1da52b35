package supplier

import (
	"context"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/journal"
	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// Discard deletes accounts whose work has ended, to make room for others. What stays is left to the cleanup.
func (a *App) Discard(ctx context.Context, users ...User) {
	for _, user := range users {
		verdict.Of(func() {
			// Where the views lag, an account that a refused call may have left is for the cleanup to look for.
			if record := a.openJournal(ctx); slices.Contains(record.Accounts(), user.ID) && (user.IsOurs() || a.Delay() == 0) {
				a.remove(ctx, record, user)
			}
		})
	}
}

// Forget takes an account off the journal, once it has been seen not to exist.
func (a *App) Forget(ctx context.Context, user User) {
	verdict.Try(a.openJournal(ctx).Record(journal.Entry{Event: journal.Gone, Account: user.ID}))
}

// removal is the deleting of one account that a journal lists.
type removal struct {
	*App
	ctx    context.Context
	record *journal.Journal
	user   User
}

// remove deletes an account, and forgets it only once it is known to be gone.
func (r *Run) remove(ctx context.Context, record *journal.Journal, user User) {
	// A call that was cut off may still commit, so its account stays listed for one more look.
	if (removal{App: r.App(), ctx: ctx, record: record, user: user}).run() && !r.isUnsure(user.ID) {
		verdict.Try(record.Record(journal.Entry{Event: journal.Gone, Account: user.ID}))
	}
}

// run allows for a CreateUser that changed the id's case, while DeleteUser looks it up as given.
func (r removal) run() (gone bool) {
	prefixed, upper := r.record.HasPrefix(r.user.ID) && r.trustsPrefix(r.record), strings.ToUpper(r.user.ID)
	if prefixed || r.record.Prefix == r.prefix && r.user.IsOurs() {
		existed, gone := r.delete(r.user.ID)
		if existed || !gone || upper == r.user.ID {
			return gone
		}
	}
	spellings := []string{upper}
	if !prefixed {
		spellings = r.markedSpellings()
	}
	for _, spelling := range spellings {
		if _, gone := r.delete(spelling); !gone {
			return false
		}
	}
	return true
}

// trustsPrefix reports that no person's id can start with a journal's prefix. An edited header, or a short api.prefix,
// could name real accounts, so there the view must show the mark. Only without a view does the configuration decide.
func (r *Run) trustsPrefix(record *journal.Journal) bool {
	if record.Prefix == r.prefix || usualRunPrefix.FindString(record.Prefix) == record.Prefix {
		return true
	}
	configured := r.API().Prefix
	return len(r.Config.Views.Of(config.UsersView)) == 0 && configured != "" && record.IsAsWritten() &&
		strings.HasPrefix(record.Prefix, configured) && len(record.Prefix) == len(configured)+markLength
}

// earlierNames are the last names that accounts had before they carried a mark.
var earlierNames = []string{"zkouska", "zmenena", strings.ToLower(CzechLastName)}

func (r removal) isMarked(row Row) bool {
	return row.isMarked(markOf(r.record.Prefix)) ||
		r.record.HasPrefix(r.user.ID) && slices.Contains(earlierNames, strings.ToLower(strings.TrimSpace(row.Values[config.LastName])))
}

// markedSpellings lists the ids under which the users view shows the account with the run's mark.
// An id without the prefix could be a person's by now, and without the mark it is left alone.
func (r removal) markedSpellings() (spellings []string) {
	users := r.markedView(r.ctx)
	for _, row := range r.Look(r.ctx, r.user).Of(r.user).User {
		if r.isMarked(row) && (!row.Deleted || users.DeletesByEndDate()) {
			spellings = append(spellings, strings.TrimSpace(row.Values[config.UserID]))
		} else if !row.Deleted {
			r.Learn(func(l *Learned) { l.spared = append(l.spared, r.user.ID) })
			return nil
		}
	}
	if len(spellings) == 0 {
		return nil
	}
	return distinct(append(spellings, r.user.ID))
}

func (r removal) ask(call oracle.Call) (answer Answer) {
	step := oracle.Step{Call: call, Routine: r.routine(r.ctx, call.Procedure)}
	verdict.Try(r.Database.WithCaller(r.ctx, func(caller oracle.Caller) (err error) {
		answer, err = r.transmit(r.ctx, caller, step)
		return err
	}))
	return answer
}

func (r removal) delete(spelling string) (existed, gone bool) {
	user := r.User(spelling)
	// Roles first, in case DeleteUser leaves them behind or trips over them.
	for _, role := range r.record.Roles(r.user.ID) {
		verdict.Of(func() { r.ask(user.RemoveRole(Grant{Role: role.Role, Workplace: role.Workplace})) })
	}
	missing := func(call oracle.Call) bool { return r.ask(call).Is(standard.UserNotExist) }
	first := r.ask(user.Delete())
	switch {
	case first.Raised != nil && first.Raised.IsBrokenCode():
		return false, r.record.Prefix == r.prefix && len(r.Ledger()) == 0 // then no call of this run has ever run
	case first.Is(standard.UserNotExist):
		return false, true
	case missing(user.Delete()) || missing(user.Unlock()):
		return true, true
	case r.ask(user.Delete()).plain() && missing(user.Delete()): // it had to be unlocked first
		return true, true
	}
	// The application may refuse the very id, or not say that an account is missing.
	if r.Window(r.ctx).Users == nil {
		return true, r.record.Prefix == r.prefix && r.ids.owner(r.user.ID) == tried
	}
	isGone := func(sight Sight) bool { return len(sight.Of(user).User.Live()) == 0 }
	return true, isGone(r.Await(r.ctx, isGone, user))
}
