//go:build compat

package compat

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	. "github.com/onsi/gomega"
)

var (
	commandList = regexp.MustCompile(`(?s)Available Commands:\n(.*?)\n\n`)
	flagLine    = regexp.MustCompile(`(?m)^ +(?:(-\w), )?(--[\w-]+)(?: (\S+))?  `)
)

// everyFlag gives each flag of a help page under each of its names, and with each of its choices.
func everyFlag(help string) (args []string) {
	for _, line := range flagLine.FindAllStringSubmatch(help, -1) {
		for _, name := range strings.Fields(line[1] + " " + line[2]) {
			for _, value := range valuesFor(line[3]) {
				args = append(args, name+"="+value)
			}
		}
	}
	return args
}

func valuesFor(placeholder string) []string {
	switch {
	case placeholder == "":
		return []string{"true"}
	case placeholder == "DATE":
		return []string{"2030-01-31"}
	case placeholder == "TIME":
		return []string{"1m"}
	case strings.Contains(placeholder, "|"):
		return strings.Split(placeholder, "|")
	}
	return []string{"1"}
}

// Today's binary is given the flags and not searched for them, since a deprecated one works but is not listed.
func TestReleasedCommandsTakeTheirReleasedFlags(t *testing.T) {
	t.Parallel()
	g, dir := NewWithT(t), t.TempDir()
	commands := [][]string{{}, {"mock-probe"}} // no help lists it, but the mock's configurations name it
	var given []string
	for i := 0; i < len(commands); i++ {
		command := commands[i]
		help := released.run(t, dir, 0, slices.Concat(command, []string{"--help"})...)
		flags := everyFlag(help)
		given = append(given, flags...)
		usage := strings.Join(slices.Concat([]string{"\n  idmcheck"}, command), " ")
		g.Expect(today.run(t, dir, 0, slices.Concat(command, flags)...)).To(ContainSubstring(usage))
		if list := commandList.FindStringSubmatch(help); list != nil {
			for line := range strings.Lines(list[1]) {
				commands = append(commands, slices.Concat(command, strings.Fields(line)[:1]))
			}
		}
	}
	g.Expect(given).To(ContainElements("--version=true", "-c=1", "--phase=produkce", "--overview-only=true"), "the help was misread")
}

func TestReleasedChecksDefectsAndStylesExist(t *testing.T) {
	t.Parallel()
	for command, member := range map[string]string{"checks": "id", "mock --list-defects": "name", "mock --list-styles": "name"} {
		listedBy := func(p program) object {
			return keyed(decode[any](t, p.run(t, t.TempDir(), 0, strings.Fields(command+" --json")...)), member)
		}
		old, current := listedBy(released), listedBy(today)
		NewWithT(t).Expect(old).NotTo(BeEmpty())
		for name := range old {
			if current[name] == nil {
				t.Errorf("\"idmcheck %s\" no longer lists %s", command, name)
			}
		}
	}
}
