package supplier

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/sample"
	"github.com/idmcheck/idmcheck/internal/standard"
)

// Script reproduces the check's calls and queries in SQL*Plus, and then deletes their accounts.
func (a *App) Script(ctx context.Context) string {
	var steps, deletions []oracle.Step
	var unprefixed []string
	for _, answer := range a.Answers {
		steps = append(steps, answer.Step)
		user := a.User(answer.Call.Account())
		if !answer.IsCall() || user.IsForeign() {
			continue
		}
		if !user.HasPrefix() && !slices.Contains(unprefixed, user.ID) {
			unprefixed = append(unprefixed, user.ID)
		}
		if !slices.ContainsFunc(deletions, func(step oracle.Step) bool { return step.Call.Account() == user.ID }) {
			deletions = append(deletions, oracle.Step{Call: user.Delete(), Routine: a.routine(ctx, standard.DeleteUser)})
		}
	}
	if a.Query != "" {
		steps = append(steps, oracle.Step{Query: a.Query})
	}
	if len(steps) == 0 {
		return ""
	}
	slices.Reverse(deletions) // a manager goes after those who name it
	script := oracle.Script{Locale: a.DB(ctx).Locale()}
	if a.Config.API != nil {
		script.BadPassword = string(a.Config.API.BadPassword)
	}
	renewed := a.renewer(steps)
	script.Add(renewed(steps)...)
	script.Add(renewed(deletions)...)
	if len(unprefixed) > 0 {
		return "-- Run this only while nobody has these ids: " + strings.Join(unprefixed, ", ") + "\n" + script.String()
	}
	return script.String()
}

// renewer gives steps another mark and other telephones, since the rows that the run has left would get in the way.
func (r *Run) renewer(steps []oracle.Step) func([]oracle.Step) []oracle.Step {
	var pairs []string
	if r.prefix != "" {
		old, mark := tokenOf(r.prefix), sample.Letters(markLength)
		pairs = []string{strings.ToUpper(old), mark, old, strings.ToLower(mark)}
	}
	template := r.knownDialect().Telephone
	for _, step := range steps {
		if number := step.Call.Values[standard.Telephone]; number != "" && len(number) == len(template) {
			pairs = append(pairs, number, r.TelephoneLike(template))
		}
	}
	replacer := strings.NewReplacer(pairs...)
	return func(steps []oracle.Step) []oracle.Step {
		steps = slices.Clone(steps)
		for i := range steps {
			step := &steps[i]
			step.Query, step.Call.Values = replacer.Replace(step.Query), maps.Clone(step.Call.Values)
			for parameter, value := range step.Call.Values {
				step.Call.Values[parameter] = replacer.Replace(value)
			}
		}
		return steps
	}
}
