package supplier

import (
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/idmcheck/idmcheck/internal/journal"
	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// Call makes one call and commits it. If the procedure gives no answer of its own, the check ends.
func (a *App) Call(ctx context.Context, call oracle.Call) Answer {
	answer := a.Judged(a.Attempt(ctx, call))
	if !a.mayBeFull(answer) {
		return answer
	}
	if a.seat.accounts > 0 {
		Crowded.Raise()
	}
	defer a.room.leave(a.TakeSeat(ctx, 1))
	return a.Judged(a.Attempt(ctx, call))
}

// mayBeFull reports an account that may have been refused only because too many test accounts exist.
func (a *App) mayBeFull(answer Answer) bool {
	if answer.Call.Procedure != standard.CreateUser || answer.Raised == nil && !answer.Is(standard.UnknownError) {
		return false
	}
	a.refusedCreations++
	return a.room.doubt(a.seat)
}

// Attempt is Call that also returns the answer of code that does not compile.
func (a *App) Attempt(ctx context.Context, call oracle.Call) Answer {
	answer := a.perform(ctx, oracle.Step{Call: call})
	a.enter(answer)
	return answer
}

// Rehearse is Attempt for a call whose answer matters to nobody, as long as its code runs.
func (a *App) Rehearse(ctx context.Context, call oracle.Call) Answer {
	return a.perform(ctx, oracle.Step{Call: call})
}

// Try makes a call in unusual conditions, which the step names. Its answer is for the calling check alone to judge.
func (a *App) Try(ctx context.Context, step oracle.Step) Answer {
	answer := a.Judged(a.perform(ctx, step))
	if step.Locale != (oracle.Locale{}) && a.mayBeFull(answer) {
		Crowded.Raise()
	}
	return answer
}

func (a *App) perform(ctx context.Context, step oracle.Step) (answer Answer) {
	step.Routine = a.announce(ctx, step.Call)
	verdict.Try(a.DB(ctx).WithCaller(ctx, func(caller oracle.Caller) (err error) {
		if step.Locale == (oracle.Locale{}) {
			answer, err = a.send(ctx, caller, step)
			return err
		}
		return caller.InLocale(ctx, step.Locale.Language, step.Locale.Territory, func() (err error) {
			answer, err = a.send(ctx, caller, step)
			return err
		})
	}))
	a.Answers = append(a.Answers, answer)
	a.settleOwner(ctx, answer)
	return answer
}

// Simultaneously makes the same call on two connections at once.
func (a *App) Simultaneously(ctx context.Context, call oracle.Call) (answers [2]Answer) {
	step := oracle.Step{Call: call, Routine: a.announce(ctx, call)}
	var errs [2]error
	verdict.Try(a.DB(ctx).WithTwoCallers(ctx, func(first, second oracle.Caller) error {
		var both sync.WaitGroup
		for i, caller := range []oracle.Caller{first, second} {
			both.Go(func() { answers[i], errs[i] = a.send(ctx, caller, step) })
		}
		both.Wait()
		return errors.Join(errs[:]...)
	}))
	if answers[1].plain() { // the one that made the account says whose it is
		answers[0], answers[1] = answers[1], answers[0]
	}
	for _, answer := range answers {
		a.Answers = append(a.Answers, answer)
		a.settleOwner(ctx, answer)
		a.enter(answer)
	}
	if a.mayBeFull(a.Judged(answers[0])) && a.seat.accounts > 0 {
		Crowded.Raise()
	}
	return [2]Answer{answers[0], a.Judged(answers[1])}
}

// UnderFault makes a call while api.fault has broken the store.
func (a *App) UnderFault(ctx context.Context, call oracle.Call) (answer Answer) {
	step, fault, record := oracle.Step{Call: call, Routine: a.announce(ctx, call)}, a.API().Fault, a.openJournal(ctx)
	verdict.Try(a.DB(ctx).WithCaller(ctx, func(caller oracle.Caller) error {
		err := record.Record(journal.Entry{Event: journal.Breaking})
		if err != nil {
			return err
		}
		err = caller.Run(ctx, fault.Break)
		if err != nil {
			err = text.Errorf("api.fault.break failed: %s", "api.fault.break selhal: %s", err)
		} else {
			answer, err = a.send(ctx, caller, step)
		}
		return errors.Join(err, restore(context.WithoutCancel(ctx), caller, fault.Restore, record))
	}))
	a.Answers = append(a.Answers, Answer{Step: oracle.Step{Statement: fault.Break}}, answer,
		Answer{Step: oracle.Step{Statement: fault.Restore}})
	a.settleOwner(ctx, answer)
	return a.Judged(answer)
}

func restore(ctx context.Context, caller oracle.Caller, statement string, record *journal.Journal) error {
	if err := caller.Run(ctx, statement); err != nil {
		return text.Errorf("api.fault.restore failed: %s", "api.fault.restore selhal: %s", err)
	}
	return record.Record(journal.Entry{Event: journal.Restored})
}

// announce applies the guards and writes the journal. Every call's account goes in, since a faulty
// UpdateUser or AddRole may create what it should have refused.
func (a *App) announce(ctx context.Context, call oracle.Call) oracle.Routine {
	user := a.User(call.Account())
	a.guard(user, call.Procedure)
	routine := a.routine(ctx, call.Procedure)
	a.routine(ctx, standard.DeleteUser) // what cannot be deleted is not created
	record := a.openJournal(ctx)
	if record.Broken() {
		verdict.NotRun(reports.Unreachable, text.T(
			"api.fault could not be switched off after an earlier check.", "api.fault se po dřívější kontrole nepodařilo vypnout."))
	}
	if !slices.Contains(record.Accounts(), user.ID) {
		event := journal.CreatingMarked
		if user.HasPrefix() {
			event = journal.Creating
		}
		verdict.Try(record.Record(journal.Entry{Event: event, Account: user.ID}))
	}
	if call.Procedure == standard.AddRole {
		verdict.Try(record.Record(journal.Entry{
			Event: journal.AddingRole, Account: user.ID, Role: call.Values[standard.Role], Workplace: call.Values[standard.Workplace],
		}))
	}
	if !slices.Contains(a.named, user.ID) {
		a.named = append(a.named, user.ID)
	}
	return routine
}

// guard lets a call name only an account of this run. An id without the prefix must first be shown free, and then created.
func (a *App) guard(user User, procedure standard.Procedure) {
	switch {
	case !a.Writes || !user.HasPrefix() && !a.ids.wasDrawn(user.ID):
		panic("a call outside this run's accounts, or in a read-only run")
	case a.isUnsure(user.ID):
		verdict.NotRun(reports.Unreachable, text.T(
			"An earlier call was cut off, so the test account's state is unknown.",
			"Dřívější volání bylo přerušeno, stav testovacího účtu proto není znám."))
	case user.IsForeign() || !user.IsOurs() && procedure != standard.CreateUser:
		verdict.NotRun(reports.Inconclusive, text.F(
			"%s may be somebody's account that the users view does not show, so it was left alone; run again.",
			"%s může být něčí účet, který pohled uživatelů neukazuje, proto zůstal beze změny; spusťte kontrolu znovu.", user.ID))
	}
}

// settleOwner learns from an answer whose account an id is.
func (a *App) settleOwner(ctx context.Context, answer Answer) {
	id := answer.Call.Account()
	switch {
	case answer.Call.Procedure != standard.CreateUser:
		a.ids.settle(id, tried)
	case answer.Is(standard.UserExist) && a.ids.owner(id) == untouched:
		a.ids.settle(id, foreign)
		verdict.Try(a.openJournal(ctx).Record(journal.Entry{Event: journal.Gone, Account: id}))
	case answer.plain() && (a.User(id).HasPrefix() || a.isCreationValue(answer.Value)):
		a.ids.settle(id, ours)
	default:
		a.ids.settle(id, tried)
	}
}

// isCreationValue reports the Result with which CreateUser has been seen to make an account.
func (r *Run) isCreationValue(value string) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.creationValue != nil && *r.creationValue == value
}

func (r *Run) isUnsure(account string) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	return slices.Contains(r.unsure, account)
}

func (r *Run) send(ctx context.Context, caller oracle.Caller, step oracle.Step) (Answer, error) {
	answer, err := r.transmit(ctx, caller, step)
	if err == nil {
		return answer, nil
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.unsure = append(r.unsure, step.Call.Account())
	return answer, text.Errorf("%s It is unknown whether %s took effect, and it was not repeated.",
		"%s Není známo, zda se %s provedla; volání se neopakovalo.", err, step.Call.Procedure)
}

// transmit makes a call. An exception is an answer, and no error.
func (r *Run) transmit(ctx context.Context, caller oracle.Caller, step oracle.Step) (answer Answer, err error) {
	answer = Answer{Step: step, successes: func() []string { return r.successes(ctx, step.Call.Procedure) }}
	id, procedure := step.Call.Account(), step.Call.Procedure
	existed := r.room.has(id)
	if procedure == standard.DeleteUser { // counted out early, so that the room never seems larger than it is
		r.room.count(id, false)
	}
	if step.ReadOnly {
		answer.Value, err = caller.CallReadOnly(ctx, step.Routine, step.Call)
	} else {
		answer.Value, err = caller.Call(ctx, step.Routine, step.Call)
	}
	if refusal, raised := errors.AsType[*oracle.Refusal](err); raised {
		answer.Raised, err = refusal, nil
	}
	worked := err == nil && answer.plain()
	if procedure == standard.CreateUser && worked || procedure == standard.DeleteUser && !worked && existed {
		r.room.count(id, true)
	}
	return answer, err
}

// enter adds a procedure's own answer to the ledger.
func (r *Run) enter(answer Answer) {
	raised := answer.Raised
	if raised != nil && (raised.IsEnvironmental() || raised.IsBrokenCode() || raised.IsOurBlock() || raised.IsOurMistake()) {
		return
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.ledger = append(r.ledger, answer)
}

// Judged ends the check on an exception that is not the procedure's answer to this call.
func (a *App) Judged(answer Answer) Answer {
	switch raised := answer.Raised; {
	case raised == nil:
	case raised.IsBrokenCode():
		verdict.Block(CompilesCheck, text.Raw(raised.Text))
	case raised.IsEnvironmental():
		verdict.NotRun(reports.Unreachable, text.F(
			"The database itself got in the way (%s); run again.",
			"Překážkou byla sama databáze (%s); spusťte kontrolu znovu.", raised.Text))
	case raised.IsOurMistake():
		verdict.Try(&oracle.Rejection{Refusal: *raised})
	case raised.IsOurBlock():
		verdict.NotRun(reports.Inconclusive, text.F(
			"The call did not compile, although the dictionary shows the procedure (%s); check the EXECUTE grant.",
			"Volání nelze přeložit, ačkoli slovník proceduru uvádí (%s); zkontrolujte oprávnění EXECUTE.", raised.Text))
	}
	return answer
}

// Ledger returns every answer that a procedure has given to an ordinary call in this run.
func (r *Run) Ledger() []Answer {
	r.mu.Lock()
	defer r.mu.Unlock()
	return slices.Clone(r.ledger)
}
