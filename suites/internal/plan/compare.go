package plan

import (
	"slices"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/model"
	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// compare sets every account of the track beside the model. Where the views differ or cannot tell, it asks the API, which tells
// a wrong state from a wrong view. It returns the questions that changed something, and so put the account right.
func (w *walker) compare(t *transition) (repairs []supplier.Answer) {
	t.is = t.was
	if t.procedure != "" {
		t.is = w.look(t)
		w.countComparison(t)
		w.judgeStamps(t)
	}
	w.seen = t.is
	for _, user := range w.users {
		user.Recognise(t.is.Of(user))
		a := w.accountIn(t, user, t.is)
		for _, d := range a.doubts() {
			reply := a.ask(d)
			a.explain(d, reply)
			if reply.missing || reply.changed && a.ask(d).changed {
				w.giveUp()
			}
			if reply.changed {
				repairs = append(repairs, reply.made...)
			}
		}
	}
	if len(repairs) > 0 {
		w.seen = w.app.Await(w.ctx, nil, w.users...)
	}
	return repairs
}

// giveUp ends a track whose account cannot be put right, since each further call would find the same again.
func (w *walker) giveUp() {
	if count := len(w.record.findings); count > 0 {
		blockedBy(w.record.findings[count-1]).Raise()
	}
	verdict.NotRun(reports.Blocked, text.T("A test account could not be prepared.", "Testovací účet se nepodařilo připravit."))
}

// look reads the views, and gives those that lag the time to show what the model says.
func (w *walker) look(t *transition) (sight supplier.Sight) {
	agrees := func(sight supplier.Sight) bool {
		return !slices.ContainsFunc(w.users, func(user supplier.User) bool {
			return slices.ContainsFunc(w.accountIn(t, user, sight).doubts(), doubt.isNews)
		}) && len(w.accountIn(t, t.user, sight).staleStamps()) == 0
	}
	if t.undue || t.means != unprovoked && t.acted {
		agrees = nil
	}
	outcome := verdict.Of(func() { sight = w.app.Await(w.ctx, agrees, w.users...) })
	if outcome.Failed() {
		f := finding{
			check: Effect(t.procedure), cause: cause{aspect: "unreadable"}, expected: outcome.Expected,
			actual:   text.Join(" ", w.lead(t, t.user), outcome.Actual, w.circumstances(t)),
			evidence: slices.Concat(t.made, w.queries(config.UsersView.Fields()[1:], false, t.user)),
		}
		w.note(t, f)
		outcome = blockedBy(f)
	}
	outcome.Raise()
	return sight
}

// countComparison says for which checks this comparison is evidence.
func (w *walker) countComparison(t *transition) {
	users, grants := w.window.Users, w.window.Grants
	if len(w.neighbours) > 0 {
		w.judge(t, Bystander, ShownBystander)
	}
	if !t.acted {
		w.judge(t, RefusedCall, ShownRefusedCall)
		return
	}
	w.judge(t, NothingElse(t.procedure))
	rows := t.is.Of(t.user).User.Live()
	switch t.procedure {
	case standard.CreateUser:
		w.judge(t, createdAs(w.world[t.user.ID].Locked))
		if t.before.Lives > 0 && len(w.named) > 0 {
			w.judge(t, RemovesRoles)
		}
	case standard.UpdateUser:
		if users.Has(config.Email) && t.call.Values[standard.Email] == "" ||
			users.Has(config.EndDate) && t.call.Values[standard.EndDate] == "" {
			w.judge(t, ClearsValues)
		}
	case standard.ChangePassword:
		if len(rows) == 0 || !tellsPasswords(rows[0].Values[config.Password]) {
			return
		}
	case standard.RemoveRole:
		if len(t.before.Grants) > 1 {
			w.judge(t, OnlyNamed)
		}
	}
	if users != nil || grants != nil {
		w.judge(t, Effect(t.procedure))
	}
}

func createdAs(locked bool) reports.CheckID {
	if locked {
		return CreatedLocked
	}
	return CreatedUnlocked
}

// reply is what the API said about a doubt.
type reply struct {
	// changed is set if the state was not the model's, and missing if the account is gone.
	changed, missing bool
	made             []supplier.Answer
}

// ask makes a call that the model refuses. If it succeeds, the state was wrong, and is now right again.
func (a account) ask(d doubt) (r reply) {
	var question oracle.Call
	switch {
	case !a.user.IsOurs() || d.aspect != existence && d.aspect != lock && d.aspect != grant:
		return r
	case d.aspect == existence && !a.want.Exists:
		question = a.user.Delete()
	case !a.want.Exists:
		return r
	case d.aspect == grant && a.want.Holds(model.Grant(d.grant)):
		question = a.user.AddRole(d.grant)
	case d.aspect == grant:
		question = a.user.RemoveRole(d.grant)
	case a.want.Locked:
		question = a.user.Lock()
	default:
		question = a.user.Unlock()
	}
	a.app.Answers = nil
	outcome := verdict.Of(func() { r.changed = a.app.Changes(a.ctx, question) })
	if isTrouble(outcome) && outcome.Cause != reports.Inconclusive {
		outcome.Raise()
	}
	r.made = a.app.Answers
	r.missing = d.aspect == existence && a.want.Exists && slices.ContainsFunc(r.made, func(answer supplier.Answer) bool {
		return answer.Is(standard.UserNotExist)
	})
	return r
}

// queries are the steps that show some accounts in SQL*Plus.
func (w *walker) queries(fields []config.Field, stamps bool, users ...supplier.User) (steps []supplier.Answer) {
	for _, view := range []*supplier.Watched{w.window.Users, w.window.Grants} {
		if view != nil {
			steps = append(steps, supplier.Answer{Step: view.Query(fields, stamps, users...)})
		}
	}
	return steps
}
