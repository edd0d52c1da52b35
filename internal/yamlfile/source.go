package yamlfile

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/token"

	"github.com/idmcheck/idmcheck/internal/text"
)

// source is a document's lines, with the spaces that an editor or a pasted page left in them put right.
type source struct {
	name  string
	lines []string
	// inBlock marks, by their numbers, the lines of text under | or >.
	inBlock map[int]bool
	// content is what the parser is given, and searched how much of it asTyped has been through.
	content    string
	lineStarts []int
	searched   int
}

// keptTab stands for a tab within a value while it is parsed, since the parser would drop it. It is no character of Unicode.
const keptTab = "\uFDD0"

const (
	oddSpaces = "\u00a0\u2002\u2003\u2007\u2009\u202f"
	anySpace  = `[\s` + oddSpaces + `]`
)

var (
	oddSpace = regexp.MustCompile(`[` + oddSpaces + `]`)
	// syntaxSpace is where white space belongs to YAML: after a key, a dash or an opening bracket, and before a comment.
	syntaxSpace = regexp.MustCompile(
		`(?:^ *-|(?:^ *(?:- +)*|[{,]` + anySpace + `*)[\w.-]+:|[{\[,])` + anySpace + `+|` + anySpace + `+[#}\]]`)
	quotedValue = regexp.MustCompile(`(?:^|[\s:\[{,` + oddSpaces + `])("(?:[^"\\]|\\.)*"|'(?:[^']|'')*')`)
	blockStart  = regexp.MustCompile(`[:-] +[|>][-+\d]*( +#.*)?$`)
)

func newSource(name, content string) *source {
	s := &source{name: name, lines: strings.Split(content, "\n"), inBlock: map[int]bool{}}
	inBlock, blockIndent := false, 0
	for i, line := range s.lines {
		rest := strings.TrimLeft(line, " \t\u200b"+oddSpaces)
		indent := oddSpace.ReplaceAllString(strings.ReplaceAll(line[:len(line)-len(rest)], "\u200b", ""), " ")
		inBlock = inBlock && (rest == "" || len(indent) > blockIndent)
		switch {
		case rest == "":
			s.lines[i] = ""
		case inBlock:
			s.lines[i], s.inBlock[i+1] = indent+rest, true
		case rest[0] == '#':
			s.lines[i] = rest
		default:
			s.lines[i] = indent + withPlainSpaces(strings.TrimRight(rest, " \t\u200b"+oddSpaces))
			inBlock, blockIndent = blockStart.MatchString(s.lines[i]), len(indent)
		}
	}
	s.join()
	return s
}

// withPlainSpaces turns tabs and no-break spaces into spaces where they are no part of a value.
func withPlainSpaces(line string) string {
	if !strings.ContainsAny(line, "\t"+oddSpaces) {
		return line
	}
	plain := func(part string) string {
		return syntaxSpace.ReplaceAllStringFunc(part, func(found string) string {
			return oddSpace.ReplaceAllString(strings.ReplaceAll(found, "\t", " "), " ")
		})
	}
	var out strings.Builder
	done := 0
	for _, quoted := range quotedValue.FindAllStringSubmatchIndex(line, -1) {
		out.WriteString(plain(line[done:quoted[2]]) + line[quoted[2]:quoted[3]])
		done = quoted[3]
	}
	return out.String() + plain(line[done:])
}

func (s *source) join() {
	var content strings.Builder
	for i, line := range s.lines {
		if i > 0 {
			content.WriteByte('\n')
		}
		rest := strings.TrimLeft(line, " \t")
		s.lineStarts = append(s.lineStarts, content.Len())
		content.WriteString(line[:len(line)-len(rest)] + strings.ReplaceAll(rest, "\t", keptTab))
	}
	s.content = content.String()
}

func (s *source) line(number int) string {
	if number < 1 || number > len(s.lines) {
		return ""
	}
	return s.lines[number-1]
}

// syntaxError blames the nearest line that can be mended, since the parser often stumbles only after the mistake.
// The library's own text quotes the source, which may hold a password.
func (s *source) syntaxError(syntax yaml.Error) error {
	const reach = 200
	at := syntax.GetToken().Position.Line
	numbers := []int{at}
	for number := at - 1; number > max(0, at-reach); number-- {
		numbers = append(numbers, number)
	}
	for _, number := range append(numbers, at+1) {
		if advice := adviceOn(s.line(number)); !advice.IsZero() && !s.inBlock[number] {
			return text.Errorf("%s:%d: this is not valid YAML; %s", "%s:%d: toto není platný YAML; %s", s.name, number, advice)
		}
	}
	return text.Errorf("%s:%d: this is not valid YAML: %s%s", "%s:%d: toto není platný YAML: %s%s",
		s.name, at, syntax.GetMessage(), syntaxHint(syntax))
}

func syntaxHint(syntax yaml.Error) text.Text {
	switch message := syntax.GetMessage(); {
	case strings.Contains(message, "escape"):
		return text.T(` (write Windows paths with / or in 'single quotes')`, ` (cesty Windows pište s / nebo v 'apostrofech')`)
	case strings.Contains(message, "'}'"):
		return text.T(` (inside {…}, put "${VARIABLE}" in quotes)`, ` (uvnitř {…} dejte "${PROMENNA}" do uvozovek)`)
	case strings.Contains(message, "tab") || strings.Contains(message, "\t"):
		return text.T(" (indent with spaces, not tabs)", " (odsazujte mezerami, ne tabulátory)")
	}
	return text.Text{}
}

func (s *source) place(at *token.Token) string { return fmt.Sprintf("%s:%d", s.name, at.Position.Line) }

func (s *source) convert(from ast.Node) (*Node, error) {
	at := from.GetToken()
	node := &Node{place: s.place(at), line: s.line(at.Position.Line), valueLine: s.line(at.Position.Line)}
	switch from := from.(type) {
	case *ast.MappingNode:
		node.kind = mapping
		for _, pair := range from.Values {
			child, err := s.convert(pair.Value)
			if err != nil {
				return nil, err
			}
			key := pair.Key.GetToken()
			child.key = strings.TrimSpace(strings.ReplaceAll(key.Value, keptTab, " "))
			child.place, child.line = s.place(key), s.line(key.Position.Line)
			node.children = append(node.children, child)
		}
	case *ast.SequenceNode:
		node.kind = list
		for _, item := range from.Values {
			child, err := s.convert(item)
			if err != nil {
				return nil, err
			}
			node.children = append(node.children, child)
		}
	case *ast.LiteralNode:
		node.kind, node.value = scalar, strings.ReplaceAll(from.Value.Value, keptTab, "\t")
	case *ast.NullNode:
		if at.Type != token.ImplicitNullType {
			node.kind, node.null = scalar, true
		}
	case *ast.CommentGroupNode:
	case *ast.AnchorNode, *ast.AliasNode, *ast.TagNode:
		return nil, withAdvice(node.line, text.F("%s: anchors and tags are not supported; put a value that starts with &, * or ! in quotes",
			"%s: kotvy a značky nejsou podporovány; hodnotu začínající znakem &, * nebo ! dejte do uvozovek", node.place))
	default:
		node.kind, node.value = scalar, strings.ReplaceAll(at.Value, keptTab, "\t")
		if at.Type == token.DoubleQuoteType {
			node.quoted = s.asTyped(at)
		} else if at.Type != token.SingleQuoteType {
			node.value = strings.TrimSpace(node.value)
		}
	}
	return node, nil
}

var doubleQuoted = regexp.MustCompile(`^"((?:[^"\\]|\\(?s:.))*)`)

// asTyped finds a value in double quotes in the source, if it has a backslash. The lexer's own copy lacks whatever
// follows \x, \u and \U, which it takes for a character's number even in "C:\Users".
func (s *source) asTyped(quoted *token.Token) string {
	before, _, escapes := strings.Cut(strings.TrimSpace(quoted.Origin), `\`)
	if !escapes || quoted.Position.Line > len(s.lineStarts) {
		return ""
	}
	start, _, multiline := strings.Cut(before, "\n")
	if !multiline {
		start += `\`
	}
	s.searched = max(s.searched, s.lineStarts[quoted.Position.Line-1])
	at := strings.Index(s.content[s.searched:], start)
	typed := doubleQuoted.FindStringSubmatch(s.content[s.searched+max(at, 0):])
	if at < 0 || typed == nil {
		return ""
	}
	s.searched += at + len(typed[0])
	return typed[1]
}
