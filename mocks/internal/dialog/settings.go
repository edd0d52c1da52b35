package dialog

import (
	"fmt"
	"strings"

	"github.com/idmcheck/idmcheck/mocks/store"
	"github.com/idmcheck/idmcheck/mocks/trait"
)

// Command is the hidden command of idmcheck that is the program.
const Command = "mock-dialog"

// Settings returns the esso and rap sections for the program. Server is the address of the mock's site.
func Settings(executable, server string, traits trait.Set) string {
	arguments := []string{Command, server}
	for _, name := range traits {
		arguments = append(arguments, string(name))
	}
	onlyFromRAP := traits.Pick("dialog-rap-starts-another", " dialog-of-another-program", "") +
		traits.Pick("dialog-rap-asks-code", " dialog-one-time-code", "")
	quoted := strings.ReplaceAll(executable, "'", "''")
	return fmt.Sprintf("esso:\n  kind: %s\n  program: '%s'\n  arguments: ['%s']\n%s  account: {user: %s, password: %s}\n",
		traits.Pick("dialog-java", "java", "windows"), quoted, strings.Join(arguments, "', '"),
		traits.Pick("dialog-java", "  title: Finanční agenda*\n", ""), store.TestLogin, store.TestPassword) +
		fmt.Sprintf("rap:\n  name: Finance\n  description: Finanční agenda\n  type: EXE\n  command: '%s'\n  parameters: '%s%s'\n",
			quoted, strings.Join(arguments, " "), onlyFromRAP)
}
