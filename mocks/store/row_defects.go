package store

import (
	"strings"

	. "github.com/idmcheck/idmcheck/mocks/trait"
)

// rowDefect is a fault in the data alone, which one statement plants.
type rowDefect struct{ name, summary, check, statement string }

const assign = "INSERT INTO user_roles (login, role, workplace) VALUES "

var rowDefects = []rowDefect{
	{"orphaned-assignment", "an assignment's user is gone", "recon.user-roles.known-user",
		assign + "('LEFT2019', 'FIN_TR34', '7200')"},
	{"retired-role-assigned", "an assigned role is not in the codebook", "recon.user-roles.known-role",
		assign + "('" + TestLogin + "', 'FIN_TR01', '7200')"},
	{"closed-workplace-assigned", "an assigned workplace is not in the codebook", "recon.user-roles.known-workplace",
		assign + "('" + TestLogin + "', 'FIN_TR34', '5500')"},
	{"workplace-loses-zero", "0900 is stored as 900", "recon.user-roles.workplace-codes",
		"INSERT INTO workplaces (code) VALUES ('900'); " + assign + "('" + TestLogin + "', 'FIN_TR34', '900')"},
	{"gmusers-view-overlong", "a view holds a name that is too long", "gmusers.table.lengths",
		"UPDATE gmusers SET last_name = 'Nováková Svobodová z Horní Dolní' WHERE rowid = 1"},
	{"gmusers-view-null", "a view has a NULL FUNKCE", "gmusers.table.nullability",
		"UPDATE gmusers SET job = NULL WHERE rowid = 1"},
	{"gmusers-workplace-loses-zero", "0100 is stored as 100", "gmusers.data.workplace-codes",
		"UPDATE gmusers SET workplace = ltrim(workplace, '0')"},
	{"role-not-provisioned", "a person lacks a role that the lists give", "golive.roles.none-missing",
		"UPDATE user_roles SET deleted = 1 WHERE login = 'kral98' AND role = 'FIN_TR35'"},
	{"role-from-before-oim", "a person has kept a role that was given by hand", "golive.roles.none-extra",
		assign + "('svobo01', 'FIN_TR36', '0')"},
	{"leaver-unlocked", "GMUSERS marks the owner of an open account invalid", "golive.accounts.known-people",
		"UPDATE gmusers SET valid = 'N' WHERE login = 'kral98'"},
	{"stranger-unlocked", "GMUSERS lacks the owner of an open account", "golive.accounts.known-people",
		"INSERT INTO users (login, first_name, last_name, phone) VALUES ('admin', 'Správce', 'Aplikace', '222000300')"},
	{"expired-unlocked", "an open account ended last year", "golive.accounts.within-dates",
		"UPDATE users SET end_date = '2024-12-31 00:00:00.000000' WHERE login = 'svobo01'"},
	{"test-account-copied", "a test account came with a copy of the test database", "golive.accounts.no-test-accounts",
		"INSERT INTO users (login, first_name, last_name, phone) VALUES ('IDMCK7QXA001', 'Test', 'Testovací', '222000300')"},
	{"telephones-in-one-field", "a person's TEL in GMUSERS is longer than the application's column", "golive.first-load.lengths",
		"UPDATE gmusers SET phone = '" + strings.Repeat("952 222 111, ", 4) + "' WHERE login = 'kral98'"},
}

func plantedDefects() (defects []Trait) {
	for _, row := range rowDefects {
		defect := Defect(row.name, row.summary, row.check)
		if strings.HasPrefix(row.check, "gmusers.") { // an application with ADB may have the catalog too
			defect = ForEither(defect)[0]
		}
		defects = append(defects, defect)
	}
	return defects
}
