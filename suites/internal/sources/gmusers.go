// Package sources finds what several suites read: the catalog of people, and the role lists.
package sources

import (
	"context"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// The checks that answer for the catalog.
const (
	GMUsersReadable reports.CheckID = "gmusers.table.readable"
	GMUsersColumns  reports.CheckID = "gmusers.table.columns"
)

func demanded(c *config.Config) bool {
	return c.GMUsers.Name != "" || c.GMUsers.Used != nil && *c.GMUsers.Used
}

// GMUsersUnused says why an application need not have the catalog, if that is so.
func GMUsersUnused(c *config.Config) text.Text {
	if c.GMUsers.Used != nil && !*c.GMUsers.Used || !demanded(c) && !c.HasDatabase() && c.Store == standard.ADBStore {
		return text.T("The application does not use GMUSERS, which §2.7 only offers.", "Aplikace GMUSERS nepoužívá; §2.7 ji pouze nabízí.")
	}
	return text.Text{}
}

// gmusersName looks for the catalog even where it is not configured, so that leaving it out hides nothing.
var gmusersName = NewExperiment(func(ctx context.Context, app *supplier.App) string {
	if name := app.Config.GMUsers.Name; name != "" {
		return name
	}
	for _, object := range verdict.Get(app.DB(ctx).Named(ctx, "GMUSERS")) {
		return object.FullName().String()
	}
	if !demanded(app.Config) {
		verdict.NotApplicable(text.T(
			"No GMUSERS is configured or visible, and §2.7 only offers it.",
			"GMUSERS není nastavena ani vidět a §2.7 ji pouze nabízí."))
	}
	return "GMUSERS"
})

// LocateGMUsers fails unless the catalog can be read.
func LocateGMUsers(ctx context.Context, app *supplier.App) supplier.Table {
	return app.Table(ctx, gmusersName.Result(ctx, app), "gmusers.name")
}

// Catalog is GMUSERS with its columns found.
type Catalog struct {
	supplier.Table
	Relation oracle.Relation
	// Standard has the columns in the standard's order.
	Standard []oracle.Column
}

// DescribeGMUsers fails unless the catalog has the columns of §2.7.
func DescribeGMUsers(ctx context.Context, app *supplier.App) Catalog {
	c := Catalog{Table: verdict.Need(GMUsersReadable, func() supplier.Table { return LocateGMUsers(ctx, app) })}
	var problems []text.Text
	for _, wanted := range standard.GMUsersColumns {
		actual, problem := c.Column(wanted.Name)
		// A view's expression turns CHAR into VARCHAR2 and back, which changes no data.
		if problem.IsZero() && actual.Type != wanted.Type && (c.Object.Type == oracle.Table || !actual.IsText()) {
			problem = text.F("%s is %s, not %s.", "%s je typu %s, nikoli %s.", actual.Name, actual.Type, wanted.Type)
		}
		c.Standard = append(c.Standard, actual)
		if !problem.IsZero() {
			problems = append(problems, problem)
		}
	}
	Expect(problems).To(BeNone(text.T("the columns of §2.7", "sloupce podle §2.7")))
	c.Relation = oracle.Relation{Name: c.Name, Key: c.Standard[:1]}
	return c
}

// GMUsers returns the catalog, for a check that other ones tell of its faults.
func GMUsers(ctx context.Context, app *supplier.App) Catalog {
	if reason := GMUsersUnused(app.Config); !reason.IsZero() {
		verdict.NotApplicable(reason)
	}
	return verdict.Need(GMUsersColumns, func() Catalog { return DescribeGMUsers(ctx, app) })
}

// Pick returns columns by their names in §2.7.
func (c Catalog) Pick(names ...string) (columns []oracle.Column) {
	for _, name := range names {
		column, _ := c.Column(name) // DescribeGMUsers has found them all
		columns = append(columns, column)
	}
	return columns
}
