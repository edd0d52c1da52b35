// Package golive rehearses OIM's first load in Test, and in Produkce looks whether go-live has worked (§3.1).
package golive

import (
	"regexp"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/details"
	"github.com/idmcheck/idmcheck/internal/text"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// Checks lists the suite.
func Checks() []Check {
	s := &Suite{}
	declareFirstLoad(s)
	declareRoles(s)
	declareAccounts(s)
	return s.Checks
}

var loginColumn = text.Raw("Login")

// expectNone fails if there are differences. The report gets their count and a few keys, and --details all of them.
func expectNone(app *supplier.App, sheet details.Sheet, expected text.Text, key func(row []string) string) {
	const shown = 5
	slices.SortFunc(sheet.Rows, slices.Compare)
	var hint text.Text
	if app.Details != nil {
		app.Details(sheet)
	} else if len(sheet.Rows) > shown {
		hint = text.T("--details FILE writes all of them to a workbook.", "Všechny vypíše do sešitu přepínač --details SOUBOR.")
	}
	var keys []string
	for _, row := range sheet.Rows[:min(shown, len(sheet.Rows))] {
		keys = append(keys, key(row))
	}
	if len(keys) > 0 {
		verdict.Fail(expected,
			text.F("%s: %d, such as %s.", "%s: %d, například %s.", sheet.Title, len(sheet.Rows), strings.Join(keys, ", ")), hint)
	}
}

func firstCell(row []string) string { return row[0] }

func allCells(row []string) string { return strings.Join(row, "/") }

// fold makes keys comparable, since applications change the case of logins and CHAR pads them.
func fold(key string) string { return strings.ToUpper(strings.TrimSpace(key)) }

// technicalAccounts tells the logins that gmusers.technical_accounts names.
func technicalAccounts(app *supplier.App) func(login string) bool {
	var patterns []string
	for _, pattern := range app.Config.GMUsers.TechnicalAccounts {
		patterns = append(patterns, strings.ReplaceAll(regexp.QuoteMeta(fold(pattern)), `\*`, ".*"))
	}
	if len(patterns) == 0 {
		return func(string) bool { return false }
	}
	matcher := regexp.MustCompile("^(?:" + strings.Join(patterns, "|") + ")$")
	return func(login string) bool { return matcher.MatchString(fold(login)) }
}
