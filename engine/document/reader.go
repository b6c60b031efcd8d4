package document

import (
	"slices"
	"strings"

	"github.com/costwright/costwright/engine/problem"
)

// Reader takes values of an expected shape from nodes, and collects every mistake instead of stopping at the first.
// An absent or null node reads as empty.
type Reader struct {
	Problems problem.List
}

// Refuse records err at the node.
func (r *Reader) Refuse(at *Node, field string, err error) {
	for _, p := range problem.From(err) {
		p.Field = field
		r.Problems = append(r.Problems, p.Within(at.Place()))
	}
}

func (r *Reader) is(n *Node, kind Kind, field, needed string) bool {
	if !n.IsNull() && n.Kind != kind {
		r.Refuse(n, field, problem.New(problem.Invalid, "this must be %s", needed))
	}
	return !n.IsNull() && n.Kind == kind
}

// Text reads a scalar, without the space around it.
func (r *Reader) Text(n *Node, field string) string {
	if !r.is(n, Scalar, field, "a single value, not a list or a mapping") {
		return ""
	}
	return strings.TrimSpace(n.Text)
}

// Required reads the scalar under a key that must be there.
func (r *Reader) Required(mapping *Node, key, hint string) string {
	value := mapping.Get(key)
	if value.IsNull() || value.Kind == Scalar && strings.TrimSpace(value.Text) == "" {
		r.Refuse(mapping, key, problem.New(problem.Missing, "%s is missing", key).WithHint("%s", hint))
	}
	return r.Text(value, key)
}

// Flag reads true or false.
func (r *Reader) Flag(n *Node, field string) bool {
	text := strings.ToLower(r.Text(n, field))
	if !slices.Contains([]string{"", "true", "false", "yes", "no"}, text) {
		r.Refuse(n, field, problem.New(problem.Invalid, "%q is neither true nor false", problem.Shorten(text)))
	}
	return text == "true" || text == "yes"
}

// List reads a sequence.
func (r *Reader) List(n *Node, field string) []*Node {
	if !r.is(n, Sequence, field, `a list, each item starting with "- "`) {
		return nil
	}
	return n.Items
}

// Texts reads a sequence of scalars. One scalar alone is a list of one.
func (r *Reader) Texts(n *Node, field string) []string {
	if n != nil && n.Kind == Scalar {
		return []string{r.Text(n, field)}
	}
	var texts []string
	for _, item := range r.List(n, field) {
		if item.Kind == Mapping {
			r.Refuse(item, field, problem.New(problem.Invalid, "this must be text").WithHint(`put text that holds ": " in quotes`))
			continue
		}
		texts = append(texts, r.Text(item, field))
	}
	return texts
}

// Fields reads a mapping. If keys are listed, any other key is refused, with the nearest valid one.
func (r *Reader) Fields(n *Node, field string, keys ...string) []Field {
	if !r.is(n, Mapping, field, `a mapping of "name: value" lines`) {
		return nil
	}
	for _, f := range n.Fields {
		if len(keys) == 0 || slices.Contains(keys, f.Key.Text) {
			continue
		}
		unknown := problem.Unknown("key", f.Key.Text, keys)
		if f.Value.IsNull() && strings.Contains(f.Key.Text, " ") {
			unknown.Hint = "inside {…} a comma ends a value; put the text in quotes"
		}
		r.Refuse(f.Key, field, unknown)
	}
	return n.Fields
}

// Values reads a mapping of names to scalars. It is nil if there are none.
func (r *Reader) Values(n *Node, section string) map[string]string {
	fields := r.Fields(n, section)
	if len(fields) == 0 {
		return nil
	}
	values := make(map[string]string, len(fields))
	for _, field := range fields {
		name := field.Key.Text
		if field.Value.IsNull() && name != "" && name[0] >= '0' && name[0] <= '9' {
			r.Refuse(field.Key, section, problem.New(problem.Syntax, "a comma has cut the number before %q in two", problem.Shorten(name)).
				WithHint("inside {…} a comma ends a value: write the number without commas, or put it in quotes"))
			continue
		}
		values[name] = r.Text(field.Value, section+"."+name)
	}
	return values
}
