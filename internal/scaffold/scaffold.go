// Package scaffold writes a supplier's starting point.
package scaffold

import (
	"path/filepath"

	"github.com/idmcheck/idmcheck/fixtures"
	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/files"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/schemas"
)

type file struct{ name, content string }

func contents(store standard.Store) ([]file, error) {
	all := []file{{config.DefaultFile, fixtures.Read("starter/" + string(store) + ".yaml")}, {schemas.ConfigFile, schemas.Config}}
	copyAll := func(to, from string, names ...string) {
		for _, name := range names {
			all = append(all, file{to + name, fixtures.Read(from + name)})
		}
	}
	if store == standard.OwnStore {
		copyAll("sql/", "plsql/", "1_tables.sql", "2_views.sql", "3_password.sql", "4_api.sql",
			"5_grants.sql", "6_sample_data.sql", "7_test_only.sql")
	} else {
		copyAll("probe/", "java/", "ApplicationProbe.java", "Probe.java", "XmlProbe.java")
		copyAll("fixtures/", "adb/", "fixture.xsd")
		all = append(all, file{"fixtures/own.xml", fixtures.Read("adb/standard.xml")},
			file{"fixtures/adblib.xml.tmpl", fixtures.Read("adb/fixture.xml.tmpl")})
	}
	workbook, err := listsWorkbook()
	all = append(all, file{"roles.xlsx", workbook})
	copyAll("ci/", "starter/", "gitlab-ci.yml", "github-actions.yml", "gitlab-ci-windows.yml", "github-actions-windows.yml")
	return all, err
}

// Write writes the files for a kind of store, and returns their names. Unless overwrite is set, it
// writes nothing if any of them exists.
func Write(dir string, store standard.Store, overwrite bool) (names []string, err error) {
	all, err := contents(store)
	if err != nil {
		return nil, err
	}
	for _, f := range all {
		if path := filepath.Join(dir, f.name); !overwrite && files.Exists(path) {
			return nil, text.Errorf("%s already exists, so nothing was written; name another folder, or give --force",
				"%s již existuje, proto se nic nezapsalo; uveďte jinou složku, nebo zadejte --force", path)
		}
	}
	for _, f := range all {
		if err := files.Write(filepath.Join(dir, f.name), []byte(f.content)); err != nil {
			return nil, err
		}
		names = append(names, f.name)
	}
	return names, nil
}
