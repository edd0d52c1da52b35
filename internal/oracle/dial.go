package oracle

import (
	"cmp"
	"context"
	"errors"
	"net"
	"time"

	"github.com/idmcheck/idmcheck/internal/oranet"
)

const (
	maxRedirects = 4
	// tlsHandshake is the first byte that a TLS client sends.
	tlsHandshake = 0x16
)

var (
	errRedirectLoop = errors.New("redirected too often")
	errDowngrade    = errors.New("redirected from TCPS to TCP")
)

// dialer serves one logon at one listener. It hands each socket to the session, since closing it is the
// only hard deadline that go-ora has.
type dialer struct {
	ctx     context.Context
	session *session
	route   oranet.Route
	// patience is how long a listener may stay silent.
	patience time.Duration

	// dialled lists the listener, and then the addresses to which it redirected.
	dialled []string
	last    *socket
}

func (d *dialer) DialContext(_ context.Context, protocol, address string) (net.Conn, error) {
	d.dialled, d.last = append(d.dialled, address), nil
	if len(d.dialled) > 1+maxRedirects {
		return nil, errRedirectLoop
	}
	deadline := time.Now().Add(d.patience)
	transport := net.Dialer{Deadline: deadline, Timeout: cmp.Or(d.route.TransportTimeout, d.patience)}
	conn, err := transport.DialContext(d.ctx, protocol, address)
	if err != nil {
		return nil, err
	}
	d.session.hold(conn)
	d.last = &socket{Conn: conn, answerBy: deadline, needsTLS: d.route.TLS}
	return d.last, nil
}

// answered reports whether the address dialled last has sent anything.
func (d *dialer) answered() bool { return d.last != nil && d.last.answered }

// socket limits the wait for a listener's first byte, and keeps a TCPS logon from going on in the clear.
type socket struct {
	net.Conn
	answerBy           time.Time
	answered, needsTLS bool
}

func (s *socket) Read(buffer []byte) (int, error) {
	if s.answered {
		return s.Conn.Read(buffer)
	}
	_ = s.SetReadDeadline(s.answerBy) // on a closed socket the read fails too
	count, err := s.Conn.Read(buffer)
	_ = s.SetReadDeadline(time.Time{})
	s.answered = count > 0
	return count, err
}

func (s *socket) Write(data []byte) (int, error) {
	if s.needsTLS && len(data) > 0 {
		if data[0] != tlsHandshake {
			return 0, errDowngrade
		}
		s.needsTLS = false
	}
	return s.Conn.Write(data)
}
