package plan

import (
	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/suites/supplier"
)

// stampTracks make each change in a later second than the one before it, since a DATE tells no finer. That is slow,
// so no track waits more than three times, and one account stands for several states at once.
func (s *setting) stampTracks() []track {
	tracks := []track{{accounts: 1, walk: organizationAlone}, {accounts: 1, walk: valuesClearedAlone}, {accounts: 2, walk: managerAlone}}
	for _, p := range []profile{
		{accounts: 1, prepare: plainProfile, changes: standard.FirstName},
		{accounts: 2, prepare: veteranProfile, changes: standard.LastName},
		{accounts: 1, prepare: waitingProfile, changes: standard.Telephone},
	} {
		tracks = append(tracks, track{p.accounts, p.updateAndLock})
		if s.stamps {
			tracks = append(tracks, track{p.accounts, p.unlockAndDelete})
		}
	}
	if s.stamps {
		tracks = append(tracks, track{accounts: 3, walk: newRows})
	}
	return tracks
}

// stamping makes a change in the next second.
func (w *walker) stamping(call oracle.Call) {
	w.nextSecond()
	w.take(step{call: call, stamps: changedRows})
}

// profile is a kind of account on which every procedure must stamp.
type profile struct {
	accounts int
	prepare  func(*walker) supplier.User
	// changes is the detail that its UpdateUser changes alone.
	changes standard.Parameter
}

// plainProfile is active and has no role.
func plainProfile(w *walker) supplier.User { return w.newUser() }

// veteranProfile has been created again, has expired, has several roles and is somebody's manager.
func veteranProfile(w *walker) supplier.User {
	user, staff := w.newID(), w.newID()
	w.prepare(user.Create(), user.Delete())
	if !w.world[user.ID].Exists && !w.attempt(expired(user.Create())) {
		user = w.newID()
		w.prepare(user.Create())
	}
	for _, grant := range w.grants {
		if grant != w.spare() {
			w.prepare(user.AddRole(grant))
		}
	}
	w.prepare(staff.Create())
	w.employ(staff, user)
	return user
}

// waitingProfile has not yet started, and is locked.
func waitingProfile(w *walker) supplier.User {
	user := w.newID()
	if !w.attempt(notStarted(user.Create())) {
		w.prepare(user.Create())
	}
	w.prepare(user.Lock())
	w.settle()
	return user
}

func (p profile) updateAndLock(w *walker) {
	user := p.prepare(w)
	w.stamping(w.changing(user, p.changes, user.Update().Values[p.changes]))
	w.stamping(user.ChangePassword())
	if w.world[user.ID].Locked {
		w.do(user.Unlock())
	}
	w.stamping(user.Lock())
}

func (p profile) unlockAndDelete(w *walker) {
	user := p.prepare(w)
	staysLocked := w.world[user.ID].Locked
	if !staysLocked {
		w.do(user.Lock())
	}
	w.stamping(user.Unlock())
	if staysLocked {
		w.do(user.Lock())
	}
	if len(w.grants) > 0 {
		w.take(step{call: user.AddRole(w.spare()), stamps: changedRows})
		w.nextSecond()
		w.take(step{call: user.RemoveRole(w.spare()), stamps: userToo})
	}
	w.stamping(user.Delete())
}

// newRows covers rows that are new or come back, beside a neighbour whose rows must keep their stamps.
func newRows(w *walker) {
	w.addNeighbours(w.app.FreeID(w.ctx))
	returning, newcomer := w.newUser(), w.newID()
	for _, grant := range w.grants[:min(1, len(w.grants))] {
		w.do(returning.AddRole(grant))
	}
	w.do(returning.Delete())
	w.stamping(newcomer.Create())
	w.take(step{call: w.recreation(returning), stamps: changedRows})
	if len(w.grants) == 0 {
		return
	}
	w.nextSecond()
	for _, user := range []supplier.User{newcomer, returning} {
		if w.world[user.ID].Exists {
			w.take(step{call: user.AddRole(w.held()), stamps: userToo})
		}
	}
	if w.world[newcomer.ID].Exists {
		w.stamping(newcomer.Delete())
	}
}

// alone changes one detail in the next second. A trigger that compares old and new values often misses a NULL.
func (w *walker) alone(user supplier.User, parameter standard.Parameter, value string) {
	s := step{call: w.changing(user, parameter, value), stamps: changedRows}
	switch {
	case parameter == standard.Organization || parameter == standard.EmployeeType:
		s.tolerant = true // the application may require them, which another track reports
	case value == "":
		s.rule = OptionalNull(standard.UpdateUser)
	}
	w.nextSecond()
	w.take(s)
}

func organizationAlone(w *walker) {
	user := w.newUser()
	w.alone(user, standard.Organization, w.app.OtherValue(w.ctx, standard.Organization))
	w.alone(user, standard.EmployeeType, w.app.OtherValue(w.ctx, standard.EmployeeType))
	w.alone(user, standard.StartDate, "2022-07-08")
}

func valuesClearedAlone(w *walker) {
	user := w.newUser()
	w.alone(user, standard.Email, user.Email())
	w.alone(user, standard.EndDate, "2063-08-09")
	w.alone(user, standard.EndDate, "")
}

func managerAlone(w *walker) {
	manager, user := w.newUser(), w.newUser()
	w.alone(user, standard.ManagerID, manager.ID)
	w.alone(user, standard.ManagerID, "")
	w.alone(user, standard.Email, "")
}
