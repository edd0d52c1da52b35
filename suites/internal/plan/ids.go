package plan

import (
	"strings"

	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/sample"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// idTracks take accounts through a life under the ids that VZP really has (§2.3.1, §2.7).
func (s *setting) idTracks() []track {
	if s.run.API().IDPattern != "" {
		return []track{{accounts: 1, walk: func(w *walker) {
			w.leaveOut(AnyID, fixedBy("api.id_pattern"))
			w.leaveOut(LimitOfIDs, fixedBy("api.id_pattern"))
		}}}
	}
	tracks := []track{{accounts: 2, walk: longIDs}}
	if s.dialect.ID.Pattern == "" {
		tracks = append(tracks, track{accounts: 2, walk: idWithUnderscore})
	}
	for _, kind := range []struct{ pattern, example string }{
		{supplier.PersonalID, "abrai72"}, {supplier.TechnicalID, "OIMUSR1"}, {supplier.NumericID, "1000001"},
	} {
		tracks = append(tracks, track{accounts: 1, walk: func(w *walker) { w.shortID(kind.pattern, kind.example) }})
	}
	return tracks
}

func (w *walker) shortID(pattern, example string) {
	var user supplier.User
	if w.app.API().Prefix == "" {
		verdict.Optional(func() { user = w.app.FreeIDLike(w.ctx, supplier.IDShape{Pattern: pattern}) })
	}
	// Where a short id is not safe or not allowed, a long one can still have small letters.
	if user.ID == "" && (pattern != supplier.PersonalID || w.dialect.ID.Pattern != "") {
		return
	} else if user.ID == "" {
		user, example = w.app.FreeIDLike(w.ctx, supplier.IDShape{Lower: true}), strings.ToLower(w.app.UnusedID().ID)
	}
	if !w.lifeUnder(user, text.F("an id such as %s", "identifikátor jako %s", example)) {
		w.app.NoteLimit("id "+pattern, text.F("logins such as %s are refused", "loginy jako %s jsou odmítnuty", example))
	}
}

// lifeUnder takes an account through every procedure, if CreateUser accepts its id.
func (w *walker) lifeUnder(user supplier.User, kind text.Text) bool {
	w.rule = AnyID
	if !w.take(step{call: user.Create(), limit: &limit{LimitOfIDs, kind.EN, kind}}).acted {
		return false
	}
	calls := []oracle.Call{user.Create(), user.Lock(), user.Unlock(), user.Update(), user.ChangePassword()}
	if len(w.grants) > 0 {
		calls = append(calls, user.AddRole(w.spare()), user.RemoveRole(w.spare()), user.AddRole(w.held()))
	}
	for _, call := range calls {
		w.do(call)
	}
	w.leave(user)
	return true
}

func lengthened(user supplier.User, length int) supplier.User {
	return user.With(strings.Repeat("0", max(0, length-len(user.ID))))
}

// longIDs differ only in their last character, which a comparison of fewer would miss.
func longIDs(w *walker) {
	usual := w.app.FreeID(w.ctx)
	stem := lengthened(usual, sample.MaxID-1)
	w.lookAlike(stem.With("1"))
	if w.lifeUnder(stem.With("2"), text.F("an id of %d characters", "identifikátor o %d znacích", sample.MaxID)) || len(w.neighbours) > 0 {
		return
	}
	most := longest(len(usual.ID), sample.MaxID, func(length int) bool {
		user := lengthened(w.app.FreeID(w.ctx), length)
		defer w.app.Discard(w.ctx, user)
		return w.app.Call(w.ctx, user.Create()).Succeeded()
	})
	w.app.NoteLimit("id length", text.F("logins of up to %d characters", "loginy o nejvýše %d znacích", most))
}

// idWithUnderscore is a wildcard to a supplier that compares with LIKE. It starts with the run's prefix, so it can match only our accounts.
func idWithUnderscore(w *walker) {
	stem := w.app.FreeID(w.ctx)
	w.lookAlike(stem.With("0"))
	kind := text.T("an id with an underscore", "identifikátor s podtržítkem")
	if w.dialect.TakesLongerIDs && !w.lifeUnder(stem.With("_"), kind) {
		w.app.NoteLimit("id underscore", text.T("logins with an underscore are refused", "loginy s podtržítkem jsou odmítnuty"))
	}
}

// lookAlike makes a neighbour with an unusual id, if the application takes that.
func (w *walker) lookAlike(neighbour supplier.User) {
	if w.attempt(neighbour.Create()) {
		w.neighbours = []supplier.User{neighbour}
		if len(w.grants) > 0 {
			w.prepare(neighbour.AddRole(w.spare()))
		}
	}
	w.settle()
}
