package plan

import (
	"cmp"
	"slices"
	"time"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/model"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/suites/supplier"
)

// aspect is a part of an account's state.
type aspect string

// The first three can also be asked of the API.
const (
	existence aspect = "existence"
	lock      aspect = "lock"
	grant     aspect = "grant"
	field     aspect = "field"
	rowCount  aspect = "rows"
	keptValue aspect = "kept"
)

// doubt is a part of an account's state that the views do not confirm.
type doubt struct {
	user   supplier.User
	aspect aspect
	grant  supplier.Grant
	field  config.Field
	// wrong says what the views have begun to show against the model. It is empty where they cannot tell, or were wrong before.
	wrong text.Text
}

func (d doubt) isNews() bool { return !d.wrong.IsZero() }

// account is one account's part in a transition.
type account struct {
	*walker
	t    *transition
	user supplier.User
	// before and want are the model's, and was and is the views'.
	before, want model.Account
	was, is      supplier.Shown
	// acted is set if the call did its work on this account.
	acted bool
}

func (w *walker) accountIn(t *transition, user supplier.User, sight supplier.Sight) account {
	a := account{walker: w, t: t, user: user, before: w.world[user.ID], want: w.world[user.ID], was: t.was.Of(user), is: sight.Of(user)}
	if user == t.user {
		a.before, a.acted = t.before, t.acted
	}
	return a
}

func (a account) did(procedures ...standard.Procedure) bool {
	return a.acted && slices.Contains(procedures, a.t.procedure)
}

// doubts compares the views with the model. What a call sets must show as it was set, and all else as it showed before.
func (a account) doubts() []doubt {
	return slices.Concat(a.rowDoubts(), a.grantDoubts())
}

// rows returns the rows of the users view that stand for a living account.
func (a account) rows(shown supplier.Shown, state model.Account) supplier.Rows {
	if live := shown.User.Live(); len(live) > 0 || !a.window.Users.DeletesByEndDate() || !state.IsExpired(time.Now()) {
		return live
	}
	return shown.User.Where(func(row supplier.Row) bool { return row.Stamp.Equal(shown.User.Newest()) })
}

func (a account) doubt(aspect aspect, wrong text.Text) doubt {
	return doubt{user: a.user, aspect: aspect, wrong: wrong}
}

func (a account) rowDoubts() []doubt {
	users := a.window.Users
	if users == nil {
		return []doubt{a.doubt(existence, text.Text{})}
	}
	was, is := a.rows(a.was, a.before), a.rows(a.is, a.want)
	var wrong text.Text
	switch {
	case a.want.Exists && len(is) == 0:
		if len(was) > 0 || a.did(standard.CreateUser) {
			wrong = text.F("%s has no live row for the account.", "%s nemá pro účet platný řádek.", users.Name)
		}
		return []doubt{a.doubt(existence, wrong)}
	case !a.want.Exists && len(is) > 0:
		if len(was) == 0 || a.did(standard.DeleteUser) {
			wrong = text.F("%s shows the account as a live one.", "%s ukazuje účet jako platný.", users.Name)
		}
		return []doubt{a.doubt(existence, wrong)}
	case !a.want.Exists:
		return nil
	case len(is) > max(1, len(was)):
		return []doubt{
			a.doubt(rowCount, text.F("%s has %d live rows for the account.", "%s má pro účet platných řádků: %d.", users.Name, len(is))),
		}
	case len(is) > 1:
		return nil
	case len(was) != 1 && !a.did(standard.CreateUser): // it has only now come into sight, so there is nothing to compare with
		return []doubt{a.doubt(lock, text.Text{})}
	}
	previous := append(was, supplier.Row{})[0]
	return append(a.lockDoubts(previous.Values[config.Locked], is[0].Values[config.Locked]), a.fieldDoubts(previous, is[0])...)
}

func (a account) lockDoubts(was, is string) []doubt {
	users := a.window.Users
	if !users.Has(config.Locked) {
		return []doubt{a.doubt(lock, text.Text{})}
	}
	values := cmp.Or(users.Config.LockValues, a.dialect.ShownLock)
	right, opposite, state := values.Unlocked, values.Locked, text.T("unlocked", "odemčený")
	if a.want.Locked {
		right, opposite, state = opposite, right, text.T("locked", "zamčený")
	}
	if is == right && right != opposite {
		return nil
	}
	var isWrong bool
	switch {
	case isOutOfDate(a.before) || isOutOfDate(a.want): // a column such as ACTIVE may follow the dates too
	case !a.did(standard.CreateUser, standard.LockUser, standard.UnlockUser):
		isWrong = is != was
	case users.Config.LockValues != config.LockValues{}:
		isWrong = true
	case a.did(standard.CreateUser):
		isWrong = is == opposite && (a.want.Locked || right != opposite)
	default:
		isWrong = is == was || is == opposite && right != opposite
	}
	var wrong text.Text
	if isWrong {
		wrong = text.F("%s.%s shows %s for an account that is %s.", "%s.%s ukazuje %s u účtu, který je %s.",
			users.Name, users.Fields[config.Locked].Name, quoted(is), state)
	}
	return []doubt{a.doubt(lock, wrong)}
}

func isOutOfDate(state model.Account) bool {
	return state.IsExpired(time.Now()) || state.IsNotStarted(time.Now())
}

func (a account) grantDoubts() (doubts []doubt) {
	view := a.window.Grants
	grants := slices.Clone(a.named)
	for _, row := range slices.Concat(a.was.Grants, a.is.Grants) {
		if !slices.ContainsFunc(grants, row.Grant().Is) {
			grants = append(grants, row.Grant())
		}
	}
	for _, g := range grants {
		d := doubt{user: a.user, aspect: grant, grant: g}
		wanted, was, is := a.want.Holds(model.Grant(g)), a.was.Holds(g), a.is.Holds(g)
		isNamed := a.acted && g == supplier.Grant(model.GrantIn(a.t.call.Values))
		isNews := is != was || isNamed || a.did(standard.DeleteUser)
		switch {
		case view == nil && a.want.Exists && !a.dialect.GrantsByItself(g.Role) && !a.anyImplied:
		case view == nil || is == wanted && (wanted || is == was || isNamed || a.before.Holds(model.Grant(g)) || !a.want.Exists):
			continue
		case !isNamed && !wanted && a.want.Exists && a.isByItself(g):
			continue
		case is == wanted: // a role that the application gave by itself has gone
			d.wrong = text.F("%s no longer shows %s.", "%s už neukazuje %s.", view.Name, g.Text())
			d.aspect = field
		case isNews && wanted:
			d.wrong = text.F("%s does not show %s.", "%s neukazuje %s.", view.Name, g.Text())
		case isNews:
			d.wrong = text.F("%s shows %s.", "%s ukazuje %s.", view.Name, g.Text())
		case !wanted && !a.did(standard.CreateUser):
			continue
		}
		doubts = append(doubts, d)
	}
	return doubts
}

// isByItself reports a grant that the application may give or take with this call, though nobody named it.
func (a account) isByItself(g supplier.Grant) bool {
	named := model.GrantIn(a.t.call.Values)
	changesRoles := a.did(standard.CreateUser, standard.AddRole, standard.RemoveRole)
	switch {
	case a.dialect.GrantsByItself(g.Role):
		return changesRoles || a.was.Holds(g) == a.is.Holds(g) || a.app.Delay() > 0
	case !changesRoles || a.did(standard.CreateUser):
		return false
	}
	// A role at a region may be held to include the offices under it.
	return a.anyImplied || g.Role == named.Role && standard.TierOf(g.Workplace) > standard.TierOf(named.Workplace)
}
