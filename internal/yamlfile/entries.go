package yamlfile

import (
	"slices"
	"strings"
)

// Entry is a value under its whole dotted key, whether that was written with dots or as nested sections.
type Entry struct {
	Key  string
	node *Node
}

// Place says where the entry was written.
func (e Entry) Place() string { return e.node.place }

// Scalar returns the value, if it is a single one.
func (e Entry) Scalar() (value string, single bool) { return e.node.value, e.node.kind == scalar }

// Take removes a section from a file, and returns its entries. It reports false if the section is no mapping.
func (n *Node) Take(section string) (entries []Entry, isMapping bool) {
	child := n.child(section)
	if child == nil {
		return nil, true
	}
	n.children = slices.DeleteFunc(n.children, func(other *Node) bool { return other == child })
	if child.kind != mapping {
		return nil, child.kind == empty
	}
	return child.entries(""), true
}

func (n *Node) entries(path string) (entries []Entry) {
	for _, child := range n.children {
		if key := Join(path, strings.ToLower(child.key)); child.kind == mapping {
			entries = append(entries, child.entries(key)...)
		} else {
			entries = append(entries, Entry{Key: key, node: child})
		}
	}
	return entries
}

// Pin sets an entry of another file. Messages about its value name that file.
func (n *Node) Pin(entry Entry) { n.replace(entry.node.place, entry.Key, new(*entry.node)) }

// HasValue reports whether a dotted key is there, and is neither empty nor null.
func (n *Node) HasValue(key string) bool {
	for part := range strings.SplitSeq(key, ".") {
		n = n.child(part)
		if n == nil {
			return false
		}
	}
	return n.kind != empty && !n.null
}
