package plan

import (
	"slices"
	"time"

	"github.com/idmcheck/idmcheck/internal/model"
	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// walker makes one track's calls, on the model and on the application alike.
type walker struct {
	*setting
	app    *supplier.App
	record *record

	rules model.Rules
	world model.World
	users []supplier.User
	// neighbours are the accounts that no judged call names.
	neighbours []supplier.User
	// named lists the grants that the calls have named, and that exist.
	named []supplier.Grant
	// seen is the views after the last call, and mark the views before the clock last moved.
	seen, mark supplier.Sight
	// history is the calls that changed something, which is what reproduces a finding.
	history []supplier.Answer

	// rule, if set, answers for wrong answers and missing effects, and owner for every difference.
	rule, owner reports.CheckID
	// locale, if set, is the session's during each call.
	locale oracle.Locale
	// anyImplied is set where the roles are ones whose implied roles have not been learned.
	anyImplied bool
}

func (s *setting) newWalker(app *supplier.App) *walker {
	var grant supplier.Grant
	return &walker{setting: s, app: app, record: newRecord(), world: model.World{}, rules: model.Rules{
		LockedValue: s.dialect.UserLocked.Locked, BadPassword: string(app.API().BadPassword),
		UnknownRoles: []string{grant.OfUnknownRole().Role}, UnknownWorkplaces: []string{grant.AtUnknownWorkplace().Workplace},
	}}
}

func (w *walker) follow(t track) {
	t.walk(w)
	for _, user := range w.users {
		if account := w.world[user.ID]; account.Lives > 0 && !account.Exists && len(w.record.findings) == 0 {
			w.app.Forget(w.ctx, user)
		}
	}
}

func (w *walker) metForeigner() bool {
	return slices.ContainsFunc(w.users, func(user supplier.User) bool { return user.IsForeign() && !user.HasPrefix() })
}

// step is a call, and what sets it apart.
type step struct {
	call oracle.Call
	// rule answers for a wrong answer or a missing effect, and owner for every difference.
	rule, owner reports.CheckID
	// limit is set if the value is real but unusual, so that refusing it cleanly is a limit.
	limit *limit
	// tolerant is set if the application may well have a reason of its own to refuse, other than a code that the model knows.
	tolerant bool
	means    means
	stamps   stampRule
}

// transition is a step as it went.
type transition struct {
	step
	procedure standard.Procedure
	user      supplier.User
	before    model.Account
	// states are the account's before the call, and special those of them, or of its outcome, that have a check.
	states, special []model.State
	expected        standard.Code
	answer          supplier.Answer
	// acted is set if success was due and was reported. After a success that was not due, the account's state is anybody's guess.
	acted, undue bool
	// made is the call, with what went before and after it on its session.
	made    []supplier.Answer
	was, is supplier.Sight
}

// do makes a judged call, and reports whether it did its work.
func (w *walker) do(call oracle.Call) bool { return w.take(step{call: call}).acted }

// must is do for a call without which the track cannot go on.
func (w *walker) must(call oracle.Call) { w.mustTake(step{call: call}) }

func (w *walker) mustTake(s step) {
	w.app.NeedWorking(w.ctx, s.call.Procedure)
	if t := w.take(s); !t.acted {
		verdict.Block(w.answerCheck(t), t.answer.Sentence())
	}
}

func (w *walker) take(s step) *transition {
	t := &transition{step: s, procedure: s.call.Procedure, user: w.enlist(w.app.User(s.call.Account())), was: w.seen}
	t.before, t.states = w.world[t.user.ID], w.world.States(t.user.ID, time.Now())
	var after model.Account
	t.expected, after = w.rules.Apply(t.before, t.procedure, s.call.Values)
	t.special = specialStates(t, after)
	if !w.works(t.procedure) {
		return t
	}
	t.answer, t.made = w.send(s)
	if t.user.IsForeign() && !t.user.HasPrefix() {
		w.app.Call(w.ctx, s.call) // the guard ends the track
	}
	succeeded := t.answer.Succeeded()
	t.acted, t.undue = succeeded && t.expected == model.Success, succeeded && t.expected != model.Success
	if s.call.Oversized != "" && !slices.Contains(model.Details, s.call.Oversized) && s.call.Oversized != standard.UserPassword {
		t.acted, t.undue = false, succeeded // it named something that does not exist
	}
	if t.acted {
		w.world[t.user.ID] = after
	}
	found := len(w.record.findings)
	w.judgeAnswer(t)
	repairs := w.compare(t)
	if succeeded || len(w.record.findings) > found || w.app.Delay() > 0 {
		w.history = slices.Concat(w.history, t.made, repairs)
	}
	w.progress.called()
	for _, state := range t.states {
		w.record.calls[cell{t.procedure, state}]++
	}
	return t
}

func specialStates(t *transition, after model.Account) []model.State {
	holds := func(state model.State) bool {
		switch {
		case state == model.Locked && (t.procedure == standard.LockUser || t.procedure == standard.UnlockUser):
			return false
		case state == model.Expired && after.IsExpired(time.Now()), state == model.NotStarted && after.IsNotStarted(time.Now()):
			return true
		}
		return slices.Contains(t.states, state)
	}
	return slices.DeleteFunc(slices.Clone(SpecialStates), func(state model.State) bool { return !holds(state) })
}

// works reports whether a procedure's ordinary call does. If not, its own check says so, and its steps are left out.
func (w *walker) works(procedure standard.Procedure) bool {
	outcome := verdict.Of(func() { w.app.NeedWorking(w.ctx, procedure) })
	if outcome.Cause == reports.Inconclusive { // of this procedure alone, so the others' checks need not wait for it
		outcome = verdict.Of(func() { verdict.Block(Works(procedure), outcome.Reason) })
	}
	if isTrouble(outcome) {
		outcome.Raise()
	}
	w.record.end(outcome)
	return outcome.Passed()
}

func (w *walker) send(s step) (answer supplier.Answer, made []supplier.Answer) {
	if grant := supplier.Grant(model.GrantIn(s.call.Values)); grant.Role != "" && w.isKnown(grant) && !slices.Contains(w.named, grant) {
		w.named = append(w.named, grant)
	}
	w.app.Answers = nil
	switch {
	case s.means == byFault:
		answer = w.app.UnderFault(w.ctx, s.call)
	case s.means != unprovoked || w.locale != oracle.Locale{} || s.tolerant && !w.world[s.call.Account()].Exists:
		answer = w.app.Try(w.ctx, oracle.Step{Call: s.call, ReadOnly: s.means == byReadOnly, Locale: w.locale})
	default:
		answer = w.app.Call(w.ctx, s.call)
	}
	return answer, w.app.Answers
}

func (w *walker) isKnown(grant supplier.Grant) bool {
	return !slices.Contains(w.rules.UnknownRoles, grant.Role) && !slices.Contains(w.rules.UnknownWorkplaces, grant.Workplace)
}

func (w *walker) enlist(user supplier.User) supplier.User {
	if !slices.Contains(w.users, user) {
		w.users = append(w.users, user)
	}
	return user
}

// prepare makes calls that other tracks judge, without a look at the views. Settle must follow.
func (w *walker) prepare(calls ...oracle.Call) {
	for _, call := range calls {
		if !w.attempt(call) && call.Procedure == standard.CreateUser {
			verdict.NotRun(reports.Blocked, text.F(
				"A preparing call did not succeed: %s", "Přípravné volání neuspělo: %s", w.app.Answers[0].Sentence()))
		}
	}
}

// attempt is prepare for one call, which may be refused.
func (w *walker) attempt(call oracle.Call) bool {
	user := w.enlist(w.app.User(call.Account()))
	if !w.works(call.Procedure) {
		return false
	}
	answer, made := w.send(step{call: call})
	if !answer.Succeeded() {
		return false
	}
	_, w.world[user.ID] = w.rules.Apply(w.world[user.ID], call.Procedure, call.Values)
	w.history = append(w.history, made...)
	return true
}

// settle takes the views as they are for the start of what follows, once the accounts are as the model has them.
func (w *walker) settle() {
	w.seen = w.app.Await(w.ctx, nil, w.users...)
	w.history = append(w.history, w.compare(&transition{undue: true, was: w.seen})...)
}

// newID returns an account that does not exist.
func (w *walker) newID() supplier.User { return w.enlist(w.app.FreeID(w.ctx)) }

// newUser creates an ordinary account.
func (w *walker) newUser() supplier.User {
	user := w.newID()
	w.must(user.Create())
	return user
}

// withNeighbours returns an account that does not exist, between two that do.
func (w *walker) withNeighbours() supplier.User { return w.surround(w.app.FreeID(w.ctx)) }

// surround makes an id the start of two other accounts' ids. One of them is unlocked and holds roles, and
// the other is locked and holds none, so that whatever a call does to too many accounts shows on one of the two.
func (w *walker) surround(user supplier.User) supplier.User {
	if w.dialect.TakesLongerIDs {
		w.addNeighbours(user.With("1"), user.With("2"))
	} else {
		w.addNeighbours(w.app.FreeID(w.ctx), w.app.FreeID(w.ctx))
	}
	return w.enlist(user)
}

func (w *walker) addNeighbours(holder supplier.User, locked ...supplier.User) {
	w.prepare(holder.Create())
	for _, grant := range w.grants {
		if grant == w.held() || grant == w.spare() {
			w.prepare(holder.AddRole(grant))
		}
	}
	for _, user := range locked {
		w.prepare(user.Create(), user.Lock())
	}
	w.neighbours = append(locked, holder)
	w.settle()
}

// held is the role that an account has before its story starts, and spare the one that is given and taken in it.
func (s *setting) held() supplier.Grant { return append(slices.Clone(s.grants), supplier.Grant{})[0] }

func (s *setting) spare() supplier.Grant {
	return append([]supplier.Grant{{}}, s.grants...)[len(s.grants)]
}
