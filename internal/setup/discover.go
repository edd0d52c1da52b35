// Package setup finds a supplier's API, views and lists, and writes a first configuration from them.
package setup

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/rolelist"
	"github.com/idmcheck/idmcheck/internal/sqlname"
)

// Discovery is what the dictionary and a few rows suggest. Finding it changes nothing.
type Discovery struct {
	API oracle.APIHome
	// role is one of the application's, whose start is likely its code.
	role  string
	views []foundView
}

type foundView struct {
	candidate
	kind         config.ViewKind
	deleted      *config.Deleted
	materialized bool
}

// Views names the views that were found.
func (d Discovery) Views() (names []string) {
	for _, view := range d.views {
		names = append(names, view.FullName().String())
	}
	return names
}

// Discover looks at what the account can see.
func Discover(ctx context.Context, db *oracle.Client) (d Discovery, err error) {
	d.API, err = db.FindAPI(ctx)
	if err != nil {
		return d, err
	}
	tables, err := db.ApplicationTables(ctx)
	if err != nil {
		return d, err
	}
	materialized, err := db.MaterializedViews(ctx)
	if err != nil {
		return d, err
	}
	var candidates []candidate
	for _, table := range tables {
		candidates = append(candidates, recognise(table))
		candidates[len(candidates)-1].findInstance(ctx, db)
	}
	candidates = slices.DeleteFunc(candidates, func(c candidate) bool {
		return c.kind() == config.UserRolesView && !c.has(config.RoleInstance) && !c.has(config.Workplace)
	})
	slices.SortStableFunc(candidates, func(a, b candidate) int { return b.score(d.API.Owner) - a.score(d.API.Owner) })
	// An account that sees a whole schema sees many tables with a code, and they are not for OIM.
	const fewTables = 20
	for _, kind := range config.ViewKinds {
		for _, c := range candidates {
			if c.kind() == kind &&
				(kind == config.CodebookView && len(tables) <= fewTables || kind != config.CodebookView && d.view(kind) == nil) {
				isCopy := slices.ContainsFunc(materialized, func(o oracle.Object) bool { return o.Owner == c.Owner && o.Name == c.Name })
				d.views = append(d.views, foundView{candidate: c, kind: kind, materialized: isCopy})
			}
		}
	}
	d.sample(ctx, db)
	return d, ctx.Err()
}

func (d *Discovery) view(kind config.ViewKind) *foundView {
	if index := slices.IndexFunc(d.views, func(v foundView) bool { return v.kind == kind }); index >= 0 {
		return &d.views[index]
	}
	return nil
}

func (d Discovery) location() (key, value string) {
	if d.API.Package == "" {
		return "schema", sqlname.Name{d.API.Owner}.String()
	}
	return "package", sqlname.Name{d.API.Owner, d.API.Package}.String()
}

// FindLists returns, for each role list, the first file in a folder that reads as it.
func FindLists(dir string) map[rolelist.Name]string {
	const maxTried = 12
	found, tried := map[rolelist.Name]string{}, 0
	entries, _ := os.ReadDir(dir) // no folder, no lists
	for _, entry := range entries {
		if !slices.Contains([]string{".csv", ".xlsx", ".ods", ".lst"}, strings.ToLower(filepath.Ext(entry.Name()))) || tried == maxTried {
			continue
		}
		tried++
		path := config.Path(filepath.Join(dir, entry.Name()))
		lists := rolelist.Read(config.Roles{Catalog: path, Business: path, Assignments: path, Workplaces: path})
		for _, name := range rolelist.Names {
			if _, rows, _ := lists.State(name); rows > 0 && found[name] == "" {
				found[name] = entry.Name()
			}
		}
	}
	return found
}
