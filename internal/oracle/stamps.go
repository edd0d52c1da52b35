package oracle

import (
	"context"
	"errors"
	"strconv"
	"strings"
	"time"
)

const (
	stampMask = "'YYYY-MM-DD HH24:MI:SS.FF6'"
	// StampLayout is how a stamp is spelt.
	StampLayout = "2006-01-02 15:04:05.000000"
)

var itoa = strconv.Itoa

// stamp is a last-change column as a plain TIMESTAMP: in UTC if it has a zone, else as it stands.
func (c Column) stamp() string { return c.stampIn("v") }

func (c Column) stampIn(alias string) string {
	if c.IsZoned() {
		return "SYS_EXTRACT_UTC(" + c.in(alias) + ")"
	}
	return "CAST(" + c.in(alias) + " AS TIMESTAMP)"
}

func (q *statement) bindTime(at time.Time) string {
	return "TO_TIMESTAMP(" + q.bind(at.Format(StampLayout)) + ", " + stampMask + ")"
}

// parseStamp reads a stamp; NULL is the zero time.
func parseStamp(stamp string) time.Time {
	at, _ := time.Parse(StampLayout, stamp)
	return at
}

// Clock is one reading of the database's clock.
type Clock struct{ Local, UTC time.Time }

// For returns the reading that is comparable with a column's stamps.
func (c Clock) For(column Column) time.Time {
	if column.IsZoned() {
		return c.UTC
	}
	return c.Local
}

const (
	localClock   = "TO_CHAR(CAST(SYSTIMESTAMP AS TIMESTAMP), " + stampMask + ")"
	utcClock     = "TO_CHAR(SYS_EXTRACT_UTC(SYSTIMESTAMP), " + stampMask + ")"
	clockColumns = localClock + ", " + utcClock
)

// Clock reads the database's clock.
func (c *Client) Clock(ctx context.Context) (Clock, error) {
	row, err := only(c.query(ctx, new(statement).is("SELECT ", clockColumns, " FROM dual")))
	if err != nil {
		return Clock{}, err
	}
	return Clock{Local: parseStamp(row[0]), UTC: parseStamp(row[1])}, nil
}

// Ahead finds rows stamped later than the database's clock allows. The clock is read by the same
// statement, so a row that someone writes meanwhile cannot seem to be ahead.
func (c *Client) Ahead(ctx context.Context, r Relation, changed Column, tolerance time.Duration) (Finding, Clock, error) {
	row, err := only(c.query(ctx,
		new(statement).is("SELECT ", clockColumns, ", TO_CHAR(MAX(", changed.stamp(), "), ", stampMask, ")", r.from("v"))))
	if err != nil {
		return Finding{}, Clock{}, err
	}
	clock := Clock{Local: parseStamp(row[0]), UTC: parseStamp(row[1])}
	limit := clock.For(changed).Add(tolerance)
	if !parseStamp(row[2]).After(limit) {
		return Finding{}, clock, nil
	}
	q := new(statement)
	finding, err := c.findRows(ctx, q, r, changed.stamp()+" > "+q.bindTime(limit))
	return finding, clock, err
}

// HasTimeOfDay reports whether any row is stamped at another time than midnight.
func (c *Client) HasTimeOfDay(ctx context.Context, r Relation, changed Column) (bool, error) {
	column := changed.in("v")
	rows, err := c.query(ctx,
		new(statement).is("SELECT 1", r.from("v"), " WHERE CAST(", column, " AS DATE) <> TRUNC(", column, ") AND ROWNUM <= 1"))
	return len(rows) > 0, err
}

// Snapshot reads the database as it was at one moment, whoever writes meanwhile.
type Snapshot struct{ session *session }

// WithSnapshot runs work in a read-only transaction. It may take long, so it leaves the reading session to others.
func (c *Client) WithSnapshot(ctx context.Context, work func(Snapshot) error) error {
	return c.use(ctx, forCalling, func(s *session) error {
		// A query through a database link leaves a transaction open, and SET TRANSACTION must come first.
		if err := s.rollback(ctx); err != nil {
			return err
		}
		err := s.beginReadOnly(ctx)
		if err == nil {
			err = work(Snapshot{s})
		}
		return errors.Join(err, s.rollback(ctx))
	})
}

// Span returns the oldest stamp, and the newest that is not after limit.
func (s Snapshot) Span(ctx context.Context, r Relation, changed Column, limit time.Time) (string, error) {
	q := new(statement)
	row, err := only(s.session.query(ctx, q.is("SELECT TO_CHAR(MIN(", changed.stamp(), "), ", stampMask, "), TO_CHAR(MAX(CASE WHEN ",
		changed.stamp(), " <= ", q.bindTime(limit), " THEN ", changed.stamp(), " END), ", stampMask, ")", r.from("v"))))
	return strings.Join(row, " … "), err
}
