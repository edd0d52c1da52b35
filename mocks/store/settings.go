package store

import (
	"fmt"
	"strings"
)

// Settings returns the api, views and gmusers sections of a configuration for this store.
func (s *Store) Settings() string {
	catalog := "gmusers: {name: " + Owner + ".GMUSERS, technical_accounts: [USER*, " + TestLogin + "]}\n"
	if s.catalogOnly {
		return catalog
	}
	owner := s.Pick("synonyms", "", Owner+".")
	location := "  package: " + owner + "IDM_API\n"
	if s.Has("standalone") {
		location = s.Pick("synonyms", "", "  schema: "+Owner+"\n")
	}
	return "api:\n" + location + s.grantSettings() +
		s.Pick("numeric-lock", "  user_locked: {locked: 1, unlocked: 0}\n", "") +
		s.Pick("password-policy", "  password: Dlouhe-Heslo-Pro-Test-1!\n  bad_password: kratke-heslo\n", "") +
		s.Pick("no-fault", "",
			"  fault:\n    break: BEGIN APP.IDM_TEST.BREAK_STORE; END;\n    restore: BEGIN APP.IDM_TEST.RESTORE_STORE; END;\n") +
		"views:\n" + s.Pick("materialized-views", "  delay: 2s\n", "") + s.viewSettings(owner) + catalog
}

// grantSettings names a role and a workplace, but for the styles in which idmcheck must find a pair for itself.
func (s *Store) grantSettings() string {
	if s.Has("base-role", "one-workplace", "headquarters-role") {
		return ""
	}
	return "  role: FIN_TR34\n  workplace: \"7200\"\n"
}

func (s *Store) viewSettings(owner string) (settings string) {
	typed := func(prefix string, name spelling) string {
		return s.Pick("quoted-names", `'`+prefix+`"`+s.spell(name)+`"'`, prefix+s.spell(name))
	}
	for _, v := range views {
		lines := []string{"name: " + typed(owner, v.spelling)}
		var columns []string
		for _, column := range s.shownColumns(v) {
			switch name := typed("", column.spelling); {
			case column.field == "changed":
				lines = append(lines, "changed: "+name)
			case column.field == "deleted":
				lines = append(lines, fmt.Sprintf("deleted: {column: %s, value: %s}", name, s.Pick("czech-names", "A", "Y")))
			case column.field == "valid_to":
				lines = append(lines, "deleted: {column: "+name+", when: passed}")
			case column.field == "end_date" && s.Has("deletes-by-end-date"):
				lines, columns = append(lines, "deleted: {column: "+name+", when: passed}"), append(columns, "end_date: "+name)
			case column.field == "":
			case name != strings.ToUpper(column.field) || column.field == "role_instance":
				columns = append(columns, column.field+": "+name)
			}
		}
		if len(columns) > 0 {
			lines = append(lines, "columns: {"+strings.Join(columns, ", ")+"}")
		}
		if v.setting == "codebooks" {
			settings += "  codebooks:\n    - " + strings.Join(lines, "\n      ") + "\n"
		} else {
			settings += "  " + v.setting + ":\n    " + strings.Join(lines, "\n    ") + "\n"
		}
	}
	return settings
}
