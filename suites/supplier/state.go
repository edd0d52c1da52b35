package supplier

import (
	"context"

	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// Given makes calls that only prepare a check. If one does not succeed, the check is blocked.
func (a *App) Given(ctx context.Context, calls ...oracle.Call) {
	for _, call := range calls {
		a.NeedWorking(ctx, call.Procedure)
		if call.Procedure == standard.LockUser {
			a.NeedUnlockedAtBirth(ctx)
		}
		if answer := a.Call(ctx, call); !answer.Succeeded() {
			verdict.NotRun(reports.Blocked,
				text.F("A preparing call did not succeed: %s", "Přípravné volání neuspělo: %s", answer.Sentence()))
		}
	}
}

// NewUser creates an account.
func (a *App) NewUser(ctx context.Context) User {
	user := a.FreeID(ctx)
	a.Given(ctx, user.Create())
	return user
}

// ReadyFor returns an account for which the procedure's typical call should succeed.
func (a *App) ReadyFor(ctx context.Context, procedure standard.Procedure) User {
	precursor, has := Precursor(procedure)
	if !has {
		return a.FreeID(ctx)
	}
	if procedure == standard.LockUser {
		a.NeedUnlockedAtBirth(ctx)
	}
	user := a.ReadyFor(ctx, precursor)
	a.Given(ctx, user.Typical(precursor))
	return user
}

// NeedUnlockedAtBirth blocks a check that relies on a new account being unlocked, if it is not.
func (r *Run) NeedUnlockedAtBirth(ctx context.Context) {
	if r.learnBaseline(ctx).bornLocked {
		verdict.Block(APICheck(standard.CreateUser, "unlocked"), text.T("A new account is locked.", "Nový účet je zamčený."))
	}
}

// NeedRefusedRepeat blocks a check that relies on a procedure refusing to do its work twice, if it does not.
func (r *Run) NeedRefusedRepeat(ctx context.Context, procedure standard.Procedure) {
	r.NeedWorking(ctx, procedure)
	if !r.learnBaseline(ctx).trials[procedure].discerns() {
		verdict.Block(APICheck(procedure, RefusedRepeat(procedure).Slug()), text.F(
			"%s answers the same whether or not it has anything to do.", "%s odpovídá stejně, ať má co dělat, nebo ne.", procedure))
	}
}

// Changes makes a call and reports whether it had anything to do. That is how the API alone shows
// an account's state: LockUser changes an unlocked account, and RemoveRole one that holds the role.
func (a *App) Changes(ctx context.Context, call oracle.Call) bool {
	a.NeedWorking(ctx, call.Procedure)
	trials, inverse := a.learnBaseline(ctx).trials, inverses[call.Procedure]
	t := trials[call.Procedure]
	// The opposite procedure can tell too, so that one missing code, perhaps waived, blocks nothing else.
	if !t.discerns() && trials[inverse.Procedure].repeat.Is(inverse.Code) {
		undo := call
		undo.Procedure = inverse.Procedure
		if undo.Procedure == standard.CreateUser {
			undo = a.User(call.Account()).Create()
		}
		nothingToUndo := a.Call(ctx, undo).Is(inverse.Code)
		a.Call(ctx, call)
		return nothingToUndo
	}
	a.NeedRefusedRepeat(ctx, call.Procedure)
	answer := a.Call(ctx, call)
	if (answer.Raised != nil || answer.Is(standard.UnknownError)) && !answer.same(t.repeat) {
		verdict.NotRun(reports.Inconclusive,
			text.F("The account's state could not be read: %s", "Stav účtu nelze zjistit: %s", answer.Sentence()))
	}
	return answer.Succeeded()
}
