package plan

import (
	"context"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/model"
	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// means is a way to cause an error inside a procedure.
type means int

const (
	unprovoked means = iota
	byFault
	byReadOnly
	byOversize
)

// Errors provokes OIM_UNKNOWN_ERROR in each procedure, and looks at the state afterwards.
// With api.fault nothing else may run meanwhile, since it may break the store for every connection.
var Errors = check.NewExperiment(func(ctx context.Context, app *supplier.App) *Result {
	s := prepare(ctx, app)
	s.stamps = true
	procedures := [][]standard.Procedure{
		{standard.CreateUser, standard.UpdateUser, standard.ChangePassword, standard.DeleteUser},
		{standard.AddRole, standard.RemoveRole, standard.LockUser, standard.UnlockUser}, // roles first, so that a lock has no part in them
	}
	var records []*record
	for _, group := range procedures {
		t := track{accounts: 1, walk: func(w *walker) { w.provokeErrors(group) }}
		records = append(records, s.walkOn(app.TakeSeat(ctx, t.accounts), t))
	}
	return conclude(records)
})

type errorsUnlessFault struct{}

// EarlyErrors starts Errors with the run, where they disturb nobody.
var EarlyErrors check.Starter = errorsUnlessFault{}

func (errorsUnlessFault) Start(ctx context.Context, run *supplier.Run) {
	if api := run.Config.API; api != nil && api.Fault == nil {
		Errors.Start(ctx, run)
	}
}

func (w *walker) provokeErrors(procedures []standard.Procedure) {
	user := w.newID()
	for _, procedure := range procedures {
		id := Returns(procedure, standard.UnknownError)
		outcome := verdict.Of(func() {
			w.app.NeedWorking(w.ctx, procedure)
			for _, way := range []means{byFault, byReadOnly, byOversize} {
				if way == byFault && w.app.API().Fault == nil {
					continue
				}
				if w.provoke(w.ready(&user, procedure), way, id) {
					return
				}
			}
			delete(w.record.judged, id)
			verdict.NotRun(reports.NotObserved, text.T(
				"No unknown error could be caused; api.fault can give idmcheck a way. This holds no gate.",
				"Neznámou chybu se nepodařilo vyvolat; způsob lze zadat v api.fault. Žádnou bránu to neblokuje."))
		})
		if outcome != supplier.Crowded && !outcome.Passed() {
			w.record.gaps = append(w.record.gaps, gap{id, outcome})
		} else {
			outcome.Raise()
		}
	}
}

// ready returns a call that has work to do, on this account or on a new one.
func (w *walker) ready(user *supplier.User, procedure standard.Procedure) oracle.Call {
	state := w.world[user.ID]
	if state.Exists && procedure == standard.CreateUser {
		w.app.Discard(w.ctx, *user)
	}
	if state.Lives > 0 && (procedure == standard.CreateUser || !state.Exists) {
		w.users, w.history = nil, nil
		*user = w.newID()
	}
	if procedure != standard.CreateUser && !w.world[user.ID].Exists {
		w.must(user.Create())
	}
	call := user.Typical(procedure)
	if code, _ := w.rules.Apply(w.world[user.ID], procedure, call.Values); code != model.Success {
		opposite := map[standard.Procedure]standard.Procedure{
			standard.LockUser: standard.UnlockUser, standard.UnlockUser: standard.LockUser,
			standard.AddRole: standard.RemoveRole, standard.RemoveRole: standard.AddRole,
		}
		w.must(user.Typical(opposite[procedure]))
	}
	return call
}

// provoke reports whether a means reached the procedure. One that commits first, runs DDL or is autonomous escapes
// a read-only transaction and really makes its change, which is no fault.
func (w *walker) provoke(call oracle.Call, way means, id reports.CheckID) (reached bool) {
	if way == byOversize {
		call = oversized(call)
	}
	found := len(w.record.findings)
	t := w.take(step{call: call, means: way, owner: id})
	answer := t.answer
	switch {
	case len(w.record.findings) > found:
		if t.acted {
			w.record.findings[found].expected = text.Raw(string(standard.UnknownError))
			w.record.findings[found].hint = Swallowed
		}
		return true
	case answer.Is(standard.UnknownError):
		if call.Procedure == standard.CreateUser { // half an account may show nowhere but in the way of the next
			w.history = append(w.history, t.made...)
			w.take(step{call: t.user.Create(), rule: id})
		}
		return true
	case t.acted && way != byOversize && call.Procedure == standard.ChangePassword:
		return w.hidesUnchangedPassword(t.user, way, id)
	case answer.Succeeded() || answer.Is(standard.UserPasswBad): // §4.9 also gives it for a password that "cannot be set"
		return false
	case answer.Raised == nil && way == byOversize:
		return false
	case way == byReadOnly && answer.Raised != nil && answer.Raised.IsWriteInHandler():
		return false
	}
	w.note(t, finding{expected: text.Raw(string(standard.UnknownError)), actual: answer.Sentence(), hint: answer.Hint(), evidence: t.made})
	return true
}

// Swallowed is the hint for success that was reported in place of an error.
var Swallowed = text.T(
	"The call reported success, but had no effect: the error was swallowed.",
	"Volání ohlásilo úspěch, ale nic nezměnilo: chyba byla potlačena.")

// hidesUnchangedPassword is for a view without passwords. There only the stamp can show that a ChangePassword did nothing.
func (w *walker) hidesUnchangedPassword(user supplier.User, way means, id reports.CheckID) bool {
	rows := w.seen.Of(user).User.Live()
	if len(rows) == 0 || rows[0].Stamp.IsZero() || tellsPasswords(rows[0].Values[config.Password]) {
		return false
	}
	stamps := func(way means) (*transition, bool) {
		w.nextSecond()
		t := w.take(step{call: user.ChangePassword(), means: way, owner: id})
		w.seen = w.app.Await(w.ctx, nil, w.users...)
		return t, w.seen.Of(user).User.Newest().After(w.mark.Of(user).User.Newest())
	}
	provoked, moved := stamps(way)
	if moved || !provoked.acted {
		return false
	}
	history := w.history
	if _, movesOrdinarily := stamps(unprovoked); !movesOrdinarily {
		return false
	}
	w.history = history[:len(history)-len(provoked.made)]
	w.note(provoked, finding{
		expected: text.Raw(string(standard.UnknownError)), actual: provoked.answer.Sentence(), hint: Swallowed,
		evidence: w.accountIn(provoked, user, w.seen).aroundCall(w.window.Users.Query(nil, true, user), stampWait),
	})
	return true
}

func oversized(call oracle.Call) oracle.Call {
	for _, parameter := range []standard.Parameter{standard.UserID, standard.Role, standard.UserPassword, standard.LastName} {
		if call.Values[parameter] != "" {
			call.Oversized = parameter
		}
	}
	return call
}

// oversizedValues make one statement of a procedure fail after others have worked, which a read-only transaction cannot.
func oversizedValues(w *walker) {
	try := func(call oracle.Call, parameter standard.Parameter) *transition {
		if call.Values[parameter] == "" {
			return &transition{}
		}
		call.Oversized = parameter
		t := w.take(step{call: call, means: byOversize})
		w.judge(t, OversizedValues)
		if t.answer.Raised != nil {
			same := OversizedValues
			if parameter == standard.UserID { // it may raise for any id that it does not find
				same = Returns(t.procedure, standard.UserNotExist)
			}
			w.note(t, finding{
				check: OversizedValues, cause: cause{same, string(t.procedure)}, hint: t.answer.Hint(), evidence: t.made,
				expected: text.T("a code of §4.9", "kód z §4.9"),
				actual:   text.Join(" ", t.answer.Sentence(), text.F("%s had 5,000 bytes.", "%s měl 5 000 bajtů.", parameter)),
			})
		}
		w.history = append(w.history, t.made...)
		return t
	}
	user := w.newID()
	for _, parameter := range []standard.Parameter{standard.Organization, standard.Email, standard.Telephone, standard.UserPassword} {
		if t := try(user.Create(), parameter); t.acted {
			w.leave(user)
			user = w.newID()
		}
	}
	w.mustTake(step{call: user.Create(), rule: RefusedCall})
	for _, parameter := range []standard.Parameter{standard.LastName, standard.Email, standard.Telephone} {
		try(user.Update(), parameter)
	}
	try(user.ChangePassword(), standard.UserPassword)
	try(user.Lock(), standard.UserID)
	w.leave(user)
}
