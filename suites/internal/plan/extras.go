package plan

import (
	"math/rand/v2"
	"strings"

	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/standard"
)

// RandomCallCount is how many calls the random tracks make together.
const RandomCallCount = 200

// randomTracks find what depends on an order of calls that the fixed plan does not have.
func (s *setting) randomTracks() (tracks []track) {
	const count = 8
	if !s.isDue(RandomCalls) {
		return nil
	}
	for stream := range uint64(count) {
		tracks = append(tracks, track{accounts: 1, walk: func(w *walker) {
			w.randomCalls(rand.New(rand.NewPCG(uint64(s.run.Config.Seed), stream)), RandomCallCount/count)
		}})
	}
	return tracks
}

func (w *walker) randomCalls(random *rand.Rand, count int) {
	w.app.NeedWorking(w.ctx, standard.Procedures...)
	w.owner = RandomCalls
	user := w.newUser()
	dates := []func(oracle.Call) oracle.Call{expired, notStarted, func(call oracle.Call) oracle.Call { return call }}
	for range count - 1 {
		dated, grant := dates[min(random.IntN(6), 2)], w.grants[random.IntN(len(w.grants))]
		creations := []oracle.Call{dated(user.Create()), dated(user.CreateLocked())}
		calls := []oracle.Call{
			creations[random.IntN(2)], dated(user.Update()), user.ChangePassword(), user.Lock(), user.Lock(), user.Unlock(),
			user.AddRole(grant), user.AddRole(grant), user.RemoveRole(grant), user.Delete(),
		}
		call := calls[random.IntN(len(calls))]
		if exists, comesBack := w.world[user.ID].Exists, random.IntN(2) == 0; !exists && comesBack { // most calls should meet an account
			call = calls[0]
		}
		w.do(call)
		if len(w.record.findings) > 0 {
			return
		}
	}
}

// languageTracks repeat the ordinary calls in the other of the Czech and the American settings, since OIM's JVM may have either.
func (s *setting) languageTracks() []track {
	if !s.isDue(OtherLanguage) {
		return nil
	}
	return []track{{accounts: 1, walk: func(w *walker) {
		w.owner, w.locale = OtherLanguage, oracle.Locale{Language: "CZECH", Territory: "CZECH REPUBLIC"}
		if strings.EqualFold(w.app.DB(w.ctx).Locale().Territory, w.locale.Territory) {
			w.locale = oracle.Locale{Language: "AMERICAN", Territory: "AMERICA"}
		}
		user, _ := w.createOr(step{call: withNulls(w.newID().Create()), rule: OptionalNull(standard.CreateUser)})
		for _, call := range []oracle.Call{user.Update(), user.ChangePassword(), user.Lock(), user.Unlock()} {
			w.do(call)
		}
		w.take(step{call: withNulls(user.Update()), rule: OptionalNull(standard.UpdateUser)})
		if len(w.grants) > 0 {
			w.do(user.AddRole(w.held()))
			w.do(user.RemoveRole(w.held()))
		}
		w.leave(user)
	}}}
}
