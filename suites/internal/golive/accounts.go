package golive

import (
	"context"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/details"
	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/internal/sources"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// §2.2, §2.7, §3.1: once OIM runs the accounts, those that are open belong to people who work for VZP today.
func declareAccounts(s *Suite) {
	s.Check(Spec{
		ID: "golive.accounts.known-people", Clause: "2.7", Phase: standard.Produkce, Level: Should, Store: standard.OwnStore,
		Step:  standard.StepOIMInProduction,
		Title: text.T("Every unlocked account belongs to a valid person in GMUSERS", "Každý odemčený účet patří platné osobě z GMUSERS"),
		Remedy: text.T(
			"Lock or delete these accounts through OIM. Name those that belong to no person in gmusers.technical_accounts.",
			"Tyto účty přes OIM zamkněte nebo smažte. Ty, které nepatří lidem, uveďte v gmusers.technical_accounts."),
	}, func(ctx context.Context, app *supplier.App) {
		open, staff := unlocked(ctx, app), validity(ctx, app)
		sheet := details.Sheet{
			Title: text.T("Accounts of nobody valid", "Účty bez platné osoby"), Header: []text.Text{loginColumn, text.Raw("PLATNOST")},
		}
		isTechnical, technical := technicalAccounts(app), 0
		for _, a := range open {
			switch person := staff[fold(a.login)]; {
			case person.isValid || a.isTest:
			case isTechnical(a.login):
				technical++
			default:
				sheet.Rows = append(sheet.Rows, []string{a.login, person.flag})
			}
		}
		expectNone(app, sheet, text.T("a valid row in GMUSERS for each", "pro každý platný řádek v GMUSERS"), firstCell)
		app.Remark = text.Join(" ", countOf(open), text.F(
			"Passed over by gmusers.technical_accounts: %d.", "Vynechané podle gmusers.technical_accounts: %d.", technical))
	})

	s.Check(Spec{
		ID: "golive.accounts.within-dates", Clause: "4.1", Phase: standard.Produkce, Level: Should, Store: standard.OwnStore,
		Step:  standard.StepOIMInProduction,
		Title: text.T("No unlocked account is past its EndDate", "Žádný odemčený účet nemá prošlé EndDate"),
		Remedy: text.T(
			"Have OIM lock or delete accounts when they end, or correct the dates.",
			"Nechte OIM účty po skončení platnosti zamykat nebo mazat, případně data opravte."),
	}, func(ctx context.Context, app *supplier.App) {
		open := unlocked(ctx, app)
		users := app.TheView(ctx, config.UsersView)
		users.NeedField(config.EndDate)
		if deleted := users.Config.Deleted; deleted != nil &&
			strings.EqualFold(strings.Trim(deleted.Column, `"`), users.Fields[config.EndDate].Name) {
			verdict.NotRun(reports.NotObserved, text.T(
				"By views.users.deleted an account past its EndDate counts as deleted, so none could show.",
				"Podle views.users.deleted se účet po EndDate považuje za smazaný, žádný se proto nemůže ukázat."))
		}
		today := verdict.Get(app.DB(ctx).Clock(ctx)).Local.Format(time.DateOnly)
		sheet := details.Sheet{
			Title: text.T("Accounts past their end", "Účty po konci platnosti"), Header: []text.Text{loginColumn, text.Raw("EndDate")},
		}
		for _, a := range open {
			if a.end != "" && a.end < today && !a.isTest {
				sheet.Rows = append(sheet.Rows, []string{a.login, a.end[:len(today)]})
			}
		}
		expectNone(app, sheet, text.T("no EndDate before today", "žádné EndDate před dneškem"), firstCell)
		app.Remark = countOf(open)
	})

	s.Check(Spec{
		ID: "golive.accounts.no-test-accounts", Clause: "3.1", Phase: standard.Produkce, Level: Should, Store: standard.OwnStore,
		Step:  standard.StepProductionTests,
		Title: text.T("No test account of idmcheck is left", "Nezůstal žádný testovací účet z idmcheck"),
		Remedy: text.T(
			"Run \"idmcheck cleanup --allow-writes\" where their journal is, or delete them with DeleteUser. "+
				"They may have come with a copy of the test database.",
			"Spusťte „idmcheck cleanup --allow-writes“ tam, kde je jejich deník, nebo je smažte procedurou DeleteUser. "+
				"Mohly přijít s kopií testovací databáze."),
	}, func(ctx context.Context, app *supplier.App) {
		sheet := details.Sheet{Title: text.T("Test accounts", "Testovací účty"), Header: []text.Text{loginColumn}}
		for _, a := range accounts.Result(ctx, app) {
			if a.isTest {
				sheet.Rows = append(sheet.Rows, []string{a.login})
			}
		}
		expectNone(app, sheet, text.T("none", "žádné"), firstCell)
	})
}

func countOf(open []account) text.Text {
	return text.F("Unlocked accounts: %d.", "Odemčené účty: %d.", len(open))
}

type account struct {
	login, lock, end string
	isTest           bool
}

// accounts is the live rows of the users view, but for this run's own.
var accounts = NewExperiment(func(ctx context.Context, app *supplier.App) (all []account) {
	users := app.TheView(ctx, config.UsersView)
	var fields []config.Field
	var columns []oracle.Column
	for _, field := range []config.Field{config.UserID, config.Locked, config.EndDate, config.FirstName, config.LastName} {
		if column, mapped := users.Fields[field]; mapped {
			fields, columns = append(fields, field), append(columns, column)
		}
	}
	verdict.Try(app.DB(ctx).EachRow(ctx, users.Relation, columns, func(row []string) {
		value := func(field config.Field) string {
			if i := slices.Index(fields, field); i >= 0 {
				return strings.TrimSpace(row[i])
			}
			return ""
		}
		login, names := value(config.UserID), value(config.FirstName)+" "+value(config.LastName)
		if !app.HasMade(login, names) {
			all = append(all,
				account{login: login, lock: value(config.Locked), end: value(config.EndDate), isTest: supplier.IsTestAccount(login, names)})
		}
	}))
	return all
})

var (
	lockName = regexp.MustCompile(`lock|zamc|zamk|blok`)
	yes, no  = []string{"Y", "A", "1"}, []string{"N", "0", ""}
)

// unlocked needs to know how the view spells a lock: from a run that has locked an account, from the setting, or beyond
// doubt from the column.
func unlocked(ctx context.Context, app *supplier.App) []account {
	users, all := app.TheView(ctx, config.UsersView), accounts.Result(ctx, app)
	users.NeedField(config.Locked)
	column := users.Fields[config.Locked]
	learned, isLearned := app.ShownLocked()
	isPlainFlag := lockName.MatchString(text.Fold(column.Name)) && !strings.Contains(text.Fold(column.Name), "unlock") &&
		!slices.ContainsFunc(all, func(a account) bool { return !slices.Contains(yes, a.lock) && !slices.Contains(no, a.lock) })
	var isLocked func(account) bool
	switch {
	case column.IsTime():
		isLocked = func(a account) bool { return a.lock != "" && !supplier.IsFarAhead(a.lock) }
	case isLearned: // what a locked account was seen to show outranks anybody's word
		isLocked = func(a account) bool { return supplier.Spell(a.lock) == learned }
	case users.Config.LockValues != config.LockValues{}:
		isLocked = func(a account) bool { return a.lock == users.Config.LockValues.Locked }
	case isPlainFlag:
		isLocked = func(a account) bool { return slices.Contains(yes, a.lock) }
	default:
		verdict.NotRun(reports.NotConfigured, text.F(
			"It is not known which value of %s means locked; set views.users.lock_values, or give --prior.",
			"Není známo, která hodnota sloupce %s znamená zamčení; nastavte views.users.lock_values, nebo zadejte --prior.", column.Name))
	}
	open := slices.DeleteFunc(slices.Clone(all), isLocked)
	if len(open) == 0 {
		verdict.NotRun(reports.Inconclusive, text.F(
			"%s shows no unlocked account, so there is nothing to compare; check views.users.lock_values and views.users.deleted.",
			"%s neukazuje žádný odemčený účet, není proto co porovnat; zkontrolujte views.users.lock_values a views.users.deleted.",
			users.Name))
	}
	return open
}

type person struct {
	flag    string
	isValid bool
}

// validity reads GMUSERS. The standard gives PLATNOST no values, so a catalog in which nobody is valid is taken for a wrong setting.
func validity(ctx context.Context, app *supplier.App) map[foldedKey]person {
	catalog, valid := sources.GMUsers(ctx, app), app.Config.GMUsers.Valid
	if len(valid) == 0 {
		valid = yes
	}
	staff, anyValid := map[foldedKey]person{}, false
	verdict.Try(app.DB(ctx).EachRow(ctx, catalog.Relation, catalog.Pick("AD_USERNAME", "PLATNOST"), func(row []string) {
		isValid := slices.ContainsFunc(valid, func(value string) bool { return fold(value) == fold(row[1]) })
		if !staff[fold(row[0])].isValid { // one who has come back may have two rows
			staff[fold(row[0])] = person{flag: row[1], isValid: isValid}
		}
		anyValid = anyValid || isValid
	}))
	if !anyValid {
		verdict.NotRun(reports.NotConfigured, text.F(
			"Nobody in %s has a PLATNOST of %s; fill the table, or name the values in gmusers.valid.",
			"Nikdo v %s nemá PLATNOST %s; naplňte tabulku, nebo hodnoty uveďte v gmusers.valid.", catalog.Name, strings.Join(valid, ", ")))
	}
	return staff
}
