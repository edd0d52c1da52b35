package proctree

import (
	"context"
	"io"
	"net"
	"os"
	"os/exec"
	"testing"
	"time"

	. "github.com/onsi/gomega"
)

const roleVariable, addressVariable = "PROCTREE_ROLE", "PROCTREE_ADDRESS"

// TestMain also plays a parent, and a child that echoes on a connection for as long as it lives.
func TestMain(m *testing.M) {
	switch role := os.Getenv(roleVariable); role {
	case "":
		os.Exit(m.Run())
	case "child":
		if connection, err := net.Dial("tcp", os.Getenv(addressVariable)); err == nil {
			_, _ = io.Copy(connection, connection)
		}
	default:
		child := playing("child", os.Getenv(addressVariable))
		if child.Start() == nil && role == "waiting parent" {
			_ = child.Wait()
		}
	}
}

func playing(role, address string) *exec.Cmd {
	self, _ := os.Executable()
	cmd := exec.Command(self)
	cmd.Env = append(os.Environ(), roleVariable+"="+role, addressVariable+"="+address)
	return cmd
}

// family returns a parent's command, and a function that waits for its child's connection.
func family(t *testing.T, role string) (*exec.Cmd, func() net.Conn) {
	g := NewWithT(t)
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	g.Expect(err).NotTo(HaveOccurred())
	t.Cleanup(func() { _ = listener.Close() })
	g.Expect(listener.SetDeadline(time.Now().Add(2 * time.Minute))).To(Succeed())
	return playing(role, listener.Addr().String()), func() net.Conn {
		child, err := listener.Accept()
		g.Expect(err).NotTo(HaveOccurred())
		t.Cleanup(func() { _ = child.Close() })
		g.Expect(child.SetDeadline(time.Now().Add(2 * time.Minute))).To(Succeed())
		return child
	}
}

func expectGone(t *testing.T, child net.Conn) {
	_, err := child.Read(make([]byte, 1))
	NewWithT(t).Expect(err).To(And(HaveOccurred(), Not(MatchError(os.ErrDeadlineExceeded))))
}

func TestKillEndsAChildWhoseParentHasLeft(t *testing.T) {
	cmd, accept := family(t, "leaving parent")
	tree, err := Start(cmd)
	NewWithT(t).Expect(err).NotTo(HaveOccurred())
	child := accept()
	NewWithT(t).Expect(tree.Wait(2 * time.Minute)).To(Equal("exit status 0"))
	tree.Kill()
	expectGone(t, child)
}

func TestRunEndsTheChildrenWithItsContext(t *testing.T) {
	cmd, accept := family(t, "waiting parent")
	ctx, cancel := context.WithCancel(t.Context())
	ended := make(chan error, 1)
	go func() { ended <- Run(ctx, cmd) }()
	child := accept()
	cancel()
	NewWithT(t).Expect(<-ended).To(MatchError(context.Canceled))
	expectGone(t, child)
}

func TestRunLeavesTheChildrenOfACommandThatEnds(t *testing.T) {
	g := NewWithT(t)
	cmd, accept := family(t, "leaving parent")
	g.Expect(Run(t.Context(), cmd)).To(Succeed())
	child := accept()
	g.Expect(child.Write([]byte{1})).To(Equal(1))
	g.Expect(child.Read(make([]byte, 1))).To(Equal(1))
}
