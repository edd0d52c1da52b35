package supplier

import (
	"context"
	"slices"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// Grant is a role at a workplace.
type Grant struct{ Role, Workplace string }

func (g Grant) in(call oracle.Call) oracle.Call {
	return call.With(standard.Role, g.Role).With(standard.Workplace, g.Workplace)
}

// OfUnknownRole keeps the workplace. The role is short, so that its length is not a second fault.
func (g Grant) OfUnknownRole() Grant { return Grant{Role: "ZZ9Q7X", Workplace: g.Workplace} }

// AtUnknownWorkplace keeps the role. §2.4.2 allows no such workplace.
func (g Grant) AtUnknownWorkplace() Grant { return Grant{Role: g.Role, Workplace: "8473"} }

// Grant is the configured role at the configured workplace.
func (r *Run) Grant() Grant {
	api := r.API()
	if api.Role == "" {
		verdict.NotConfigured("api.role")
	} else if api.Workplace == "" {
		verdict.NotConfigured("api.workplace")
	}
	return Grant{Role: api.Role, Workplace: api.Workplace}
}

// SecondRole is another role at the configured workplace.
func (a *App) SecondRole(ctx context.Context) Grant {
	return a.second(ctx, "api.second_role", func() (grants []Grant) {
		roles := []string{a.API().SecondRole}
		if roles[0] == "" {
			roles = a.codebookSample(ctx, config.RolesView)
		}
		if a.API().SecondRole == "" && slices.Equal(roles, []string{a.API().Role}) {
			verdict.NotApplicable(text.T("The application has only one role.", "Aplikace má jen jednu roli."))
		}
		for _, role := range roles {
			grants = append(grants, Grant{Role: role, Workplace: a.API().Workplace})
		}
		return grants
	})
}

// SecondWorkplace is the configured role at another workplace.
func (a *App) SecondWorkplace(ctx context.Context) Grant {
	return a.second(ctx, "api.second_workplace", func() (grants []Grant) {
		workplaces := []string{a.API().SecondWorkplace}
		if workplaces[0] == "" {
			workplaces = append(a.codebookSample(ctx, config.WorkplacesView), standard.Headquarters, standard.AllOfVZP)
			// Offices first: a role at a region may fairly be held to include the offices under it.
			slices.SortStableFunc(workplaces, func(a, b string) int { return int(standard.TierOf(b) - standard.TierOf(a)) })
		}
		for _, workplace := range workplaces {
			grants = append(grants, Grant{Role: a.API().Role, Workplace: workplace})
		}
		return grants
	})
}

// second picks the first candidate that the application accepts on its own.
func (a *App) second(ctx context.Context, setting string, candidates func() []Grant) Grant {
	return Share(a, setting, func() Grant {
		scout, first := a.App(), a.Grant()
		scout.NeedWorking(ctx, standard.AddRole)
		user := scout.NewUser(ctx)
		for _, grant := range candidates() {
			if grant != first && scout.Call(ctx, user.AddRole(grant)).Succeeded() {
				return grant
			}
		}
		verdict.NotRun(reports.NotConfigured, text.F("No second value was found that AddRole accepts; name one in %s.",
			"Nenašla se druhá hodnota, kterou AddRole přijme; uveďte ji v %s.", setting))
		return Grant{}
	})
}

func (a *App) codebookSample(ctx context.Context, kind config.ViewKind) (keys []string) {
	const enough = 20
	for _, configured := range a.Config.Views.Of(kind) {
		keys = verdict.Get(a.DB(ctx).Keys(ctx, a.View(ctx, kind, configured).Relation, enough))
	}
	return keys
}

// listed reports whether the application's own codebook has a key.
func (a *App) listed(ctx context.Context, kind config.ViewKind, key string) (found bool) {
	for _, configured := range a.Config.Views.Of(kind) {
		verdict.Of(func() { found = verdict.Get(a.DB(ctx).HasKey(ctx, a.View(ctx, kind, configured).Relation, key)) })
	}
	return found
}
