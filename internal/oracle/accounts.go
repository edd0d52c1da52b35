package oracle

import (
	"context"
	"slices"
	"strings"
	"time"
)

// Row is a row of a test account.
type Row struct {
	Values  []string
	Deleted bool
	Stamp   time.Time
}

// Selection asks a view for some columns of given accounts, whose ids are in its first key.
type Selection struct {
	Relation
	Columns []Column
	Changed *Column
}

// spellings lists ids as an application may have stored them. Comparing with each, and not through UPPER, lets an index serve.
func (s Selection) spellings(ids []string) (spellings []string) {
	for _, id := range ids {
		if key := s.Key[0]; strings.HasSuffix(key.Type, "CHAR") && key.Length > len(id) { // a bind is not padded for the comparison
			id += strings.Repeat(" ", key.Length-len(id))
		}
		spellings = append(spellings, id, strings.ToUpper(id), strings.ToLower(id))
	}
	slices.Sort(spellings)
	return slices.Compact(spellings)
}

func (s Selection) where(q *statement, spellings []string) string {
	binds := make([]string, len(spellings))
	for i, spelling := range spellings {
		binds[i] = q.bind(spelling)
	}
	return "\nWHERE " + s.Key[0].in("v") + " IN (" + strings.Join(binds, ", ") + ")"
}

func (s Selection) stamp() string {
	if s.Changed == nil {
		return "NULL"
	}
	return "TO_CHAR(" + s.Changed.stamp() + ", " + stampMask + ")"
}

// Accounts reads the rows that some accounts have in each view, and the clock. It is one statement, so all of it is
// of one moment, and it runs on a session that makes no calls, so it sees only what is committed.
func (c *Client) Accounts(ctx context.Context, ids []string, views ...Selection) ([][]Row, Clock, error) {
	const leading = 3 // the view's number, whether the row is live, and its stamp
	width := leading
	for _, view := range views {
		width = max(width, leading+len(view.Columns))
	}
	branch := func(values ...string) string {
		return "SELECT " + strings.Join(append(values, slices.Repeat([]string{"NULL"}, width-len(values))...), ", ")
	}
	q := &statement{frequent: true}
	branches := []string{branch("'clock'", localClock, utcClock) + " FROM dual"}
	for i, view := range views {
		values := []string{"'" + itoa(i) + "'", "CASE WHEN " + view.live(q, "v") + " THEN 'Y' END", view.stamp()}
		for _, column := range view.Columns {
			values = append(values, column.plainText("v"))
		}
		branches = append(branches, branch(values...)+view.from("v")+view.where(q, rounded(view.spellings(ids))))
	}
	fetched, err := c.witness(ctx, q.is(strings.Join(branches, "\nUNION ALL\n")))
	var clock Clock
	rows := make([][]Row, len(views))
	for _, row := range fetched {
		if row[0] == "clock" {
			clock = Clock{Local: parseStamp(row[1]), UTC: parseStamp(row[2])}
			continue
		}
		i := count(row[0])
		rows[i] = append(rows[i], Row{Deleted: row[1] == "", Stamp: parseStamp(row[2]), Values: row[leading:]})
	}
	return rows, clock, err
}

// rounded repeats the last value up to a power of two, so that the database parses few different statements.
func rounded(values []string) []string {
	size := 8
	for size < len(values) {
		size *= 2
	}
	return append(values, slices.Repeat(values[len(values)-1:], size-len(values))...)
}

// Script is the selection of some accounts as a query for SQL*Plus. With a stamp it also shows the database's clock.
func (s Selection) Script(ids []string) string {
	q := new(statement)
	columns := []string{each(s.Columns, ", ", func(c Column) string { return c.text("v") })}
	if s.Deleted != nil {
		columns = append(columns, "CASE WHEN "+s.live(q, "v")+" THEN 'Y' END live")
	}
	if s.Changed != nil {
		clock := localClock
		if s.Changed.IsZoned() {
			clock = utcClock
		}
		columns = append(columns, s.stamp()+" changed", clock+" now")
	}
	return q.is("SELECT ", strings.Join(columns, ",\n  "), "\n", strings.TrimSpace(s.from("v")), s.where(q, s.spellings(ids)),
		"\nORDER BY ", s.keys()).script()
}

// Containing lists the keys, of deleted rows too, in which any of the texts stands in any case.
func (c *Client) Containing(ctx context.Context, r Relation, texts []string) ([]string, error) {
	q, key := new(statement), r.Key[0].text("v")
	conditions := make([]string, len(texts))
	for i, text := range texts {
		conditions[i] = "UPPER(" + key + ") LIKE " + q.bind("%"+strings.ToUpper(text)+"%")
	}
	rows, err := c.query(ctx, q.is("SELECT DISTINCT ", key, r.from("v"), " WHERE ", strings.Join(conditions, " OR ")))
	return slices.Concat(rows...), err
}

// Commonest lists the combinations of values that are most frequent among a view's first live rows.
func (c *Client) Commonest(ctx context.Context, r Relation, columns ...Column) ([][]string, error) {
	const examined, listed = 1000, 40
	q := new(statement)
	inner, names := make([]string, len(columns)), make([]string, len(columns))
	for i, column := range columns {
		names[i] = "c" + itoa(i)
		inner[i] = column.text("v") + " " + names[i]
	}
	list := strings.Join(names, ", ")
	return c.query(ctx, q.is("SELECT * FROM (SELECT ", list, " FROM (SELECT ", strings.Join(inner, ", "), r.from("v"),
		" WHERE ", r.live(q, "v"), " AND ", each(columns, " AND ", func(c Column) string { return c.in("v") + " IS NOT NULL" }),
		" AND ROWNUM <= ", itoa(examined), ") GROUP BY ", list, " ORDER BY 0 - COUNT(*), ", list, ") WHERE ROWNUM <= ", itoa(listed)))
}
