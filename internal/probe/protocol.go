// Package probe asks an application's authorization code the three questions of §2.3.1.
package probe

import (
	"bytes"
	"context"
	"encoding/json"
	"strings"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/secret"
	"github.com/idmcheck/idmcheck/internal/text"
)

// maxAnswer bounds one answer, and so the output that a probe can make us hold.
const maxAnswer = 1 << 20

// Op is a kind of question.
type Op string

// The three questions.
const (
	Exists       Op = "exists"
	Authenticate Op = "authenticate"
	Roles        Op = "roles"
)

// Question is one line to a probe.
type Question struct {
	Op          Op      `json:"op"`
	Login       string  `json:"login"`
	Password    *string `json:"password,omitempty"`
	Application string  `json:"application,omitempty"`
	Workplace   string  `json:"workplace,omitempty"`
}

func (q Question) line() []byte {
	var line bytes.Buffer
	encoder := json.NewEncoder(&line)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(q) // strings always encode
	return line.Bytes()
}

// String is the question as it was sent, without a password that is not empty.
func (q Question) String() string {
	if q.Password != nil && *q.Password != "" {
		q.Password = new(secret.Mask)
	}
	return strings.TrimSpace(string(q.line()))
}

// Kind is the way in which a probe misbehaved.
type Kind int

// The kinds of misbehaviour.
const (
	// Junk is output that is no answer at all.
	Junk Kind = iota
	// WrongForm is JSON, but not the protocol's.
	WrongForm
	// Ended means that the probe did no worse than to stop answering.
	Ended
)

// Misbehaviour is a probe's own breach of the protocol: it ended, flooded or printed junk.
type Misbehaviour struct {
	What text.Text
	Kind Kind
}

func (m *Misbehaviour) Error() string { return m.What.EN }

// Message words the misbehaviour in both languages.
func (m *Misbehaviour) Message() text.Text { return m.What }

var errFlood = &Misbehaviour{What: text.T("The probe printed over 1 MB without finishing an answer.",
	"Sonda vypsala přes 1 MB, aniž dokončila odpověď.")}

// Probe is a started probe. After an error it must be closed.
type Probe interface {
	Ask(ctx context.Context, question Question) (Answer, error)
	// Close ends the probe, and reports output that nobody asked for.
	Close() error
	// Stderr is the end of what the probe wrote there, a line each.
	Stderr() []string
}

// Open starts a configured probe on a fixture, or dials it.
func Open(settings *config.Config, configured config.Probe, fixture string) (Probe, error) {
	if configured.URL != "" {
		return Dial(configured.URL, settings.Timeout.Duration), nil
	}
	return Start(configured.Command, settings.Dir, fixture, settings.Timeout.Duration)
}
