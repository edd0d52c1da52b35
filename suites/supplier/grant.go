package supplier

import (
	"context"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// Grant is a role at a workplace.
type Grant struct{ Role, Workplace string }

func (g Grant) in(call oracle.Call) oracle.Call {
	return call.With(standard.Role, g.Role).With(standard.Workplace, g.Workplace)
}

// Is compares grants as a view may spell them.
func (g Grant) Is(other Grant) bool {
	return strings.EqualFold(g.Role, other.Role) && g.Workplace == other.Workplace
}

// Text names the grant.
func (g Grant) Text() text.Text {
	return text.F("%s at %s", "%s na pracovišti %s", g.Role, g.Workplace)
}

// OfUnknownRole keeps the workplace. The role is short, so that its length is not a second fault.
func (g Grant) OfUnknownRole() Grant { return Grant{Role: "ZZ9Q7X", Workplace: g.Workplace} }

// AtUnknownWorkplace keeps the role. §2.4.2 allows no such workplace.
func (g Grant) AtUnknownWorkplace() Grant { return Grant{Role: g.Role, Workplace: "8473"} }

// Grant is a role that can be given to a new account: the configured one, or else the one that was learned.
func (r *Run) Grant() Grant {
	r.API()
	grant := r.knownDialect().Grant
	if grant.Role == "" {
		verdict.NotConfigured("api.role")
	} else if grant.Workplace == "" {
		verdict.NotConfigured("api.workplace")
	}
	return grant
}

// Codebook lists the first keys of the roles or the workplaces. It is empty if there is no such view to read.
func (a *App) Codebook(ctx context.Context, kind config.ViewKind) []string {
	const enough = 150
	return slices.Clone(Share(a, kind, func() (keys []string) {
		for _, configured := range a.Config.Views.Of(kind) {
			// A codebook only suggests values, so one that cannot be read stops no check but its own.
			verdict.Of(func() { keys = verdict.Get(a.DB(ctx).Keys(ctx, a.View(ctx, kind, configured).Relation, enough)) })
		}
		for i := range keys {
			keys[i] = strings.TrimSpace(keys[i])
		}
		return keys
	}))
}

// listed reports whether the application's own codebook has a key.
func (a *App) listed(ctx context.Context, kind config.ViewKind, key string) (found bool) {
	for _, configured := range a.Config.Views.Of(kind) {
		verdict.Of(func() { found = verdict.Get(a.DB(ctx).HasKey(ctx, a.View(ctx, kind, configured).Relation, key)) })
	}
	return found
}

// Lacks reports that the application's codebook can be read, and has no such key.
func (a *App) Lacks(ctx context.Context, kind config.ViewKind, key string) (lacks bool) {
	for _, configured := range a.Config.Views.Of(kind) {
		verdict.Of(func() { lacks = !verdict.Get(a.DB(ctx).HasKey(ctx, a.View(ctx, kind, configured).Relation, key)) })
	}
	return lacks
}

func rolesIn(rows Rows) (roles []string) {
	for _, row := range rows {
		roles = append(roles, row.Grant().Role)
	}
	slices.Sort(roles)
	return slices.Compact(roles)
}

// GivenWithRole creates an account and gives it the usual role, unless none is known or AddRole does not work.
func (a *App) GivenWithRole(ctx context.Context, user User, create oracle.Call) {
	calls := []oracle.Call{create}
	verdict.Optional(func() {
		a.NeedWorking(ctx, standard.AddRole)
		calls = append(calls, user.AddRole(a.Grant()))
	})
	a.Given(ctx, calls...)
}
