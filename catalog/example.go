package catalog

import (
	"fmt"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/document"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/engine/quantity"
)

// Example is a method's worked example.
type Example struct {
	Description string
	// Estimate has the example as its one unit.
	Estimate  *engine.Estimate
	Expect    []Expectation
	Tolerance float64
}

// Expectation is the value that one of a method's steps must have.
type Expectation struct {
	Step  string
	Value quantity.Quantity
	Place problem.Place
}

const defaultTolerance = 1e-6

// Examples reads the method's worked examples.
func (m *Method) Examples() ([]Example, error) {
	s := newSheet(m.snapshot, nil)
	var examples []Example
	for i, n := range s.List(m.entry.Document.Get("examples"), "examples") {
		s.Fields(n, "examples", "description", "variant", "parallel_units", "inputs", "parameters", "expect", "tolerance")
		unit := engine.Unit{
			Name: fmt.Sprintf("example %d", i+1), Method: m.Name, Variant: s.Text(n.Get("variant"), "variant"),
			ParallelUnits: s.Text(n.Get("parallel_units"), "parallel_units"),
			Inputs:        s.Values(n.Get("inputs"), "inputs"), Parameters: s.Values(n.Get("parameters"), "parameters"),
		}
		example := Example{Description: s.Text(n.Get("description"), "description"), Tolerance: defaultTolerance}
		example.Estimate = &engine.Estimate{Units: []engine.Unit{unit}, Locate: func(spot engine.Spot) problem.Place {
			return n.Locate(spot.OnKey, spot.Section, spot.Name)
		}}
		if tolerance := n.Get("tolerance"); tolerance != nil {
			value, _ := s.quantity(tolerance, "tolerance", &quantity.One)
			if example.Tolerance = value.Base(); example.Tolerance < 0 || example.Tolerance >= 1 {
				s.Refuse(tolerance, "tolerance", problem.New(problem.OutOfRange, "a tolerance is a fraction below 1").WithHint("write 1e-4, or 0.5 %%"))
			}
		}
		example.Expect = s.expectations(n)
		examples = append(examples, example)
	}
	return examples, s.Problems.Err()
}

func (s *sheet) expectations(example *document.Node) []Expectation {
	var expectations []Expectation
	add := func(step string, n *document.Node) {
		if value, ok := s.quantity(n, "expect", nil); ok {
			expectations = append(expectations, Expectation{step, value, n.Place()})
		}
	}
	fields := s.Fields(example.Get("expect"), "expect")
	for _, field := range fields {
		if field.Key.Text != "flows" {
			add(field.Key.Text, field.Value)
			continue
		}
		for _, flow := range s.Fields(field.Value, "expect") {
			add(engine.FlowPrefix+flow.Key.Text, flow.Value)
		}
	}
	if len(fields) == 0 {
		s.Refuse(example, "examples", problem.New(problem.Missing, "the example expects nothing").WithHint("add expect: {direct_capital_cost: …}"))
	}
	return expectations
}
