// Package gmusers checks the application's copy of the user catalog (§2.7).
package gmusers

import (
	"context"
	"fmt"

	"github.com/onsi/gomega/types"

	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/internal/sources"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

var asInTheStandard = text.T("Declare the columns as the table in §2.7 does.", "Deklarujte sloupce podle tabulky v §2.7.")

// Checks lists the suite.
//
// §2.7: an application may have a copy of the table GMUSERS. If it does, the copy has the ten columns that are printed there.
func Checks() []Check {
	s := &Suite{Defaults: Spec{Clause: "2.7"}}

	s.Check(Spec{
		ID: sources.GMUsersReadable, Unless: sources.GMUsersUnused,
		Title: text.T("GMUSERS can be read", "GMUSERS lze číst"),
		Remedy: text.T("Grant SELECT on it to the account in database.user, and name it in gmusers.name.",
			"Udělte na ni SELECT účtu z database.user a uveďte ji v gmusers.name."),
	}, func(ctx context.Context, app *supplier.App) { sources.LocateGMUsers(ctx, app) })

	s.Check(Spec{
		ID: sources.GMUsersColumns, Remedy: asInTheStandard, Unless: sources.GMUsersUnused,
		Title: text.T("GMUSERS has the ten columns in their types", "GMUSERS má deset sloupců předepsaných typů"),
	}, func(ctx context.Context, app *supplier.App) { sources.DescribeGMUsers(ctx, app) })

	s.Check(Spec{
		ID: "gmusers.table.lengths", Remedy: asInTheStandard, Unless: sources.GMUsersUnused,
		Title: text.T("GMUSERS's columns have the standard's lengths", "Sloupce GMUSERS mají délky podle standardu"),
	}, eachColumn(func(ctx context.Context, app *supplier.App, c sources.Catalog, wanted standard.Column, actual oracle.Column) {
		Expect(actual).To(beAsLongAs(wanted))
		// Copying between character sets widens columns, so a longer one is judged by its data.
		if actual.Length > wanted.Length {
			Expect(verdict.Get(app.DB(ctx).LongerThan(ctx, c.Relation, actual, wanted.Length))).To(
				FindNothing(app, c.Name, text.F("rows fit %s", "řádky se vejdou do %s", declared(wanted))))
		}
	}))

	s.Check(Spec{
		ID: "gmusers.table.nullability", Remedy: asInTheStandard, Unless: sources.GMUsersUnused,
		Title: text.T("GMUSERS's required columns are the standard's", "Povinné sloupce GMUSERS odpovídají standardu"),
	}, eachColumn(func(ctx context.Context, app *supplier.App, c sources.Catalog, wanted standard.Column, actual oracle.Column) {
		if c.Object.Type == oracle.Table {
			Expect(actual).To(beNullableLike(wanted))
		} else if actual.Nullable && !wanted.Nullable { // the dictionary calls any computed column of a view nullable
			Expect(verdict.Get(app.DB(ctx).Nulls(ctx, c.Relation, actual))).To(
				FindNothing(app, c.Name, text.F("rows have a value in %s", "řádky mají hodnotu v %s", actual.Name)))
		}
	}))

	s.Check(Spec{
		ID: "gmusers.data.workplace-codes", Clause: "2.4.2", Level: Should, Unless: sources.GMUsersUnused,
		Title: text.T("PRAC_USEK holds VZP's workplace codes", "PRAC_USEK obsahuje kódy pracovišť VZP"),
		Remedy: text.T(
			"Copy the codes as text, so that 0100 does not become 100.",
			"Kódy přenášejte jako text, aby se z 0100 nestalo 100."),
	}, eachColumn(func(ctx context.Context, app *supplier.App, c sources.Catalog, wanted standard.Column, actual oracle.Column) {
		if wanted.Name == "PRAC_USEK" {
			Expect(verdict.Get(app.DB(ctx).Mismatches(ctx, c.Relation, actual, standard.WorkplacePattern))).
				To(FindNothing(app, c.Name, standard.WorkplaceRule))
		}
	}))
	return s.Checks
}

func eachColumn(examine func(context.Context, *supplier.App, sources.Catalog, standard.Column, oracle.Column)) Body {
	return func(ctx context.Context, app *supplier.App) {
		c := sources.GMUsers(ctx, app)
		for i, wanted := range standard.GMUsersColumns {
			examine(ctx, app, c, wanted, c.Standard[i])
		}
	}
}

func beAsLongAs(wanted standard.Column) types.GomegaMatcher {
	return Satisfy(func(actual oracle.Column) {
		if actual.Length < wanted.Length {
			verdict.Fail(declared(wanted), text.F("%s is declared as %s(%d).", "%s je deklarován jako %s(%d).",
				actual.Name, actual.Type, actual.Length))
		}
	})
}

func beNullableLike(wanted standard.Column) types.GomegaMatcher {
	return Satisfy(func(actual oracle.Column) {
		if actual.Nullable != wanted.Nullable {
			verdict.Fail(text.Raw(wanted.Name+" "+nullability(wanted.Nullable)),
				text.F("%s is declared as %s.", "%s je deklarován jako %s.", actual.Name, nullability(actual.Nullable)))
		}
	})
}

func declared(column standard.Column) text.Text {
	return text.Raw(fmt.Sprintf("%s %s(%d)", column.Name, column.Type, column.Length))
}

func nullability(nullable bool) string {
	if nullable {
		return "NULL"
	}
	return "NOT NULL"
}
