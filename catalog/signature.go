package catalog

import (
	"fmt"
	"slices"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/engine/quantity"
)

// Signature lists what a built-in or plugin method's code reads and fills in each variant, with the dimensions.
// The code gives right answers only to an entry with the signature that it was written for.
func (m *Method) Signature() ([]string, error) {
	var lines []string
	for _, variant := range m.Variants {
		d, err := m.Declare(variant)
		if err != nil {
			return nil, err
		}
		dimensions := map[string]quantity.Dimension{}
		for _, input := range d.Inputs {
			dimensions[input.Name] = input.Unit.Dimension
		}
		for _, parameter := range d.Parameters {
			dimensions[parameter.Name] = parameter.Value.Unit.Dimension
		}
		for _, step := range d.Steps {
			if step.Formula != nil {
				continue
			}
			dimensions[step.Name] = step.Unit.Dimension
			for _, name := range append([]string{step.Name}, step.Uses...) {
				lines = append(lines, fmt.Sprintf("%s: %s [%s]", variant, name, dimensions[name]))
			}
		}
	}
	slices.Sort(lines)
	return slices.Compact(lines), nil
}

// CheckSignature refuses an entry whose signature is not the one that its code was written for.
func (m *Method) CheckSignature(want []string) error {
	have, err := m.Signature()
	if err != nil {
		return err
	}
	var problems problem.List
	differ := func(these, others []string, format string) {
		for _, line := range these {
			if !slices.Contains(others, line) {
				problems.Add(problem.New(problem.Dimension, format, m.Name, line).At(m.entry.Document.Place()).
					WithHint("keep the names, dimensions and variants that the code was written for"))
			}
		}
	}
	differ(want, have, "the code of %s needs %s")
	differ(have, want, "the code of %s knows nothing of %s")
	return problems.Err()
}
