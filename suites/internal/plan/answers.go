package plan

import (
	"cmp"
	"slices"

	"github.com/idmcheck/idmcheck/internal/model"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/suites/supplier"
)

// plainCheck answers for a call's answer and its own effect, whatever the account's state and id.
func (w *walker) plainCheck(t *transition) reports.CheckID {
	grant := model.GrantIn(t.call.Values)
	shares := func(same func(model.Grant) bool) bool {
		return t.procedure == standard.AddRole && slices.ContainsFunc(t.before.Grants, same)
	}
	switch {
	case t.rule != "":
		return t.rule
	case t.expected == standard.RoleNotExist && !t.undue && !t.before.Exists:
		return UnknownUser
	case t.expected == standard.RoleNotExist && !t.undue && slices.Contains(w.rules.UnknownWorkplaces, grant.Workplace):
		return UnknownPlace
	case t.expected == standard.RoleNotExist && !t.undue && slices.Contains(w.rules.UnknownRoles, grant.Role):
		return UnknownRole
	case t.expected != model.Success:
		return Returns(t.procedure, t.expected)
	case t.procedure == standard.CreateUser && t.before.Lives > 0:
		return CreateAgain
	case shares(func(held model.Grant) bool { return held.Workplace == grant.Workplace }):
		return TwoRoles
	case shares(func(held model.Grant) bool { return held.Role == grant.Role }):
		return TwoWorkplaces
	}
	return Works(t.procedure)
}

// answerCheck is plainCheck, or the check of what sets this call apart.
func (w *walker) answerCheck(t *transition) reports.CheckID {
	plain := w.plainCheck(t)
	switch {
	case t.rule != "" || plain == UnknownUser || plain == UnknownPlace || plain == UnknownRole:
		return plain
	case w.rule != "":
		return w.rule
	case slices.Equal(t.special, []model.State{model.SeveralRoles}) && (plain == TwoRoles || plain == TwoWorkplaces):
		return plain
	case len(t.special) > 0:
		return InState(t.special[0])
	}
	return plain
}

func (w *walker) judgeAnswer(t *transition) {
	answer := t.answer
	w.judge(t, w.answerCheck(t))
	if t.limit != nil {
		w.judge(t, t.limit.check)
	}
	switch {
	case t.means != unprovoked: // the track reads the answer
	case t.acted || t.expected != model.Success && answer.Is(t.expected):
	case t.tolerant && !t.undue && !answer.Is(standard.RoleExist):
	case t.limit != nil:
		w.note(t, finding{
			check: t.limit.check, cause: cause{t.limit.check, t.limit.subject}, expected: answer.Wanted(), hint: answer.Hint(),
			actual: text.F("%s answered %s to %s.", "%s vrátila %s pro %s.", t.procedure, answer.Text(), t.limit.value), evidence: t.made,
		})
	default:
		expected := text.Raw(string(t.expected))
		if t.expected == model.Success {
			expected = answer.Wanted()
		}
		w.note(t, finding{
			check: w.answerCheck(t), cause: cause{w.plainCheck(t), string(t.procedure)}, expected: expected, hint: answer.Hint(),
			actual: text.Join(" ", answer.Sentence(), w.circumstances(t)), evidence: t.made,
		})
	}
}

// judge counts a call that could have failed some checks.
func (w *walker) judge(t *transition, checks ...reports.CheckID) {
	if owner := cmp.Or(t.owner, w.owner); owner != "" {
		checks = []reports.CheckID{owner}
	}
	for _, id := range checks {
		w.record.judged[id]++
		if w.record.examples[id] == nil || t.means != unprovoked {
			w.record.examples[id] = t.made
		}
	}
}

// note records a finding, whose evidence is so far only what its own call showed.
func (w *walker) note(t *transition, f finding, victims ...supplier.User) {
	owner := cmp.Or(t.owner, w.owner)
	if owner != "" && !f.isHarm() && f.check != NoVanishingRows && f.check != OtherRowsStamps {
		f.check = owner
	}
	f.procedure, f.special, f.ordinary = t.procedure, t.special, owner == "" && w.rule == ""
	if t.limit == nil || f.check != t.limit.check {
		f.states = t.states
	}
	f.evidence = append(w.relevantHistory(append(victims, t.user), t), f.evidence...)
	w.record.findings = append(w.record.findings, f)
}

// relevantHistory keeps the calls on some accounts, and on those that are their managers or their staff.
func (w *walker) relevantHistory(users []supplier.User, t *transition) []supplier.Answer {
	var ids []string
	for _, user := range users {
		ids = append(ids, user.ID)
	}
	related := slices.Clone(ids)
	for _, answer := range slices.Concat(w.history, t.made) {
		id, manager := answer.Call.Account(), answer.Call.Values[standard.ManagerID]
		if slices.Contains(ids, id) || slices.Contains(ids, manager) {
			related = append(related, id, manager)
		}
	}
	return slices.DeleteFunc(slices.Clone(w.history), func(answer supplier.Answer) bool {
		return answer.IsCall() && !slices.Contains(related, answer.Call.Account())
	})
}

// circumstances says what set a call apart from an ordinary one, if anything did.
func (w *walker) circumstances(t *transition) text.Text {
	states := t.special
	if t.before.Lives > 0 && !t.before.Exists {
		states = append([]model.State{model.Deleted}, states...)
	}
	var notes, names []text.Text
	for _, state := range states {
		names = append(names, state.Name())
	}
	if len(names) > 0 {
		notes = append(notes, text.F("The account: %s.", "Účet: %s.", text.Join(", ", names...)))
	}
	if grant := supplier.Grant(model.GrantIn(t.call.Values)); grant.Role != "" {
		notes = append(notes, text.F("The role: %s.", "Role: %s.", grant.Text()))
	}
	if w.rule == AnyID {
		notes = append(notes, text.F("The id: %s.", "Identifikátor: %s.", t.user.ID))
	}
	if w.locale.Language != "" {
		notes = append(notes, text.F("The session: %s_%s.", "Relace: %s_%s.", w.locale.Language, w.locale.Territory))
	}
	return text.Join(" ", notes...)
}
