package plan

import (
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/suites/supplier"
)

// ClockTolerance covers rounding to whole seconds and the drift between a cluster's nodes.
const ClockTolerance = 5 * time.Second

// stampWait is how long a block for SQL*Plus lets the clock move, which covers a stamp that was rounded up.
const stampWait = 2 * time.Second

// stampRule says which stamps a step must advance. Their rows must not have changed since the clock last moved.
type stampRule int

const (
	noStamps stampRule = iota
	changedRows
	// userToo is for a change of roles, which should also stamp the user.
	userToo
)

// nextSecond waits until any stamp written from now on, truncated as a DATE or rounded as a TIMESTAMP(0),
// must be later than any that the track's accounts have.
func (w *walker) nextSecond() {
	if !w.stamps || w.seen.Received.IsZero() {
		return
	}
	now := w.seen.Clock.UTC
	target := now.Truncate(time.Second).Add(time.Second)
	for _, view := range w.stamped() {
		if strings.HasPrefix(view.Selection.Changed.Type, "TIMESTAMP(0)") {
			target = now.Round(time.Second).Add(time.Second)
		}
	}
	const margin = 20 * time.Millisecond // the two clocks need not run at quite one pace
	supplier.Pause(w.ctx, time.Until(w.seen.Received.Add(target.Sub(now)+margin)))
	w.mark = w.seen
}

// stamped lists the views that have a last-change column.
func (w *walker) stamped() []*supplier.Watched {
	return slices.DeleteFunc([]*supplier.Watched{w.window.Users, w.window.Grants}, func(view *supplier.Watched) bool {
		return view == nil || view.Selection.Changed == nil
	})
}

func (w *walker) rowsIn(view *supplier.Watched, shown supplier.Shown) supplier.Rows {
	if view == w.window.Users {
		return shown.User
	}
	return shown.Grants
}

// ChangedBy lists the views in which a procedure's work shows.
func ChangedBy(procedure standard.Procedure) []config.ViewKind {
	switch procedure {
	case standard.DeleteUser:
		return []config.ViewKind{config.UsersView, config.UserRolesView}
	case standard.AddRole, standard.RemoveRole:
		return []config.ViewKind{config.UserRolesView}
	}
	return []config.ViewKind{config.UsersView}
}

// change is the rows of one key that a call has changed.
type change struct {
	view *supplier.Watched
	// stamp is theirs now, and previous theirs before the clock moved. A new key counts from the view's latest.
	stamp, previous, latest time.Time
	vanished                bool
}

func (a account) changes() (changes []change) {
	for _, view := range a.stamped() {
		if !slices.Contains(ChangedBy(a.t.procedure), view.Kind) {
			continue
		}
		was, is := a.rowsIn(view, a.was), a.rowsIn(view, a.is)
		var latest time.Time
		for _, user := range a.users {
			latest = later(latest, a.rowsIn(view, a.mark.Of(user)).Newest())
		}
		var keys []supplier.Grant
		for _, row := range slices.Concat(was, is) {
			key := row.Grant()
			if slices.ContainsFunc(keys, key.Is) || sameContent(was.Of(key), is.Of(key)) {
				continue
			}
			keys = append(keys, key)
			c := change{view: view, stamp: is.Of(key).Newest(), previous: latest, latest: latest, vanished: len(is.Of(key)) == 0}
			if marked := a.rowsIn(view, a.mark.Of(a.user)).Of(key); len(marked) > 0 {
				c.previous = marked.Newest()
			}
			if c.previous.IsZero() { // any stamp of today will do, and a wrong clock is another check's
				c.previous = a.mark.Clock.UTC.Add(-24 * time.Hour)
			}
			changes = append(changes, c)
		}
	}
	return changes
}

func later(a, b time.Time) time.Time {
	if b.After(a) {
		return b
	}
	return a
}

// sameContent reports whether two sets of rows would leave OIM with the same data.
func sameContent(a, b supplier.Rows) bool {
	a, b = a.Live(), b.Live()
	return len(a) == len(b) && !slices.ContainsFunc(a, func(x supplier.Row) bool {
		return !slices.ContainsFunc(b, func(y supplier.Row) bool { return maps.Equal(x.Values, y.Values) })
	})
}

// userChange is the account's own row, for a change of roles.
func (a account) userChange() (change, bool) {
	users := a.window.Users
	c := change{view: users, stamp: a.is.User.Newest(), previous: a.mark.Of(a.user).User.Newest()}
	return c, a.t.stamps == userToo && slices.Contains(a.stamped(), users) && len(a.is.User) > 0
}

func (a account) isStamping() bool { return a.stamps && a.acted && a.t.stamps != noStamps }

// staleStamps lists the changes whose stamps should have advanced and have not.
func (a account) staleStamps() []change {
	if !a.isStamping() {
		return nil
	}
	changes := a.changes()
	if c, due := a.userChange(); due {
		changes = append(changes, c)
	}
	return slices.DeleteFunc(changes, func(c change) bool { return c.vanished || c.stamp.After(c.previous) })
}

func (w *walker) judgeStamps(t *transition) {
	for _, user := range w.neighbours {
		w.accountIn(t, user, t.is).judgeStill()
	}
	a := w.accountIn(t, t.user, t.is)
	if !a.acted {
		return
	}
	for _, user := range w.users {
		if a.isStamping() && user != t.user {
			w.accountIn(t, user, t.is).judgeStaffStamp()
		}
	}
	for _, c := range a.changes() {
		a.judgeVanishing(c)
		if c.vanished {
			continue
		}
		if !c.stamp.Equal(c.stamp.Truncate(24 * time.Hour)) {
			w.record.timeOfDay[c.view.Kind] = true
		}
		if a.isStamping() {
			a.judgeAdvance(c)
		}
	}
	if c, due := a.userChange(); due && a.isStamping() {
		a.expectLater(RolesStampUser, c, c.previous)
	}
}

func (a account) judgeVanishing(c change) {
	isReadWhole := c.view == a.window.Grants && a.app.Config.Views.Reader == config.ParentReader
	if !a.did(standard.DeleteUser, standard.RemoveRole) || isReadWhole {
		return
	}
	a.judge(a.t, NoVanishingRows)
	if c.vanished {
		a.note(a.t, finding{
			check: NoVanishingRows, cause: cause{NoVanishingRows, string(a.t.procedure) + string(c.view.Kind)},
			expected: text.T("no row vanishes", "žádný řádek nezmizí"), evidence: a.aroundCall(c.view.Query(nil, false, a.user), 0),
			actual: text.F("After %s, a row of %s is gone.", "Po volání %s zmizel z %s řádek.", a.t.procedure, c.view.Name),
		})
	}
}

func (a account) judgeAdvance(c change) {
	advanced := a.expectLater(Stamp(a.t.procedure), c, c.previous)
	if c.view == a.window.Users || a.app.Config.Views.Reader != config.ParentReader {
		a.expectLater(Replay, c, c.latest)
	}
	if !advanced || !a.did(standard.CreateUser, standard.AddRole) {
		return
	}
	a.judge(a.t, DatabaseClock)
	column := *c.view.Selection.Changed
	from, until := a.mark.Clock, a.t.is.Clock
	if isWithin(c.stamp, from.For(column), until.For(column), until.UTC.Sub(from.UTC)) {
		return
	}
	f := a.stampFinding(DatabaseClock, c, text.F("about %s", "přibližně %s", until.For(column).Format(time.DateTime)))
	if isWithin(c.stamp, from.UTC, until.UTC, 0) {
		f.hint = text.T(
			"The stamp is in UTC, and the database's clock is local.",
			"Značka je v UTC, ale hodiny databáze jdou v místním čase.")
	}
	a.note(a.t, f)
}

// isWithin allows for summer time that starts or ends between the two readings.
func isWithin(stamp, from, until time.Time, elapsed time.Duration) bool {
	between := func(first, last time.Time) bool {
		return !stamp.Before(first.Add(-ClockTolerance)) && !stamp.After(last.Add(ClockTolerance))
	}
	return between(from, from.Add(elapsed)) || between(until.Add(-elapsed), until)
}

func (a account) expectLater(id reports.CheckID, c change, than time.Time) bool {
	a.judge(a.t, id)
	if !c.stamp.After(than) {
		a.note(a.t, a.stampFinding(id, c, text.F("a stamp later than %s", "značka pozdější než %s", spell(than))))
	}
	return c.stamp.After(than)
}

func (a account) stampFinding(id reports.CheckID, c change, expected text.Text) finding {
	actual := text.F("After %s, the row in %s has the stamp %s.", "Po volání %s má řádek v %s značku %s.",
		a.t.procedure, c.view.Name, spell(c.stamp))
	changed := a.changedAlone()
	if changed != "" {
		actual = text.Join(" ", actual, text.F("Only %s had changed.", "Změnilo se jen %s.", changed))
	}
	return finding{
		check: id, cause: cause{id, string(a.t.procedure) + string(c.view.Kind)}, expected: expected,
		actual:   text.Join(" ", actual, a.circumstances(a.t)),
		evidence: a.aroundCall(c.view.Query(nil, true, a.user), stampWait),
	}
}

// changedAlone is the one detail that an UpdateUser changed, if there is only one.
func (a account) changedAlone() (changed standard.Parameter) {
	for parameter, value := range a.want.Details {
		switch {
		case !a.did(standard.UpdateUser) || value == a.before.Details[parameter]:
		case changed != "":
			return ""
		default:
			changed = parameter
		}
	}
	return changed
}

// judgeStaffStamp requires a new stamp of an account that the call has left without its manager.
// Any other change to another account is a fault by itself.
func (a account) judgeStaffStamp() {
	users, was, is := a.window.Users, a.was.User.Live(), a.is.User.Live()
	if !slices.Contains(a.stamped(), users) || len(was) != 1 || len(is) != 1 {
		return
	}
	lostManager := was[0].Values[config.ManagerID] != "" && is[0].Values[config.ManagerID] == ""
	if !lostManager || !a.mayLoseManager("") || is[0].Stamp.After(was[0].Stamp) {
		return
	}
	f := a.stampFinding(Stamp(a.t.procedure), change{view: users, stamp: is[0].Stamp},
		text.F("a stamp later than %s", "značka pozdější než %s", spell(was[0].Stamp)))
	f.actual = text.F("%s of %s cleared the manager of %s, whose row in %s kept the stamp %s.",
		"%s účtu %s vymazala nadřízeného účtu %s, jehož řádku v %s zůstala značka %s.",
		a.t.procedure, a.t.user.ID, a.user.ID, users.Name, spell(is[0].Stamp))
	f.evidence = a.aroundCall(users.Query([]config.Field{config.ManagerID}, true, a.user), stampWait)
	a.note(a.t, f, a.user)
}

// judgeStill requires that a neighbour's stamps stay, unless it is the staff of the account that changed.
func (a account) judgeStill() {
	if a.want.Details[standard.ManagerID] != "" || !a.t.acted { // after a refused call, another track's has moved it
		return
	}
	for _, view := range a.stamped() {
		if a.t.stamps != noStamps {
			a.judge(a.t, OtherRowsStamps)
		}
		was, is := a.rowsIn(view, a.was), a.rowsIn(view, a.is)
		if !sameContent(was, is) || was.Newest().Equal(is.Newest()) {
			continue
		}
		a.note(a.t, finding{
			check: OtherRowsStamps, cause: cause{OtherRowsStamps, string(view.Kind)}, expected: text.Raw(spell(was.Newest())),
			actual: text.F("After %s of %s, the untouched row of %s in %s has the stamp %s.",
				"Po volání %s pro účet %s má nezměněný řádek účtu %s v %s značku %s.",
				a.t.procedure, a.t.user.ID, a.user.ID, view.Name, spell(is.Newest())),
			evidence: a.aroundCall(view.Query(nil, true, a.user), stampWait),
		}, a.user)
	}
}

func spell(stamp time.Time) string {
	if stamp.IsZero() {
		return "NULL"
	}
	return stamp.Format(time.DateTime + ".999999")
}
