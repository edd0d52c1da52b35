package oracle

import (
	"context"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/sqlname"
)

// Relation is a table or view to read.
type Relation struct {
	Name sqlname.Name
	// Key names a row in findings.
	Key []Column
	// Deleted, if set, marks soft-deleted rows: by DeletedValue, by a date that has passed, or else by not being NULL.
	Deleted       *Column
	DeletedValue  string
	DeletedByDate bool
	// Except leaves out of the live rows those whose first key starts with any of these, in any case.
	Except []string
}

// Part is a part of a column that holds a role instance, which is split at its last underscore (§2.4.2).
type Part int

// The parts.
const (
	Whole Part = iota
	RolePart
	WorkplacePart
)

func (c Column) in(alias string) string {
	name := alias + "." + sqlname.Name{c.Name}.SQL()
	switch c.Part {
	case RolePart:
		return "SUBSTR(" + name + ", 1, INSTR(" + name + ", '_', -1) - 1)"
	case WorkplacePart:
		return "SUBSTR(" + name + ", INSTR(" + name + ", '_', -1) + 1)"
	}
	return name
}

// text is the column as characters. Dates are formatted by the server, since the driver drops their zone.
func (c Column) text(alias string) string {
	switch {
	case c.IsTime():
		return "TO_CHAR(" + c.in(alias) + ", 'YYYY-MM-DD HH24:MI:SS')"
	case c.IsText():
		return c.in(alias)
	case c.Type == "RAW":
		return "RAWTOHEX(" + c.in(alias) + ")"
	}
	return "TO_CHAR(" + c.in(alias) + ")"
}

// plainText is text in the database's own character set, which UNION does not mix with the national one.
func (c Column) plainText(alias string) string {
	if c.Type == "NVARCHAR2" || c.Type == "NCHAR" {
		return "TO_CHAR(" + c.in(alias) + ")"
	}
	return c.text(alias)
}

func (r Relation) from(alias string) string { return " FROM " + r.Name.SQL() + " " + alias }

// live is the condition that a row is neither soft-deleted nor left out.
func (r Relation) live(q *statement, alias string) string {
	condition := r.undeleted(q, alias)
	for _, start := range r.Except {
		condition += "\nAND UPPER(" + r.Key[0].in(alias) + ") NOT LIKE " + q.bind(strings.ToUpper(start)+"%")
	}
	return condition
}

func (r Relation) undeleted(q *statement, alias string) string {
	switch {
	case r.Deleted == nil:
		return "1 = 1"
	case r.DeletedByDate:
		now := "CAST(SYSTIMESTAMP AS TIMESTAMP)"
		if r.Deleted.IsZoned() {
			now = "SYS_EXTRACT_UTC(SYSTIMESTAMP)"
		}
		// The second allows for a column that rounds the moment of deletion up.
		return "(" + r.Deleted.in(alias) + " IS NULL OR " + r.Deleted.stampIn(alias) + " > " + now + " + INTERVAL '1' SECOND)"
	case r.DeletedValue == "":
		return r.Deleted.in(alias) + " IS NULL"
	}
	return "(" + r.Deleted.in(alias) + " IS NULL OR " + r.Deleted.text(alias) + " <> " + q.bind(r.DeletedValue) + ")"
}

func each(columns []Column, separator string, sql func(Column) string) string {
	parts := make([]string, len(columns))
	for i, column := range columns {
		parts[i] = sql(column)
	}
	return strings.Join(parts, separator)
}

func (r Relation) keys() string { return each(r.Key, ", ", func(c Column) string { return c.in("v") }) }

// Finding is how many rows break a rule, with the keys of a few and the query that finds them.
type Finding struct {
	Count  int
	Keys   []string
	Script string
}

// find has the database count, and fetches only a sample. The inner query yields the total, then a key.
func (c *Client) find(ctx context.Context, q *statement, inner ...string) (Finding, error) {
	rows, err := c.query(ctx, q.is("SELECT * FROM (\n", strings.Join(inner, ""), "\n) WHERE ROWNUM <= 5"))
	if err != nil {
		return Finding{}, err
	}
	finding := Finding{Script: q.script()}
	for _, row := range rows {
		for i, value := range row {
			if value == "" {
				row[i] = "NULL"
			}
		}
		finding.Count, finding.Keys = count(row[0]), append(finding.Keys, strings.Join(row[1:], "/"))
	}
	return finding, nil
}

func (c *Client) findRows(ctx context.Context, q *statement, r Relation, condition string) (Finding, error) {
	return c.find(ctx, q, "SELECT COUNT(*) OVER () total, ", r.keys(), r.from("v"), "\nWHERE ", condition)
}

// findValues tests each distinct value of a column once, however many live rows hold it.
func (c *Client) findValues(ctx context.Context, r Relation, column Column, condition func(*statement) string) (Finding, error) {
	q := new(statement)
	return c.find(ctx, q, "SELECT SUM(g.uses) OVER () total, g.code FROM (\nSELECT ", column.text("v"), " code, COUNT(*) uses", r.from("v"),
		"\nWHERE ", r.live(q, "v"), " GROUP BY ", column.in("v"), ") g\nWHERE g.code IS NOT NULL AND ", condition(q))
}

// Probe reads from a relation, which proves the grant and that the view compiles.
func (c *Client) Probe(ctx context.Context, name sqlname.Name) (empty bool, err error) {
	rows, err := c.query(ctx, new(statement).is("SELECT 1 FROM ", name.SQL(), " WHERE ROWNUM <= 1"))
	return err == nil && len(rows) == 0, err
}

// Evaluate has the database compute the columns of every row, as a full reconciliation would.
func (c *Client) Evaluate(ctx context.Context, r Relation, columns []Column) error {
	_, err := c.query(ctx,
		new(statement).is("SELECT ", each(columns, ", ", func(c Column) string { return "COUNT(" + c.in("v") + ")" }), r.from("v")))
	return err
}

// Nulls finds rows, deleted or not, in which any of the columns is NULL.
func (c *Client) Nulls(ctx context.Context, r Relation, columns ...Column) (Finding, error) {
	return c.findRows(ctx, new(statement), r, each(columns, " OR ", func(c Column) string { return c.in("v") + " IS NULL" }))
}

// Duplicates finds keys that several live rows share. Rows that differ in a telling column do not count.
func (c *Client) Duplicates(ctx context.Context, r Relation, telling ...Column) (Finding, error) {
	q := new(statement)
	groups := each(slices.Concat(r.Key, telling), ", ", func(c Column) string { return c.in("v") })
	return c.findRows(ctx, q, r, r.live(q, "v")+" GROUP BY "+groups+" HAVING COUNT(*) > 1 AND "+
		each(r.Key, " AND ", func(c Column) string { return c.in("v") + " IS NOT NULL" }))
}

// Dangling finds values of a column that are not the key of any live row of the parent.
func (c *Client) Dangling(ctx context.Context, child Relation, column Column, parent Relation) (Finding, error) {
	return c.findValues(ctx, child, column, func(q *statement) string {
		return "NOT EXISTS (SELECT 1" + parent.from("p") + "\nWHERE " + parent.Key[0].text("p") + " = g.code AND " + parent.live(q, "p") +
			")"
	})
}

// Mismatches finds values of a column that do not match a regular expression.
func (c *Client) Mismatches(ctx context.Context, r Relation, column Column, pattern string) (Finding, error) {
	return c.findValues(ctx, r, column, func(q *statement) string { return "NOT REGEXP_LIKE(g.code, " + q.bind(pattern) + ")" })
}

// LongerThan finds rows in which a column has more characters than limit.
func (c *Client) LongerThan(ctx context.Context, r Relation, column Column, limit int) (Finding, error) {
	return c.findRows(ctx, new(statement), r, "LENGTH("+column.in("v")+") > "+itoa(limit))
}

// ReadablePasswords finds rows whose password is too short to be a hash and is not a mask such as ****.
// The values themselves never leave the database.
func (c *Client) ReadablePasswords(ctx context.Context, r Relation, column Column) (Finding, error) {
	const shortestHash = 24 // MD5 in Base64
	value := column.in("v")
	return c.findRows(ctx, new(statement), r, "LENGTH("+value+") > 3 AND LENGTH("+value+") < "+itoa(shortestHash)+
		" AND NOT REGEXP_LIKE("+value+", '^([*xX#.]+|[0-9A-F]{16})$')")
}

// Keys lists the keys of up to limit live rows of a codebook.
func (c *Client) Keys(ctx context.Context, r Relation, limit int) ([]string, error) {
	q := new(statement)
	rows, err := c.query(ctx, q.is("SELECT * FROM (SELECT DISTINCT ", r.Key[0].text("v"), " code", r.from("v"), " WHERE ", r.live(q, "v"),
		" AND ", r.Key[0].in("v"), " IS NOT NULL ORDER BY ", r.Key[0].text("v"), ") WHERE ROWNUM <= ", itoa(limit)))
	return slices.Concat(rows...), err
}

// HasKey reports whether a codebook has a live row with the given key.
func (c *Client) HasKey(ctx context.Context, r Relation, key string) (bool, error) {
	q := new(statement)
	rows, err := c.query(ctx,
		q.is("SELECT 1", r.from("v"), " WHERE ", r.Key[0].text("v"), " = ", q.bind(key), " AND ", r.live(q, "v"), " AND ROWNUM <= 1"))
	return len(rows) > 0, err
}

// EachRow streams some columns of a view's live rows. The whole of it must come within the timeout.
func (c *Client) EachRow(ctx context.Context, r Relation, columns []Column, take func(row []string)) error {
	q := &statement{each: take}
	_, err := c.query(ctx,
		q.is("SELECT ", each(columns, ", ", func(c Column) string { return c.text("v") }), r.from("v"), " WHERE ", r.live(q, "v")))
	return err
}

// Longest returns the greatest length in each of some columns.
func (c *Client) Longest(ctx context.Context, r Relation, columns ...Column) ([]int, error) {
	row, err := only(c.query(ctx, new(statement).is(
		"SELECT ", each(columns, ", ", func(c Column) string { return "MAX(LENGTH(" + c.in("v") + "))" }), r.from("v"))))
	lengths := make([]int, len(row))
	for i, length := range row {
		lengths[i] = count(length)
	}
	return lengths, err
}
