package probe

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"strings"
	"sync"
	"time"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/proctree"
	"github.com/idmcheck/idmcheck/internal/text"
)

// exitGrace is how long a probe may take to end by itself once its input is closed.
const exitGrace = time.Second

// tail keeps the end of a stream.
type tail struct {
	mu   sync.Mutex
	data []byte
}

func (t *tail) Write(data []byte) (int, error) {
	const kept = 4096
	t.mu.Lock()
	defer t.mu.Unlock()
	t.data = append(t.data, data...)
	if len(t.data) > kept {
		// Whole lines only: half a password would slip past redaction.
		_, rest, _ := bytes.Cut(t.data[len(t.data)-kept:], []byte("\n"))
		t.data = bytes.Clone(rest)
	}
	return len(data), nil
}

func (t *tail) lines() []string {
	const shown = 12
	t.mu.Lock()
	defer t.mu.Unlock()
	lines := strings.FieldsFunc(strings.ToValidUTF8(string(t.data), "?"), func(r rune) bool { return r == '\n' || r == '\r' })
	return lines[max(0, len(lines)-shown):]
}

type process struct {
	tree    *proctree.Tree
	timeout time.Duration
	input   io.WriteCloser
	output  *os.File
	answers *bufio.Scanner
	stderr  tail
	failed  bool
}

func command(words []string, dir, fixture string) *exec.Cmd {
	filled := make([]string, len(words))
	for i, word := range words {
		filled[i] = strings.ReplaceAll(word, "{fixture}", fixture)
	}
	cmd := exec.Command(filled[0], filled[1:]...)
	cmd.Dir = dir
	return cmd
}

// Start runs a probe's command in dir, with {fixture} replaced. No shell sees the arguments.
func Start(words []string, dir, fixture string, timeout time.Duration) (Probe, error) {
	p, cmd := &process{timeout: timeout}, command(words, dir, fixture)
	output, childsOutput, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer childsOutput.Close()
	cmd.Stdout, cmd.Stderr = childsOutput, &p.stderr
	p.input, err = cmd.StdinPipe()
	if err == nil {
		p.tree, err = proctree.Start(cmd)
	}
	if err != nil {
		_ = output.Close()
		return nil, text.Errorf("The probe cannot be started (%s); check its command under adb.",
			"Sondu nelze spustit (%s); zkontrolujte její command v sekci adb.", err)
	}
	p.output, p.answers = output, bufio.NewScanner(output)
	p.answers.Buffer(nil, maxAnswer)
	return p, nil
}

func (p *process) stop() {
	p.tree.Kill()
	_ = p.output.Close() // in case something that left the tree still holds the pipe
}

// next returns the next line that is not blank, or nothing at the end.
func (p *process) next() ([]byte, error) {
	for blank := 0; p.answers.Scan(); {
		line := p.answers.Bytes()
		if len(bytes.TrimSpace(line)) > 0 {
			return line, nil
		}
		blank += len(line) + 1
		if blank > maxAnswer {
			return nil, errFlood
		}
	}
	if errors.Is(p.answers.Err(), bufio.ErrTooLong) {
		return nil, errFlood
	}
	return nil, nil
}

func (p *process) Ask(ctx context.Context, question Question) (answer Answer, err error) {
	defer func() { p.failed = err != nil }()
	ctx, cancel := context.WithTimeout(ctx, p.timeout)
	defer cancel()
	defer context.AfterFunc(ctx, p.stop)()
	_, _ = p.input.Write(question.line()) // a probe that has ended shows in the reading
	line, err := p.next()
	switch {
	case ctx.Err() != nil:
		return answer, text.Wrap(ctx.Err(), text.F("The probe did not answer within %s and was stopped; does it flush each line?",
			"Sonda neodpověděla do %s a byla ukončena; vyprazdňuje po každém řádku výstup?", p.timeout))
	case err != nil:
		return answer, err
	case line == nil:
		return answer, &Misbehaviour{Kind: Ended, What: text.F("The probe ended without an answer (%s).",
			"Sonda skončila bez odpovědi (%s).", p.tree.Wait(exitGrace))}
	}
	return ParseAnswer(question.Op, line)
}

func (p *process) Close() error {
	_ = p.input.Close()
	var extra []byte
	if !p.failed {
		defer time.AfterFunc(exitGrace, p.stop).Stop()
		extra, _ = p.next()
		p.tree.Wait(exitGrace)
	}
	p.stop()
	p.tree.Wait(exitGrace)
	// A farewell is harmless, but a spare answer means that the others were out of step.
	if bytes.HasPrefix(bytes.TrimSpace(extra), []byte("{")) {
		return &Misbehaviour{What: text.F("The probe printed more answers than there were questions: %s",
			"Sonda vypsala více odpovědí, než bylo otázek: %s", text.Clip(string(extra), 200))}
	}
	return nil
}

func (p *process) Stderr() []string { return p.stderr.lines() }

// Reload runs the command, if there is one, that makes a deployed application read its fixture again.
func Reload(ctx context.Context, settings *config.Config, fixture string) error {
	if len(settings.ADB.Probe.Reload) == 0 {
		return nil
	}
	var output tail
	ctx, cancel := context.WithTimeout(ctx, settings.Timeout.Duration)
	defer cancel()
	cmd := command(settings.ADB.Probe.Reload, settings.Dir, fixture)
	cmd.Stdout, cmd.Stderr = &output, &output
	// Not a tree to kill afterwards: the command may well have started the application anew.
	if err := proctree.Run(ctx, cmd); err != nil {
		return text.Errorf("adb.probe.reload failed (%s): %s", "adb.probe.reload selhal (%s): %s", err, strings.Join(output.lines(), "\n"))
	}
	return nil
}
