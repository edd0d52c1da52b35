package supplier

import (
	"context"
	"strings"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// learner finds the dialect: from the settings, else from rows that are in the views, else by a bounded ladder of tries.
// It judges nothing. What it cannot learn keeps its usual value, so that the check of that thing fails.
type learner struct {
	*App
	ctx context.Context
	// refusals says what was tried, for each procedure that accepted nothing.
	refusals map[standard.Procedure]text.Text
}

func (r *Run) learnDialect(ctx context.Context) (refusals map[standard.Procedure]text.Text) {
	l := &learner{App: r.App(), ctx: ctx, refusals: map[standard.Procedure]text.Text{}}
	r.API()
	verdict.Optional(func() {
		user, created := l.firstAccount()
		if !created {
			return
		}
		defer l.Discard(ctx, user)
		shown := l.shown(user, nil)
		l.amendDialect(func(d *Dialect) { d.DefaultRoles = rolesIn(shown.Grants.Live()) })
		verdict.Optional(func() { l.learnLock(user, shown) })
		verdict.Optional(func() { l.learnGrant(user) })
	})
	return l.refusals
}

// shown reads an account's rows. Rows that cannot be read teach nothing, and are for the checks to report.
func (l *learner) shown(user User, expected func(Sight) bool) (shown Shown) {
	outcome := verdict.Of(func() { shown = l.Await(l.ctx, expected, user).Of(user) })
	if !outcome.Failed() {
		outcome.Raise()
	}
	return shown
}

// commonest lists the most frequent values of some fields in a view, if it has them.
func (l *learner) commonest(view *Watched, fields ...config.Field) [][]string {
	selection := view.columns(fields)
	if len(selection) < len(fields) {
		return nil
	}
	return verdict.Get(l.DB(l.ctx).Commonest(l.ctx, view.Relation, selection...))
}

// NoteLimit records something that the application cannot take, for whoever sets up OIM. A subject has one limit.
func (r *Run) NoteLimit(subject string, limit text.Text) {
	r.Learn(func(l *Learned) { l.Handover.SetLimit(subject, limit) })
}

// describeDialect tells the report what the run has found and used.
func (r *Run) describeDialect() {
	d := r.knownDialect()
	var facts []reports.Fact
	add := func(key string, name, value text.Text) {
		if !value.IsZero() {
			facts = append(facts, reports.Fact{Key: key, Name: name, Value: value})
		}
	}
	add("id", text.T("Ids", "Identifikátory"), d.ID.Text(r.ShortestPrefixed()))
	if r.API().Password == "" {
		add("password", text.T("Passwords", "Hesla"), describePassword(string(d.Password)))
	}
	add("locked", text.T("UserLocked: locked", "UserLocked: zamčen"), text.Raw(d.UserLocked.Locked))
	add("unlocked", text.T("UserLocked: unlocked", "UserLocked: odemčen"), text.Raw(d.UserLocked.Unlocked))
	if d.ShownLock.Locked != d.ShownLock.Unlocked && d.ShownLock.Locked != lockedByDate {
		add(shownLockedFact, text.T("A locked account in the view", "Zamčený účet v pohledu"), text.Raw(Spell(d.ShownLock.Locked)))
	}
	add("organization", text.Raw(string(standard.Organization)), text.Raw(Spell(d.Organization)))
	add("employee_type", text.Raw(string(standard.EmployeeType)), text.Raw(Spell(d.EmployeeType)))
	add("email", text.T("E-mail", "E-mail"), text.Raw(Spell(d.Email)))
	add("telephone", text.T("Telephone", "Telefon"), text.Raw(d.Telephone))
	if d.Grant.Role != "" && d.Grant.Workplace != "" {
		add("grant", text.T("Role for test accounts", "Role testovacích účtů"), d.Grant.Text())
	}
	add(defaultRolesFact, text.T("Roles that every account gets", "Role, které dostane každý účet"),
		text.Raw(strings.Join(d.DefaultRoles, ", ")))
	add(impliedRolesFact, text.T("Roles that come with other roles", "Role přidělované spolu s jinými"),
		text.Raw(strings.Join(d.ImpliedRoles, ", ")))
	r.Learn(func(l *Learned) { l.Handover.Learned = facts })
}

// Text describes ids of this shape, given the length of those with the run's prefix.
func (s IDShape) Text(usualLength int) text.Text {
	switch {
	case s.Pattern != "":
		return text.Raw(s.Pattern)
	case s.Lower:
		return text.F("%d small letters and digits", "malá písmena a číslice, délka %d", max(s.Length, usualLength))
	}
	return text.F("%d capital letters and digits", "velká písmena a číslice, délka %d", max(s.Length, usualLength))
}

func describePassword(model string) text.Text {
	if punctuation := strings.Map(dropLettersAndDigits, model); punctuation != "" {
		return text.F("%d characters: letters, digits and %s", "délka %d: písmena, číslice a %s", len(model), punctuation)
	}
	return text.F("%d characters: letters and digits", "délka %d: písmena a číslice", len(model))
}

func dropLettersAndDigits(r rune) rune {
	if text.Fold(string(r)) != "" {
		return -1
	}
	return r
}

// OtherValue is an organization or a type of employee that people have and test accounts have not. It is NULL if there is none.
func (a *App) OtherValue(ctx context.Context, parameter standard.Parameter) string {
	dialect, field := a.knownDialect(), config.Organization
	usual, configured := dialect.Organization, a.API().Organization
	if parameter == standard.EmployeeType {
		field, usual, configured = config.EmployeeType, dialect.EmployeeType, a.API().EmployeeType
	}
	for _, row := range (&learner{App: a, ctx: ctx}).commonest(a.Window(ctx).Users, field) {
		if !strings.EqualFold(row[0], usual) && configured == "" {
			return row[0]
		}
	}
	return ""
}

// OtherValues lists what Organization or EmployeeType might be changed to, the likeliest first and NULL last.
func (a *App) OtherValues(ctx context.Context, parameter standard.Parameter) []string {
	seen, dialect := a.OtherValue(ctx, parameter), a.knownDialect()
	switch {
	case seen != "":
		return []string{seen, ""}
	case parameter == standard.Organization && a.API().Organization == "" && dialect.Organization == usualOrganization:
		return []string{"OZP", ""}
	case parameter == standard.EmployeeType && a.API().EmployeeType == "" && dialect.EmployeeType == usualEmployeeType:
		return []string{"Part-Time", ""}
	}
	return []string{""}
}
