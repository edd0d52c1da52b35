// Package proctree starts a program so that it can be stopped together with its children.
package proctree

import (
	"context"
	"errors"
	"os/exec"
	"sync"
	"time"
)

// Tree is a started program and whatever it starts.
type Tree struct {
	cmd   *exec.Cmd
	group group
	kill  sync.Once
	done  chan struct{}
	err   error
}

// Start starts a command.
func Start(cmd *exec.Cmd) (*Tree, error) {
	cmd.WaitDelay = 200 * time.Millisecond // children may hold its pipes after it has ended
	group, err := startInGroup(cmd)
	if err != nil {
		return nil, err
	}
	t := &Tree{cmd: cmd, group: group, done: make(chan struct{})}
	go func() {
		defer close(t.done)
		t.err = cmd.Wait()
		if errors.Is(t.err, exec.ErrWaitDelay) {
			t.err = nil
		}
	}()
	return t, nil
}

// Kill ends the program and its children.
func (t *Tree) Kill() { t.kill.Do(t.group.kill) }

// Wait gives the program some time to end, and says how it did.
func (t *Tree) Wait(patience time.Duration) string {
	select {
	case <-t.done:
		return t.cmd.ProcessState.String()
	case <-time.After(patience):
		return "still running"
	}
}

// Run waits for a command. Its children are stopped only if ctx ends first.
func Run(ctx context.Context, cmd *exec.Cmd) error {
	t, err := Start(cmd)
	if err != nil {
		return err
	}
	select {
	case <-t.done:
		t.group.release()
		return t.err
	case <-ctx.Done():
		t.Kill()
		<-t.done
		return ctx.Err()
	}
}
