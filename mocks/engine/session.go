package engine

import (
	"cmp"
	"context"
	"database/sql"

	"github.com/idmcheck/idmcheck/mocks/tns"
)

type session struct {
	db                *Database
	conn              *sql.Conn
	user              string
	writing, readOnly bool
	// faulty is package state: the supplier's switch that makes this session's writes fail.
	faulty    bool
	territory string
	// scanned spares a statement that is sent again from being split again.
	scanned map[statementText]scanner
}

type statementText string

func (s *session) scan(statement string) *scanner {
	tokens, known := s.scanned[statementText(statement)]
	if !known {
		tokens = *scan(statement)
		s.scanned[statementText(statement)] = tokens
	}
	return &tokens
}

func (s *session) Execute(ctx context.Context, statement string, binds []tns.Value, autocommit bool) (result tns.Result, err error) {
	defer func() {
		if failure := recover(); failure != nil {
			refusal, ok := failure.(*tns.Error)
			if !ok {
				panic(failure)
			}
			err = refusal
			if s.writing {
				_ = s.End(false)
			}
		}
	}()
	if observe := s.db.options.Observe; observe != nil {
		if err := observe(ctx, statement); err != nil {
			return result, err
		}
	}
	tokens := s.scan(statement)
	switch {
	case tokens.binds > len(binds):
		refuse(1008, "not all variables bound")
	case tokens.binds < len(binds):
		refuse(1036, "illegal variable name/number")
	case tokens.sees("SELECT"):
		return s.query(tokens, binds)
	case tokens.isBlock():
		result.Outputs = runBlock(&Call{ctx: ctx, session: s}, tokens, binds)
		if autocommit {
			err = s.End(true)
		}
		return result, err
	case tokens.accept("SET TRANSACTION READ ONLY") && tokens.peek(0).kind == endToken:
		return result, s.freeze()
	case tokens.accept("ALTER SESSION SET"):
		s.alter(tokens)
		return result, nil
	}
	refuse(900, "invalid SQL statement")
	return result, nil
}

func (s *session) freeze() error {
	if s.writing || s.readOnly {
		refuse(1453, "SET TRANSACTION must be first statement of transaction")
	}
	s.readOnly = true
	// SQLite takes its snapshot at the first read.
	_, err := s.conn.ExecContext(context.Background(), "BEGIN; SELECT count(*) FROM sqlite_schema")
	return err
}

func (s *session) query(tokens *scanner, binds []tns.Value) (tns.Result, error) {
	translated := (&translator{scanner: tokens, db: s.db, user: s.user, values: binds}).statement()
	for i := range translated.columns {
		translated.columns[i].Type = cmp.Or(translated.columns[i].Type, tns.Varchar)
	}
	values := make([]string, len(binds))
	for i, bind := range binds {
		values[i] = bind.Text
	}
	open, err := s.conn.QueryContext(context.Background(), translated.sql, nullable(values)...) //nolint:rowserrcheck // rows.Next does
	if err != nil {
		return tns.Result{}, recoverRefusal(err)
	}
	return tns.Result{Columns: translated.columns, Rows: newRows(open, len(translated.columns))}, nil
}

func (s *session) End(commit bool) error {
	if !s.writing && !s.readOnly {
		return nil
	}
	_, err := s.conn.ExecContext(context.Background(), choose(commit, "COMMIT", "ROLLBACK"))
	if s.writing {
		<-s.db.writer
	}
	s.writing, s.readOnly = false, false
	return err
}

func (s *session) Close() {
	_ = s.End(false)
	_ = s.conn.Close()
}

func nullable(values []string) []any {
	args := make([]any, len(values))
	for i, value := range values {
		args[i] = sql.NullString{String: value, Valid: value != ""}
	}
	return args
}

type rows struct {
	open    *sql.Rows
	cells   []sql.NullString
	targets []any
}

func newRows(open *sql.Rows, width int) *rows {
	r := &rows{open: open, cells: make([]sql.NullString, width)}
	for i := range r.cells {
		r.targets = append(r.targets, &r.cells[i])
	}
	return r
}

func (r *rows) Next() ([]string, error) {
	if !r.open.Next() {
		return nil, recoverRefusal(r.open.Err())
	}
	err := r.open.Scan(r.targets...)
	row := make([]string, len(r.cells))
	for i, cell := range r.cells {
		row[i] = cell.String
	}
	return row, err
}

func (r *rows) Close() { _ = r.open.Close() }

// Call is a procedure's access to its session. A failure of SQLite ends the statement.
type Call struct {
	ctx     context.Context
	session *session
}

// Lock starts the session's transaction, so that nobody else writes until it ends.
func (c *Call) Lock() {
	if c.session.readOnly {
		refuse(1456, "may not perform insert/delete/update operation inside a READ ONLY transaction")
	}
	if c.session.writing {
		return
	}
	select {
	case c.session.db.writer <- struct{}{}:
		c.session.writing = true
		c.Exec("BEGIN IMMEDIATE")
	case <-c.ctx.Done():
		refuse(1013, "user requested cancel of current operation")
	}
}

// Exec runs a SQLite statement.
func (c *Call) Exec(statement string, args ...string) {
	c.Lock()
	_, err := c.session.conn.ExecContext(context.Background(), statement, nullable(args)...)
	mustNotFail(err)
}

// Exists reports whether a SQLite query has a row.
func (c *Call) Exists(from string, args ...string) (found bool) {
	mustNotFail(c.session.conn.QueryRowContext(context.Background(), "SELECT EXISTS (SELECT 1 FROM "+from+")", nullable(args)...).
		Scan(&found))
	return found
}

// ReadOnly reports whether the transaction is one in which any change raises ORA-01456.
func (c *Call) ReadOnly() bool { return c.session.readOnly }

// Commit ends the transaction, a read-only one too.
func (c *Call) Commit() { mustNotFail(c.session.End(true)) }

// Value returns the one value of a SQLite query; NULL is empty.
func (c *Call) Value(query string, args ...string) string {
	var value sql.NullString
	mustNotFail(c.session.conn.QueryRowContext(context.Background(), "SELECT ("+query+")", nullable(args)...).Scan(&value))
	return value.String
}

// SetFaulty switches this session's fault.
func (c *Call) SetFaulty(faulty bool) { c.session.faulty = faulty }

// Faulty reports whether this session's fault is on.
func (c *Call) Faulty() bool { return c.session.faulty }

func mustNotFail(err error) {
	if err != nil {
		refuse(600, "internal error code, arguments: ["+err.Error()+"]")
	}
}
