package store

import (
	"fmt"
	"strings"

	"github.com/idmcheck/idmcheck/mocks/engine"
)

// The account that is there for logins where no account may be created.
const (
	TestLogin    = "TESTER1"
	TestPassword = "Zkusebni-Heslo-72"
)

// longAgo stamps the rows that were there before the run.
const longAgo = "'2024-05-06 07:08:09.000000'"

// No table has a unique constraint, so that a defect can break what one would guard.
const tables = `
CREATE TABLE users (login TEXT, first_name TEXT, last_name TEXT, organization TEXT, employee_type TEXT, manager TEXT, email TEXT,
	phone TEXT, locked INT DEFAULT 0, start_date TEXT, end_date TEXT, password TEXT, previous_password TEXT,
	lives INT DEFAULT 0, locked_at TEXT DEFAULT ` + longAgo + `,
	deleted INT DEFAULT 0, changed TEXT DEFAULT ` + longAgo + `);
CREATE TABLE user_roles (login TEXT, role TEXT, workplace TEXT, deleted INT DEFAULT 0, changed TEXT DEFAULT ` + longAgo + `);
CREATE TABLE old_passwords (login TEXT, password TEXT);
CREATE TABLE roles (code TEXT, changed TEXT DEFAULT ` + longAgo + `);
CREATE TABLE workplaces (code TEXT, changed TEXT DEFAULT ` + longAgo + `);
CREATE TABLE teams (code TEXT, changed TEXT DEFAULT ` + longAgo + `);
CREATE TABLE gmusers (login TEXT, first_name TEXT, last_name TEXT, workplace TEXT, job TEXT, phone TEXT, valid TEXT DEFAULT 'A');
INSERT INTO roles (code) VALUES ('FIN_TR34'), ('FIN_TR35'), ('FIN_TR36'), ('FIN_TR37'), ('FIN_TR38');
INSERT INTO teams (code) VALUES ('UCTARNA'), ('POKLADNA');
`

const people = `
INSERT INTO users (login, first_name, last_name, phone, password)
	WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < %d)
	SELECT printf('USER%%06d', i), 'Jiří', 'Novák', '222000111', %s FROM n WHERE i <= %[1]d;
INSERT INTO user_roles (login, role, workplace)
	SELECT u.login, r.code, w.code FROM users u CROSS JOIN roles r CROSS JOIN workplaces w
	WHERE w.code IN ('0100', '2100', '7100', '7200') OR (SELECT count(*) FROM workplaces) = 1;
INSERT INTO users (login, first_name, last_name, phone, password) VALUES ('` + TestLogin + `', 'Test', 'Testovací', '222000111', %[3]s);
CREATE INDEX users_login ON users (login);
CREATE INDEX user_roles_key ON user_roles (login, role, workplace, deleted);
CREATE INDEX user_roles_role ON user_roles (role, deleted);
CREATE INDEX user_roles_workplace ON user_roles (workplace, deleted);
`

const refreshScript = `DELETE FROM mv_users; INSERT INTO mv_users SELECT * FROM users;
	DELETE FROM mv_user_roles; INSERT INTO mv_user_roles SELECT * FROM user_roles`

func (s *Store) setup(users int) string {
	script := []string{"BEGIN;", tables, "INSERT INTO workplaces (code) VALUES ('" + strings.Join(s.workplaces(), "'), ('") + "');",
		fmt.Sprintf(people, users, engine.Literal(s.stored("Tajne-Heslo-1")), engine.Literal(s.stored(TestPassword))), staff}
	add := func(name, statement string) { script = append(script, s.Pick(name, statement+";", "")) }
	for _, view := range views {
		if view.checks == "" {
			continue
		}
		first := " WHERE rowid = 1"
		add(view.checks+"-null-key", fmt.Sprintf("INSERT INTO %s (changed) VALUES (%s)", view.table, longAgo))
		add(view.checks+"-duplicate-key", fmt.Sprintf("INSERT INTO %[1]s SELECT * FROM %[1]s"+first, view.table))
		add(view.checks+"-null-stamp", "UPDATE "+view.table+" SET changed = NULL"+first)
		add(view.checks+"-future-stamp", "UPDATE "+view.table+" SET changed = '2099-12-31 23:59:59.000000'"+first)
	}
	add("one-workplace", "UPDATE user_roles SET workplace = '9800'")
	add("base-role", "INSERT INTO roles (code) VALUES ('"+baseRole+"')")
	add("organization-codes", "UPDATE users SET organization = 'VZP-98', employee_type = 'KMEN'")
	add("deletes-by-end-date", "UPDATE users SET end_date = '"+endOfTime+"'")
	for _, defect := range rowDefects {
		add(defect.name, defect.statement)
	}
	add("migrated-midnight-stamps",
		"UPDATE users SET changed = '2024-05-06 00:00:00.000000'; UPDATE user_roles SET changed = '2024-05-06 00:00:00.000000'")
	add("materialized-views", "CREATE TABLE mv_users AS SELECT * FROM users; CREATE TABLE mv_user_roles AS SELECT * FROM user_roles")
	return strings.Join(append(script, "COMMIT;"), "\n")
}
