package yamlfile

import (
	"regexp"
	"strings"

	"github.com/idmcheck/idmcheck/internal/text"
)

var (
	// meantEscape is what nobody types by accident.
	meantEscape = regexp.MustCompile(`\\([\\"/\n]|u[0-9a-fA-F]{4})`)
	// meantBreak is a line end or a tab that does not run on into a word, as the one in "VZP\novak" does.
	meantBreak = regexp.MustCompile(`([\s;,]|^)(\\[nrt])+|(\\[nrt])+([\s\p{Lu}]|$)`)
	path       = regexp.MustCompile(`^([A-Za-z]:|\.\.?|%\w+%)\\[^\\]|^\S*[^\\]\\[^\\\s]+\.[A-Za-z]{2,4}$`)
	share      = regexp.MustCompile(`^\\\\[\w.-]+(\\[^\\]|$)`)
)

// inPath reports a Windows path, whose backslashes are never escapes.
func inPath(_, quoted string) bool {
	return share.MatchString(quoted) || path.MatchString(quoted) && strings.Contains(meantEscape.ReplaceAllString(quoted, ""), `\`)
}

// isStray reports a backslash that was most likely meant as itself.
func isStray(key, quoted string) bool {
	rest := meantEscape.ReplaceAllString(quoted, "_")
	if !secretKey.MatchString(key) {
		rest = meantBreak.ReplaceAllString(rest, "")
	}
	return inPath(key, quoted) || strings.Contains(rest, `\`)
}

// RefuseStrayBackslashes refuses any value in double quotes that a backslash has changed unawares. Parse refuses only paths,
// since the files that idmcheck writes itself use escapes.
func (n *Node) RefuseStrayBackslashes() error { return n.refuseEscapes(isStray) }

func (n *Node) refuseEscapes(unmeant func(key, quoted string) bool) error {
	if strings.Contains(n.quoted, `\`) && unmeant(n.key, n.quoted) {
		advice := adviceOn(n.valueLine)
		if advice.IsZero() {
			advice = backslashCause
		}
		return text.Errorf("%s: %s", "%s: %s", n.place, advice)
	}
	for _, child := range n.children {
		if err := child.refuseEscapes(unmeant); err != nil {
			return err
		}
	}
	return nil
}
