package model

import (
	"time"

	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
)

// State is a kind of account that a procedure may treat differently. An account can be in several at once.
type State string

// The states.
const (
	NeverExisted State = "never-existed"
	Deleted      State = "deleted"
	CreatedAgain State = "created-again"
	Active       State = "active"
	Locked       State = "locked"
	Expired      State = "expired"
	NotStarted   State = "not-started"
	NoRole       State = "no-role"
	SeveralRoles State = "several-roles"
	Manager      State = "manager"
)

// States lists them in the order in which reports show them.
var States = []State{NeverExisted, Deleted, CreatedAgain, Active, Locked, Expired, NotStarted, NoRole, SeveralRoles, Manager}

var stateNames = map[State]text.Text{
	NeverExisted: text.T("never existed", "nikdy neexistoval"),
	Deleted:      text.T("deleted", "smazaný"),
	CreatedAgain: text.T("created again", "znovu založený"),
	Active:       text.T("active", "aktivní"),
	Locked:       text.T("locked", "zamčený"),
	Expired:      text.T("expired", "s prošlou platností"),
	NotStarted:   text.T("not yet started", "před začátkem platnosti"),
	NoRole:       text.T("with no role", "bez rolí"),
	SeveralRoles: text.T("with several roles", "s více rolemi"),
	Manager:      text.T("somebody's manager", "něčí nadřízený"),
}

// Name is the state in words. One from a later release is shown as it is.
func (s State) Name() text.Text {
	if name, known := stateNames[s]; known {
		return name
	}
	return text.Raw(string(s))
}

// ID is a UserID.
type ID = string

// World is a group of accounts.
type World map[ID]Account

// States lists the states that an account is in on a day.
func (w World) States(id ID, today time.Time) []State {
	account := w[id]
	switch {
	case account.Lives == 0:
		return []State{NeverExisted}
	case !account.Exists:
		return []State{Deleted}
	}
	expired, notStarted := account.IsExpired(today), account.IsNotStarted(today)
	holds := map[State]bool{
		CreatedAgain: account.Lives > 1,
		Active:       !account.Locked && !expired && !notStarted,
		Locked:       account.Locked,
		Expired:      expired,
		NotStarted:   notStarted,
		NoRole:       len(account.Grants) == 0,
		SeveralRoles: len(account.Grants) > 1,
		Manager:      w.hasStaff(id),
	}
	var states []State
	for _, state := range States {
		if holds[state] {
			states = append(states, state)
		}
	}
	return states
}

func (w World) hasStaff(id ID) bool {
	for _, other := range w {
		if other.Details[standard.ManagerID] == id {
			return true
		}
	}
	return false
}

// IsExpired reports an EndDate before today.
func (a Account) IsExpired(today time.Time) bool {
	end := a.Details[standard.EndDate]
	return end != "" && end < today.Format(time.DateOnly)
}

// IsNotStarted reports a StartDate after today.
func (a Account) IsNotStarted(today time.Time) bool {
	return a.Details[standard.StartDate] > today.Format(time.DateOnly)
}
