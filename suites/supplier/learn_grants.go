package supplier

import (
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
)

// maxGrantTries bounds the calls of AddRole that look for one role and workplace which go together.
const maxGrantTries = 40

// held lists the grants that people have, which are known to go together.
func (l *learner) held() []Grant {
	return Share(l.App, "held", func() (grants []Grant) {
		for _, row := range l.commonest(l.Window(l.ctx).Grants, config.Role, config.Workplace) {
			grants = append(grants, Grant{Role: strings.TrimSpace(row[0]), Workplace: strings.TrimSpace(row[1])})
		}
		return grants
	})
}

func (l *learner) roles(configured string) []string {
	dialect := l.knownDialect()
	if configured != "" && !dialect.GrantsByItself(configured) {
		return []string{configured}
	}
	roles := l.Codebook(l.ctx, config.RolesView)
	if len(roles) == 0 {
		for _, grant := range l.held() {
			roles = append(roles, grant.Role)
		}
	}
	if others := slices.DeleteFunc(distinct(roles), dialect.GrantsByItself); len(others) > 0 {
		return others
	}
	return distinct(roles)
}

func (l *learner) workplaces(configured string) []string {
	if configured != "" {
		return []string{configured}
	}
	workplaces := l.Codebook(l.ctx, config.WorkplacesView)
	if len(workplaces) == 0 {
		for _, grant := range l.held() {
			workplaces = append(workplaces, grant.Workplace)
		}
		workplaces = append(workplaces, standard.Headquarters, standard.AllOfVZP)
	}
	// Offices first: a role at a region may fairly be held to include the offices under it. A leading zero has a check of its own.
	ordinariness := func(code string) int { return 2*int(standard.TierOf(code)) + rank(strings.HasPrefix(code, "0")) }
	slices.SortStableFunc(workplaces, func(a, b string) int { return ordinariness(b) - ordinariness(a) })
	return distinct(workplaces)
}

func distinct[T comparable](values []T) (kept []T) {
	for _, value := range values {
		if !slices.Contains(kept, value) {
			kept = append(kept, value)
		}
	}
	return kept
}

// grants yields combinations of roles and workplaces: the first of each, then those that people hold, then the rest.
func (l *learner) grants(roles, workplaces []string) func(yield func(Grant) bool) {
	return func(yield func(Grant) bool) {
		if len(roles) == 0 || len(workplaces) == 0 || !yield(Grant{Role: roles[0], Workplace: workplaces[0]}) {
			return
		}
		others := slices.DeleteFunc(slices.Clone(l.held()), func(grant Grant) bool {
			return !slices.Contains(roles, grant.Role) || !slices.Contains(workplaces, grant.Workplace)
		})
		for _, top := range []string{standard.Headquarters, standard.AllOfVZP} { // where roles for the whole of VZP are bound
			if slices.Contains(workplaces, top) {
				others = append(others, Grant{Role: roles[0], Workplace: top})
			}
		}
		for sum := range min(len(roles)+len(workplaces), maxGrantTries) {
			for i := max(0, sum-len(workplaces)+1); i <= min(sum, len(roles)-1); i++ {
				others = append(others, Grant{Role: roles[i], Workplace: workplaces[sum-i]})
			}
		}
		others = distinct(append([]Grant{{Role: roles[0], Workplace: workplaces[0]}}, others...))
		for _, grant := range others[1:min(len(others), maxGrantTries)] {
			if !yield(grant) {
				return
			}
		}
	}
}

// learnGrant finds a role and a workplace that AddRole accepts together.
func (l *learner) learnGrant(user User) {
	var refused []Grant
	for grant := range l.grants(l.roles(l.API().Role), l.workplaces(l.API().Workplace)) {
		if l.Call(l.ctx, user.AddRole(grant)).plain() {
			l.amendDialect(func(d *Dialect) { d.Grant = grant })
			l.learnImplied(user, grant)
			return
		}
		refused = append(refused, grant)
	}
	if len(refused) > 0 {
		l.amendDialect(func(d *Dialect) { d.Grant = refused[0] })
	}
	if len(refused) > 1 {
		l.refusals[standard.AddRole] = text.F(
			"None of %d combinations of roles and workplaces was accepted; name one that should be in api.role and api.workplace.",
			"Neuspěla žádná z kombinací rolí a pracovišť (%d); platnou uveďte v api.role a api.workplace.", len(refused))
	}
}

// learnImplied records the roles that came with those that were asked for. It returns all that the account shows.
func (l *learner) learnImplied(user User, asked ...Grant) []string {
	shown := rolesIn(l.shown(user, nil).Grants.Live())
	l.amendDialect(func(d *Dialect) {
		for _, role := range shown {
			wasAsked := slices.ContainsFunc(asked, func(grant Grant) bool { return strings.EqualFold(grant.Role, role) })
			if !wasAsked && !d.GrantsByItself(role) && !strings.EqualFold(role, d.Grant.Role) {
				d.ImpliedRoles = append(d.ImpliedRoles, role)
			}
		}
	})
	return shown
}
