// Package setup finds a supplier's API, views and lists, and writes a first configuration from them.
package setup

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/rolelist"
	"github.com/idmcheck/idmcheck/internal/sqlname"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
)

// Discovery is what the dictionary and a few rows suggest. Finding it changes nothing.
type Discovery struct {
	API             oracle.APIHome
	role, workplace string
	lockValues      config.LockValues
	views           []foundView
}

type foundView struct {
	candidate
	kind         config.ViewKind
	deletedValue string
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
	if d.API, err = db.FindAPI(ctx); err != nil {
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
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return b.score(d.API.Owner) - a.score(d.API.Owner) })
	// An account that sees a whole schema sees many tables with a code, and they are not for OIM.
	const fewTables = 20
	for _, kind := range config.ViewKinds {
		for _, c := range candidates {
			if c.kind() == kind && (kind == config.CodebookView && len(tables) <= fewTables || kind != config.CodebookView && d.view(kind) == nil) {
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

// sample reads a few values. What cannot be read is simply not guessed.
func (d *Discovery) sample(ctx context.Context, db *oracle.Client) {
	values := func(view *foundView, field config.Field) []string {
		if view == nil || !view.has(field) {
			return nil
		}
		relation := oracle.Relation{Name: view.FullName(), Key: []oracle.Column{view.fields[field]}}
		if view.has(deletedField) && (field == config.Role || field == config.Workplace) {
			relation.Deleted, relation.DeletedValue = new(view.fields[deletedField]), view.deletedValue
		}
		found, _ := db.Keys(ctx, relation, 50)
		return found
	}
	for i := range d.views {
		if view := &d.views[i]; view.has(deletedField) && !view.fields[deletedField].IsTime() {
			view.deletedValue = spelling(view.fields[deletedField], values(view, deletedField), "smaz", "zrus").Locked
		}
	}
	d.lockValues = config.LockValues{Locked: "Y", Unlocked: "N"}
	if users := d.view(config.UsersView); users != nil && users.has(config.Locked) {
		d.lockValues = spelling(users.fields[config.Locked], values(users, config.Locked))
	}
	assignments := d.view(config.UserRolesView)
	d.role = cmp.Or(append(values(d.view(config.RolesView), config.Role), values(assignments, config.Role)...)...)
	workplaces := append(values(d.view(config.WorkplacesView), config.Workplace), values(assignments, config.Workplace)...)
	slices.SortStableFunc(workplaces, func(a, b string) int { return int(standard.TierOf(b) - standard.TierOf(a)) })
	d.workplace = cmp.Or(append(workplaces, standard.Headquarters)...)
}

// spelling guesses a flag's yes and no: from its values, or else from its type and the language of its name.
func spelling(column oracle.Column, seen []string, czechNames ...string) config.LockValues {
	czech := slices.ContainsFunc(czechNames, func(start string) bool { return strings.HasPrefix(text.Fold(column.Name), start) })
	switch {
	case column.IsNumber() || slices.Contains(seen, "0") || slices.Contains(seen, "1"):
		return config.LockValues{Locked: "1", Unlocked: "0"}
	case slices.Contains(seen, "A") || czech && !slices.Contains(seen, "Y"):
		return config.LockValues{Locked: "A", Unlocked: "N"}
	}
	return config.LockValues{Locked: "Y", Unlocked: "N"}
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
