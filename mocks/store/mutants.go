package store

import (
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/mocks/engine"
	"github.com/idmcheck/idmcheck/mocks/trait"
)

// mutation makes one procedure misbehave on accounts in one state.
type mutation struct {
	slug   string
	state  state
	effect effect
}

type state string

const (
	// anyState has the effect whenever the call succeeds. In the others, a refused call has it too.
	anyState     state = "any"
	neverExisted state = "never-existed"
	deleted      state = "deleted"
	createdAgain state = "created-again"
	active       state = "active"
	locked       state = "locked"
	expired      state = "expired"
	notStarted   state = "not-started"
	noRole       state = "no-role"
	severalRoles state = "several-roles"
	managing     state = "manager"
)

var states = []state{neverExisted, deleted, createdAgain, active, locked, expired, notStarted, noRole, severalRoles, managing}

const (
	today      = "substr(" + engine.SysdateSQL + ", 1, 10)"
	ownRow     = "users WHERE login = ?1 AND NOT deleted"
	isExpired  = "coalesce(end_date < " + today + ", 0)"
	isFuture   = "coalesce(substr(start_date, 1, 10) > " + today + ", 0)"
	countRoles = "(SELECT count(*) FROM user_roles WHERE login = ?1 AND role <> '" + baseRole + "' AND NOT deleted)"
)

// conditions tell each state, over the parameter login.
var conditions = map[state]string{
	neverExisted: "(SELECT 1) WHERE NOT EXISTS (SELECT 1 FROM users WHERE login = ?1)",
	deleted:      "users WHERE login = ?1 AND NOT EXISTS (SELECT 1 FROM " + ownRow + ")",
	createdAgain: ownRow + " AND lives > 1",
	active:       ownRow + " AND NOT locked AND NOT " + isExpired + " AND NOT " + isFuture,
	locked:       ownRow + " AND locked",
	expired:      ownRow + " AND " + isExpired,
	notStarted:   ownRow + " AND " + isFuture,
	noRole:       ownRow + " AND " + countRoles + " = 0",
	severalRoles: ownRow + " AND " + countRoles + " > 1",
	managing:     ownRow + " AND EXISTS (SELECT 1 FROM users WHERE manager = ?1 AND NOT deleted)",
}

type effect string

const (
	setsField       effect = "sets-field"
	clearsField     effect = "clears-field"
	flipsLock       effect = "flips-lock"
	unlocks         effect = "unlocks"
	dropsRoles      effect = "drops-roles"
	addsRole        effect = "adds-role"
	changesOther    effect = "changes-neighbour"
	dropsOthersRole effect = "drops-neighbours-roles"
	skipsStamp      effect = "skips-stamp"
	refuses         effect = "refuses"
	pretends        effect = "pretends"
)

var effects = []effect{
	setsField, clearsField, flipsLock, dropsRoles, addsRole, changesOther, dropsOthersRole, skipsStamp, refuses, pretends,
}

const neighbours = " WHERE login LIKE ?1 || '%' AND login <> ?1 AND NOT deleted"

// afterwards gives the statement that an effect adds to the procedure's own work, over the login, the workplace and the role.
var afterwards = map[effect]string{
	setsField:   "UPDATE users SET phone = '000111222' WHERE login = ?1 AND NOT deleted",
	clearsField: "UPDATE users SET email = NULL WHERE login = ?1 AND NOT deleted",
	flipsLock:   "UPDATE users SET locked = NOT locked WHERE login = ?1 AND NOT deleted",
	unlocks:     "UPDATE users SET locked = 0 WHERE login = ?1 AND NOT deleted",
	dropsRoles: "UPDATE user_roles SET deleted = 1, changed = " + engine.SysdateSQL +
		" WHERE login = ?1 AND NOT deleted AND (workplace IS NOT ?2 OR role IS NOT ?3)",
	addsRole: "INSERT INTO user_roles (login, role, workplace, changed) SELECT login, 'FIN_TR38', '9800', " + engine.SysdateSQL + " FROM " +
		ownRow +
		" AND NOT EXISTS (SELECT 1 FROM user_roles WHERE login = ?1 AND role = 'FIN_TR38' AND NOT deleted)",
	changesOther:    "UPDATE users SET phone = phone || '0'" + neighbours,
	dropsOthersRole: "UPDATE user_roles SET deleted = 1" + neighbours,
}

func (m mutation) name() string {
	return "mutant-" + m.slug + "-" + string(m.state) + "-" + string(m.effect)
}

// succeeds reports whether a valid call can have work to do in the state.
func (m mutation) succeeds() bool {
	isAbsent := m.state == neverExisted || m.state == deleted
	return isAbsent == (m.slug == "create-user") && !slices.Contains([]mutation{
		{slug: "lock-user", state: locked}, {slug: "unlock-user", state: active}, {slug: "remove-role", state: noRole},
	}, mutation{slug: m.slug, state: m.state})
}

// changesAnything leaves out the mutations that would give the same supplier again.
func (m mutation) changesAnything() bool {
	isAbsent := m.state == neverExisted || m.state == deleted
	existsAfterwards := m.slug != "delete-user" && (!isAbsent || m.slug == "create-user")
	switch m.effect {
	case setsField, clearsField, flipsLock, addsRole:
		return existsAfterwards
	case dropsRoles:
		return existsAfterwards && !isAbsent && m.state != noRole
	case skipsStamp:
		return m.succeeds()
	}
	return true
}

func mutations() (all []mutation) {
	for _, p := range procedures {
		for _, state := range states {
			for _, effect := range effects {
				if m := (mutation{p.slug, state, effect}); m.changesAnything() {
					all = append(all, m)
				}
			}
		}
	}
	return all
}

// Mutants lists suppliers that are derived mechanically: each procedure, in each state of an account, with each wrong effect.
// They name no check, since they are there to measure the checks.
func Mutants() (mutants []trait.Trait) {
	for _, m := range mutations() {
		mutants = append(mutants,
			trait.Defect(m.name(), m.slug+" "+strings.ReplaceAll(string(m.effect), "-", " ")+" where the account is "+string(m.state)))
	}
	return mutants
}

// namedMutations are the defects that suppliers are known to have, and that a mutation describes.
var namedMutations = map[trait.Name]mutation{
	"create-again-adds-role":        {"create-user", deleted, addsRole},
	"update-user-unlocks":           {"update-user", anyState, unlocks},
	"update-user-drops-roles":       {"update-user", anyState, dropsRoles},
	"change-password-unlocks":       {"change-password", anyState, unlocks},
	"lock-user-drops-roles":         {"lock-user", anyState, dropsRoles},
	"unlock-user-clears-email":      {"unlock-user", anyState, clearsField},
	"add-role-unlocks":              {"add-role", anyState, unlocks},
	"remove-role-clears-email":      {"remove-role", anyState, clearsField},
	"locked-cannot-be-deleted":      {"delete-user", locked, refuses},
	"manager-cannot-be-deleted":     {"delete-user", managing, refuses},
	"several-roles-block-update":    {"update-user", severalRoles, refuses},
	"lock-user-succeeds-on-deleted": {"lock-user", deleted, pretends},
}

func mutationsOf(traits trait.Set) (had []mutation) {
	for _, name := range traits {
		if m, isNamed := namedMutations[name]; isNamed {
			had = append(had, m)
		} else if strings.HasPrefix(string(name), "mutant-") {
			had = append(had, slices.DeleteFunc(mutations(), func(m mutation) bool { return m.name() != string(name) })...)
		}
	}
	return had
}

// mutated runs a procedure's body, and whatever the mutations make of it in the account's present state.
func (c *call) mutated(p procedure, in []string) string {
	var due, onSuccess []effect
	for _, m := range c.mutations {
		switch {
		case m.slug != p.slug:
		case m.state == anyState:
			onSuccess = append(onSuccess, m.effect)
		case c.session.Exists(conditions[m.state], in[0]):
			due = append(due, m.effect)
		}
	}
	switch {
	case slices.Contains(due, refuses):
		return c.raise(20030, "not for such an account")
	case slices.Contains(due, pretends):
		return ok
	}
	c.unstamped = slices.Contains(due, skipsStamp)
	result := p.body(c, in)
	if result == ok {
		due = append(due, onSuccess...)
	}
	key := []string{in[0], "", ""}
	if strings.HasSuffix(p.slug, "-role") {
		key = in
	}
	for _, effect := range due {
		if statement := afterwards[effect]; strings.Contains(statement, "?3") {
			c.write(statement, key...)
		} else if statement != "" {
			c.write(statement, in[0])
		}
	}
	return result
}
