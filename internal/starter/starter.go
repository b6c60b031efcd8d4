// Package starter writes an estimate to start from: one that runs as it stands.
package starter

import (
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/engine/quantity"
	"github.com/costwright/costwright/examples"
	"github.com/costwright/costwright/registry"
)

// DefaultExample is the example for someone who names nothing.
const DefaultExample = "drinking_water"

// Starter is an estimate, with what is known of its units.
type Starter struct {
	estimate *engine.Estimate
	// units is empty for an example, whose yaml is then its own file.
	units []unit
	yaml  []byte
	notes []string
}

type unit struct {
	engine.Unit
	method      *catalog.Method
	declaration *engine.Declaration
}

// Examples lists the names of the whole plants.
func Examples() []string {
	names, _ := fs.Glob(examples.Files, "*.yaml") // the pattern is well formed
	for i, name := range names {
		names[i] = strings.TrimSuffix(name, ".yaml")
	}
	return names
}

// Example is a whole plant.
func Example(name string) (*Starter, error) {
	data, err := examples.Files.ReadFile(name + ".yaml")
	if err != nil {
		return nil, problem.Unknown("example", name, Examples())
	}
	estimate, err := engine.ReadEstimate(name, data)
	return &Starter{estimate: estimate, yaml: data}, err
}

// Of has a unit for each method, given as NAME or NAME:VARIANT.
func Of(ctx context.Context, r *registry.Registry, methods []string) (*Starter, error) {
	const most = 200
	if len(methods) > most {
		return nil, problem.New(problem.Limit, "a starter is limited to %d methods", most)
	}
	e := &engine.Estimate{Name: "New estimate", Basis: engine.DefaultBasis}
	if !slices.ContainsFunc(methods, func(name string) bool { return !strings.HasPrefix(name, "zo.") }) && r.Snapshot().Has(catalog.Key(catalog.Bases, "zero_order")) {
		e.Basis = "zero_order"
	}
	basis, err := r.Basis(e.Basis)
	if err != nil {
		return nil, err
	}
	if e.Currency, err = newestCurrency(r, basis); err != nil {
		return nil, err
	}
	s := &Starter{estimate: e}
	var problems problem.List
	for _, name := range methods {
		problems.Add(s.add(ctx, r, basis, name))
	}
	return s, problems.Err()
}

func newestCurrency(r *registry.Registry, basis *engine.Basis) (string, error) {
	index, err := r.Index(basis.Index)
	if err != nil {
		return "", err
	}
	newest := 0
	for year, value := range index.Values {
		if !value.Provisional {
			newest = max(newest, year)
		}
	}
	if newest == 0 {
		return engine.DefaultCurrency, nil
	}
	return quantity.Dollar(newest).Text, nil
}

func (s *Starter) add(ctx context.Context, r *registry.Registry, basis *engine.Basis, asked string) error {
	name, variant, _ := strings.Cut(asked, ":")
	method, err := r.Snapshot().Method(name)
	if err != nil {
		return err
	}
	worked, err := method.Examples()
	if err != nil {
		return err
	}
	if variant == "" && method.DefaultVariant == "" {
		variant = method.Variants[0]
		s.notes = append(s.notes, fmt.Sprintf("%s has no default variant, so %s is written; name another as %[1]s:VARIANT.", name, variant))
	}
	u := unit{Unit: engine.Unit{Name: s.freeName(name), Method: name, Variant: variant}, method: method}
	if u.declaration, err = method.Declare(variant); err != nil {
		return err
	}
	if err := s.priceFlows(r, basis, &u); err != nil {
		return err
	}
	if err := s.fillInputs(ctx, r, &u, worked); err != nil {
		return err
	}
	s.units, s.estimate.Units = append(s.units, u), append(s.estimate.Units, u.Unit)
	return nil
}

func (s *Starter) freeName(method string) string {
	base := method[strings.LastIndexByte(method, '.')+1:]
	name := base
	for n := 2; slices.ContainsFunc(s.units, func(u unit) bool { return u.Name == name }); n++ {
		name = fmt.Sprintf("%s_%d", base, n)
	}
	return name
}

// priceFlows gives a price of zero to each flow that has none. Any other would be made up; this one is listed among
// the exclusions, so that it reaches the log and the reports if nobody replaces it.
func (s *Starter) priceFlows(r *registry.Registry, basis *engine.Basis, u *unit) error {
	own := u.declaration.Names()
	for _, step := range u.declaration.Steps {
		flow, isFlow := strings.CutPrefix(step.Name, engine.FlowPrefix)
		if _, inBasis := basis.Prices[flow]; !isFlow || inBasis || slices.Contains(own, engine.PricePrefix+flow) {
			continue
		}
		listed, err := r.Price(flow)
		if err != nil {
			return err
		}
		if listed != nil {
			continue
		}
		if u.Prices == nil {
			u.Prices = map[string]string{}
		}
		u.Prices[flow] = "0 " + quantity.PriceUnit(step.Unit).InCurrency(quantity.MustUnit(s.estimate.Currency)).Text
		s.estimate.Exclusions = append(s.estimate.Exclusions, fmt.Sprintf("The cost of %s in %s, until its price of 0 is replaced", flow, u.Name))
		s.notes = append(s.notes, fmt.Sprintf("The catalog has no price for %s, so %s has a price of 0 for it. Write in your own.", flow, u.Name))
	}
	return nil
}

// fillInputs tries the variant's own examples and then the others, and keeps the first inputs that can be costed.
// An example's parameters are left out, since they would hide the catalog's.
func (s *Starter) fillInputs(ctx context.Context, r *registry.Registry, u *unit, worked []catalog.Example) error {
	var own, others []map[string]string
	for _, example := range worked {
		if given := example.Estimate.Units[0]; cmp.Or(given.Variant, u.method.DefaultVariant) == u.declaration.Variant {
			own = append(own, given.Inputs)
		} else {
			others = append(others, given.Inputs)
		}
	}
	all := slices.Concat(own, others)
	var chosen map[string]string
	var invented []string
	var fault error
	for _, first := range append(all, nil) {
		inputs, madeUp := inputsFrom(u.declaration, append([]map[string]string{first}, all...), s.estimate.Currency)
		u.Inputs = inputs
		_, err := engine.Cost(ctx, &engine.Estimate{Basis: s.estimate.Basis, Currency: s.estimate.Currency, Units: []engine.Unit{u.Unit}}, r)
		if chosen == nil || err == nil {
			chosen, invented, fault = inputs, madeUp, err
		}
		if !problem.IsRefusal(err) {
			break
		}
	}
	if u.Inputs = chosen; len(invented) > 0 {
		s.notes = append(s.notes, fmt.Sprintf("No example gives %s of %s, so it has a placeholder.", strings.Join(invented, " or "), u.Name))
	}
	if fault != nil {
		s.notes = append(s.notes, fmt.Sprintf("%s cannot be costed as it stands: %v", u.Name, fault))
	}
	return ctx.Err()
}

// inputsFrom takes each input from the first example that has a value to suit it, or else makes one up.
func inputsFrom(d *engine.Declaration, examples []map[string]string, currency string) (inputs map[string]string, madeUp []string) {
	inputs = map[string]string{}
	for _, input := range d.Inputs {
		for _, example := range examples {
			value, err := quantity.Parse(example[input.Name])
			if err == nil && value.Unit.Dimension == input.Unit.Dimension && input.Limits.Check(value) == nil {
				inputs[input.Name] = value.String()
				break
			}
		}
		if inputs[input.Name] == "" {
			inputs[input.Name], madeUp = placeholder(input, currency).String(), append(madeUp, input.Name)
		}
	}
	return inputs, madeUp
}

// placeholder is a value within an input's limits: 1 if that will do, and otherwise one near its bounds.
func placeholder(input engine.Input, currency string) quantity.Quantity {
	l, unit := input.Limits, input.Unit.InCurrency(quantity.MustUnit(currency))
	low, high := cmp.Or(l.ValidMin, l.Min, l.Above), cmp.Or(l.ValidMax, l.Max, l.Below)
	var tries []float64
	if low != nil && high != nil {
		tries = append(tries, unit.FromBase((low.Base()+high.Base())/2))
	}
	if l.ValidMin == nil && l.ValidMax == nil {
		tries = append(tries, 1)
	}
	for _, bound := range []*quantity.Quantity{low, high} {
		if bound != nil {
			value := unit.FromBase(bound.Base())
			tries = append(tries, value, value+1, value-1)
		}
	}
	for _, value := range tries {
		rounded, err := quantity.Parse(quantity.Quantity{Value: value, Unit: unit}.Rounded())
		if err == nil && l.Check(rounded) == nil {
			return rounded
		}
	}
	return quantity.Quantity{Value: 1, Unit: unit}
}
