package desktop

import (
	"testing"

	. "github.com/onsi/gomega"
)

func TestSplitCommand(t *testing.T) {
	t.Setenv("FIN_HOME", `C:\Účetnictví VZP`)
	for line, want := range map[string][]string{
		`C:\Program Files\FIN\fin.exe /sso`:      {`C:\Program Files\FIN\fin.exe`, "/sso"},
		`"C:\a.exe b\fin.exe" "dvě slova" x.bat`: {`C:\a.exe b\fin.exe`, "dvě slova", "x.bat"},
		`%FIN_HOME%\start.CMD `:                  {`C:\Účetnictví VZP\start.CMD`},
	} {
		path, arguments, err := SplitCommand(line)
		NewWithT(t).Expect(append([]string{path}, arguments...), err).To(Equal(want))
	}
}
