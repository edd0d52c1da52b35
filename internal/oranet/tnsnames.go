package oranet

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/files"
	"github.com/idmcheck/idmcheck/internal/text"
)

const (
	maxNamesFile = 4 * files.MB
	maxIncludes  = 100
)

// Names is a tnsnames.ora with the files that it includes. An entry is parsed only when it is asked
// for, since a company's file has hundreds, and some are always broken.
type Names struct {
	// Path is the file that was read first.
	Path    string
	entries map[string]entry
	read    []string
	// unread is why an included file is missing from the entries.
	unread error
}

type entry struct{ place, body string }

// ReadNames reads tnsnames.ora from a folder, by default TNS_ADMIN or else that of ORACLE_HOME.
func ReadNames(folder string) (*Names, error) {
	folder = cmp.Or(folder, strings.Trim(os.Getenv("TNS_ADMIN"), `" `))
	if home := os.Getenv("ORACLE_HOME"); folder == "" && home != "" {
		folder = filepath.Join(home, "network", "admin")
	}
	if folder == "" {
		return nil, text.Errorf("the folder of tnsnames.ora is not known; set TNS_ADMIN or database.tns_admin",
			"složka se souborem tnsnames.ora není známa; nastavte TNS_ADMIN nebo database.tns_admin")
	}
	names := &Names{Path: fileIn(folder, "tnsnames.ora"), entries: map[string]entry{}}
	if info, err := os.Stat(folder); err == nil && !info.IsDir() {
		names.Path = folder
	}
	err := names.include(names.Path)
	if err != nil && names.usesLDAP() {
		return nil, ErrLDAP
	}
	return names, err
}

// fileIn also finds a file that came from Windows in capitals.
func fileIn(folder, name string) string {
	path, capitals := filepath.Join(folder, name), filepath.Join(folder, strings.ToUpper(name))
	if !files.Exists(path) && files.Exists(capitals) {
		return capitals
	}
	return path
}

func (n *Names) include(path string) error {
	if slices.Contains(n.read, path) {
		return nil
	}
	if len(n.read) > maxIncludes {
		return text.Errorf("%s includes over %d files", "%s vkládá přes %d souborů", n.Path, maxIncludes)
	}
	n.read = append(n.read, path)
	content, err := readText(path)
	if err != nil {
		return err
	}
	for _, found := range split(content) {
		aliases, body, assigned := strings.Cut(strings.Join(found.lines, " "), "=")
		if strings.EqualFold(strings.TrimSpace(aliases), "IFILE") {
			n.unread = cmp.Or(n.include(includedPath(path, body)), n.unread)
		} else if assigned {
			for _, alias := range aliasName.FindAllString(aliases, -1) {
				n.entries[strings.ToUpper(alias)] = entry{place: fmt.Sprintf("%s:%d", path, found.line), body: body}
			}
		}
	}
	return nil
}

// readText bears with mixed encodings: many editors write to such a file, and only its comments are not ASCII.
func readText(path string) (string, error) {
	data, err := files.Read(path, maxNamesFile)
	if err != nil {
		return "", err
	}
	content, err := files.Decode(path, data)
	if err != nil && !slices.Contains(data, 0) {
		return strings.TrimPrefix(strings.ToValidUTF8(string(data), "?"), "\ufeff"), nil
	}
	return content, err
}

func includedPath(from, written string) string {
	path := filepath.FromSlash(strings.ReplaceAll(strings.Trim(written, "\"' \t"), `\`, "/"))
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(filepath.Dir(from), path)
}

var (
	aliasName   = regexp.MustCompile(`[\pL\d_][\pL\d_.$-]*`)
	entryStart  = regexp.MustCompile(`^[\pL\d_.$\s-]+[,=]`)
	nameAlone   = regexp.MustCompile(`^[\pL\d_.$-]+$`)
	uncommented = regexp.MustCompile(`^(?:"[^"]*"?|[^#])*`)
	lineEnd     = regexp.MustCompile(`\r\n|\r|\n`)
)

type paragraph struct {
	line  int
	lines []string
}

// split finds the entries by how their lines start and not by counting parentheses, so a broken one spoils no other.
func split(content string) (paragraphs []paragraph) {
	previous := ")"
	for i, line := range lineEnd.Split(content, -1) {
		line = strings.TrimSpace(uncommented.FindString(plainSpaces(line)))
		if line == "" {
			continue
		}
		continues := strings.HasSuffix(previous, ",") || strings.HasSuffix(previous, "(")
		starts := entryStart.MatchString(line) || nameAlone.MatchString(line) && !strings.HasSuffix(previous, "=")
		if starts && !continues {
			paragraphs = append(paragraphs, paragraph{line: i + 1})
		}
		if len(paragraphs) > 0 {
			last := &paragraphs[len(paragraphs)-1]
			last.lines = append(last.lines, line)
		}
		previous = line
	}
	return paragraphs
}

// IsAlias reports whether a word could be a name in tnsnames.ora.
func IsAlias(word string) bool { return nameAlone.MatchString(word) }

// Aliases lists the names that lead to a database, which leaves out those of listeners.
func (n *Names) Aliases() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(n.entries)), func(alias string) bool {
		_, err := Routes(n.entries[alias].body)
		return err != nil
	})
}

// Routes looks an alias up. Where it is defined twice, the later entry counts.
func (n *Names) Routes(alias string) ([]Route, error) {
	found := n.entries[strings.ToUpper(alias)]
	if domain := defaultDomain.FindStringSubmatch(n.profile()); domain != nil && !strings.Contains(alias, ".") {
		found = cmp.Or(n.entries[strings.ToUpper(alias+"."+domain[1])], found)
	}
	if found.place == "" {
		return nil, n.unknown(alias)
	}
	routes, err := Routes(found.body)
	if err != nil {
		return nil, text.Errorf("%s: %s: %s", "%s: %s: %s", found.place, alias, err)
	}
	wallet := n.profileWallet()
	for i := range routes {
		routes[i].ProfileWallet = wallet
	}
	return routes, nil
}

func (n *Names) unknown(alias string) error {
	aliases := n.Aliases()
	hint := text.DidYouMean(alias, aliases)
	if i := slices.IndexFunc(aliases, func(a string) bool { return strings.HasPrefix(a, strings.ToUpper(alias)+".") }); i >= 0 {
		hint = text.DidYouMean(aliases[i], aliases[i:i+1])
	}
	missing := text.Errorf("%s has no alias %s%s", "v souboru %s není alias %s%s", n.Path, alias, hint)
	switch {
	case n.unread != nil:
		return text.Errorf("%s, and an IFILE could not be read: %s", "%s a některý IFILE nelze přečíst: %s", missing, n.unread)
	case n.usesLDAP():
		return text.Errorf("%s, and %s", "%s a %s", missing, ErrLDAP)
	}
	return missing
}
