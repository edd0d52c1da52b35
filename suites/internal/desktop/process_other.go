//go:build !windows

package desktop

// Available reports a system on which a program's windows can be read.
const Available = false

func start(string, []string) (process, error) { return nil, ErrNeedsWindows }

// SplitCommand reads a command line as Windows does.
func SplitCommand(string) (path string, arguments []string, err error) {
	return "", nil, ErrNeedsWindows
}
