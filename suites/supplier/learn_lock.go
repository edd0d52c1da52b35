package supplier

import (
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/standard"
)

var usualLockPairs = []config.LockValues{
	usualLock, {Locked: "A", Unlocked: "N"}, {Locked: "1", Unlocked: "0"}, {Locked: "true", Unlocked: "false"},
	{Locked: "T", Unlocked: "F"}, {Locked: "ANO", Unlocked: "NE"},
}

// lockPairs lists the values of UserLocked to try. A pair in which "no" means locked is never among them: an application
// that reads the parameter the other way round would open the accounts that OIM locks, unless api.user_locked says so.
func (l *learner) lockPairs(shown config.LockValues) []config.LockValues {
	if configured := l.API().UserLocked; configured != (config.LockValues{}) {
		return []config.LockValues{configured}
	}
	pairs := slices.Clone(usualLockPairs)
	reversed := slices.ContainsFunc(pairs, func(pair config.LockValues) bool { return strings.EqualFold(pair.Unlocked, shown.Locked) })
	if shown.Locked == shown.Unlocked || shown.Locked == "" || shown.Unlocked == "" || shown.Locked == lockedByDate || reversed {
		return pairs
	}
	return append([]config.LockValues{shown}, slices.DeleteFunc(pairs, func(pair config.LockValues) bool { return pair == shown })...)
}

// learnLock finds how the view shows a lock, and then the values of UserLocked that give each state.
func (l *learner) learnLock(user User, created Shown) {
	lockIn := func(shown Shown) string {
		if rows := shown.User.Live(); len(rows) > 0 {
			return rows[0].Values[config.Locked]
		}
		return ""
	}
	bornLocked := l.Call(l.ctx, user.Lock()).Is(standard.UserIsLocked)
	if bornLocked {
		l.Call(l.ctx, user.Unlock())
	}
	var shown config.LockValues
	if l.Window(l.ctx).Users.Has(config.Locked) {
		toggled := l.shown(user, func(sight Sight) bool { return lockIn(sight.Of(user)) != lockIn(created) })
		shown = config.LockValues{Locked: lockIn(toggled), Unlocked: lockIn(created)}
		if bornLocked {
			shown.Locked, shown.Unlocked = shown.Unlocked, shown.Locked
		}
	}
	l.amendDialect(func(d *Dialect) { d.ShownLock = shown })
	if !bornLocked {
		l.Call(l.ctx, user.Unlock())
	}
	pairs, known := l.lockPairs(shown), l.knownDialect().UserLocked
	if len(pairs) == 1 {
		return
	}
	for _, pair := range pairs {
		unlocks := pair.Unlocked == known.Unlocked && !bornLocked
		if pair.Unlocked != known.Unlocked {
			unlocks = l.startsAs(pair.Unlocked, User.Lock, standard.UserIsLocked)
		}
		if unlocks && l.startsAs(pair.Locked, User.Unlock, standard.UserIsUnlocked) {
			l.amendDialect(func(d *Dialect) { d.UserLocked = pair })
			return
		}
	}
}

// startsAs creates an account with a value of UserLocked, and reports whether the opposite call then has something to do.
func (l *learner) startsAs(userLocked string, opposite func(User) oracle.Call, nothingToDo standard.Code) bool {
	user := l.FreeIDLike(l.ctx, l.knownDialect().ID)
	defer l.Discard(l.ctx, user)
	created := l.Call(l.ctx, user.Create().With(standard.UserLocked, userLocked)).plain()
	return created && user.IsOurs() && !l.Call(l.ctx, opposite(user)).Is(nothingToDo)
}
