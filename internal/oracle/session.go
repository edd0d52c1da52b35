package oracle

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"fmt"
	"io"
	"net"
	"sync"
	"time"

	goora "github.com/sijms/go-ora/v2"
	"github.com/sijms/go-ora/v2/network"

	"github.com/idmcheck/idmcheck/internal/text"
)

const (
	// breakGrace gives the server time to see our break and stop working, before the socket closes.
	breakGrace = 100 * time.Millisecond
	// callGrace lets a changing call finish after Ctrl-C, so that its outcome is known.
	callGrace = 2 * time.Second
	maxRows   = 10_000
)

// session is one connection. It is used by one goroutine at a time.
type session struct {
	client *Client
	number int
	conn   *goora.Connection
	// blocks keeps cursors open: closing one costs a round trip that could fail after the commit.
	blocks map[sqlText]driver.Stmt
	// lost is why the session must not be used again.
	lost error
	// lostOnView lays the loss at the door of one view, and not of the database.
	lostOnView bool
	// lent and hasCalled belong to the pool.
	lent, hasCalled bool

	mu      sync.Mutex
	socket  net.Conn
	severed bool
}

// hold takes over the socket, also of a session that was severed while it dialled.
func (s *session) hold(socket net.Conn) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.socket = socket
	if s.severed {
		_ = socket.Close()
	}
}

func (s *session) sever() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.severed = true
	if s.socket != nil {
		_ = s.socket.Close()
	}
}

// guard runs driver code within the timeout, and turns the driver's panics into errors.
func (s *session) guard(ctx context.Context, work func(context.Context) error) (err error) {
	ctx, cancel := context.WithTimeout(ctx, s.client.timeout)
	defer cancel()
	disarm := context.AfterFunc(ctx, func() { time.AfterFunc(breakGrace, s.sever) })
	defer func() {
		if failure := recover(); failure != nil {
			err = fmt.Errorf("the driver failed: %v", failure)
		}
		if !disarm() { // even an answer that made it may have a break on its heels
			err = ctx.Err()
		}
	}()
	return work(ctx)
}

// run sends a statement. After anything but an answer or a plain ORA- error the session is dropped:
// it may be out of step, and would hand the next statement this one's reply.
func (s *session) run(ctx context.Context, q *statement, work func(context.Context) error) error {
	if s.lost != nil {
		return s.lost
	}
	s.client.trace.write(s.number, q)
	err := s.guard(ctx, work)
	if err == nil {
		return nil
	}
	s.client.trace.writeFailure(s.number, err)
	if refusal := asRefusal(err); refusal != nil && !refusal.endsSession() {
		return refusal
	}
	s.drop(s.client.explainLoss(ctx, err))
	return s.lost
}

// writeFailure gives only the codes, since an error's text may quote data or a password.
func (t *tracer) writeFailure(session int, err error) {
	if t.out == nil {
		return
	}
	cause := "connection lost"
	if refusal := asRefusal(err); refusal != nil {
		cause = refusal.Codes()
	} else if errors.Is(err, context.DeadlineExceeded) {
		cause = "timed out"
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	if _, err := fmt.Fprintf(t.out, "-- the last statement of connection %d failed: %s\n\n", session, cause); err != nil {
		t.err = err
	}
}

func (s *session) drop(reason error) {
	s.sever()
	s.lost = reason
}

func (s *session) fetch(ctx context.Context, q *statement) (rows [][]string, err error) {
	var tooMany bool
	err = s.run(ctx, q, func(ctx context.Context) error {
		cursor, err := s.openCursor(ctx, q)
		if err != nil {
			return err
		}
		if set, ok := cursor.(*goora.DataSet); ok && (set == nil || len(set.Columns()) == 0) {
			// The driver takes a raised ORA-01403 for the end of the rows, which would read as "none found".
			return network.NewOracleError(1403)
		}
		values := make([]driver.Value, len(cursor.Columns()))
		for err = cursor.Next(values); err == nil && !tooMany; err = cursor.Next(values) {
			row := make([]string, len(values))
			for i, value := range values {
				if plain, isText := value.(string); isText {
					row[i] = plain
				} else if value != nil {
					row[i] = fmt.Sprint(value)
				}
			}
			if q.each != nil {
				q.each(row)
				continue
			}
			rows = append(rows, row)
			tooMany = len(rows) > maxRows
		}
		if errors.Is(err, io.EOF) {
			err = nil
		}
		return errors.Join(err, cursor.Close())
	})
	if tooMany {
		err = text.Errorf("A query that should be small returned over %d rows.", "Dotaz, který měl být malý, vrátil přes %d řádků.",
			maxRows)
	}
	if err != nil {
		return nil, err
	}
	return rows, nil
}

// openCursor keeps a query that will come again, which spares the round trip that closes it.
func (s *session) openCursor(ctx context.Context, q *statement) (driver.Rows, error) {
	if !q.frequent {
		return s.conn.QueryContext(ctx, string(q.sql), q.arguments())
	}
	if s.blocks[q.sql] == nil {
		s.blocks[q.sql] = goora.NewStmt(string(q.sql), s.conn)
	}
	rows, err := s.blocks[q.sql].(driver.StmtQueryContext).QueryContext(ctx, q.arguments())
	s.closeIfRefused(q, err)
	return rows, err
}

func (s *session) closeIfRefused(q *statement, err error) {
	if asRefusal(err) == nil {
		return
	}
	if s.blocks[q.sql].Close() != nil {
		s.sever() // the refusal stands; the next statement finds the session gone
	}
	delete(s.blocks, q.sql)
}

// execute runs a statement that may change something; a block or DML commits. It returns the OUT binds.
func (s *session) execute(ctx context.Context, q *statement, outputs int) ([]string, error) {
	if ctx.Err() != nil {
		return nil, stopped(ctx)
	}
	patient, cancel := context.WithCancel(context.WithoutCancel(ctx))
	defer cancel()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(callGrace, cancel) })()

	arguments, results := q.arguments(), make([]sql.NullString, outputs)
	for i := range results {
		arguments = append(arguments, driver.NamedValue{Ordinal: len(arguments) + 1, Value: goora.Out{Dest: &results[i], Size: 1000}})
	}
	err := s.run(patient, q, func(ctx context.Context) error {
		if outputs == 0 { // DDL acts when it is parsed, so a kept cursor would not repeat it
			_, err := s.conn.ExecContext(ctx, string(q.sql), arguments)
			return err
		}
		if s.blocks[q.sql] == nil {
			s.blocks[q.sql] = goora.NewStmt(string(q.sql), s.conn)
		}
		_, err := s.blocks[q.sql].(driver.StmtExecContext).ExecContext(ctx, arguments)
		s.closeIfRefused(q, err)
		return err
	})
	values := make([]string, outputs)
	for i, result := range results {
		values[i] = result.String
	}
	return values, err
}

// beginReadOnly spells the statement out, since the driver refuses TxOptions.ReadOnly.
func (s *session) beginReadOnly(ctx context.Context) error {
	q := new(statement).is("SET TRANSACTION READ ONLY")
	return s.run(ctx, q, func(ctx context.Context) error {
		_, err := s.conn.Begin()
		if err == nil {
			_, err = s.conn.ExecContext(ctx, string(q.sql), nil)
		}
		return err
	})
}

// rollback ends any transaction. The driver's Begin sends nothing; it only switches autocommit off.
func (s *session) rollback(ctx context.Context) error {
	return s.run(ctx, new(statement).is("ROLLBACK"), func(context.Context) error {
		transaction, err := s.conn.Begin()
		if err != nil {
			return err
		}
		return transaction.Rollback()
	})
}

func (s *session) close() {
	ctx, cancel := context.WithTimeout(context.Background(), time.Second)
	defer cancel()
	_ = s.guard(ctx, func(context.Context) error { return s.conn.Close() })
	s.sever()
}
