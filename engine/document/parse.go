package document

import (
	"encoding/json"
	"errors"
	"io"
	"strings"

	"go.yaml.in/yaml/v4"

	"github.com/costwright/costwright/engine/problem"
)

// Parse reads one YAML or JSON document. If keys repeat, it returns both the tree, in which the last one counts,
// and the problems.
func Parse(file string, data []byte) (*Node, error) {
	if len(data) > MaxBytes {
		return nil, problem.New(problem.Limit, "the file is past the limit of 10 MB").At(problem.Place{File: file}).WithHint("split it")
	}
	text, err := Decode(file, data)
	if err != nil {
		return nil, err
	}
	p := parser{source: &source{file: file, lines: strings.Split(text, "\n")}}
	var root *Node
	// YAML parsers refuse some valid JSON: tabs, surrogate pairs and long keys.
	if json.Valid([]byte(text)) {
		root, err = p.json(text)
	} else {
		root, err = p.yaml(text)
	}
	if err != nil {
		return nil, err
	}
	return root, p.repeats.Err()
}

type parser struct {
	source  *source
	nodes   int
	repeats problem.List
}

func (p *parser) node(kind Kind, line, column, depth int) (*Node, error) {
	n := &Node{Kind: kind, source: p.source, line: line, column: column}
	if depth > MaxDepth {
		return nil, tooDeep().At(n.Place())
	}
	if p.nodes++; p.nodes > maxNodes {
		return nil, problem.New(problem.Limit, "with its aliases expanded, the file is past the limit of 2,000,000 values").At(n.Place())
	}
	return n, nil
}

func tooDeep() *problem.Problem {
	return problem.New(problem.Limit, "the nesting is past the limit of %d deep, with aliases expanded", MaxDepth)
}

// add appends a field. seen holds the position of each key so far.
func (p *parser) add(mapping *Node, seen map[string]int, key, value *Node) {
	if i, repeated := seen[key.Text]; repeated {
		p.repeats.Add(problem.New(problem.Duplicate, "%q is given twice, first on line %d", problem.Shorten(key.Text), mapping.Fields[i].Key.line).
			At(key.Place()).WithHint("keep one of them"))
		mapping.Fields[i].Value = value
		return
	}
	seen[key.Text] = len(mapping.Fields)
	mapping.Fields = append(mapping.Fields, Field{key, value})
}

func (p *parser) yaml(text string) (*Node, error) {
	decoder := yaml.NewDecoder(strings.NewReader(text))
	var root *Node
	for {
		var parsed yaml.Node
		err := decoder.Decode(&parsed)
		switch {
		case errors.Is(err, io.EOF) && root == nil:
			return nil, problem.New(problem.Missing, "the file is empty").At(problem.Place{File: p.source.file})
		case errors.Is(err, io.EOF):
			return root, nil
		case err != nil:
			return nil, p.syntaxError(err)
		}
		next, err := p.fromYAML(&parsed, 1)
		switch {
		case err != nil:
			return nil, err
		case next.IsNull():
		case root != nil:
			return nil, problem.New(problem.Syntax, "a second document starts here").At(next.Place()).
				WithHint("remove the --- line, or put each document in its own file")
		default:
			root = next
		}
	}
}

func (p *parser) syntaxError(err error) error {
	located, ok := errors.AsType[*yaml.LoadError](err)
	if !ok {
		return problem.New(problem.Syntax, "cannot read the YAML: %v", err).At(problem.Place{File: p.source.file})
	}
	place := p.source.place(located.Mark.Line, located.Mark.Column)
	if strings.Contains(located.Message, "depth") {
		return tooDeep().At(place)
	}
	return problem.New(problem.Syntax, "cannot read the YAML: %s", problem.Shorten(located.Message)).At(place).
		WithHint(`indent with spaces, close every bracket and quote, and put text that holds ": " in quotes`)
}

func (p *parser) fromYAML(y *yaml.Node, depth int) (*Node, error) {
	switch {
	case y.Kind == yaml.DocumentNode && len(y.Content) > 0:
		return p.fromYAML(y.Content[0], depth)
	case y.Kind == yaml.AliasNode:
		return p.fromYAML(y.Alias, depth)
	}
	n, err := p.node(Null, y.Line, y.Column, depth)
	if err != nil {
		return nil, err
	}
	switch y.Kind {
	case yaml.MappingNode:
		n.Kind = Mapping
		return n, p.fieldsFromYAML(n, y.Content, depth)
	case yaml.SequenceNode:
		n.Kind = Sequence
		for _, child := range y.Content {
			item, err := p.fromYAML(child, depth+1)
			if err != nil {
				return nil, err
			}
			n.Items = append(n.Items, item)
		}
	case yaml.ScalarNode:
		if y.ShortTag() != "!!null" {
			n.Kind, n.Text = Scalar, y.Value
			// An alias repeats its text, which must count towards the limit too.
			p.nodes += len(y.Value) / 16
		}
	default:
	}
	return n, nil
}

func (p *parser) fieldsFromYAML(mapping *Node, content []*yaml.Node, depth int) error {
	seen := map[string]int{}
	var merged []*Node
	for i := 0; i+1 < len(content); i += 2 {
		key, err := p.fromYAML(content[i], depth+1)
		if err != nil {
			return err
		}
		value, err := p.fromYAML(content[i+1], depth+1)
		switch {
		case err != nil:
			return err
		case key.Kind != Scalar:
			return problem.New(problem.Syntax, "a key must be a name").At(key.Place())
		case content[i].ShortTag() == "!!merge":
			merged = append(append(merged, value), value.Items...)
		default:
			key.Text = strings.TrimSpace(key.Text)
			p.add(mapping, seen, key, value)
		}
	}
	for _, defaults := range merged {
		for _, field := range defaults.Fields {
			if _, stated := seen[field.Key.Text]; !stated {
				p.add(mapping, seen, field.Key, field.Value)
			}
		}
	}
	return nil
}
