package yamlfile

import (
	"regexp"
	"strings"

	"github.com/idmcheck/idmcheck/internal/text"
)

var (
	backslashCause = text.T("in double quotes a backslash changes what follows it, so use single quotes",
		"v dvojitých uvozovkách mění zpětné lomítko následující znak, použijte proto jednoduché")
	quotesCause   = text.T("the value needs single quotes", "hodnota musí být v jednoduchých uvozovkách")
	spaceCause    = text.T("a key is followed by a colon and a space", "za klíčem následuje dvojtečka a mezera")
	variableCause = text.T("an environment variable is written as ${NAME}, in quotes",
		"proměnná prostředí se píše jako ${NAZEV}, v uvozovkách")
	commentCause = text.T("a value that starts with # is taken for a comment, unless it is in quotes",
		"hodnota začínající znakem # se bez uvozovek považuje za komentář")
	starCause  = text.T("a key that starts with * needs single quotes", "klíč začínající znakem * musí být v jednoduchých uvozovkách")
	sheetCause = text.T("the sheet's name belongs inside the quotes", "název listu patří dovnitř uvozovek")
	dashCause  = text.T("an item of a list starts with a plain hyphen", "položka seznamu začíná obyčejným spojovníkem")
	tabCause   = text.T("indent with spaces, not tabs", "odsazujte mezerami, ne tabulátory")
)

var (
	lead = regexp.MustCompile(`^[ \t]*(?:- +)*`)
	// bullet is what a word processor makes of the hyphen of a list.
	bullet = regexp.MustCompile(`^([ \t]*)[\p{Pd}−•·*]` + anySpace + `+`)
	// sheetOutside is a path as Explorer copies it, with #Sheet typed after it.
	sheetOutside = regexp.MustCompile(`(?i)(?:^|[\s:])["']([^"]+\.(?:xls[xm]|ods))["'](#\S.*)$`)
	// hiddenByComment is a key whose value YAML takes for a comment.
	hiddenByComment = regexp.MustCompile(`^[^#]*: +#[^ ]`)
	starredKey      = regexp.MustCompile(`^(\*[\w.*-]+): +(\w+) *$`)
	// keyed does not take https://… or C:\… for a key.
	keyed      = regexp.MustCompile(`^([A-Za-z_][\w.-]+)(:(?: +|$)|:| ?= ?)(.*)$`)
	wellQuoted = regexp.MustCompile(`^("(?:[^"\\]|\\.)*"|'(?:[^']|'')*') *(#.*)?$`)
	comment    = regexp.MustCompile(` +#.*$`)
	// notPlain is what YAML does not take for text without quotes.
	notPlain  = regexp.MustCompile("^([@`%&*!,\\[\\]{}]|[-?] |[|>].*[^-+\\d])|: |:$")
	secretKey = regexp.MustCompile(`(?i)pass|pwd|hesl|secret|token`)
	// secretValue may carry a password: user/password@host, or the arguments of a command.
	secretValue = regexp.MustCompile(`(?i)pass|pwd|hesl|secret|token|identified|[/:]\S+@|(^|\s)--?\pL`)
)

const longestAdvised = 400

// withAdvice adds to a message how its line should be written, if that can be told.
func withAdvice(line string, message text.Text) error {
	return text.Errorf("%s", "%s", text.Join("; ", message, adviceOn(line)))
}

// adviceOn names a line's mistake, and shows the line as it should be, without its secrets.
func adviceOn(line string) text.Text {
	if len(line) > longestAdvised {
		return text.Text{}
	}
	m := &mender{}
	if hasOddBullet(line) {
		m.found(dashCause)
		line = bullet.ReplaceAllString(line, "$1- ")
	}
	indent := lead.FindString(line)
	rest := line[len(indent):]
	if strings.Contains(indent, "\t") {
		m.found(tabCause)
	}
	mended, isPair := m.pair(rest, false)
	if starredKey.MatchString(rest) && !secretKey.MatchString(rest) {
		m.found(starCause)
		mended, isPair = starredKey.ReplaceAllString(rest, "'$1': $2"), true
	}
	switch {
	case !isPair && (strings.Contains(indent, "-") || strings.HasPrefix(rest, "{")):
		mended = m.value("", rest, false)
	case !isPair: // it continues an earlier line, whose key may be a password's
		return m.cause
	}
	if m.cause.IsZero() {
		return m.cause
	}
	return text.F("%s; write the line as:\n%s", "%s; řádek zapište takto:\n%s", m.cause, strings.ReplaceAll(indent, "\t", "  ")+mended)
}

func hasOddBullet(line string) bool {
	found := bullet.FindString(line)
	return found != "" && !strings.Contains(found, "-")
}

// mender rewrites a line, and keeps the first mistake that it finds.
type mender struct {
	cause text.Text
	// afterSecret hides the rest of the line, since it cannot be told where an unquoted password ends.
	afterSecret bool
}

func (m *mender) found(cause text.Text) {
	if m.cause.IsZero() {
		m.cause = cause
	}
}

func splitPair(pair string) (key, separator, value string, found bool) {
	parts := keyed.FindStringSubmatch(pair)
	if parts == nil || parts[2] == ":" && (strings.HasPrefix(parts[3], "//") || strings.HasPrefix(parts[3], "oracle:")) {
		return "", "", "", false
	}
	return parts[1], parts[2], parts[3], true
}

func (m *mender) pair(pair string, inFlow bool) (mended string, found bool) {
	key, separator, value, found := splitPair(pair)
	if !found {
		return "", false
	}
	if separator == ":" && value != "" || strings.Contains(separator, "=") {
		m.found(spaceCause)
	}
	return strings.TrimSpace(key + ": " + m.value(key, value, inFlow)), true
}

func (m *mender) value(key, value string, inFlow bool) string {
	secret := secretKey.MatchString(key)
	bare := comment.ReplaceAllString(value, "")
	if !secret && len(bare) > 1 && (bare[0] == '{' && bare[len(bare)-1] == '}' || bare[0] == '[' && bare[len(bare)-1] == ']') {
		return m.flow(key, bare)
	}
	if name := windowsVariable.FindStringSubmatch(bare); secret && name != nil {
		m.found(variableCause)
		return `"${` + name[1] + `}"`
	}
	mended := m.scalar(key, value, inFlow)
	if mended == "" || !secret && !m.afterSecret && !secretValue.MatchString(value) || variable.MatchString(mended) {
		return mended
	}
	m.afterSecret = m.afterSecret || secret && !wellQuoted.MatchString(value)
	return "'…'"
}

var (
	variable = regexp.MustCompile(`^["']\$\{\w+\}["']$`)
	// windowsVariable wants a name that is hardly a password, since the name is shown.
	windowsVariable = regexp.MustCompile(`^%([A-Z][A-Z0-9]*(?:_[A-Z0-9]+)+)%$`)
)

func (m *mender) scalar(key, value string, inFlow bool) string {
	quote := func(cause text.Text, content string) string {
		m.found(cause)
		return "'" + strings.ReplaceAll(content, "'", "''") + "'"
	}
	quoted := wellQuoted.FindStringSubmatch(value)
	bare := comment.ReplaceAllString(value, "")
	enclosed := len(bare) > 1 && strings.ContainsRune(`"'`, rune(bare[0])) && bare[0] == bare[len(bare)-1]
	workbook := sheetOutside.FindStringSubmatch(bare)
	switch {
	case workbook != nil && workbook[0] == bare:
		return quote(sheetCause, workbook[1]+workbook[2])
	case quoted != nil && value[0] == '"' && isStray(key, quoted[1][1:len(quoted[1])-1]):
		return quote(backslashCause, quoted[1][1:len(quoted[1])-1])
	case quoted != nil:
		return quoted[1]
	case enclosed && strings.HasSuffix(bare, `\"`):
		return quote(backslashCause, bare[1:len(bare)-1])
	case enclosed && !strings.Contains(bare, `" "`):
		return quote(quotesCause, bare[1:len(bare)-1])
	case strings.HasPrefix(value, "#") && !strings.HasPrefix(value, "# ") && secretKey.MatchString(key):
		return quote(commentCause, value)
	case strings.HasPrefix(value, "#"):
		return ""
	case opensLongValue(bare):
		m.afterSecret = true
		return bare
	case notPlain.MatchString(bare), strings.HasPrefix(bare, `"`), strings.HasPrefix(bare, "'"),
		inFlow && strings.ContainsAny(bare, ",[]{}"):
		return quote(quotesCause, bare)
	}
	return bare
}

// opensLongValue reports brackets or quotes that a later line may close.
func opensLongValue(value string) bool {
	closing := map[string]string{"{": "}", "[": "]", `"`: `"`, "'": "'"}[value[:min(1, len(value))]]
	if closing == "}" || closing == "]" {
		return strings.Count(value, value[:1]) > strings.Count(value, closing)
	}
	return closing != "" && !strings.Contains(value[1:], closing)
}

// flow mends what stands between braces or brackets. Between braces, an item without a key belongs to the value before it.
func (m *mender) flow(key, value string) string {
	isMapping := value[0] == '{'
	var items []string
	for _, item := range splitItems(value[1 : len(value)-1]) {
		_, _, _, isPair := splitPair(strings.TrimSpace(item))
		switch {
		case strings.TrimSpace(item) == "":
		case isMapping && !isPair && items != nil:
			items[len(items)-1] += "," + item
		default:
			items = append(items, item)
		}
	}
	isCommand := key == "command" || key == "reload"
	for i, item := range items {
		item = strings.TrimSpace(item)
		hidden, isPair := m.afterSecret, false
		if isMapping {
			items[i], isPair = m.pair(item, true)
		}
		if !isPair {
			items[i] = m.value(key, item, true)
		}
		if hidden || isMapping && !isPair {
			items[i] = "…"
		}
		m.afterSecret = m.afterSecret || isCommand && items[i] == "'…'"
	}
	return value[:1] + strings.Join(items, ", ") + value[len(value)-1:]
}

// splitItems cuts at the commas that are in no brackets or quotes.
func splitItems(content string) (items []string) {
	var quote, previous rune
	depth, start := 0, 0
	for i, r := range content {
		switch {
		case quote != 0:
			if r == quote {
				quote = 0
			}
		case (r == '"' || r == '\'') && (previous == 0 || strings.ContainsRune(`:,[{'`, previous)):
			quote = r
		case r == '{' || r == '[':
			depth++
		case r == '}' || r == ']':
			depth = max(0, depth-1)
		case r == ',' && depth == 0:
			items, start = append(items, content[start:i]), i+1
		}
		if r != ' ' {
			previous = r
		}
	}
	return append(items, content[start:])
}
