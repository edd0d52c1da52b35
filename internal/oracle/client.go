// Package oracle holds every statement that idmcheck sends, and a client that sends each exactly once.
// It uses go-ora without database/sql, whose silent retries could repeat a committed call or a logon.
package oracle

import (
	"context"
	"errors"
	"io"
	"sync"
	"sync/atomic"
	"time"

	"github.com/idmcheck/idmcheck/internal/config"
)

// After this many lost statements in a row, the rest of the run stops waiting for the database, or for one view.
const maxLosses = 3

// Client is the access to one database. It connects when first needed and is safe for concurrent use.
type Client struct {
	db      config.Database
	timeout time.Duration
	trace   *tracer
	// pairing lets one borrower at a time hold a session while it waits for a second.
	pairing chan struct{}
	// lastRoute is the listener that last gave a session.
	lastRoute atomic.Pointer[string]

	mu     sync.Mutex
	pool   pool
	down   error
	losses int
	views  map[string]viewLosses
}

// New returns a client whose every logon and statement ends within timeout. Trace may be nil.
func New(db config.Database, timeout time.Duration, trace io.Writer) *Client {
	return &Client{db: db, timeout: timeout, trace: &tracer{out: trace},
		pairing: make(chan struct{}, 1), views: map[string]viewLosses{}, pool: pool{limit: db.MostSessions(), changed: make(chan struct{})}}
}

// use lends a session for the length of work.
func (c *Client) use(ctx context.Context, need purpose, work func(*session) error) error {
	s, err := c.borrow(ctx, need)
	if err != nil {
		return err
	}
	defer c.giveBack(s)
	return work(s)
}

// Callers is how many calls can be under way at once. It falls when the server refuses a further session.
func (c *Client) Callers() int {
	c.mu.Lock()
	defer c.mu.Unlock()
	return max(1, c.pool.limit-1)
}

// WithTwoCallers lends two connections at once. Where there are only two, the reading one is among them,
// so work must read nothing through the client.
func (c *Client) WithTwoCallers(ctx context.Context, work func(first, second Caller) error) error {
	select {
	case c.pairing <- struct{}{}:
		defer func() { <-c.pairing }()
	case <-ctx.Done():
		return stopped(ctx)
	}
	return c.use(ctx, forCalling, func(first *session) error {
		return c.use(ctx, forSecondCall, func(second *session) error { return work(Caller{first}, Caller{second}) })
	})
}

// query reads on any free session.
func (c *Client) query(ctx context.Context, q *statement) ([][]string, error) {
	return c.read(ctx, forReading, q)
}

// witness reads on the session that makes no calls, so that it sees only what others would see.
func (c *Client) witness(ctx context.Context, q *statement) ([][]string, error) {
	return c.read(ctx, forWitnessing, q)
}

func (c *Client) read(ctx context.Context, need purpose, q *statement) (rows [][]string, err error) {
	err = c.use(ctx, need, func(s *session) error {
		rows, err = s.query(ctx, q)
		return err
	})
	return rows, err
}

// Retry lets the client try the database again, as cleanup must. Refused credentials stay refused.
func (c *Client) Retry() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if !errors.Is(c.down, ErrCredentials) {
		c.down, c.losses = nil, 0
		clear(c.views)
	}
}

// Close waits for the sessions that are lent, logs off, and returns any error in writing the trace.
func (c *Client) Close() error {
	var logoffs sync.WaitGroup
	for _, s := range c.drain() {
		logoffs.Go(s.close)
	}
	logoffs.Wait()
	return c.trace.err
}
