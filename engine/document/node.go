// Package document reads YAML and JSON into a tree that keeps each value's text and its place in the file.
package document

import (
	"slices"
	"strings"

	"github.com/costwright/costwright/engine/problem"
)

// Limits on one document.
const (
	MaxBytes = 10 << 20
	MaxDepth = 64
	// maxNodes stops aliases from expanding a small file without end. A file of MaxBytes has no use for more.
	maxNodes = 2_000_000
)

// Kind is the shape of a node.
type Kind uint8

// The shapes of a node.
const (
	Null Kind = iota
	Scalar
	Mapping
	Sequence
)

// Node is a value. A scalar stays text, so that 010 is never 8 and 1.10 never 1.1. A nil *Node reads as absent.
type Node struct {
	Kind   Kind
	Text   string
	Fields []Field
	Items  []*Node

	source       *source
	line, column int
}

// Field is one entry of a mapping.
type Field struct{ Key, Value *Node }

type source struct {
	file  string
	lines []string
}

// Text makes a scalar.
func Text(text string) *Node { return &Node{Kind: Scalar, Text: text} }

// Place is where the node stands in its file.
func (n *Node) Place() problem.Place {
	if n == nil || n.source == nil {
		return problem.Place{}
	}
	return n.source.place(n.line, n.column)
}

func (s *source) place(line, column int) problem.Place {
	const longestExcerpt = 240
	place := problem.Place{File: s.file, Line: line, Column: column}
	if line > 0 && line <= len(s.lines) && len(s.lines[line-1]) <= longestExcerpt {
		place.Excerpt = strings.TrimRight(s.lines[line-1], " \t")
	}
	return place
}

// IsNull reports whether the node is absent or null.
func (n *Node) IsNull() bool { return n == nil || n.Kind == Null }

// String is a scalar's text, and empty for anything else.
func (n *Node) String() string {
	if n == nil {
		return ""
	}
	return n.Text
}

// Entries lists a mapping's fields, and nothing for anything else.
func (n *Node) Entries() []Field {
	if n == nil {
		return nil
	}
	return n.Fields
}

// Get follows keys down through mappings. It returns nil where one is absent.
func (n *Node) Get(path ...string) *Node {
	for _, key := range path {
		i := n.find(key)
		if i < 0 {
			return nil
		}
		n = n.Fields[i].Value
	}
	return n
}

func (n *Node) find(key string) int {
	return slices.IndexFunc(n.Entries(), func(f Field) bool { return f.Key.Text == key })
}

// With returns a copy of the mapping in which the path holds value, or is absent if value is nil.
// Whatever on the way is not a mapping becomes one. The node itself is never changed.
func (n *Node) With(value *Node, path ...string) *Node {
	if len(path) == 0 {
		return value
	}
	changed := &Node{Kind: Mapping, Fields: slices.Clone(n.Entries())}
	if n != nil {
		changed.source, changed.line, changed.column = n.source, n.line, n.column
	}
	child := n.Get(path[0]).With(value, path[1:]...)
	switch i := changed.find(path[0]); {
	case i >= 0 && child == nil:
		changed.Fields = slices.Delete(changed.Fields, i, i+1)
	case i >= 0:
		changed.Fields[i].Value = child
	case child != nil:
		changed.Fields = append(changed.Fields, Field{Text(path[0]), child})
	}
	return changed
}

// Locate is the place of the value at a path, or of its key; where the path breaks off, of the last key on it.
func (n *Node) Locate(onKey bool, path ...string) problem.Place {
	at := n
	for _, key := range path {
		i := n.find(key)
		if i < 0 {
			break
		}
		if at, n = n.Fields[i].Key, n.Fields[i].Value; !onKey && n.Kind == Scalar {
			at = n
		}
	}
	return at.Place()
}
