package registry

import (
	"context"
	"maps"
	"math"
	"strings"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/engine/quantity"
)

// RunExamples costs a method's worked examples, and reports each expectation that does not hold.
func (r *Registry) RunExamples(ctx context.Context, name string) error {
	method, err := r.snapshot.Method(name)
	if err != nil {
		return err
	}
	examples, err := method.Examples()
	problems := problem.From(err)
	for _, example := range examples {
		problems.Add(r.runExample(ctx, example))
	}
	return problems.Err()
}

func (r *Registry) runExample(ctx context.Context, example catalog.Example) error {
	estimate := *example.Estimate
	estimate.Units = []engine.Unit{estimate.Units[0]}
	unit := &estimate.Units[0]
	unit.CostFactor = engine.NoCostFactor
	for _, expectation := range example.Expect {
		if year := expectation.Value.Unit.Year; year != 0 {
			estimate.Currency = quantity.Dollar(year).Text
		}
	}
	// An example is about the method, so its flows need no real prices. A wrong variant is Prepare's to report.
	if method, err := r.Method(unit.Method, unit.Variant); err == nil {
		unit.Prices = nominalPrices(method.Declaration())
	}
	plan, err := engine.Prepare(&estimate, bench{r})
	if err != nil {
		return err
	}
	run, err := plan.Evaluate(ctx)
	if err != nil {
		return err
	}
	var problems problem.List
	for _, expectation := range example.Expect {
		for _, p := range problem.From(compare(run, expectation, example.Tolerance)) {
			problems = append(problems, p.At(expectation.Place).In(unit.Name, expectation.Step))
		}
	}
	return problems.Err()
}

func nominalPrices(d *engine.Declaration) map[string]string {
	prices := map[string]string{}
	for _, step := range d.Steps {
		if flow, ok := strings.CutPrefix(step.Name, engine.FlowPrefix); ok {
			prices[flow] = "0 " + quantity.PriceUnit(step.Unit).InCurrency(quantity.MustUnit(engine.DefaultCurrency)).Text
		}
	}
	return prices
}

func compare(run *engine.Run, expectation catalog.Expectation, tolerance float64) error {
	plan := run.Plan
	name := "units." + plan.Units[0].Name + "." + expectation.Step
	var steps []string
	found := false
	for _, step := range plan.Units[0].Declaration.Steps {
		if steps = append(steps, step.Name); step.Name == expectation.Step {
			if found = true; step.PricedAs != "" {
				name += ".rate"
			}
		}
	}
	if !found {
		return problem.Unknown("step", expectation.Step, steps)
	}
	figure, err := plan.Find(name)
	if err != nil {
		return err
	}
	expected := expectation.Value
	if expected.Value == 0 && expected.Unit.Text == "" {
		expected.Unit = plan.Figures[figure].Unit
	}
	want, _, err := plan.Convert(figure, expected)
	if err != nil {
		return err
	}
	got := run.Column(figure)[0]
	if math.Abs(got-want) <= tolerance*math.Abs(want) {
		return nil
	}
	unit := expected.Unit.InCurrency(plan.Currency)
	return problem.New(problem.Example, "the method gives %.9g %s, not %s", unit.FromBase(got), unit.Text, expectation.Value).
		WithHint("correct the formula or the example; its relative tolerance is %g", tolerance)
}

// bench is the catalog that examples run on. Its basis is empty and its index is the shipped CEPCI, so that
// correcting an index value or a factor cannot break an example. Years that it lacks come from the catalog's indices.
type bench struct{ *Registry }

func (bench) Basis(string) (*engine.Basis, error) {
	always := engine.Parameter{Name: engine.UtilizationFactor, Key: engine.UtilizationFactor, Value: quantity.Quantity{Value: 1, Unit: quantity.One}}
	return &engine.Basis{Index: catalog.CEPCI, Calculation: engine.Calculation{Parameters: []engine.Parameter{always}}}, nil
}

func (b bench) Index(name string) (*quantity.Index, error) {
	shipped, err := catalog.Shipped().Index(name)
	if err != nil {
		return nil, err
	}
	merged := &quantity.Index{Name: name, Values: map[int]quantity.IndexValue{}}
	for _, other := range append(b.snapshot.Names(catalog.Indices), name) {
		if index, err := b.Registry.Index(other); err == nil {
			maps.Copy(merged.Values, index.Values)
		}
	}
	maps.Copy(merged.Values, shipped.Values)
	return merged, nil
}
