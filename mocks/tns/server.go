// Package tns serves Oracle's wire protocol, as much of it as go-ora and python-oracledb need to log
// on, query and run PL/SQL blocks. What a statement means is the Backend's business.
package tns

import (
	"context"
	"fmt"
	"net"
	"sync"
	"sync/atomic"
	"time"
)

// Type is an Oracle data type, by its number on the wire.
type Type byte

// The supported types.
const (
	Varchar     Type = 1
	Number      Type = 2
	Date        Type = 12
	Char        Type = 96
	Timestamp   Type = 180
	TimestampTZ Type = 181
)

// IsText reports whether values of the type are characters.
func (t Type) IsText() bool { return t == Varchar || t == Char }

// IsTime reports whether values of the type are points in time.
func (t Type) IsTime() bool { return t == Date || t == Timestamp || t == TimestampTZ }

// TimeLayout is how a Value spells a time: fixed in width, so that it sorts as text. A TimestampTZ is in UTC.
const TimeLayout = "2006-01-02 15:04:05.000000"

// Value is a typed value in text form. As in Oracle, the empty string is NULL.
type Value struct {
	Type Type
	Text string
}

// TimeValue spells a wall-clock time.
func TimeValue(t Type, at time.Time) Value { return Value{Type: t, Text: at.Format(TimeLayout)} }

// Error is an ORA- error.
type Error struct {
	Code    int
	Message string
}

func (e *Error) Error() string { return fmt.Sprintf("ORA-%05d: %s", e.Code, e.Message) }

// Column describes a column of a query's result.
type Column struct {
	Name   string
	Type   Type
	Length int
}

// Rows streams a query's result. Next returns nil after the last row.
type Rows interface {
	Next() ([]string, error)
	Close()
}

// Result is what a statement produced: rows for a query, or the assigned binds for a block.
type Result struct {
	Columns []Column
	Rows    Rows
	// Outputs has one entry for each bind of a block; nil marks an IN bind.
	Outputs []*Value
}

// Session is one logged-on connection's view of the database.
type Session interface {
	Execute(ctx context.Context, sql string, binds []Value, autocommit bool) (Result, error)
	End(commit bool) error
	Close()
}

// Server accepts Oracle connections.
type Server struct {
	Service, SID   string
	User, Password string
	// Owner, if set, is a second account.
	Owner, OwnerPassword string
	Charset              Charset
	// Refusal, if set, answers a logon that has the right password, as for an expired one.
	Refusal *Error
	Open    func(user string) (Session, error)
	Setup

	// Logons counts the attempts, and Calls the round trips after them.
	Logons, Calls atomic.Int64
	// Connected is the number of open connections, and Peak the most there have been.
	Connected, Peak atomic.Int64
	// SessionSettings is the ALTER SESSION that came with the last logon.
	SessionSettings atomic.Pointer[string]
	// Request is the descriptor that the listener was last sent.
	Request atomic.Pointer[string]

	sessions atomic.Int64
}

// Setup is what a DBA may have arranged. The zero value admits everyone at once.
type Setup struct {
	// Listener, if set, is asked about each connection, and may turn it away with a code such as 12516.
	Listener func() (refusal int)
	// Redirect, if set, is the (ADDRESS=…) to which the listener sends every client, as a cluster's does.
	Redirect string
	// NegotiationError, if set, is the code that ends the negotiation of native encryption, such as 12269.
	NegotiationError int
	// SessionsPerUser, if set, is the most sessions that may be open at once.
	SessionsPerUser int
	// Proxy, if set, is an account with the same password that may log on as User: Proxy[User].
	Proxy string
	// Warning, if set, comes with each successful logon, as ORA-28002 does.
	Warning *Error
}

// Serve handles connections until ctx ends, and returns when all of them are closed.
func (s *Server) Serve(ctx context.Context, listener net.Listener) {
	stop := context.AfterFunc(ctx, func() { _ = listener.Close() })
	defer stop()
	var handlers sync.WaitGroup
	defer handlers.Wait()
	for {
		socket, err := listener.Accept()
		if err != nil {
			return
		}
		handlers.Go(func() { s.handle(ctx, socket) })
	}
}

func (s *Server) handle(ctx context.Context, socket net.Conn) {
	if open := s.Connected.Add(1); open > s.Peak.Load() {
		s.Peak.Store(open)
	}
	defer s.Connected.Add(-1)
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	context.AfterFunc(ctx, func() { _ = socket.Close() })
	c := &connection{server: s, wire: &wire{socket: socket}, cursors: map[int]*cursor{}}
	defer c.close()
	defer func() {
		if failure := recover(); failure != nil {
			if _, expected := failure.(hangUp); !expected {
				panic(failure)
			}
		}
	}()
	c.accept()
	c.listen(ctx, cancel)
	for {
		c.serveMessage(ctx)
	}
}
