package store

import (
	"strings"

	. "github.com/idmcheck/idmcheck/mocks/trait"
)

// The people whom the role lists name, as OIM has loaded them.
const (
	staffSize = 3
	staff     = `
INSERT INTO gmusers (login, first_name, last_name, workplace, job) VALUES ('novak72', 'Jiří', 'Novák', '7200', 'účetní'),
	('svobo01', 'Růžena', 'Svobodová', '0100', 'kontrolorka'), ('kral98', 'Petr', 'Král', '9800', 'metodik');
INSERT INTO users (login, first_name, last_name, phone) SELECT login, first_name, last_name, '22200020' || rowid FROM gmusers;
INSERT INTO user_roles (login, role, workplace) VALUES ('novak72', 'FIN_TR34', '7200'), ('novak72', 'FIN_TR35', '7200'),
	('svobo01', 'FIN_TR36', '0100'), ('kral98', 'FIN_TR34', '0'), ('kral98', 'FIN_TR35', '0');`
)

// goLiveDefect is a state that OIM, or somebody beside it, has left behind.
type goLiveDefect struct{ name, summary, check, statement string }

var goLiveDefects = []goLiveDefect{
	{"role-not-provisioned", "a person lacks a role that the lists give", "roles.none-missing",
		"UPDATE user_roles SET deleted = 1 WHERE login = 'kral98' AND role = 'FIN_TR35'"},
	{"role-from-before-oim", "a person has kept a role that was given by hand", "roles.none-extra",
		"INSERT INTO user_roles (login, role, workplace) VALUES ('svobo01', 'FIN_TR36', '0')"},
	{"leaver-unlocked", "GMUSERS marks the owner of an open account invalid", "accounts.known-people",
		"UPDATE gmusers SET valid = 'N' WHERE login = 'kral98'"},
	{"stranger-unlocked", "GMUSERS lacks the owner of an open account", "accounts.known-people",
		"INSERT INTO users (login, first_name, last_name, phone) VALUES ('admin', 'Správce', 'Aplikace', '222000300')"},
	{"expired-unlocked", "an open account ended last year", "accounts.within-dates",
		"UPDATE users SET end_date = '2024-12-31 00:00:00.000000' WHERE login = 'svobo01'"},
	{"test-account-copied", "a test account came with a copy of the test database", "accounts.no-test-accounts",
		"INSERT INTO users (login, first_name, last_name, phone) VALUES ('IDMCK7QXA001', 'Test', 'Testovací', '222000300')"},
	{"telephones-in-one-field", "a person's TEL in GMUSERS is longer than the application's column", "first-load.lengths",
		"UPDATE gmusers SET phone = '" + strings.Repeat("952 222 111, ", 4) + "' WHERE login = 'kral98'"},
}

func (s *Store) staffScript() string {
	script := staff + s.Pick("one-workplace", "UPDATE user_roles SET workplace = '9800';", "")
	for _, defect := range goLiveDefects {
		script += s.Pick(defect.name, defect.statement+";", "")
	}
	return script
}

func staffDefects() []Trait {
	defects := []Trait{
		Defect("role-refused", "AddRole refuses one role of the catalog", "golive.first-load.roles"),
		Defect("top-workplace-refused", "AddRole refuses the workplace 0", "golive.first-load.workplaces"),
	}
	for _, defect := range goLiveDefects {
		defects = append(defects, Defect(defect.name, defect.summary, "golive."+defect.check))
	}
	return defects
}
