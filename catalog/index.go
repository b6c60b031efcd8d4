package catalog

import (
	"cmp"
	"strconv"

	"github.com/costwright/costwright/engine/document"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/engine/quantity"
)

// CEPCI names the shipped cost index.
const CEPCI = "CEPCI"

// Index reads a cost index.
func (s *Snapshot) Index(name string) (*quantity.Index, error) {
	entry, err := s.Entry(Key(Indices, name))
	if err != nil {
		return nil, err
	}
	root, r := entry.Document, newSheet(s, nil)
	r.Fields(root, "", "index", "title", "description", "source", "values")
	source := r.Required(root, "source", "say where the values come from")
	index := &quantity.Index{Name: name, Values: map[int]quantity.IndexValue{}}
	fields := r.Fields(root.Get("values"), "values")
	for _, field := range fields {
		name := field.Key.Text
		year, err := strconv.Atoi(name)
		if err != nil || year < 1000 || len(name) != 4 {
			r.Refuse(field.Key, "values", problem.New(problem.Invalid, "%q is not a year", problem.Shorten(name)).WithHint("write four digits"))
		}
		stated := field.Value
		if stated.Kind == document.Mapping {
			r.Fields(stated, name, yearKeys...)
			stated = cmp.Or(stated.Get("value"), &document.Node{})
		}
		before := len(r.Problems)
		value := quantity.IndexValue{
			Value:       r.number(stated, name),
			Source:      cmp.Or(r.Text(field.Value.Get("source"), name), source),
			Provisional: r.Flag(field.Value.Get("provisional"), name),
		}
		if value.Value <= 0 && len(r.Problems) == before {
			r.Refuse(stated, name, problem.New(problem.OutOfRange, "an index value must be above 0"))
		}
		index.Values[year] = value
	}
	if len(fields) == 0 {
		r.Refuse(root, "values", problem.New(problem.Missing, "the index has no values").WithHint("add values: {2023: 797.9}"))
	}
	return index, r.Problems.Err()
}
