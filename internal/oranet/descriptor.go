// Package oranet reads the ways in which Oracle Net names a database: descriptors, Easy Connect and tnsnames.ora.
// Its errors never quote a whole address, since a pasted one may hold a password.
package oranet

import (
	"regexp"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/text"
)

const (
	maxDescriptor = 16 << 10
	maxNesting    = 12
)

// Node is one (KEY=…) of a descriptor. It has a value or children. Its key is in upper case.
type Node struct {
	Key, Value string
	Children   []Node
}

func group(key string, children ...Node) Node { return Node{Key: key, Children: children} }

// String spells the node without white space.
func (n Node) String() string {
	value := n.Value
	if strings.ContainsAny(value, `()=,#' `) {
		value = `"` + value + `"`
	}
	for _, child := range n.Children {
		value += child.String()
	}
	return "(" + n.Key + "=" + value + ")"
}

// child is the first child that has the first of the keys, or else the next of them; or the zero node.
func (n Node) child(keys ...string) Node {
	for _, key := range keys {
		if i := slices.IndexFunc(n.Children, func(c Node) bool { return c.Key == key }); i >= 0 {
			return n.Children[i]
		}
	}
	return Node{}
}

// misspelt finds a slip in one of the keys, which would otherwise pass for a key that is left out.
func (n Node) misspelt(keys ...string) error {
	absent := slices.DeleteFunc(slices.Clone(keys), func(key string) bool { return n.child(key).Key != "" })
	for _, child := range n.Children {
		hint := text.DidYouMean(child.Key, absent)
		if hint.EN != "" && !slices.Contains(keys, child.Key) {
			return text.Errorf("%s has the unknown key %s%s", "v %s je neznámý klíč %s%s", n.Key, child.Key, hint)
		}
	}
	return nil
}

func (n Node) isOn() bool {
	return slices.Contains([]string{"on", "yes", "true"}, strings.ToLower(n.Value))
}

func (n Node) isOff() bool {
	return slices.Contains([]string{"off", "no", "false"}, strings.ToLower(n.Value))
}

var directoryURL = regexp.MustCompile(`(?i)^ldaps?:`)

// ErrLDAP says what to do about a name that only a directory server knows.
var ErrLDAP = text.Errorf(`names are not looked up in LDAP; run "tnsping NAME" and give the (DESCRIPTION=…) that it prints`,
	"názvy se v LDAP nevyhledávají; spusťte „tnsping NÁZEV“ a zadejte (DESCRIPTION=…), které vypíše")

// Parse reads a descriptor or an Easy Connect string, alone or in a JDBC URL.
func Parse(address string) (Node, error) {
	if len(address) > maxDescriptor {
		return Node{}, text.Errorf("the address is longer than %d bytes", "adresa je delší než %d bajtů", maxDescriptor)
	}
	address = Bare(address)
	switch {
	case directoryURL.MatchString(address):
		return Node{}, ErrLDAP
	case !strings.HasPrefix(address, "("):
		return parseEasyConnect(address)
	}
	p := &parser{rest: address}
	root, err := p.node(0)
	if err == nil && strings.Trim(p.rest, ") \t\r\n") != "" { // Oracle's clients overlook spare closing parentheses
		err = text.Errorf("text follows the end of %s; check the parentheses",
			"za koncem %s následuje další text; zkontrolujte závorky", root.Key)
	}
	return root, err
}

type parser struct {
	rest string
	// key is the last that was read, which tells the user where to look.
	key string
}

var (
	opening     = regexp.MustCompile(`^\s*\(\s*([\w.]+)\s*=\s*`)
	quotedValue = regexp.MustCompile(`^(?:"([^"]*)"|'([^'"]*)')`)
	bareValue   = regexp.MustCompile(`^[^()"]*`)
	closing     = regexp.MustCompile(`^\s*\)`)
)

// take consumes what a pattern matches, and returns its groups.
func (p *parser) take(pattern *regexp.Regexp) []string {
	match := pattern.FindStringSubmatch(p.rest)
	if match != nil {
		p.rest = p.rest[len(match[0]):]
	}
	return match
}

func (p *parser) node(depth int) (Node, error) {
	start := p.take(opening)
	if start == nil && p.key != "" {
		return Node{}, text.Errorf("the opening parenthesis after %s is not followed by KEY=", "za levou závorkou po %s chybí KLÍČ=", p.key)
	}
	if start == nil {
		return Node{}, text.Errorf("an opening parenthesis is not followed by KEY=", "za levou závorkou chybí KLÍČ=")
	}
	if depth > maxNesting {
		return Node{}, text.Errorf("the parentheses are nested over %d deep", "závorky jsou vnořeny do více než %d úrovní", maxNesting)
	}
	n := Node{Key: strings.ToUpper(start[1])}
	p.key = n.Key
	for strings.HasPrefix(strings.TrimSpace(p.rest), "(") {
		child, err := p.node(depth + 1)
		if err != nil {
			return Node{}, err
		}
		n.Children = append(n.Children, child)
	}
	if n.Children == nil {
		n.Value = p.value()
	}
	if p.take(closing) == nil {
		return Node{}, text.Errorf("%s lacks its closing parenthesis", "u %s chybí pravá závorka", n.Key)
	}
	return n, nil
}

func (p *parser) value() string {
	if quoted := p.take(quotedValue); quoted != nil {
		return quoted[1] + quoted[2]
	}
	return strings.TrimSpace(p.take(bareValue)[0])
}
