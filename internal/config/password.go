package config

import (
	"os"
	"regexp"
	"strings"

	"github.com/idmcheck/idmcheck/internal/text"
)

var (
	// otherVariable is a variable as cmd, PowerShell, make or a pipeline writes it.
	otherVariable = regexp.MustCompile(`^(?:%(\w+)%|\$(?i:env):(\w+)|\$\{(?i:env)[:.](\w+)\}|\$\((\w+)\)|\$\{\{ ?[\w.]*?(\w+) ?\}\})$`)
	shellVariable = regexp.MustCompile(`^\$([A-Za-z_]\w*)$`)
	variableName  = regexp.MustCompile(`^([A-Z]{2,}|[A-Z][A-Z0-9]*(_[A-Z0-9]+)+|[a-z]+(_[a-z]+)+)$`)
	curlyQuotes   = regexp.MustCompile(`^[„“”‚‘’«»´].*[“”‘’«»´"']$|^["'].*[“”‘’]$`)
)

// mistypedPassword stops what was almost surely not meant as the password itself, since each logon with it
// would bring the account nearer to being locked.
func mistypedPassword(typed string) error {
	literally := text.T("if it really is the password, put it in an environment variable",
		"je-li to skutečně heslo, uložte ho do proměnné prostředí")
	if curlyQuotes.MatchString(typed) {
		return text.Errorf(
			`the password is in curly quotes, which would be sent as part of it; use straight ones, as in password: '…' (%s)`,
			`heslo je v typografických uvozovkách, které by se odeslaly jako jeho součást; použijte rovné, tedy password: '…' (%s)`,
			literally)
	}
	other, shell := otherVariable.FindStringSubmatch(typed), shellVariable.FindStringSubmatch(typed)
	name := ""
	if other != nil {
		name = strings.Join(other[1:], "")
	} else if shell != nil {
		name = shell[1]
	}
	_, set := os.LookupEnv(name)
	if other == nil && !set && !variableName.MatchString(name) {
		return nil
	}
	plainlyAName := set || strings.Contains(name, "_") && variableName.MatchString(name)
	if !plainlyAName {
		name = "VARIABLE" // it may be the password after all
	}
	return text.Errorf(`this looks like an environment variable, but would be sent as it stands; write it as password: "${%s}" (%s)`,
		`toto vypadá jako proměnná prostředí, ale odeslalo by se doslova; zapište ji jako password: "${%s}" (%s)`, name, literally)
}
