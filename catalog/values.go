package catalog

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/document"
	"github.com/costwright/costwright/engine/formula"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/engine/quantity"
)

// text reads one of an item's fields.
func (s *sheet) text(it *item, field string) string { return s.Text(it.fields[field], it.name) }

// unit reads a field that holds a unit. It is nil if the field is absent or wrong.
func (s *sheet) unit(it *item, field string) *quantity.Unit {
	if it.fields[field] == nil {
		return nil
	}
	unit, err := quantity.ParseUnit(s.text(it, field))
	if err != nil {
		s.Refuse(it.fields[field], it.name, err)
		return nil
	}
	return &unit
}

func (s *sheet) requiredUnit(it *item, field string) *quantity.Unit {
	if it.fields[field] == nil {
		s.Refuse(it.key, it.name, problem.New(problem.Missing, "%s is missing", field).
			WithHint("write it, such as %s: m^3/h, or %s: dimensionless", field, field))
	}
	return s.unit(it, field)
}

// quantity reads a value. A bare number is in the declared unit, if there is one.
func (s *sheet) quantity(n *document.Node, name string, declared *quantity.Unit) (quantity.Quantity, bool) {
	value, err := quantity.Parse(s.Text(n, name))
	switch {
	case err != nil || declared == nil:
	case value.Unit.Text == "":
		if value.Unit = *declared; value.Value != 0 {
			err = declared.Dated()
		}
	case value.Unit.Dimension != declared.Dimension:
		err = problem.New(problem.Dimension, "%s does not measure the same thing as %s", value, declared).WithHint("write it in %s", declared)
	}
	s.Refuse(n, name, err)
	return value, err == nil
}

// limits reads an item's bounds. Its unit is declared, or else only that of its value or formula.
func (s *sheet) limits(it *item, unit quantity.Unit) engine.Limits {
	bound := func(n *document.Node) *quantity.Quantity {
		if n.IsNull() {
			return nil
		}
		// Without a declared unit, a later change of the value's unit would quietly move a bare bound.
		if bare, err := strconv.ParseFloat(n.Text, 64); err == nil && it.fields["unit"] == nil {
			if unit.Dimension == (quantity.Dimension{}) {
				return &quantity.Quantity{Value: bare, Unit: quantity.One}
			}
			if bare != 0 {
				s.Refuse(n, it.name, problem.New(problem.Dimension, "the bound %s has no unit", n.Text).WithHint("write %s %s", n.Text, unit))
				return nil
			}
		}
		if value, ok := s.quantity(n, it.name, &unit); ok {
			return &value
		}
		return nil
	}
	limits := engine.Limits{
		Min: bound(it.fields["min"]), Max: bound(it.fields["max"]), Above: bound(it.fields["above"]), Below: bound(it.fields["below"]),
		Whole: s.Flag(it.fields["whole"], it.name),
	}
	if valid := s.List(it.fields["valid"], it.name); len(valid) == 2 {
		limits.ValidMin, limits.ValidMax = bound(valid[0]), bound(valid[1])
	} else if it.fields["valid"] != nil {
		s.Refuse(it.fields["valid"], it.name, problem.New(problem.Invalid, "valid needs two bounds").WithHint("write [low, high]; either may be null"))
	}
	for _, pair := range [][2]*quantity.Quantity{{cmp.Or(limits.Min, limits.Above), cmp.Or(limits.Max, limits.Below)}, {limits.ValidMin, limits.ValidMax}} {
		if pair[0] != nil && pair[1] != nil && pair[0].Base() > pair[1].Base() {
			s.Refuse(it.key, it.name, problem.New(problem.Invalid, "the lower bound %s is above the upper, %s", pair[0], pair[1]).WithHint("swap them"))
		}
	}
	if limits.Whole && unit.Dimension != (quantity.Dimension{}) {
		s.Refuse(it.fields["whole"], it.name, problem.New(problem.Dimension, "only a pure number can be whole, not %s", unit))
	}
	return limits
}

func (s *sheet) input(it *item) (engine.Input, bool) {
	unit := s.requiredUnit(it, "unit")
	if unit == nil {
		return engine.Input{}, false
	}
	return engine.Input{Name: it.name, Description: s.text(it, "description"), Unit: *unit, Limits: s.limits(it, *unit)}, true
}

func (s *sheet) parameter(it *item) (engine.Parameter, bool) {
	if it.fields["value"] == nil {
		s.Refuse(it.key, it.name, problem.New(problem.Missing, "%s has no value", it.name).WithHint("state it under parameters"))
		return engine.Parameter{}, false
	}
	value, ok := s.quantity(it.fields["value"], it.name, s.unit(it, "unit"))
	if !ok {
		return engine.Parameter{}, false
	}
	limits := s.limits(it, value.Unit)
	if it.name == engine.ParallelUnits {
		if limits.Whole = true; limits.Min == nil || limits.Min.Base() < 1 {
			limits.Min = &quantity.Quantity{Value: 1, Unit: quantity.One}
		}
	}
	s.Refuse(it.fields["value"], it.name, limits.Check(value))
	return engine.Parameter{
		Name: it.name, Description: s.text(it, "description"), Source: cmp.Or(s.text(it, "source"), it.source),
		Value: value, Limits: limits, Key: it.origin,
	}, true
}

func (s *sheet) table(it *item) *formula.Table {
	before := len(s.Problems)
	x, y := s.requiredUnit(it, "x"), s.requiredUnit(it, "y")
	if x == nil || y == nil {
		return nil
	}
	s.Refuse(it.fields["x"], it.name, x.Dated())
	s.Refuse(it.fields["y"], it.name, y.Dated())
	table := &formula.Table{
		Name: it.name, Source: cmp.Or(s.text(it, "source"), it.source), X: *x, Y: *y,
		Interpolation: cmp.Or(formula.Interpolation(s.text(it, "interpolation")), formula.Linear),
	}
	if valid := []string{string(formula.Linear), string(formula.Log), string(formula.Next)}; !slices.Contains(valid, string(table.Interpolation)) {
		s.Refuse(it.fields["interpolation"], it.name, problem.Unknown("interpolation", string(table.Interpolation), valid))
	}
	for _, point := range s.List(it.fields["points"], it.name) {
		if len(point.Items) != 2 {
			s.Refuse(point, it.name, problem.New(problem.Invalid, "a point is two numbers").WithHint("write [x, y], with no thousands separators"))
			continue
		}
		table.Points = append(table.Points, [2]float64{s.number(point.Items[0], it.name), s.number(point.Items[1], it.name)})
	}
	if len(s.Problems) == before {
		s.Refuse(it.key, it.name, table.Check())
	}
	if len(s.Problems) > before {
		return nil
	}
	return table
}

// number reads a bare number.
func (s *sheet) number(n *document.Node, name string) float64 {
	value, ok := s.quantity(n, name, nil)
	if ok && value.Unit.Text != "" {
		s.Refuse(n, name, problem.New(problem.Invalid, "%s must be a bare number", value).WithHint("remove the unit"))
	}
	return value.Value
}
