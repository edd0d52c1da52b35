package supplier

import (
	"context"
	"slices"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// baseline is one ordinary call of each procedure. §4.9 names no success value, so this is where
// it is learned, and where a procedure that does not work at all is told from a subtler fault.
type baseline struct {
	trials map[standard.Procedure]*trial
	// bornLocked is set if an account created as unlocked was found locked.
	bornLocked bool
	// refusals says what learning has tried in vain.
	refusals map[standard.Procedure]text.Text
}

type trial struct {
	evidence *App
	outcome  verdict.Outcome
	// first is the answer to the call, and repeat to the same call again, which must be refused.
	first, repeat Answer
}

// discerns reports that the procedure's answer tells whether it had anything to do.
func (t *trial) discerns() bool { return t.repeat.Call.Procedure != "" && !t.first.same(t.repeat) }

// inverses gives the call that undoes a procedure, and its answer when there is nothing to undo.
var inverses = map[standard.Procedure]reports.Pair{
	standard.CreateUser: {Procedure: standard.DeleteUser, Code: standard.UserNotExist},
	standard.DeleteUser: {Procedure: standard.CreateUser, Code: standard.UserExist},
	standard.LockUser:   {Procedure: standard.UnlockUser, Code: standard.UserIsUnlocked},
	standard.UnlockUser: {Procedure: standard.LockUser, Code: standard.UserIsLocked},
	standard.AddRole:    {Procedure: standard.RemoveRole, Code: standard.RoleNotExist},
	standard.RemoveRole: {Procedure: standard.AddRole, Code: standard.RoleExist},
}

// RefusedRepeat is the code for repeating a call that succeeded, if §4.9 has one.
func RefusedRepeat(procedure standard.Procedure) standard.Code {
	return inverses[inverses[procedure].Procedure].Code
}

// Precursor is the call that must come first for a procedure to have anything to do.
func Precursor(procedure standard.Procedure) (standard.Procedure, bool) {
	if procedure == standard.UnlockUser || procedure == standard.RemoveRole {
		return inverses[procedure].Procedure, true
	}
	return standard.CreateUser, procedure != standard.CreateUser
}

func (r *Run) learnBaseline(ctx context.Context) *baseline {
	return r.baseline.Do(func() *baseline {
		b := &baseline{trials: map[standard.Procedure]*trial{}, refusals: r.learnDialect(ctx)}
		user := r.App().FreeIDLike(ctx, r.knownDialect().ID)
		defer r.App().Discard(ctx, user)
		for _, procedure := range []standard.Procedure{standard.CreateUser, standard.LockUser, standard.UnlockUser, standard.UpdateUser,
			standard.ChangePassword, standard.AddRole, standard.RemoveRole, standard.DeleteUser} {
			t := &trial{evidence: r.App()}
			b.trials[procedure] = t
			t.outcome = verdict.Of(func() { b.try(ctx, t, user, procedure) })
		}
		for _, procedure := range standard.Procedures {
			if t := b.trials[procedure]; t.outcome.Passed() {
				t.outcome = verdict.Of(func() {
					if procedure != standard.CreateUser { // a wrong api.success is one cause, not eight
						b.need(standard.CreateUser)
					}
					b.recognise(r.API(), t.first)
				})
			}
		}
		if b.trials[standard.CreateUser].outcome.Passed() {
			r.Learn(func(l *Learned) { l.Handover.Success = b.spelledValues() })
			r.describeDialect()
		}
		return b
	})
}

func (b *baseline) need(procedure standard.Procedure) {
	verdict.Need(APICheck(procedure, "success"), func() bool {
		b.trials[procedure].outcome.Raise()
		return true
	})
}

func (b *baseline) try(ctx context.Context, t *trial, user User, procedure standard.Procedure) {
	app := t.evidence
	if precursor, has := Precursor(procedure); has {
		b.need(precursor)
		app.Answers = slices.DeleteFunc(slices.Clone(b.trials[precursor].evidence.Answers), func(a Answer) bool { return !a.plain() })
	}
	call := user.Typical(procedure)
	t.first = app.Call(ctx, call)
	if user.IsForeign() && !user.HasPrefix() {
		app.guard(user, procedure)
	}
	if procedure == standard.LockUser && t.first.Is(standard.UserIsLocked) && app.Call(ctx, user.Unlock()).plain() {
		t.first = app.Call(ctx, call)
		b.bornLocked = t.first.plain()
	}
	app.doubtSettings(ctx, t.first)
	if !t.first.plain() {
		verdict.Fail(text.T("success", "úspěch"), t.first.Sentence(), t.first.Hint(), b.refusals[procedure])
	}
	if !user.IsOurs() { // learning could not confirm this answer either
		verdict.Fail(text.T("success, and its effect", "úspěch a jeho účinek"), text.F(
			"CreateUser answered %s, but the users view does not show the account with the names that were sent.",
			"CreateUser vrátila %s, ale pohled uživatelů účet s odeslanými jmény neukazuje.", t.first.Text()))
	}
	inverse, reversible := inverses[procedure]
	if !reversible {
		return
	}
	t.repeat = app.Call(ctx, call)
	if t.discerns() {
		return
	}
	if undone := app.Call(ctx, user.Typical(inverse.Procedure)); undone.Is(inverse.Code) {
		verdict.Fail(text.T("success, and its effect", "úspěch a jeho účinek"), text.F("%s answered %s, but had no effect: %s",
			"%s vrátila %s, ale nic nezměnila: %s", procedure, t.first.Text(), undone.Sentence()))
	} else if procedure == standard.CreateUser && undone.same(app.Call(ctx, app.UnusedID().Delete())) {
		verdict.Fail(text.T("success, and its effect", "úspěch a jeho účinek"), text.F(
			"CreateUser answered %s, but the API treats the account exactly like one that does not exist.",
			"CreateUser vrátila %s, ale API se k účtu chová stejně jako k neexistujícímu.", t.first.Text()))
	}
	app.Call(ctx, call)
}

// doubtSettings ends the check where a refusal may be the right answer to our own settings.
func (a *App) doubtSettings(ctx context.Context, answer Answer) {
	var setting string
	switch {
	case answer.Is(standard.UserPasswBad) && answer.Call.Procedure == standard.CreateUser:
		setting = "api.password"
	case answer.Is(standard.UserPasswBad):
		setting = "api.second_password"
	case answer.Is(standard.RoleRightsNotExist) && !a.listed(ctx, config.RolesView, answer.Call.Values[standard.Role]):
		setting = "api.role"
	case answer.Is(standard.RoleWorkplaceNotExist) && !a.listed(ctx, config.WorkplacesView, answer.Call.Values[standard.Workplace]):
		setting = "api.workplace"
	default:
		return
	}
	verdict.NotRun(reports.NotConfigured, text.F("%s Set %s to a value that the application accepts.",
		"%s Nastavte %s na hodnotu, kterou aplikace přijímá.", answer.Sentence(), setting))
}

// values lists what means success for a procedure: the setting if there is one, else CreateUser's
// answer and those whose effect was confirmed.
func (b *baseline) values(api *config.API, procedure standard.Procedure) []string {
	if api.Success != nil {
		return append([]string{*api.Success}, api.AlsoSuccess...)
	}
	values := append([]string{b.trials[standard.CreateUser].first.Value}, api.AlsoSuccess...)
	_, confirmable := inverses[procedure]
	for other := range inverses {
		if t := b.trials[other]; (other == procedure || !confirmable) && t.outcome.Passed() {
			values = append(values, t.first.Value)
		}
	}
	return values
}

func (b *baseline) recognise(api *config.API, first Answer) {
	switch {
	case slices.Contains(b.values(api, first.Call.Procedure), first.Value):
	case api.Success != nil:
		verdict.Fail(text.F("success (%s, as api.success says)", "úspěch (%s podle api.success)", Spell(*api.Success)), first.Sentence())
	default:
		verdict.NotRun(reports.Inconclusive,
			text.F("%s No other procedure does, and the API cannot show the effect; if it means success, add it to api.also_success.",
				"%s Jiná procedura tuto hodnotu nevrací a účinek nelze přes API ověřit; "+
					"znamená-li úspěch, přidejte ji do api.also_success.",
				first.Sentence()))
	}
}

func (b *baseline) spelledValues() (values []string) {
	for _, procedure := range standard.Procedures {
		if t := b.trials[procedure]; t.outcome.Passed() && !slices.Contains(values, Spell(t.first.Value)) {
			values = append(values, Spell(t.first.Value))
		}
	}
	return values
}

func (r *Run) successes(ctx context.Context, procedure standard.Procedure) []string {
	b := r.learnBaseline(ctx)
	b.need(standard.CreateUser)
	b.need(procedure)
	return b.values(r.API(), procedure)
}

// Works ends as the procedure's ordinary call did, and returns its answer.
func (a *App) Works(ctx context.Context, procedure standard.Procedure) Answer {
	t := a.learnBaseline(ctx).trials[procedure]
	a.Cite(t.evidence)
	t.outcome.Raise()
	return t.first
}

// NeedWorking blocks the check unless the procedures' ordinary calls work.
func (r *Run) NeedWorking(ctx context.Context, procedures ...standard.Procedure) {
	for _, procedure := range procedures {
		r.successes(ctx, procedure)
	}
}
