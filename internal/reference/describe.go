package reference

import (
	"cmp"
	"slices"
	"strings"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/quantity"
)

// Describe resolves every variant of a method. It starts no plugin.
func Describe(snapshot *catalog.Snapshot, name string) (*Method, error) {
	m, err := snapshot.Method(name)
	if err != nil {
		return nil, err
	}
	described := &Method{Summary: summarize(m), Digest: m.Digest, Code: cmp.Or(m.Builtin, m.Plugin), Examples: []Example{}}
	for _, variant := range m.Variants {
		declaration, err := m.Declare(variant)
		if err != nil {
			return nil, err
		}
		at := len(described.Variants)
		if variant == m.DefaultVariant {
			at = 0
		}
		described.Variants = slices.Insert(described.Variants, at, describeVariant(declaration))
	}
	examples, err := m.Examples()
	if err != nil {
		return nil, err
	}
	for _, example := range examples {
		unit, expect := example.Estimate.Units[0], map[string]string{}
		for _, expectation := range example.Expect {
			expect[expectation.Step] = expectation.Value.String()
		}
		described.Examples = append(described.Examples, Example{
			Description: example.Description, Variant: unit.Variant, ParallelUnits: unit.ParallelUnits,
			Inputs: unit.Inputs, Parameters: unit.Parameters, Expect: expect,
		})
	}
	return described, nil
}

func describeVariant(d *engine.Declaration) Variant {
	v := Variant{
		Name: d.Variant, Title: d.Title, Description: d.Description, Source: d.Source, CostFactor: d.CostFactor,
		Inputs: []Input{}, Parameters: []Parameter{}, Tables: []Table{}, Formulas: []Step{}, Outputs: []Step{}, Flows: []Flow{},
		Caveats: []Condition{}, Requires: []Condition{},
	}
	for _, input := range d.Inputs {
		v.Inputs = append(v.Inputs, Input{input.Name, input.Unit.Text, input.Description, describeLimits(input.Limits)})
	}
	for _, p := range d.Parameters {
		if p.Key != "" {
			v.Parameters = append(v.Parameters, Parameter{p.Name, p.Value.String(), p.Description, p.Source, p.Key, describeLimits(p.Limits)})
			v.ParallelUnits = v.ParallelUnits || p.Name == engine.ParallelUnits
		}
	}
	for _, t := range d.Tables {
		v.Tables = append(v.Tables, Table{t.Name, t.X.Text, t.Y.Text, string(t.Interpolation), t.Source, t.Points})
	}
	steps := map[string]Step{}
	for _, step := range d.Steps {
		steps[step.Name] = describeStep(step)
		switch {
		case strings.Contains(step.Name, "."):
			// A flow, a price or a condition.
		case step.Role == engine.Output:
			v.Outputs = append(v.Outputs, steps[step.Name])
		default:
			v.Formulas = append(v.Formulas, steps[step.Name])
		}
	}
	for _, flow := range d.Flows {
		rate := steps[engine.FlowPrefix+flow.Name]
		rate.Name = flow.Name
		v.Flows = append(v.Flows, Flow{rate, steps[engine.PricePrefix+flow.Name].Formula, flow.IncludesUptime})
	}
	for _, condition := range d.Conditions {
		list := &v.Caveats
		if condition.Required {
			list = &v.Requires
		}
		*list = append(*list, Condition{steps[condition.Step].Formula, condition.Text})
	}
	return v
}

func describeStep(step engine.Step) Step {
	described := Step{
		Name: step.Name, Unit: step.Unit.Text, Description: step.Description, Limits: describeLimits(step.Limits), PricedAs: step.PricedAs,
	}
	if step.Formula == nil {
		described.From = step.Uses
	} else {
		described.Formula = strings.Join(strings.Fields(step.Formula.String()), " ")
	}
	return described
}

func describeLimits(l engine.Limits) Limits {
	bound := func(q *quantity.Quantity) string {
		if q == nil {
			return ""
		}
		return q.String()
	}
	limits := Limits{
		Min: bound(l.Min), Max: bound(l.Max), Above: bound(l.Above), Below: bound(l.Below), Whole: l.Whole,
		ValidMin: bound(l.ValidMin), ValidMax: bound(l.ValidMax), Text: l.String(),
	}
	if valid := l.Valid(); valid != "" {
		limits.Text = join("; ", limits.Text, "valid "+valid)
	}
	return limits
}

// join leaves out the parts that are empty.
func join(separator string, parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), separator)
}
