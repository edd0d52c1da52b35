package supplier

import (
	"context"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// SecondRole is another role at the same workplace, which can be held beside FirstRole.
func (a *App) SecondRole(ctx context.Context) Grant { return a.twoRoles(ctx)[1] }

// FirstRole is Grant, unless that role excludes all others.
func (a *App) FirstRole(ctx context.Context) Grant { return a.twoRoles(ctx)[0] }

func (a *App) twoRoles(ctx context.Context) [2]Grant {
	return companions(ctx, a, "api.second_role", func(l *learner, user User) [2]Grant {
		first := l.Grant()
		found := l.companion(user, first, l.roles(l.API().SecondRole), []string{first.Workplace})
		if found.together != nil {
			return [2]Grant{first, *found.together}
		}
		if len(found.alone) > 1 && l.API().SecondRole == "" {
			others := l.companion(user, found.alone[0], rolesOf(found.alone), []string{first.Workplace})
			if others.together != nil {
				return [2]Grant{found.alone[0], *others.together}
			}
		}
		// ROLE_EXIST takes one role for the other, and that no two of several roles go together is no rule about duties.
		const several = 3
		if found.confused || len(found.alone) >= several {
			return [2]Grant{first, found.alone[0]}
		}
		l.explainNoCompanion(found, "api.second_role", l.API().SecondRole, text.T(
			"The application has no two roles that can be held at one workplace.",
			"Aplikace nemá dvě role, které by šlo mít na jednom pracovišti."))
		return [2]Grant{}
	})
}

// SecondWorkplace is the role of Grant at another workplace.
func (a *App) SecondWorkplace(ctx context.Context) Grant {
	return companions(ctx, a, "api.second_workplace", func(l *learner, user User) [2]Grant {
		first := l.Grant()
		found := l.companion(user, first, []string{first.Role}, l.workplaces(l.API().SecondWorkplace))
		if found.together != nil {
			return [2]Grant{first, *found.together}
		}
		if len(found.alone) == 0 {
			l.explainNoCompanion(found, "api.second_workplace", l.API().SecondWorkplace, text.F(
				"The application accepts %s at only one workplace.", "Aplikace přijímá roli %s jen na jednom pracovišti.", first.Role))
		}
		return [2]Grant{first, found.alone[0]} // §2.3.4 allows it, so the check will fail
	})[1]
}

func companions(ctx context.Context, a *App, setting string, find func(*learner, User) [2]Grant) [2]Grant {
	return Share(a, setting, func() (pair [2]Grant) {
		a.NeedWorking(ctx, standard.AddRole)
		a.Occupy(ctx, a.TakeSeat(ctx, 1), func(app *App) { pair = find(&learner{App: app, ctx: ctx}, app.NewUser(ctx)) })
		a.describeDialect()
		return pair
	})
}

func rolesOf(grants []Grant) (roles []string) {
	for _, grant := range grants {
		roles = append(roles, grant.Role)
	}
	return roles
}

// company is what came of looking for a grant to hold beside another.
type company struct {
	together *Grant
	// alone lists those that were accepted, but not together with it.
	alone []Grant
	// confused is set if ROLE_EXIST was the reason.
	confused bool
}

func (l *learner) companion(user User, first Grant, roles, workplaces []string) (found company) {
	const enough = 4
	for grant := range l.grants(roles, workplaces) {
		if grant == first || !l.Call(l.ctx, user.AddRole(grant)).plain() {
			continue
		}
		if grant.Role != first.Role && slices.Contains(l.learnImplied(user, grant), first.Role) {
			l.Call(l.ctx, user.RemoveRole(grant)) // it includes the first, so the two could not be told apart
			l.Call(l.ctx, user.RemoveRole(first))
			continue
		}
		answer := l.Call(l.ctx, user.AddRole(first))
		if answer.plain() {
			found.together = &grant
			return found
		}
		found.alone, found.confused = append(found.alone, grant), found.confused || answer.Is(standard.RoleExist)
		l.Call(l.ctx, user.RemoveRole(grant))
		if len(found.alone) == enough {
			break
		}
	}
	return found
}

func (l *learner) explainNoCompanion(found company, setting, configured string, reason text.Text) {
	l.Window(l.ctx).Trouble.Raise()
	unknown := setting == "api.second_role" && len(l.Codebook(l.ctx, config.RolesView)) == 0
	if len(found.alone) == 0 && (configured != "" || unknown) {
		verdict.NotRun(reports.NotConfigured, text.F(
			"No second value was found that AddRole accepts; name one in %s.",
			"Nenašla se druhá hodnota, kterou AddRole přijme; uveďte ji v %s.", setting))
	}
	l.NoteLimit(strings.TrimPrefix(setting, "api."), reason)
	verdict.NotApplicable(reason)
}
