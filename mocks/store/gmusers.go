package store

import (
	"github.com/idmcheck/idmcheck/mocks/engine"
	"github.com/idmcheck/idmcheck/mocks/tns"
)

func (s *Store) catalog() []engine.Object {
	text := func(name string, length int, value string) engine.Column {
		return engine.Column{Name: name, Type: tns.Varchar, Length: length, NotNull: value != "NULL" && value != "phone", Value: value}
	}
	table := engine.Object{
		Owner: Owner, Name: "GMUSERS", Kind: engine.Table, From: "gmusers", Ungranted: s.Has("gmusers-not-granted"),
		Columns: []engine.Column{
			text("AD_USERNAME", 30, "login"),
			text("JMENO", 30, "first_name"),
			text("PRIJMENI", 30, "last_name"),
			text("TITUL", 20, "NULL"),
			text(s.Pick("gmusers-misnamed-column", "TELEFON", "TEL"), 1000, "phone"),
			text("FAX", 100, "NULL"),
			text("EMAIL", 100, "NULL"),
			text("PRAC_USEK", 4, "workplace"),
			text("FUNKCE", 300, "job"),
			{Name: "PLATNOST", Type: tns.Char, Length: 1, NotNull: true, Value: "valid"},
		},
	}
	if s.Has("gmusers-short-column") {
		table.Columns[4].Length = 20
	}
	if s.Has("gmusers-required-email") {
		table.Columns[6].NotNull = true
	}
	if s.Has("gmusers-view", "gmusers-view-null", "gmusers-view-overlong") {
		table.Kind = engine.View
		for i := range table.Columns {
			table.Columns[i].NotNull, table.Columns[i].Length = false, 3*table.Columns[i].Length
		}
	}
	return []engine.Object{table}
}
