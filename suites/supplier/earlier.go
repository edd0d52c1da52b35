package supplier

import (
	"context"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/suites/verdict"
)

// The facts that a run which only reads takes from a prior one.
const (
	shownLockedFact  = "shown_locked"
	defaultRolesFact = "default_roles"
	impliedRolesFact = "implied_roles"
)

// fact is what this run has learned, or else the prior one.
func (r *Run) fact(key string) (value string, known bool) {
	for _, fact := range slices.Concat(r.Learned().Handover.Learned, r.Earlier.Learned) {
		if fact.Key == key {
			return fact.Value.EN, true
		}
	}
	return "", false
}

// ShownLocked is how the users view spells a locked account, if this run or the prior one has seen it.
func (r *Run) ShownLocked() (value string, known bool) { return r.fact(shownLockedFact) }

// SelfGranted lists the roles that this run or the prior one has seen the application grant by itself.
func (r *Run) SelfGranted() (roles []string) {
	for _, key := range []string{defaultRolesFact, impliedRolesFact} {
		if listed, known := r.fact(key); known {
			roles = append(roles, strings.Split(listed, ", ")...)
		}
	}
	return roles
}

// IsDefaultRole reports a role that every new account gets by itself. A run that may write finds that out first.
func (r *Run) IsDefaultRole(ctx context.Context, role string) bool {
	if r.Writes {
		verdict.Optional(func() { r.Dialect(ctx) })
	}
	listed, _ := r.fact(defaultRolesFact)
	return slices.Contains(strings.Split(listed, ", "), role)
}
