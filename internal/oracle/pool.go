package oracle

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/idmcheck/idmcheck/internal/text"
)

// purpose is what a session is borrowed for.
type purpose int

const (
	forReading purpose = iota
	forWitnessing
	forCalling
	// forSecondCall is asked by one who already holds a calling session.
	forSecondCall
)

// pool is the state of a client's sessions. The client's mutex guards it.
type pool struct {
	// limit is the most sessions there may be, and refusal is why that is fewer than configured.
	limit   int
	refusal error
	open    []*session
	// reader is the session that is kept from calling.
	reader *session
	// opening counts the logons under way, and logons those that have succeeded.
	opening, logons int
	// changed is closed, and replaced, whenever a waiting borrower should look again.
	changed chan struct{}
}

func (p *pool) announce() {
	close(p.changed)
	p.changed = make(chan struct{})
}

// take lends a free session that suits the purpose, if there is one.
func (p *pool) take(need purpose) *session {
	s := p.suitable(need)
	if s == nil || s.lent {
		return nil
	}
	s.lent = true
	s.hasCalled = s.hasCalled || need == forCalling || need == forSecondCall
	return s
}

func (p *pool) suitable(need purpose) *session {
	var free *session
	for _, s := range p.open {
		if s.lent || s == p.reader {
			continue
		}
		// With no room for a fresh session, one that has called must do from now on.
		if need == forWitnessing && p.reader == nil && (!s.hasCalled || len(p.open) >= p.limit) {
			p.reader = s
		} else if free == nil {
			free = s
		}
	}
	switch {
	case need == forWitnessing:
		return p.reader
	case free != nil:
		return free
	case need == forReading, p.limit == 1, need == forSecondCall && p.limit == 2:
		return p.reader
	}
	return nil
}

// mayOpen keeps logons serial until one has succeeded, so that a wrong password is sent once.
func (p *pool) mayOpen(need purpose) bool {
	if p.opening > 0 && (p.logons == 0 || need == forWitnessing && len(p.open) > 0) {
		return false // the session on its way will be the reader
	}
	return len(p.open)+p.opening < p.limit && (need != forWitnessing || p.reader == nil)
}

// add makes the second session the reader, whoever asked for it: the server may refuse a third.
func (p *pool) add(s *session) {
	p.logons++
	s.number = p.logons
	if p.reader == nil && len(p.open) > 0 {
		p.reader = s
	}
	p.open = append(p.open, s)
}

// borrow waits for a session, and logs on where none is free and there is room for another.
func (c *Client) borrow(ctx context.Context, need purpose) (*session, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for {
		switch {
		case ctx.Err() != nil:
			return nil, stopped(ctx)
		case c.down != nil:
			return nil, c.down
		case need == forSecondCall && c.pool.limit == 1:
			return nil, c.needsTwo()
		}
		if s := c.pool.take(need); s != nil {
			return s, nil
		}
		if c.pool.mayOpen(need) {
			c.grow(ctx)
		} else if !c.await(ctx) {
			return nil, c.needsTwo()
		}
	}
}

func (c *Client) needsTwo() error {
	return text.Errorf("This needs two sessions, and the database allows only one. %s",
		"Zde jsou třeba dvě relace a databáze dovoluje jen jednu. %s", c.pool.refusal)
}

// await releases the mutex until the pool changes. It gives up on an only session that never comes
// back, since the one who waits may be the one who holds it.
func (c *Client) await(ctx context.Context) bool {
	changed := c.pool.changed
	var stuck <-chan time.Time
	if c.pool.limit == 1 {
		stuck = time.After(2 * c.timeout)
	}
	c.mu.Unlock()
	defer c.mu.Lock()
	select {
	case <-changed:
	case <-ctx.Done():
	case <-stuck:
		return false
	}
	return true
}

// grow logs on, releasing the mutex meanwhile. If that fails while other sessions live, they must do.
func (c *Client) grow(ctx context.Context) {
	p := &c.pool
	needed := len(p.open)+p.opening < 2
	p.opening++
	c.mu.Unlock()
	s, err := c.logOn(ctx, needed)
	c.mu.Lock()
	p.opening--
	defer p.announce()
	switch others := len(p.open) + p.opening; {
	case err == nil:
		p.add(s)
	case errors.Is(err, ErrCredentials):
		c.down = err
	case ctx.Err() != nil:
	case others > 0:
		p.limit, p.refusal = others, err
	case c.down == nil:
		c.down = err
	}
}

func (c *Client) giveBack(s *session) {
	c.mu.Lock()
	defer c.mu.Unlock()
	defer c.pool.announce()
	s.lent = false
	if s.lost == nil {
		c.losses = 0
		return
	}
	c.pool.open = slices.DeleteFunc(c.pool.open, func(other *session) bool { return other == s })
	if c.pool.reader == s {
		c.pool.reader = nil
	}
	if s.lostOnView {
		return
	}
	c.losses++
	if c.losses >= maxLosses && c.down == nil {
		c.down = s.lost
	}
}

// drain empties the pool once nothing is lent or on its way.
func (c *Client) drain() []*session {
	c.mu.Lock()
	defer c.mu.Unlock()
	for c.pool.opening > 0 || slices.ContainsFunc(c.pool.open, func(s *session) bool { return s.lent }) {
		c.await(context.Background())
	}
	open := c.pool.open
	c.pool.open, c.pool.reader = nil, nil
	return open
}
