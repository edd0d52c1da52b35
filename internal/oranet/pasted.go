package oranet

import (
	"regexp"
	"strings"
)

var (
	// jdbcPrefix may follow a property's name, and has its colons escaped where Java wrote the file.
	jdbcPrefix     = regexp.MustCompile(`(?i)^(?:[\w.-]+\s*[=:]\s*)?jdbc(\\?):oracle\\?:\w+\\?:`)
	propertyEscape = regexp.MustCompile(`\\([\\:=#! ])`)
	// entryName starts a whole entry of tnsnames.ora.
	entryName = regexp.MustCompile(`^[\w.,\s-]+=\s*\(`)
	// These two also match a quoted value, so as to leave it alone.
	oddSpace = regexp.MustCompile(`"[^"]*"|[\p{Zs}\p{Cf}]`)
	comment  = regexp.MustCompile(`(?m)("[^"]*")|(^|\)|=[ \t])[ \t]*#.*`)
	unseen   = regexp.MustCompile(`^\p{Cf}$`)
)

// WithoutJDBC leaves of a JDBC URL what follows the driver's name: any credentials, an @ and the address.
func WithoutJDBC(pasted string) string {
	prefix := jdbcPrefix.FindStringSubmatch(pasted)
	if prefix == nil {
		return pasted
	}
	rest := pasted[len(prefix[0]):]
	if prefix[1] != "" {
		return propertyEscape.ReplaceAllString(rest, "$1")
	}
	return rest
}

// Bare removes what comes along when an address is copied: JDBC's prefix, an entry's name, comments and odd spaces.
func Bare(pasted string) string {
	address := strings.TrimSpace(comment.ReplaceAllString(plainSpaces(pasted), "$1$2"))
	address = strings.TrimSpace(strings.TrimPrefix(WithoutJDBC(address), "@"))
	if name := entryName.FindString(address); name != "" {
		return address[len(name)-1:]
	}
	return address
}

// plainSpaces undoes the no-break spaces and invisible marks that Word, Outlook and wikis put in.
func plainSpaces(pasted string) string {
	return oddSpace.ReplaceAllStringFunc(pasted, func(found string) string {
		switch {
		case found[0] == '"':
			return found
		case unseen.MatchString(found):
			return ""
		}
		return " "
	})
}
