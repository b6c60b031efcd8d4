package engine

import (
	"strconv"
	"strings"

	"github.com/costwright/costwright/engine/document"
	"github.com/costwright/costwright/engine/problem"
)

// ReadEstimate reads an estimate file, in YAML or JSON. The name is only for messages.
// With a mistake that leaves the rest readable it returns both the estimate and the problems,
// so that the caller can report them together with those of Prepare.
func ReadEstimate(name string, data []byte) (*Estimate, error) {
	root, err := document.Parse(name, data)
	if root == nil {
		return nil, err
	}
	if root.Kind != document.Mapping {
		return nil, problem.New(problem.Invalid, "this is not an estimate").At(root.Place()).
			WithHint("an estimate has a list of units; `engine new` writes one to start from")
	}
	r := estimateReader{}
	r.Problems.Add(err)
	r.Fields(root, "", "$schema", "name", "project", "purpose", "aace_class", "assumptions", "exclusions", "basis", "currency",
		"variables", "parameters", "prices", "product_flow", "units", "flows", "uncertainty")
	e := &Estimate{
		Name: r.Text(root.Get("name"), "name"),
		BasisOfEstimate: BasisOfEstimate{
			Project:     r.Text(root.Get("project"), "project"),
			Purpose:     r.Text(root.Get("purpose"), "purpose"),
			AACEClass:   r.class(root.Get("aace_class")),
			Assumptions: r.Texts(root.Get("assumptions"), "assumptions"),
			Exclusions:  r.Texts(root.Get("exclusions"), "exclusions"),
		},
		Basis:       r.stated(root, "basis"),
		Currency:    r.stated(root, "currency"),
		Variables:   r.Values(root.Get("variables"), "variables"),
		Parameters:  r.Values(root.Get("parameters"), "parameters"),
		Prices:      r.Values(root.Get("prices"), "prices"),
		ProductFlow: r.stated(root, "product_flow"),
		Flows:       r.Values(root.Get("flows"), "flows"),
		Locate:      func(spot Spot) problem.Place { return locate(root, spot) },
	}
	units := r.List(root.Get("units"), "units")
	if len(units) > MaxUnits {
		return nil, tooManyUnits(len(units)).At(root.Get("units").Place())
	}
	for _, unit := range units {
		e.Units = append(e.Units, r.unit(unit))
	}
	for _, field := range r.Fields(root.Get("uncertainty"), "uncertainty") {
		if e.Uncertainty == nil {
			e.Uncertainty = map[string]map[string]string{}
		}
		e.Uncertainty[field.Key.Text] = r.Values(field.Value, "uncertainty."+field.Key.Text)
	}
	return e, r.Problems.Err()
}

func tooManyUnits(count int) *problem.Problem {
	return problem.New(problem.Limit, "%d units is past the limit of 10,000 units in an estimate", count).
		WithHint("split the plant, or use parallel_units")
}

type estimateReader struct{ document.Reader }

func (r *estimateReader) unit(n *document.Node) Unit {
	before := len(r.Problems)
	r.Fields(n, "", "name", "method", "variant", "cost_factor", "parallel_units", "inputs", "parameters", "prices")
	unit := Unit{
		Name:          r.Text(n.Get("name"), "name"),
		Method:        r.Text(n.Get("method"), "method"),
		Variant:       r.stated(n, "variant"),
		CostFactor:    r.stated(n, "cost_factor"),
		ParallelUnits: r.stated(n, "parallel_units"),
		Inputs:        r.Values(n.Get("inputs"), "inputs"),
		Parameters:    r.Values(n.Get("parameters"), "parameters"),
		Prices:        r.Values(n.Get("prices"), "prices"),
	}
	for _, p := range r.Problems[before:] {
		p.Unit = problem.Shorten(unit.Name)
	}
	return unit
}

// stated reads an optional key that moves figures. Left blank it would fall to its default unseen, so that is refused.
func (r *estimateReader) stated(mapping *document.Node, key string) string {
	if mapping.Get(key) == nil {
		return ""
	}
	if n := mapping.Get(key); n.IsNull() {
		r.Refuse(n, key, problem.New(problem.Missing, "there is no value").WithHint("write one, or remove the line"))
	}
	return r.Text(mapping.Get(key), key)
}

func (r *estimateReader) class(n *document.Node) int {
	text := strings.TrimSpace(strings.TrimPrefix(strings.ToLower(r.Text(n, "aace_class")), "class"))
	class, err := strconv.Atoi(text)
	if text != "" && (err != nil || class < 1 || class > 5) {
		r.Refuse(n, "aace_class", problem.New(problem.Invalid, "%q is not an AACE class", problem.Shorten(n.Text)).
			WithHint("write a number from 5 (screening) to 1 (bid)"))
		return 0
	}
	return class
}

func locate(n *document.Node, spot Spot) problem.Place {
	if spot.Unit > 0 && spot.Unit <= len(n.Get("units").Items) {
		n = n.Get("units").Items[spot.Unit-1]
	}
	return n.Locate(spot.OnKey, spot.Section, spot.Name)
}
