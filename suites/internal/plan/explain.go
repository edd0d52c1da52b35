package plan

import (
	"slices"
	"time"

	"github.com/idmcheck/idmcheck/internal/columns"
	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/model"
	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/suites/supplier"
)

// explain gives a difference to the check that names it: one of the api suite if the API confirms it, else one of recon.
func (a account) explain(d doubt, r reply) {
	t := a.t
	switch {
	case t.procedure == "" || t.undue && a.user == t.user: // the wrong answer is the finding
	case r.changed || r.missing:
		if d.aspect == existence && a.want.Exists && !r.missing {
			d.aspect = lock
		}
		f := a.stateFinding(d)
		f.actual = text.Join(" ", a.lead(t, a.user), a.wrongState(d), a.circumstances(t))
		f.evidence = slices.Concat(t.made, r.made)
		a.note(t, f, a.user)
	case d.isNews():
		a.stopIfMarkedDeleted(d)
		f := a.viewFinding(d)
		f.actual = text.Join(" ", a.lead(t, a.user), d.wrong, a.circumstances(t))
		f.evidence = a.aroundCall(a.viewOf(d).Query(fieldsOf(d), false, a.user), 0)
		a.note(t, f, a.user)
	}
}

// lead says after which call something was seen.
func (w *walker) lead(t *transition, user supplier.User) text.Text {
	if user != t.user {
		return text.F("%s of %s also reached %s.", "%s účtu %s zasáhla i účet %s.", t.procedure, t.user.ID, user.ID)
	}
	return t.answer.Sentence()
}

func (a account) wrongState(d doubt) text.Text {
	switch {
	case d.aspect == existence && a.want.Exists:
		return text.T("The account does not exist now.", "Účet teď neexistuje.")
	case d.aspect == existence:
		return text.T("The account exists now.", "Účet teď existuje.")
	case d.aspect == lock && a.want.Locked:
		return text.T("The account is unlocked now, and should be locked.", "Účet je teď odemčený, ale má být zamčený.")
	case d.aspect == lock:
		return text.T("The account is locked now, and should be unlocked.", "Účet je teď zamčený, ale má být odemčený.")
	case a.want.Holds(model.Grant(d.grant)):
		return text.F("The account does not hold %s now.", "Účet teď nemá roli %s.", d.grant.Text())
	}
	return text.F("The account holds %s now.", "Účet má teď roli %s.", d.grant.Text())
}

var (
	othersUntouched = text.T("no change to another account", "žádná změna jiného účtu")
	noChange        = text.T("no change after a refusal", "po odmítnutí žádná změna")
	itsEffect       = text.T("success, and its effect", "úspěch a jeho účinek")
	restUntouched   = text.T("no other change to the account", "žádná jiná změna účtu")
	asSent          = text.T("the views show what was sent", "pohledy ukazují, co bylo odesláno")
)

// isOwnEffect reports a part of the state that the call was meant to set.
func (a account) isOwnEffect(d doubt) bool {
	switch a.t.procedure {
	case standard.CreateUser:
		return d.aspect != grant
	case standard.DeleteUser:
		return true
	case standard.UpdateUser:
		return d.field != "" && d.field != config.Password
	case standard.ChangePassword:
		return d.field == config.Password
	case standard.LockUser, standard.UnlockUser:
		return d.aspect == lock
	}
	return d.grant == supplier.Grant(model.GrantIn(a.t.call.Values))
}

func (a account) finding(id reports.CheckID, d doubt, expected text.Text) finding {
	f := finding{check: id, cause: cause{id, string(a.t.procedure) + " " + string(d.aspect) + " " + string(d.field)}, expected: expected}
	if id == RefusedCall || id == ShownRefusedCall { // a side effect that comes with success too is one fault
		f.cause.check = NothingElse(a.t.procedure)
	}
	return f
}

func (a account) stateFinding(d doubt) finding {
	t, named := a.t, model.GrantIn(a.t.call.Values)
	isLost := d.aspect == grant && a.want.Holds(model.Grant(d.grant))
	switch {
	case a.user != t.user:
		return a.finding(Bystander, d, othersUntouched)
	case !t.acted:
		return a.finding(RefusedCall, d, noChange)
	case t.procedure == standard.CreateUser && d.aspect == lock:
		return a.finding(createdAs(a.want.Locked), d, text.T("the state that UserLocked names", "stav podle UserLocked"))
	case a.isOwnEffect(d):
		f := a.finding(a.plainCheck(t), d, itsEffect)
		f.check = a.answerCheck(t)
		return f
	case t.procedure == standard.CreateUser && slices.Contains(a.named, d.grant) && t.before.Lives > 0:
		return a.finding(RemovesRoles, d, text.T("a new account without roles", "nový účet bez rolí"))
	case isLost && t.procedure == standard.RemoveRole:
		return a.finding(OnlyNamed, d, text.T("the other assignments stay", "ostatní přiřazení zůstanou"))
	case isLost && t.procedure == standard.AddRole && d.grant.Role == named.Role:
		return a.finding(TwoWorkplaces, d, text.T("both assignments exist", "existují obě přiřazení"))
	case isLost && t.procedure == standard.AddRole && d.grant.Workplace == named.Workplace:
		return a.finding(TwoRoles, d, text.T("both assignments exist", "existují obě přiřazení"))
	}
	return a.finding(NothingElse(t.procedure), d, restUntouched)
}

func (a account) viewFinding(d doubt) finding {
	t := a.t
	switch {
	case a.user != t.user:
		return a.finding(ShownBystander, d, othersUntouched)
	case !t.acted:
		return a.finding(ShownRefusedCall, d, noChange)
	case d.aspect == keptValue:
		return a.finding(ClearsValues, d, text.Raw("NULL"))
	case d.aspect == field && !a.isOwnEffect(d):
		return a.finding(NothingElse(t.procedure), d, restUntouched)
	}
	f := a.finding(Effect(t.procedure), d, asSent)
	if d.aspect == existence && a.want.Exists { // a filter in the view, whichever call brings the account under it
		f.cause = cause{aspect: "filtered"}
	}
	f.hint = a.settingHint(d)
	if t.means != unprovoked && a.isOwnEffect(d) {
		f.check, f.expected, f.hint = Returns(t.procedure, standard.UnknownError), text.Raw(string(standard.UnknownError)), Swallowed
	}
	return f
}

// settingHint names the setting that would settle a difference, with its likely value.
func (a account) settingHint(d doubt) text.Text {
	view, before, after := a.viewOf(d), a.was.User, a.is.User
	if view == a.window.Grants {
		before, after = a.was.Grants, a.is.Grants
	}
	switch {
	case a.did(standard.DeleteUser, standard.RemoveRole) && (d.aspect == existence || d.aspect == grant):
		return deletionHint(view, before, after)
	case d.aspect == lock && view.Config.LockValues != config.LockValues{} && a.dialect.ShownLock.Locked != a.dialect.ShownLock.Unlocked:
		return text.F("If that is meant, set views.users.lock_values to {locked: %q, unlocked: %q}.",
			"Je-li to záměr, nastavte views.users.lock_values na {locked: %q, unlocked: %q}.",
			a.dialect.ShownLock.Locked, a.dialect.ShownLock.Unlocked)
	case a.app.Delay() == 0 && len(before) == 0 && len(after) == 0:
		return text.F("If the view is refreshed with a delay, give that in views.delay, such as 1m.",
			"Obnovuje-li se pohled se zpožděním, uveďte ho ve views.delay, například 1m.")
	}
	return text.Text{}
}

// deletionHint names a column that looks as if it marked deleted rows.
func deletionHint(view *supplier.Watched, before, after supplier.Rows) text.Text {
	endMoved := len(before) > 0 && len(after) > 0 && before[0].Values[config.EndDate] != after[0].Values[config.EndDate]
	if setting := columns.GuessDeleted(view.Kind, view.Columns, endMoved); setting != "" && view.Config.Deleted == nil {
		return text.F("If the view keeps deleted rows, say how it marks them: views.%s.deleted is probably %s.",
			"Pokud pohled uchovává smazané řádky, uveďte, jak je označuje: views.%s.deleted je nejspíš %s.", view.Kind, setting)
	}
	return text.F(
		"If the view keeps deleted rows, check views.%s.deleted.",
		"Pokud pohled uchovává smazané řádky, zkontrolujte views.%s.deleted.", view.Kind)
}

func (a account) viewOf(d doubt) *supplier.Watched {
	if d.grant != (supplier.Grant{}) {
		return a.window.Grants
	}
	return a.window.Users
}

func fieldsOf(d doubt) []config.Field {
	if d.aspect == lock {
		return []config.Field{config.Locked}
	}
	return []config.Field{d.field}
}

// aroundCall is the call between two readings, with the waits that the run made.
func (a account) aroundCall(query oracle.Step, wait time.Duration) []supplier.Answer {
	read := []supplier.Answer{{Step: query}}
	if delay := a.app.Delay(); delay > 0 {
		read = slices.Insert(read, 0, supplier.Answer{Step: oracle.Step{Pause: delay}})
	}
	var pause []supplier.Answer
	if wait > 0 {
		pause = []supplier.Answer{{Step: oracle.Step{Pause: wait}}}
	}
	return slices.Concat(read, pause, a.t.made, read)
}
