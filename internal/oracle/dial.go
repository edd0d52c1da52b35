package oracle

import (
	"cmp"
	"context"
	"errors"
	"net"
	"slices"
	"time"

	goora "github.com/sijms/go-ora/v2"

	"github.com/idmcheck/idmcheck/internal/oranet"
)

const (
	maxRedirects = 4
	// tlsHandshake is the first byte that a TLS client sends.
	tlsHandshake = 0x16
	tlsAlert     = 0x15
	tlsMajor     = 3
	// packetKindAt is where the header of an Oracle Net packet has its kind.
	packetKindAt = 4
)

var (
	errRedirectLoop = errors.New("redirected too often")
	errDowngrade    = errors.New("redirected from TCPS to TCP")
	errNotOracle    = errors.New("not an Oracle listener")
	errWantsTLS     = errors.New("a TLS answer to plain TCP")

	// packetKinds are those that the driver can read: accept, refuse, redirect, data, resend and marker.
	packetKinds = []byte{2, 4, 5, 6, 11, 12}
)

// dialer serves one logon at one listener. It hands each socket to the session, since closing it is the
// only hard deadline that go-ora has.
type dialer struct {
	ctx     context.Context
	session *session
	route   oranet.Route
	conn    *goora.Connection
	// patience is how long a server may stay silent before the account is named to it.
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
	d.last = &socket{Conn: conn, dialer: d, answerBy: deadline, needsTLS: d.route.TLS}
	return d.last, nil
}

// answered reports whether the address dialled last has sent anything.
func (d *dialer) answered() bool { return d.last != nil && d.last.answered }

// authenticating reports whether the driver has begun to send the credentials. It sets the mode just before.
func (d *dialer) authenticating() bool { return d.conn != nil && d.conn.LogonMode&goora.NoNewPass != 0 }

// socket limits each wait until the credentials are sent, and keeps a TCPS logon from going on in the clear.
type socket struct {
	net.Conn
	dialer             *dialer
	answerBy           time.Time
	answered, needsTLS bool
}

func (s *socket) Read(buffer []byte) (int, error) {
	if s.dialer.authenticating() {
		return s.Conn.Read(buffer)
	}
	_ = s.SetReadDeadline(s.answerBy) // on a closed socket the read fails too
	count, err := s.Conn.Read(buffer)
	_ = s.SetReadDeadline(time.Time{})
	s.answerBy = time.Now().Add(s.dialer.patience)
	if count > 0 && !s.answered {
		s.answered = true
		if foreign := judgeGreeting(buffer[:count], s.dialer.route.TLS); foreign != nil {
			return 0, foreign
		}
	}
	return count, err
}

// judgeGreeting knows another protocol by its first bytes, which the driver would take for a long packet and wait for.
func judgeGreeting(first []byte, overTLS bool) error {
	if len(first) <= packetKindAt {
		return nil
	}
	isTLS := (first[0] == tlsHandshake || first[0] == tlsAlert) && first[1] == tlsMajor
	switch {
	case isTLS && !overTLS:
		return errWantsTLS
	case !isTLS && !slices.Contains(packetKinds, first[packetKindAt]):
		return errNotOracle
	}
	return nil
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
