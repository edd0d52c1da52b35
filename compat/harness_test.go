//go:build compat

// Package compat holds today's tree against the last release. "make compat" builds both and runs it.
package compat

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	. "github.com/onsi/gomega"
)

// program is the path of a binary.
type program string

var released, today, apidiff program

func TestMain(m *testing.M) {
	programs := map[string]*program{"released": &released, "today": &today, "apidiff": &apidiff}
	for name, path := range programs {
		flag.StringVar((*string)(path), name, "", "the path of this binary")
	}
	flag.Parse()
	for name, path := range programs {
		if _, err := exec.LookPath(string(*path)); err != nil {
			fmt.Fprintf(os.Stderr, "-%s names no binary (%s); run these tests by \"make compat\".\n", name, err)
			os.Exit(1)
		}
	}
	os.Setenv("LC_ALL", "C")
	SetDefaultEventuallyTimeout(2 * time.Minute)
	os.Exit(m.Run())
}

// releasedSource is the tree in which the released binary was built.
func releasedSource() string { return filepath.Dir(filepath.Dir(string(released))) }

// run requires an exit code, and returns the standard output.
func (p program) run(t *testing.T, dir string, exit int, args ...string) string {
	t.Helper()
	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(t.Context(), string(p), args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &stdout, &stderr
	err := cmd.Run()
	if cmd.ProcessState.ExitCode() != exit {
		t.Fatalf("%s\nshould exit with %d, but ended with %v:\n%s%s", cmd, exit, err, &stdout, &stderr)
	}
	return stdout.String()
}

// start leaves the program running until the test ends, or until kill is called.
func (p program) start(t *testing.T, dir string, args ...string) (kill func()) {
	t.Helper()
	cmd := exec.Command(string(p), args...)
	// A killed program leaves its temporary files behind.
	cmd.Dir, cmd.Stderr, cmd.Env = dir, os.Stderr, append(os.Environ(), "TMPDIR="+t.TempDir())
	NewWithT(t).Expect(cmd.Start()).To(Succeed())
	kill = func() {
		_ = cmd.Process.Kill() // it may be dead already
		_ = cmd.Wait()
	}
	t.Cleanup(kill)
	return kill
}

// releasedMock serves the released mock supplier, and returns the folder of its configuration.
func releasedMock(t *testing.T, args ...string) string {
	t.Helper()
	dir := t.TempDir()
	released.start(t, dir, append([]string{"mock", "--dir", dir, "--users", "2"}, args...)...)
	NewWithT(t).Eventually(filepath.Join(dir, "idmcheck.yaml")).Should(BeAnExistingFile())
	return dir
}

func read(t *testing.T, path ...string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(path...))
	NewWithT(t).Expect(err).NotTo(HaveOccurred())
	return string(content)
}

func write(t *testing.T, dir, name, content string) {
	t.Helper()
	NewWithT(t).Expect(os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600)).To(Succeed())
}

// object is JSON read without today's types, which would drop whatever today's binary drops.
type object = map[string]any

func decode[T any](t *testing.T, content string) (value T) {
	t.Helper()
	NewWithT(t).Expect(json.Unmarshal([]byte(content), &value)).To(Succeed())
	return value
}

// keyed indexes a JSON array of objects by one of their members.
func keyed(list any, member string) object {
	index := object{}
	for _, item := range list.([]any) {
		index[item.(object)[member].(string)] = item
	}
	return index
}

// lost names what old JSON holds and the current one lacks or has changed. Additions are no loss.
func lost(place string, old, current any) (losses []string) {
	switch old := old.(type) {
	case object:
		members, _ := current.(object)
		for name, value := range old {
			losses = append(losses, lost(place+"."+name, value, members[name])...)
		}
	case []any:
		items, _ := current.([]any)
		if len(items) < len(old) {
			return []string{fmt.Sprintf("%s had %d items, and has %d", place, len(old), len(items))}
		}
		for i, item := range old {
			losses = append(losses, lost(fmt.Sprintf("%s[%d]", place, i), item, items[i])...)
		}
	default:
		if old != current {
			return []string{fmt.Sprintf("%s was %v, and is %v", place, old, current)}
		}
	}
	return losses
}

func TestALossIsNoticedAndAnAdditionIsNot(t *testing.T) {
	old := decode[object](t, `{"a": [{"b": 1}], "c": "x"}`)
	for current, losses := range map[string]int{
		`{"a": [{"b": 1, "new": 2}, 3], "c": "x", "d": 4}`: 0,
		`{"a": [{"b": 2}], "c": "x"}`:                      1,
		`{"a": [], "c": "x"}`:                              1,
		`{"a": [{}]}`:                                      2,
	} {
		NewWithT(t).Expect(lost("", old, decode[object](t, current))).To(HaveLen(losses), current)
	}
}
