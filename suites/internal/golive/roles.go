package golive

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"sync"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/details"
	"github.com/idmcheck/idmcheck/internal/rolelist"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/internal/sources"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// §2.4, §3.1: once business roles are assigned in OIM, each person holds what the lists give them, and nothing else.
func declareRoles(s *Suite) {
	header := []text.Text{loginColumn, text.T("Role", "Role"), text.T("Workplace", "Pracoviště")}

	s.Check(Spec{
		ID: "golive.roles.none-missing", Clause: "3.1", Phase: standard.Produkce, Level: Should, Step: standard.StepRolesAssigned,
		Title: text.T("People hold every role that the lists give them", "Lidé mají všechny role, které jim dávají seznamy"),
		Remedy: text.T(
			"Assign the business roles in OIM and look for its failed provisioning tasks, or bring the lists up to date.",
			"Přiřaďte v OIM business role a vyhledejte jeho neúspěšné úlohy provisioningu, nebo aktualizujte seznamy."),
	}, func(ctx context.Context, app *supplier.App) {
		found := comparedRoles.Result(ctx, app)
		expectNone(app, details.Sheet{Title: text.T("Missing roles", "Chybějící role"), Header: header, Rows: found.missing},
			text.T("every listed role is held", "každá role ze seznamů je přidělena"), allCells)
		app.Remark = found.remark
	})

	s.Check(Spec{
		ID: "golive.roles.none-extra", Clause: "3.1", Phase: standard.Produkce, Level: Should, Step: standard.StepRolesAssigned,
		Title: text.T("Nobody holds a role that the lists do not give them", "Nikdo nemá roli, kterou mu seznamy nedávají"),
		Remedy: text.T(
			"Take the roles away through OIM, or bring the lists up to date. "+
				"Name accounts that belong to no person in gmusers.technical_accounts.",
			"Odeberte role přes OIM, nebo aktualizujte seznamy. Účty, které nepatří lidem, uveďte v gmusers.technical_accounts."),
	}, func(ctx context.Context, app *supplier.App) {
		found := comparedRoles.Result(ctx, app)
		expectNone(app, details.Sheet{Title: text.T("Extra roles", "Role navíc"), Header: header, Rows: found.extra},
			text.T("only listed roles are held", "přiděleny jsou jen role ze seznamů"), allCells)
		app.Remark = found.remark
	})
}

// comparison has a row of login, role and workplace for each difference.
type comparison struct {
	missing, extra [][]string
	remark         text.Text
}

var comparedRoles = NewExperiment(func(ctx context.Context, app *supplier.App) comparison {
	if app.Config.Store == standard.ADBStore {
		return askDirectory(ctx, app)
	}
	return compareView(ctx, app)
})

func allLists(ctx context.Context, app *supplier.App) *rolelist.Lists {
	return sources.SoundLists(ctx, app, rolelist.Catalog, rolelist.Business, rolelist.Assignments)
}

// assignment is one by the numbers of its parts, which keeps a million of them small.
type assignment struct{ login, role, workplace int32 }

type numbering struct {
	numbers map[foldedKey]int32
	// spellings has each as it was first met.
	spellings []string
}

type foldedKey = string

func (n *numbering) of(spelling string) int32 {
	key := fold(spelling)
	number, known := n.numbers[key]
	if !known {
		number = int32(len(n.spellings))
		n.numbers[key], n.spellings = number, append(n.spellings, strings.TrimSpace(spelling))
	}
	return number
}

func (n *numbering) assignment(login, role, workplace string) assignment {
	return assignment{n.of(login), n.of(role), n.of(workplace)}
}

func (n *numbering) spell(a assignment) []string {
	return []string{n.spellings[a.login], n.spellings[a.role], n.spellings[a.workplace]}
}

func compareAssignments(a, b assignment) int {
	return int(cmp.Or(a.login-b.login, a.role-b.role, a.workplace-b.workplace))
}

func sorted(assignments []assignment) []assignment {
	slices.SortFunc(assignments, compareAssignments)
	return slices.Compact(assignments)
}

func compareView(ctx context.Context, app *supplier.App) (found comparison) {
	var reading sync.WaitGroup
	reading.Go(func() { verdict.Of(func() { allLists(ctx, app.App()) }) }) // while the view is fetched
	defer reading.Wait()
	view, names := app.TheView(ctx, config.UserRolesView), &numbering{numbers: map[foldedKey]int32{}}
	var held, listed []assignment
	verdict.Try(app.DB(ctx).EachRow(ctx, view.Relation, view.Relation.Key, func(row []string) {
		held = append(held, names.assignment(row[0], row[1], row[2]))
	}))
	lists := allLists(ctx, app)
	own := lists.TypeRolesOf(app.Config.Application.Code)
	for _, user := range lists.Model().Users {
		for _, holding := range user.Roles {
			for _, role := range holding.TypeRoles {
				if _, isOwn := slices.BinarySearch(own, role); isOwn { // a business role spans applications
					listed = append(listed, names.assignment(user.Login, role, holding.Workplace))
				}
			}
		}
	}
	needListed(app, len(listed))
	held, listed = sorted(held), sorted(listed)
	isTechnical, byItself := technicalAccounts(app), app.SelfGranted()
	for _, a := range without(listed, held) {
		found.missing = append(found.missing, names.spell(a))
	}
	for _, a := range without(held, listed) {
		row := names.spell(a)
		if !isTechnical(row[0]) && !app.HasMade(row[0], "") && !slices.Contains(byItself, row[1]) {
			found.extra = append(found.extra, row)
		}
	}
	found.remark = text.F("Assignments compared: %d in the lists, %d in %s.", "Porovnaná přiřazení: v seznamech %d, v %[3]s %[2]d.",
		len(listed), len(held), view.Name)
	return found
}

// needListed keeps a comparison with nothing from passing.
func needListed(app *supplier.App, assignments int) {
	if assignments == 0 {
		verdict.NotRun(reports.Inconclusive, text.F(
			"The lists give nobody a role of %s; check roles.assignments and application.code.",
			"Seznamy nedávají nikomu žádnou roli aplikace %s; zkontrolujte roles.assignments a application.code.",
			app.Config.Application.Code))
	}
}

// without returns those of one sorted list that another lacks.
func without(these, those []assignment) (lacking []assignment) {
	for _, a := range these {
		for len(those) > 0 && compareAssignments(those[0], a) < 0 {
			those = those[1:]
		}
		if len(those) == 0 || those[0] != a {
			lacking = append(lacking, a)
		}
	}
	return lacking
}
