package plan

import (
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/suites/supplier"
)

func (s *setting) grantTracks() []track {
	if len(s.grants) == 0 {
		return nil
	}
	return []track{{accounts: 1, walk: workplacesOfEachTier}, {accounts: 1, walk: grantsThatLookAlike}, {accounts: 1, walk: manyGrants}}
}

// workplacesOfEachTier gives a role at each kind of workplace that the application's own codebook lists.
func workplacesOfEachTier(w *walker) {
	codebook := w.app.Codebook(w.ctx, config.WorkplacesView)
	if len(codebook) == 0 {
		w.leaveOut(LimitOfWorkplaces, text.T("The application has no workplace codebook.", "Aplikace nemá číselník pracovišť."))
		return
	}
	user := w.newUser()
	var refused []string
	for _, isOfKind := range []func(code string) bool{
		func(code string) bool { return standard.TierOf(code) == standard.OfficeTier && code[0] != '0' },
		func(code string) bool { return standard.TierOf(code) == standard.OfficeTier && code[0] == '0' },
		func(code string) bool { return code == standard.Headquarters },
		func(code string) bool {
			return standard.TierOf(code) == standard.RegionTier && code != standard.Headquarters
		},
		func(code string) bool { return code == standard.AllOfVZP },
	} {
		index := slices.IndexFunc(codebook, isOfKind)
		if index < 0 {
			continue
		}
		grant := supplier.Grant{Role: w.held().Role, Workplace: codebook[index]}
		listed := &limit{check: LimitOfWorkplaces, subject: grant.Workplace, value: grant.Text()}
		if w.take(step{call: user.AddRole(grant), limit: listed}).acted {
			w.must(user.RemoveRole(grant))
		} else {
			refused = append(refused, grant.Workplace)
		}
	}
	if len(refused) > 0 {
		w.app.NoteLimit("workplaces", text.F("workplaces: %s is refused at %s", "pracoviště: role %s je odmítnuta na %s",
			w.held().Role, strings.Join(refused, ", ")))
	}
	w.leave(user)
}

// grantsThatLookAlike holds two grants of which one's code starts the other's, such as the regions 1 and 11, and takes the shorter away.
func grantsThatLookAlike(w *walker) {
	w.anyImplied = true
	held, user := w.held(), w.newUser()
	var pairs [][2]supplier.Grant
	sameTier := func(short, long string) bool { return standard.TierOf(short) == standard.TierOf(long) }
	if short, long, found := startingAlike(w.app.Codebook(w.ctx, config.WorkplacesView), sameTier); found {
		pairs = append(pairs, [2]supplier.Grant{{Role: held.Role, Workplace: short}, {Role: held.Role, Workplace: long}})
	}
	unlearned := func(short, long string) bool {
		return !w.dialect.GrantsByItself(short) && !w.dialect.GrantsByItself(long)
	}
	if short, long, found := startingAlike(w.app.Codebook(w.ctx, config.RolesView), unlearned); found && w.window.Grants != nil {
		pairs = append(pairs, [2]supplier.Grant{{Role: short, Workplace: held.Workplace}, {Role: long, Workplace: held.Workplace}})
	}
	for _, pair := range pairs {
		if !w.areIndependent(user, pair) {
			continue
		}
		for _, call := range []step{
			{call: user.AddRole(pair[1])}, {call: user.RemoveRole(pair[0])}, {call: user.AddRole(pair[0]), tolerant: true},
			{call: user.RemoveRole(pair[0])}, {call: user.RemoveRole(pair[1])},
		} {
			w.take(call)
		}
	}
	if len(w.secondWorkplace) > 0 {
		w.addRoles(user, w.dialect.Grant, w.secondWorkplace[0])
	}
	w.leave(user)
}

// manyGrants piles assignments on one account. The application may refuse one more, but must not lose an earlier one.
func manyGrants(w *walker) {
	const dozen = 12
	w.anyImplied = true
	roles, offices := []string{w.held().Role, w.spare().Role}, []string{w.held().Workplace}
	if w.window.Grants != nil { // without it, nothing tells which roles came along with others
		roles = append(roles, w.app.Codebook(w.ctx, config.RolesView)...)
	}
	for _, code := range w.app.Codebook(w.ctx, config.WorkplacesView) {
		if standard.TierOf(code) == standard.OfficeTier && code != standard.Headquarters && len(offices) < dozen/2 {
			offices = append(offices, code)
		}
	}
	user := w.newUser()
	var tried []supplier.Grant
	for _, role := range roles {
		for _, office := range offices {
			grant := supplier.Grant{Role: role, Workplace: office}
			isDone := len(tried) == dozen || len(w.record.findings) > 0
			if isDone || slices.Contains(tried, grant) || w.dialect.GrantsByItself(role) || w.seen.Of(user).Holds(grant) {
				continue
			}
			tried = append(tried, grant)
			w.take(step{call: user.AddRole(grant), tolerant: true})
		}
	}
	if len(w.record.findings) == 0 {
		w.leave(user)
	}
}

// areIndependent reports that each of two grants can be given alone, and does not bring the other along.
func (w *walker) areIndependent(user supplier.User, pair [2]supplier.Grant) bool {
	for i, grant := range pair {
		if !w.take(step{call: user.AddRole(grant), tolerant: true}).acted {
			return false
		}
		brings := w.seen.Of(user).Holds(pair[1-i])
		if !w.do(user.RemoveRole(grant)) || brings {
			return false
		}
	}
	return true
}

func startingAlike(codes []string, fit func(short, long string) bool) (short, long string, found bool) {
	for _, short := range codes {
		for _, long := range codes {
			if long != short && strings.HasPrefix(long, short) && fit(short, long) {
				return short, long, true
			}
		}
	}
	return "", "", false
}
