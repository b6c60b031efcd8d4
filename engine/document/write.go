package document

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"
	"unicode"

	"go.yaml.in/yaml/v4"
)

// JSON is the node's canonical form: no spaces, keys in their order, every scalar a string. Digests are taken of it.
func (n *Node) JSON() []byte { return n.appendJSON(nil) }

func (n *Node) appendJSON(out []byte) []byte {
	switch {
	case n.IsNull():
		return append(out, "null"...)
	case n.Kind == Scalar:
		text, _ := json.Marshal(n.Text) // a string always marshals
		return append(out, text...)
	case n.Kind == Sequence:
		out = append(out, '[')
		for i, item := range n.Items {
			out = item.appendJSON(separate(out, i))
		}
		return append(out, ']')
	}
	out = append(out, '{')
	for i, field := range n.Fields {
		out = field.Value.appendJSON(append(field.Key.appendJSON(separate(out, i)), ':'))
	}
	return append(out, '}')
}

func separate(out []byte, position int) []byte {
	if position > 0 {
		return append(out, ',')
	}
	return out
}

// YAML writes the node for people to read and edit. Parse reads it back to the same JSON.
func (n *Node) YAML() ([]byte, error) {
	var out bytes.Buffer
	dumper, err := yaml.NewDumper(&out, yaml.WithIndent(2), yaml.WithLineWidth(-1), yaml.WithCompactSeqIndent(false))
	if err != nil {
		return nil, err
	}
	if err := dumper.Dump(n.toYAML(0)); err != nil {
		return nil, err
	}
	err = dumper.Close()
	return out.Bytes(), err
}

func (n *Node) toYAML(depth int) *yaml.Node {
	const longestFlow = 100
	switch {
	case n.IsNull():
		return &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!null", Value: "null"}
	case n.Kind == Scalar:
		y := &yaml.Node{Kind: yaml.ScalarNode, Value: n.Text}
		if slices.Contains([]string{"", "~", "null", "Null", "NULL", "<<"}, n.Text) || strings.ContainsFunc(n.Text, unicode.IsControl) {
			y.Style = yaml.DoubleQuotedStyle
		}
		return y
	}
	y := &yaml.Node{Kind: yaml.MappingNode}
	if n.Kind == Sequence {
		y.Kind = yaml.SequenceNode
	}
	for _, item := range n.Items {
		y.Content = append(y.Content, item.toYAML(depth+1))
	}
	for _, field := range n.Fields {
		y.Content = append(y.Content, field.Key.toYAML(depth+1), field.Value.toYAML(depth+1))
	}
	if depth > 1 && len(n.JSON()) <= longestFlow {
		y.Style = yaml.FlowStyle
	}
	return y
}
