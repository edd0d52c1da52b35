package golive

import (
	"context"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/probe"
	"github.com/idmcheck/idmcheck/internal/rolelist"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/suites/internal/sources"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// liveProbe is the one on the real ADB: that of the swap, or a deployed one in a run that gives it no fixture.
func liveProbe(app *supplier.App) config.Probe {
	switch adb := app.Config.ADB; {
	case adb == nil:
		verdict.NotConfigured("adb")
	case adb.Swap != nil:
		return adb.Swap.Probe
	case adb.Probe.URL != "" && !app.Writes:
		return adb.Probe
	}
	verdict.NotConfigured("adb.swap")
	return config.Probe{}
}

// askDirectory compares application roles, which are all that a probe tells. It cannot list who holds what, so it is asked
// about each listed person, at their own workplaces and at the top.
func askDirectory(ctx context.Context, app *supplier.App) (found comparison) {
	live := verdict.Input(probe.Open(app.Config, liveProbe(app), ""))
	defer live.Close()
	sources.SoundLists(ctx, app, rolelist.Workplaces)
	lists := allLists(ctx, app)
	model, own, questions := lists.Model(), lists.TypeRolesOf(app.Config.Application.Code), 0
	directory, listed := newDirectory(model, own), 0
	for _, user := range model.Users {
		login := knownAs(ctx, live, user.Login)
		for _, workplace := range directory.workplacesOf(user) {
			answer, err := live.Ask(ctx,
				probe.Question{Op: probe.Roles, Login: login, Application: app.Config.Application.Code, Workplace: workplace})
			if err != nil {
				verdict.NotRun(reports.Unreachable, text.F("The live probe gave no answer: %s", "Ostrá sonda neodpověděla: %s", err))
			}
			if answer.Error != "" {
				needUnknown(ctx, live, login, answer)
			}
			questions++
			here, above := directory.rolesOf(user, workplace)
			due := here
			listed += len(here)
			if *app.Config.ADB.Inheritance {
				due = slices.Concat(here, above)
			}
			found.missing = append(found.missing, lacking(user.Login, workplace, due, answer.Roles)...)
			found.extra = append(found.extra, lacking(user.Login, workplace, answer.Roles, slices.Concat(here, above))...)
		}
	}
	needListed(app, listed)
	found.remark = text.F(
		"The live probe answered %d questions about the people in the lists; it cannot tell of others.",
		"Ostrá sonda zodpověděla dotazy na lidi ze seznamů (%d); o jiných vypovědět nedokáže.", questions)
	return found
}

// knownAs finds the case in which ADB has a login, since lists are typed in any.
func knownAs(ctx context.Context, live probe.Probe, listed string) string {
	for _, login := range []string{listed, strings.ToLower(listed), strings.ToUpper(listed)} {
		if exists, err := live.Ask(ctx, probe.Question{Op: probe.Exists, Login: login}); err != nil || exists.Yes {
			return login // an error comes again with the next question
		}
	}
	return listed
}

// needUnknown accepts an error only for somebody whom ADB does not have. Any other may be the network's.
func needUnknown(ctx context.Context, live probe.Probe, login string, refusal probe.Answer) {
	if exists, err := live.Ask(ctx, probe.Question{Op: probe.Exists, Login: login}); err != nil || exists.Yes || exists.Error != "" {
		verdict.NotRun(reports.Unreachable, text.F(
			"The live probe cannot tell the roles of %s: %s", "Ostrá sonda nedokáže zjistit role uživatele %s: %s",
			login, refusal.Spell(probe.Roles)))
	}
}

func lacking(login, workplace string, these, those []string) (rows [][]string) {
	for _, role := range slices.Compact(slices.Sorted(slices.Values(these))) {
		if !slices.Contains(those, role) {
			rows = append(rows, []string{login, role, workplace})
		}
	}
	return rows
}

type code = string

// directory is what ADB should hold for this application, by the lists.
type directory struct {
	applicationRoles map[code][]string
	parents          map[code]code
}

func newDirectory(model rolelist.Model, own []string) directory {
	d := directory{applicationRoles: map[code][]string{}, parents: map[code]code{}}
	for _, role := range model.TypeRoles {
		if slices.Contains(own, role.Code) {
			d.applicationRoles[role.Code] = role.ApplicationRoles
		}
	}
	for _, workplace := range model.Workplaces {
		d.parents[workplace.Code] = workplace.Parent
	}
	return d
}

func (d directory) workplacesOf(user rolelist.User) []string {
	workplaces := []string{standard.AllOfVZP}
	for _, holding := range user.Roles {
		if !slices.Contains(workplaces, holding.Workplace) {
			workplaces = append(workplaces, holding.Workplace)
		}
	}
	return workplaces
}

// rolesOf lists the application roles that a person is given at a workplace, and at those above it.
func (d directory) rolesOf(user rolelist.User, workplace string) (here, above []string) {
	higher := []string{d.parents[workplace], d.parents[d.parents[workplace]], standard.AllOfVZP}
	for _, holding := range user.Roles {
		for _, typeRole := range holding.TypeRoles {
			if holding.Workplace == workplace {
				here = append(here, d.applicationRoles[typeRole]...)
			} else if slices.Contains(higher, holding.Workplace) {
				above = append(above, d.applicationRoles[typeRole]...)
			}
		}
	}
	return here, above
}
