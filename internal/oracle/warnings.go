package oracle

import (
	"bufio"
	"io"
	"os"
	"regexp"
	"strings"

	"github.com/idmcheck/idmcheck/internal/text"
)

// The driver prints a server's warning as a Go struct: its code, a flag and its text.
var driverWarning = regexp.MustCompile(`(?s)^&\{(\d+) \d+ (.*)\}\n$`)

// DivertWarnings has tell called once for each distinct warning of a server, until restore is called.
// The driver writes them to os.Stderr and offers no hook, so that variable is replaced: call this
// before anything else runs. Whatever else is written there passes through.
func DivertWarnings(tell func(text.Text)) (restore func()) {
	original := os.Stderr
	reader, writer, err := os.Pipe()
	if err != nil {
		return func() {} // the warnings are then merely ugly
	}
	os.Stderr = writer
	done := make(chan struct{})
	go func() {
		defer close(done)
		sift(reader, original, tell)
	}()
	return func() {
		os.Stderr = original
		_ = writer.Close()
		<-done
		_ = reader.Close()
	}
}

func sift(from io.Reader, rest io.Writer, tell func(text.Text)) {
	told := map[string]bool{}
	lines, pending := bufio.NewReader(from), ""
	for {
		line, err := lines.ReadString('\n')
		pending += line
		if err == nil && strings.HasPrefix(pending, "&{") && !strings.HasSuffix(pending, "}\n") {
			continue // the server's text ends in a line feed of its own
		}
		if warning := driverWarning.FindStringSubmatch(pending); warning == nil {
			_, _ = io.WriteString(rest, pending) // there is nowhere left to complain
		} else if !told[warning[1]] {
			told[warning[1]] = true
			tell(explainWarning(count(warning[1]), strings.Join(strings.Fields(strings.ToValidUTF8(warning[2], "?")), " ")))
		}
		pending = ""
		if err != nil {
			return
		}
	}
}

func explainWarning(code int, message string) text.Text {
	if code == 28002 || code == 28011 || code == 28098 {
		return text.F("The password of database.user will soon expire (%s); have it changed before it stops OIM too.",
			"Heslu účtu z database.user brzy vyprší platnost (%s); nechte ho změnit, než zastaví i OIM.", message)
	}
	return text.F("The database warns: %s", "Databáze upozorňuje: %s", message)
}
