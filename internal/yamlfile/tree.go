// Package yamlfile reads users' YAML into structs. Unlike a plain unmarshal it keeps scalars as they
// were typed (0100, 4.10, N), refuses unknown keys, and names the line of each fault in both languages.
package yamlfile

import (
	"errors"
	"fmt"
	"strings"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/lexer"
	"github.com/goccy/go-yaml/parser"
	"github.com/goccy/go-yaml/token"

	"github.com/idmcheck/idmcheck/internal/files"
	"github.com/idmcheck/idmcheck/internal/text"
)

const (
	maxSize = 1 * files.MB
	// maxNesting bounds brackets, dashes and tags, on which the parser's memory grows with the square.
	maxNesting = 32
)

type kind int

const (
	empty kind = iota
	scalar
	list
	mapping
)

// Node is a value of a YAML document, with the place where it was written.
type Node struct {
	place    string
	key      string
	kind     kind
	value    string
	null     bool
	children []*Node
	// line and valueLine are the lines on which its key and its value start.
	line, valueLine string
	// quoted is a value in double quotes as it was typed, with its backslashes.
	quoted string
}

// Read parses a YAML file in any usual encoding.
func Read(path string) (*Node, error) {
	content, err := files.ReadText(path, maxSize)
	if err != nil {
		return nil, err
	}
	return Parse(path, content)
}

// Parse parses YAML; name stands for its source in messages.
func Parse(name, content string) (root *Node, err error) {
	defer func() {
		if recover() != nil { // the parser panics on some malformed input
			root, err = nil, text.Errorf("%s: this is not valid YAML", "%s: toto není platný YAML", name)
		}
	}()
	source := newSource(name, content)
	tokens := lexer.Tokenize(source.content)
	if line, deep := nestedTooDeeply(tokens); deep {
		return nil, text.Errorf("%s:%d: nested deeper than the limit of %d levels",
			"%s:%d: vnoření přesahuje povolených %d úrovní", name, line, maxNesting)
	}
	file, err := parser.Parse(tokens, 0)
	if syntax, ok := errors.AsType[yaml.Error](err); ok {
		return nil, source.syntaxError(syntax)
	} else if err != nil {
		return nil, text.Errorf("%s: this is not valid YAML", "%s: toto není platný YAML", name)
	}
	root = &Node{place: name}
	for _, document := range file.Docs {
		if _, directive := document.Body.(*ast.DirectiveNode); directive || document.Body == nil {
			continue
		}
		if root.kind != empty {
			return nil, text.Errorf("%s: the file holds more than one YAML document", "%s: soubor obsahuje více než jeden dokument YAML",
				name)
		}
		root, err = source.convert(document.Body)
		if err != nil {
			return nil, err
		}
	}
	if err := root.refuseEscapes(inPath); err != nil {
		return nil, err
	}
	return root, nil
}

func nestedTooDeeply(tokens token.Tokens) (line int, deep bool) {
	brackets, markers := 0, 0
	for _, t := range tokens {
		switch t.Type {
		case token.SequenceStartType, token.MappingStartType:
			brackets++
		case token.SequenceEndType, token.MappingEndType:
			brackets = max(0, brackets-1)
		case token.SequenceEntryType, token.MappingKeyType, token.TagType:
			markers++
		default:
			markers = 0
		}
		if brackets+markers > maxNesting {
			return t.Position.Line, true
		}
	}
	return 0, false
}

// Set overrides one value, given as KEY=VALUE with a dotted key. A value in brackets or braces is YAML.
func (n *Node) Set(assignment string) error {
	key, value, found := strings.Cut(assignment, "=")
	if !found || key == "" {
		return text.Errorf("--set needs KEY=VALUE, such as database.port=1521", "--set očekává KLÍČ=HODNOTA, například database.port=1521")
	}
	place := "--set " + key
	replacement := &Node{kind: scalar, value: value, null: strings.EqualFold(value, "null")}
	if strings.HasPrefix(value, "[") && strings.HasSuffix(value, "]") || strings.HasPrefix(value, "{") && strings.HasSuffix(value, "}") {
		var err error
		replacement, err = Parse(place, value)
		if err != nil {
			return err
		}
	}
	n.replace(place, key, replacement)
	return nil
}

// Put sets one plain value under a dotted key; place stands for its source in messages.
func (n *Node) Put(place, key, value string) {
	n.replace(place, key, &Node{kind: scalar, value: value})
}

func (n *Node) replace(place, key string, replacement *Node) {
	for part := range strings.SplitSeq(key, ".") {
		if n.kind != mapping {
			n.kind, n.null, n.children = mapping, false, nil
		}
		child := n.child(part)
		if child == nil {
			child = &Node{key: part, place: place}
			n.children = append(n.children, child)
		}
		n = child
	}
	replacement.key, replacement.place = n.key, place
	*n = *replacement
}

func (n *Node) child(key string) *Node {
	for _, child := range n.children {
		if strings.EqualFold(child.key, key) {
			return child
		}
	}
	return nil
}

// Has reports whether a key is there.
func (n *Node) Has(key string) bool { return n.child(key) != nil }

// Place says where a dotted key was written, or else its nearest parent.
func (n *Node) Place(key string) string {
	for part := range strings.SplitSeq(key, ".") {
		child := n.child(part)
		if child == nil {
			break
		}
		n = child
	}
	return n.place
}

// RequireFormat refuses a file of another format before its keys can cause a less helpful error.
func (n *Node) RequireFormat(supported int) error {
	format := n.child("format")
	switch {
	case format == nil:
		return withAdvice(n.line, text.F("%s: the line \"format: %d\" is missing", "%s: chybí řádek „format: %d“", n.place, supported))
	case format.value != fmt.Sprint(supported):
		return text.Errorf("%s: format %q is not known to this idmcheck, which reads format %d; a newer release may read it",
			"%s: formát %q tento idmcheck nezná, čte formát %d; může ho znát novější verze", format.place, format.value, supported)
	}
	return nil
}
