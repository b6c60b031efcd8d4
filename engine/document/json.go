package document

import (
	"encoding/json"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/costwright/costwright/engine/problem"
)

// jsonReader walks text that is known to be valid JSON, keeping count of lines and columns.
type jsonReader struct {
	*parser
	decoder              *json.Decoder
	text                 string
	offset, line, column int
}

func (p *parser) json(text string) (*Node, error) {
	r := jsonReader{parser: p, decoder: json.NewDecoder(strings.NewReader(text)), text: text, line: 1, column: 1}
	r.decoder.UseNumber()
	return r.value(1)
}

// advance moves the position to the start of the next token.
func (r *jsonReader) advance() {
	end := len(r.text) - len(strings.TrimLeft(r.text[r.decoder.InputOffset():], " \t\n,:"))
	passed := r.text[r.offset:end]
	if i := strings.LastIndexByte(passed, '\n'); i >= 0 {
		r.line, r.column, passed = r.line+strings.Count(passed, "\n"), 1, passed[i+1:]
	}
	r.offset, r.column = end, r.column+utf8.RuneCountInString(passed)
}

func (r *jsonReader) value(depth int) (*Node, error) {
	r.advance()
	n, err := r.node(Scalar, r.line, r.column, depth)
	if err != nil {
		return nil, err
	}
	token, err := r.decoder.Token()
	switch token {
	case nil:
		n.Kind = Null
	case json.Delim('{'):
		n.Kind = Mapping
		err = r.children(n, depth)
	case json.Delim('['):
		n.Kind = Sequence
		err = r.children(n, depth)
	default:
		n.Text = fmt.Sprint(token)
	}
	return n, err
}

func (r *jsonReader) children(parent *Node, depth int) error {
	seen := map[string]int{}
	for r.decoder.More() {
		first, err := r.value(depth + 1)
		if err != nil {
			return err
		}
		if parent.Kind == Sequence {
			parent.Items = append(parent.Items, first)
			continue
		}
		value, err := r.value(depth + 1)
		if err != nil {
			return err
		}
		first.Text = strings.TrimSpace(first.Text)
		r.add(parent, seen, first, value)
	}
	_, err := r.decoder.Token()
	return err
}

// ParseStored reads back what Node.JSON wrote. The nodes have no place, since no file holds them.
func ParseStored(body []byte) (*Node, error) {
	if !json.Valid(body) {
		return nil, problem.New(problem.Syntax, "the stored entry is not JSON")
	}
	return (&parser{}).json(string(body))
}
