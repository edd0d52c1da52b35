package oracle

import (
	"cmp"
	"context"
	"database/sql/driver"
	"errors"
	"net"
	"slices"
	"time"

	goora "github.com/sijms/go-ora/v2"

	"github.com/idmcheck/idmcheck/internal/oranet"
	"github.com/idmcheck/idmcheck/internal/text"
)

const (
	// A busy listener is tried again after pauses that double from the first to the last: about three seconds in all.
	firstPause, lastPause = 100 * time.Millisecond, 1600 * time.Millisecond
	// maxSilence is the longest wait for one address while another is still to be tried.
	maxSilence = 10 * time.Second
)

// attempt is a logon at one listener that failed.
type attempt struct {
	*dialer
	err error
	// refusal is nil unless Oracle gave a code.
	refusal *Refusal
}

func (a attempt) refusedWith(codes ...int) bool {
	return a.refusal != nil && slices.Contains(codes, a.refusal.Code)
}

// isBusy reports a listener that has no handler free at this moment.
func (a attempt) isBusy() bool { return a.refusedWith(12516, 12518, 12519, 12520) }

// isFull reports a limit on the sessions of the account or the instance.
func (a attempt) isFull() bool {
	return a.refusal != nil && a.refusal.has(18, 20, 2391)
}

// isTLSAlert reports a server that refused the handshake. Go has no type for that, only this operation.
func (a attempt) isTLSAlert() bool {
	operation, ok := errors.AsType[*net.OpError](a.err)
	return ok && operation.Op == "remote error"
}

// allowsFailover holds only where no password can have been judged.
func (a attempt) allowsFailover() bool {
	if !a.authenticating() {
		return true
	}
	return a.refusal != nil && isNetworkCode(a.refusal.Code) || a.refusedWith(18, 20, 1033, 1034, 1089, 1109)
}

// logOn opens a session within the timeout. If it is needed, a limit on sessions is waited out like a
// busy listener, since the server may still count one that has just been dropped.
func (c *Client) logOn(ctx context.Context, needed bool) (*session, error) {
	routes, err := c.db.Routes()
	if err != nil {
		return nil, text.Errorf("The database's address cannot be used: %s.", "Adresu databáze nelze použít: %s.", err)
	}
	// Starting with the listener that answered last saves waiting for a dead one again.
	if last := c.lastRoute.Load(); last != nil {
		if i := slices.IndexFunc(routes, func(r oranet.Route) bool { return r.String() == *last }); i > 0 {
			routes = slices.Concat(routes[i:], routes[:i])
		}
	}
	ctx, cancel := context.WithTimeout(ctx, c.timeout)
	defer cancel()
	for pause := firstPause; ; pause *= 2 {
		s, failures, err := c.tryRoutes(ctx, routes)
		if s != nil || err != nil {
			return s, err
		}
		passing := slices.ContainsFunc(failures, func(a attempt) bool { return a.isBusy() || needed && a.isFull() })
		last := failures[len(failures)-1]
		if !passing || !last.allowsFailover() && !last.isFull() || pause > lastPause || !wait(ctx, pause) {
			return nil, c.explainLogon(failures)
		}
	}
}

func wait(ctx context.Context, pause time.Duration) (waited bool) {
	select {
	case <-time.After(pause):
		return true
	case <-ctx.Done():
		return false
	}
}

// tryRoutes returns a session, or why each listener gave none, or an error in the settings.
func (c *Client) tryRoutes(ctx context.Context, routes []oranet.Route) (*session, []attempt, error) {
	var failures []attempt
	deadline, _ := ctx.Deadline()
	for i, route := range routes {
		settings, err := driverConfig(c.db, route)
		if err != nil {
			return nil, nil, err
		}
		patience := c.timeout
		if left := len(routes) - i; left > 1 {
			patience = min(maxSilence, time.Until(deadline)/time.Duration(left))
		}
		s := &session{client: c, blocks: map[sqlText]driver.Stmt{}}
		d := &dialer{session: s, route: route, patience: min(patience, cmp.Or(route.ConnectTimeout, patience))}
		err = s.guard(ctx, func(ctx context.Context) (err error) {
			// The driver's own handling of a context races with its logon, so only the dial gets one.
			d.ctx, settings.Dialer = ctx, d
			s.conn, err = goora.NewConnection("", settings)
			if err != nil {
				return err
			}
			d.conn = s.conn
			return s.conn.OpenWithContext(context.WithoutCancel(ctx))
		})
		if err == nil {
			c.lastRoute.Store(new(route.String()))
			return s, nil, nil
		}
		s.sever()
		failure := attempt{dialer: d, err: err, refusal: asLogonRefusal(err)}
		failures = append(failures, failure)
		if !failure.allowsFailover() || ctx.Err() != nil {
			break
		}
	}
	return nil, failures, nil //nolint:nilerr // the attempts carry the errors
}
