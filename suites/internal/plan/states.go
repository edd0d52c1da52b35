package plan

import (
	"slices"
	"time"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/model"
	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/suites/supplier"
)

// stateTracks call every procedure on every state of an account, each beside two neighbours.
func stateTracks() (tracks []track) {
	for _, walk := range []func(*walker){
		activeAccount, absentAccount, accountWithNoRole, accountWithSeveralRoles, lockedAccount, expiredAccount, futureAccount, manager,
	} {
		tracks = append(tracks, track{accounts: 3, walk: walk})
	}
	return tracks
}

func expired(call oracle.Call) oracle.Call {
	return call.With(standard.StartDate, "2001-02-03").With(standard.EndDate, "2019-04-05")
}

func notStarted(call oracle.Call) oracle.Call { return call.With(standard.StartDate, "2058-06-07") }

func activeAccount(w *walker) {
	user := w.withNeighbours()
	w.must(user.Create())
	w.holdRole(user)
	w.everyProcedure(user)
	w.unknownGrants(user)
	w.leave(user)
}

func absentAccount(w *walker) {
	// A short id could be somebody's, so it is named in nothing before its CreateUser.
	user := w.app.FreeID(w.ctx)
	if !user.IsOurs() && w.takesImpossibleIDs(len(user.ID)) {
		user = w.app.ImpossibleID(w.ctx, len(user.ID))
	}
	w.surround(user)
	if user.IsOurs() {
		w.everyProcedureInVain(user, false)
	} else { // the application may have its reasons to refuse a long id
		w.everyProcedureInVain(w.app.UnusedID(), true)
	}
	for _, required := range []standard.Parameter{standard.FirstName, standard.LastName, standard.Telephone} {
		w.do(user.Create().With(required, ""))
	}
	w.do(w.app.WithBadPassword(user.Create()))
	w.must(user.Create())
	w.addRoles(user, w.grants...)
	w.must(user.Delete())
	w.everyProcedureInVain(user, false)
	w.must(w.recreation(user))
	w.holdRole(user)
	w.everyProcedure(user)
	w.leave(user)
}

// takesImpossibleIDs tries one such id. If it makes an account as it stands, then no error for another can be put down to its shape.
func (w *walker) takesImpossibleIDs(length int) bool {
	const shortest = 6
	if api := w.app.API(); length < shortest || api.IDPattern != "" || api.Prefix != "" {
		return false
	}
	user := w.app.ImpossibleID(w.ctx, length)
	defer w.app.Discard(w.ctx, user)
	isShown := func(sight supplier.Sight) bool { return len(sight.Of(user).User.Live()) > 0 }
	return w.app.Try(w.ctx, oracle.Step{Call: user.Create()}).Succeeded() && isShown(w.app.Await(w.ctx, isShown, user))
}

// recreation differs in every detail from the first creation, so that whatever is left of the old account shows.
func (w *walker) recreation(user supplier.User) oracle.Call {
	call, details := user.Create(), user.Update()
	for _, parameter := range model.Details {
		call = call.With(parameter, details.Values[parameter])
	}
	return call
}

func accountWithNoRole(w *walker) {
	user := w.withNeighbours()
	w.must(user.Create())
	w.everyProcedure(user)
	w.leave(user)
}

func accountWithSeveralRoles(w *walker) {
	user := w.withNeighbours()
	w.must(user.Create())
	w.addRoles(user, w.grants...)
	w.toggleRole(user, w.held())
	w.everyProcedure(user)
	w.leave(user)
}

func lockedAccount(w *walker) {
	user := w.withNeighbours()
	w.must(user.Create())
	w.holdRole(user)
	w.must(user.Lock())
	w.everyProcedure(user)
	if w.do(user.Delete()) && w.do(user.Create()) { // the lock must not outlive the account
		w.leave(user)
	}
}

func expiredAccount(w *walker) { w.outOfDate(expired) }

func futureAccount(w *walker) { w.outOfDate(notStarted) }

func (w *walker) outOfDate(dated func(oracle.Call) oracle.Call) {
	user := w.withNeighbours()
	w.must(dated(user.Create()))
	w.holdRole(user)
	w.everyProcedure(user)
	w.leave(user)
}

func manager(w *walker) {
	user := w.withNeighbours()
	w.must(user.Create())
	w.holdRole(user)
	w.employ(w.neighbours[1], user)
	w.everyProcedure(user)
	w.leave(user)
}

// employ makes one account the manager of another.
func (w *walker) employ(staff, manager supplier.User) {
	w.prepare(w.changing(staff, standard.ManagerID, manager.ID))
	w.settle()
}

// changing is an UpdateUser that changes one detail alone.
func (w *walker) changing(user supplier.User, parameter standard.Parameter, value string) oracle.Call {
	call := user.Update()
	for _, detail := range model.Details {
		call = call.With(detail, w.world[user.ID].Details[detail])
	}
	return call.With(parameter, value)
}

// holdRole gives the account a role to lose, if another is left to give and take.
func (w *walker) holdRole(user supplier.User) {
	if len(w.grants) > 1 {
		w.do(user.AddRole(w.held()))
	}
}

func (w *walker) addRoles(user supplier.User, grants ...supplier.Grant) {
	for _, grant := range grants {
		w.do(user.AddRole(grant))
	}
}

// everyProcedure makes each call but DeleteUser once where it has work to do and once where it has none, and leaves the state as it was.
func (w *walker) everyProcedure(user supplier.User) {
	state := w.world[user.ID]
	withSameDates := func(call oracle.Call) oracle.Call {
		return call.With(standard.StartDate, state.Details[standard.StartDate]).With(standard.EndDate, state.Details[standard.EndDate])
	}
	update := withSameDates(user.Update()).With(standard.FirstName, w.app.Name("Petr")).With(standard.LastName, w.app.Name("Jiny"))
	for _, date := range []standard.Parameter{standard.StartDate, standard.EndDate} {
		update = update.With(date, dayAfter(state.Details[date]))
	}
	if holder := w.neighbours[1]; w.world[holder.ID].Details[standard.ManagerID] == "" {
		update = update.With(standard.ManagerID, holder.ID)
	}
	w.do(update)
	w.transfer(user)
	again, redo, undo := user.CreateLocked(), user.Unlock(), user.Lock()
	if state.Locked {
		again, redo, undo = user.Create(), undo, redo
	}
	w.do(withSameDates(again))
	w.do(w.app.WithBadPassword(user.ChangePassword()))
	w.do(user.ChangePassword())
	for _, call := range []oracle.Call{redo, undo, undo, redo} {
		w.do(call)
	}
	w.toggleRole(user, w.spare())
}

func dayAfter(date string) string {
	day, err := time.Parse(time.DateOnly, date)
	if err != nil {
		return date
	}
	return day.AddDate(0, 0, 1).Format(time.DateOnly)
}

// transfer changes the two details that an ordinary UpdateUser leaves, to the first other value that the application takes.
func (w *walker) transfer(user supplier.User) {
	for _, parameter := range []standard.Parameter{standard.Organization, standard.EmployeeType} {
		for _, value := range w.app.OtherValues(w.ctx, parameter) {
			if w.take(step{call: w.changing(user, parameter, value), tolerant: true}).acted {
				break
			}
		}
	}
}

func (w *walker) toggleRole(user supplier.User, grant supplier.Grant) {
	if len(w.grants) == 0 {
		w.works(standard.AddRole)
		return
	}
	redo, undo := user.RemoveRole(grant), user.AddRole(grant)
	if w.world[user.ID].Holds(model.Grant(grant)) {
		redo, undo = undo, redo
	}
	for _, call := range []oracle.Call{redo, undo, undo, redo} {
		w.do(call)
	}
}

func (w *walker) everyProcedureInVain(user supplier.User, tolerant bool) {
	calls := []oracle.Call{user.Update(), user.ChangePassword(), user.Lock(), user.Unlock(), user.Delete()}
	if len(w.grants) > 0 {
		calls = append(calls, user.AddRole(w.held()), user.RemoveRole(w.held()))
	}
	for _, call := range calls {
		w.take(step{call: call, tolerant: tolerant})
	}
}

// unknownGrants names roles and workplaces that do not exist, some of which a sloppy comparison would take for the one that is held.
func (w *walker) unknownGrants(user supplier.User) {
	if len(w.grants) == 0 {
		return
	}
	held := w.held()
	if !w.world[user.ID].Holds(model.Grant(held)) {
		w.do(user.AddRole(held))
	}
	unknown := []supplier.Grant{held.OfUnknownRole(), held.AtUnknownWorkplace()}
	if stem := []rune(held.Role); len(stem) > 1 {
		stem = stem[:len(stem)-1]
		for _, role := range []string{string(stem), string(stem) + "_"} {
			if w.app.Lacks(w.ctx, config.RolesView, role) && role != held.Role {
				w.rules.UnknownRoles = append(w.rules.UnknownRoles, role)
				unknown = append(unknown, supplier.Grant{Role: role, Workplace: held.Workplace})
			}
		}
	}
	// Neither is a code of §2.4.2. An application that pads codes with zeros could take 010 for 0010, which is none either.
	if len(held.Workplace) == len(standard.Headquarters) {
		for _, workplace := range []string{held.Workplace[:3], held.Workplace[:3] + "_"} {
			if codebook := w.app.Codebook(w.ctx,
				config.WorkplacesView); !slices.Contains(codebook, workplace) && !slices.Contains(codebook, "0"+workplace) {
				w.rules.UnknownWorkplaces = append(w.rules.UnknownWorkplaces, workplace)
				unknown = append(unknown, supplier.Grant{Role: held.Role, Workplace: workplace})
			}
		}
	}
	for i, grant := range unknown {
		const plainlyUnknown = 2 // the others may be refused for their form, with any code
		w.take(step{call: user.AddRole(grant), tolerant: i >= plainlyUnknown})
		w.take(step{call: user.RemoveRole(grant), tolerant: i >= plainlyUnknown})
	}
}

// leave deletes the account. Views that lag get the time to show any harm that the last calls did.
func (w *walker) leave(user supplier.User) {
	t := w.take(step{call: user.Delete()})
	if w.app.Delay() > 0 && t.acted && len(w.neighbours) > 0 {
		supplier.Pause(w.ctx, w.app.Delay())
		t.was, t.before = w.seen, w.world[user.ID]
		t.acted = false
		w.compare(t)
	}
}
