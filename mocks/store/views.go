package store

import (
	"fmt"
	"strings"

	"github.com/idmcheck/idmcheck/mocks/engine"
	"github.com/idmcheck/idmcheck/mocks/tns"
)

// spelling is a name in each naming style.
type spelling struct{ english, czech, quoted string }

type viewColumn struct {
	// field is the column's key in idmcheck's configuration.
	field string
	spelling
	value string
}

type view struct {
	// setting is the view's key in the configuration, and checks its part in check ids.
	setting, checks string
	spelling
	table   string
	columns []viewColumn
}

var (
	loginColumn   = viewColumn{"user_id", spelling{"LOGIN", "UZIVATEL", "UserId"}, "login"}
	deletedColumn = viewColumn{"deleted", spelling{"DELETED", "SMAZANO", "IsDeleted"}, "deleted"}
	changedColumn = viewColumn{"changed", spelling{"CHANGED_AT", "DATUM_ZMENY", "LastModified"}, "changed"}
	roleName      = spelling{"ROLE", "KOD_ROLE", "RoleCode"}
	workplaceName = spelling{"WORKPLACE", "PRACOVISTE", "Workplace"}
)

var views = []view{
	{"users", "users", spelling{"IDM_USERS", "V_UZIVATELE", "IdmUsers"}, "users", []viewColumn{
		loginColumn,
		{"first_name", spelling{"FIRST_NAME", "JMENO", "FirstName"}, "first_name"},
		{"last_name", spelling{"LAST_NAME", "PRIJMENI", "LastName"}, "last_name"},
		{"organization", spelling{"ORGANIZATION", "ORGANIZACE", "Organization"}, "organization"},
		{"employee_type", spelling{"EMPLOYEE_TYPE", "TYP_UZIVATELE", "EmployeeType"}, "employee_type"},
		{"manager_id", spelling{"MANAGER_ID", "NADRIZENY", "ManagerId"}, "manager"},
		{"email", spelling{"EMAIL", "EMAIL", "Email"}, "email"},
		{"telephone", spelling{"TELEPHONE", "TELEFON", "Phone"}, "phone"},
		{"locked", spelling{"LOCKED", "ZAMCENO", "IsLocked"}, "locked"},
		{"start_date", spelling{"START_DATE", "PLATNOST_OD", "ValidFrom"}, "start_date"},
		{"end_date", spelling{"END_DATE", "PLATNOST_DO", "ValidTo"}, "end_date"},
		{"password", spelling{"PASSWORD", "HESLO", "Password"}, "password"},
		deletedColumn, changedColumn}},
	{"user_roles", "user-roles", spelling{"IDM_USER_ROLES", "V_ROLE_UZIVATELU", "IdmUserRoles"}, "user_roles", []viewColumn{
		loginColumn, {"role", roleName, "role"}, {"workplace", workplaceName, "workplace"}, deletedColumn, changedColumn}},
	{
		"roles", "roles", spelling{"IDM_ROLES", "V_CISELNIK_ROLI", "IdmRoles"}, "roles",
		[]viewColumn{{"role", roleName, "code"}, changedColumn},
	},
	{
		"workplaces", "codebooks", spelling{"IDM_WORKPLACES", "V_PRACOVISTE", "IdmWorkplaces"}, "workplaces",
		[]viewColumn{{"workplace", workplaceName, "code"}, changedColumn},
	},
	{
		"codebooks", "", spelling{"IDM_TEAMS", "V_SKUPINY", "IdmTeams"}, "teams",
		[]viewColumn{{"code", spelling{"CODE", "KOD", "Code"}, "code"}, changedColumn},
	},
}

func (s *Store) spell(name spelling) string {
	return s.Pick("czech-names", name.czech, s.Pick("quoted-names", name.quoted, name.english))
}

func (s *Store) viewObjects() (objects []engine.Object) {
	for _, v := range views {
		object := engine.Object{Owner: Owner, Name: s.spell(v.spelling), Kind: engine.View, From: v.table,
			Ungranted: s.Has(v.checks + "-not-granted"), Broken: v.table == "users" && s.Has("users-view-invalid")}
		if s.Has("materialized-views") && strings.HasPrefix(v.table, "user") {
			object.Kind, object.From, object.Materialized = engine.Table, "mv_"+v.table, true
		}
		object.From += s.filter(v)
		for i, column := range s.shownColumns(v) {
			shown := s.column(v, column)
			if i == 0 && s.Has(v.checks+"-misnamed-column") {
				shown.Name += "S"
			}
			object.Columns = append(object.Columns, shown)
		}
		objects = append(objects, object)
		if s.Has("synonyms") {
			objects = append(objects,
				engine.Object{Owner: engine.Public, Name: object.Name, Kind: engine.Synonym, TargetOwner: Owner, TargetName: object.Name})
		}
	}
	return objects
}

// filter is what follows a view's table.
func (s *Store) filter(v view) string {
	switch {
	case v.table == "users" && s.Has("users-view-filters-dates"):
		return " WHERE login LIKE 'USER%' OR login IN (SELECT login FROM gmusers) OR " + today + " BETWEEN start_date AND end_date"
	case v.table != "user_roles":
	case s.Has("user-roles-view-filters"):
		return " WHERE login LIKE 'USER%'"
	case s.Has("one-role-shown"):
		return " r WHERE deleted OR rowid = (SELECT min(rowid) FROM user_roles WHERE login = r.login AND NOT deleted)"
	case s.Has("row-for-each-application-role"):
		return " CROSS JOIN (SELECT 'AR1' AS application_role UNION ALL SELECT 'AR2')"
	}
	return ""
}

var (
	validToColumn   = viewColumn{"valid_to", spelling{"VALID_TO", "ZAZNAM_PLATI_DO", "RowValidTo"}, "deleted"}
	instanceColumn  = viewColumn{"role_instance", spelling{"ROLE_INSTANCE", "INSTANCE_ROLE", "RoleInstance"}, "role || '_' || workplace"}
	lockDateColumn  = viewColumn{"locked", spelling{"LOCKED_AT", "DATUM_ZAMCENI", "LockedSince"}, "locked"}
	expansionColumn = viewColumn{"", spelling{"APPLICATION_ROLE", "APLIKACNI_ROLE", "ApplicationRole"}, "application_role"}
)

func (s *Store) shownColumns(v view) (columns []viewColumn) {
	isUsers, isGrants := v.table == "users", v.table == "user_roles"
	for _, column := range v.columns {
		switch field := column.field; {
		case field == "deleted" && (s.Has("hard-delete") || isUsers && s.Has("deletes-by-end-date")):
		case field == "password" && s.Has("no-password-column"), field == "workplace" && isGrants && s.Has("role-instance"):
		case field == "deleted" && (isGrants && s.Has("role-history", "deletes-by-end-date") || isUsers && s.Has("user-history")):
			columns = append(columns, validToColumn)
		case field == "role" && isGrants && s.Has("role-instance"):
			columns = append(columns, instanceColumn)
		case field == "locked" && s.Has("lock-date"):
			columns = append(columns, lockDateColumn)
		default:
			columns = append(columns, column)
		}
	}
	if isGrants && s.Has("row-for-each-application-role") {
		columns = append(columns, expansionColumn)
	}
	return columns
}

func flag(value, yes, no string) string {
	return fmt.Sprintf("CASE WHEN %s THEN '%s' ELSE '%s' END", value, yes, no)
}

func (s *Store) column(v view, c viewColumn) engine.Column {
	shown := engine.Column{Name: s.spell(c.spelling), Type: tns.Varchar, Length: 100, Value: c.value}
	switch c.field {
	case "changed":
		shown.Type, shown.Value = s.stamp(v)
	case "deleted":
		hidden := v.table == "users" && s.Has("deleted-users-shown") || v.table == "user_roles" && s.Has("removed-roles-shown")
		shown.Length, shown.Value = 1, flag(c.value, s.Pick("czech-names", "A", "Y"), "N")
		if hidden {
			shown.Value = "'N'"
		}
	case "valid_to":
		shown.Type, shown.Value = tns.Date, "CASE WHEN deleted THEN substr(changed, 1, 19) || '.000000' ELSE '"+endOfTime+"' END"
	case "locked":
		shown.Type, shown.Value = s.lockColumn()
	case "password":
		if s.Has("raw-password") {
			shown.Type = engine.Raw
		}
	case "start_date", "end_date":
		shown.Type, shown.Value = tns.Date, s.Pick("shifted-dates", engine.UTCSQL(c.value), c.value)
	case "email":
		shown.Value = s.Pick("users-column-raises", engine.TooManyRowsSQL, c.value)
	case "last_name":
		if s.Has("padded-char") {
			shown.Type, shown.Length, shown.Value = tns.Char, 30, "substr(last_name || printf('%30s', ''), 1, 30)"
		}
	case "workplace":
		if v.table == "user_roles" && s.Has("numeric-workplace") {
			shown.Type, shown.Value = tns.Number, "CAST(workplace AS INTEGER)"
		}
	}
	return shown
}

func (s *Store) lockColumn() (tns.Type, string) {
	switch {
	case s.Has("lock-date"):
		return tns.Date, "CASE WHEN locked THEN locked_at END"
	case s.Has("numeric-lock"):
		return tns.Number, "locked"
	}
	return tns.Varchar, s.Pick("lock-not-shown", "'N'", flag("locked", s.Pick("czech-lock", "A", "Y"), "N"))
}

func (s *Store) stamp(v view) (tns.Type, string) {
	switch {
	case s.Has(v.checks + "-stamp-as-text"):
		return tns.Varchar, "substr(changed, 1, 19)"
	case s.Has(v.checks + "-date-only-stamp"):
		return tns.Date, "(substr(changed, 1, 10) || ' 00:00:00.000000')"
	case s.Has(v.checks + "-sysdate-stamp"):
		return tns.Date, engine.SysdateSQL
	case s.Has("table-wide-stamp") && v.table == "users":
		return tns.Date, "(SELECT max(changed) FROM users)"
	case s.Has("timestamp-with-zone"):
		return tns.TimestampTZ, engine.UTCSQL("changed")
	case s.Has("timestamp"):
		return tns.Timestamp, "changed"
	}
	return tns.Date, "changed"
}
