package formula

import (
	"maps"
	"slices"

	"github.com/expr-lang/expr/ast"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/engine/quantity"
)

// arities holds each function's number of arguments; min and max take more too.
var arities = map[string]int{
	"ln": 1, "log10": 1, "exp": 1, "sqrt": 1, "abs": 1, "ceil": 1, "floor": 1,
	"min": 2, "max": 2, "number": 2, "quantity": 2, "lookup": 2,
}

var ofPureNumber = map[string]operation{"ln": opLn, "log10": opLog10, "exp": opExp, "ceil": opCeil, "floor": opFloor}

func (c *checker) call(at ast.Node, name string, arguments []ast.Node) (term, error) {
	if err := c.signature(at, name, len(arguments)); err != nil {
		return term{}, err
	}
	if name == "lookup" {
		return c.lookup(arguments[0], arguments[1])
	}
	first, err := c.number(arguments[0])
	if err != nil {
		return term{}, err
	}
	switch name {
	case "min":
		return c.extreme(opMin, first, arguments[1:])
	case "max":
		return c.extreme(opMax, first, arguments[1:])
	case "number":
		return c.numberOf(at, first, arguments[1])
	case "quantity":
		return c.quantityOf(at, first, arguments[1])
	case "abs":
		first.node = apply(opAbs, first.node)
		return first, nil
	case "sqrt":
		if dimension, ok := (quantity.Dimension{}).Times(first.unit.Dimension, 0.5); ok {
			return term{node: apply(opSqrt, first.node), unit: quantity.Customary(dimension)}, nil
		}
	default:
		if first.isPure() {
			return pure(apply(ofPureNumber[name], first.node)), nil
		}
	}
	return term{}, c.refuse(at, problem.Dimension, "cannot take %s of %s", name, first.unit).
		WithHint("make it a pure number first: divide by a reference size, or write number(…, %q)", first.unit.Text)
}

func (c *checker) signature(at ast.Node, name string, count int) error {
	arity, ok := arities[name]
	switch {
	case name == "log":
		return c.refuse(at, problem.UnknownName, "log could be to either base").WithHint("write ln or log10")
	case !ok:
		return problem.Unknown("function", name, slices.Collect(maps.Keys(arities))).At(c.place(start(at)))
	case count < arity || count > arity && name != "min" && name != "max":
		return c.refuse(at, problem.Invalid, "%s takes %d argument(s), not %d", name, arity, count)
	}
	return nil
}

func (c *checker) extreme(op operation, best term, others []ast.Node) (term, error) {
	for _, other := range others {
		next, err := c.number(other)
		if err != nil {
			return term{}, err
		}
		if best, err = c.alike(other, "and", apply(op, best.node, next.node), best, next); err != nil {
			return term{}, err
		}
	}
	return best, nil
}

func (c *checker) unitArgument(at ast.Node) (quantity.Unit, error) {
	text, ok := at.(*ast.StringNode)
	if !ok {
		return quantity.Unit{}, c.refuse(at, problem.Invalid, "a unit in quotes is needed here").WithHint(`write it as "m^3/h"`)
	}
	unit, err := quantity.ParseUnit(text.Value)
	if err == nil {
		err = unit.Dated()
	}
	if err != nil {
		return unit, problem.From(err)[0].At(c.place(start(at)))
	}
	return unit, nil
}

func (c *checker) numberOf(at ast.Node, value term, unitArgument ast.Node) (term, error) {
	unit, err := c.unitArgument(unitArgument)
	if err != nil {
		return term{}, err
	}
	if unit.Dimension != value.unit.Dimension {
		return term{}, c.refuse(at, problem.Dimension, "%s cannot be counted in %s", value.unit, unit)
	}
	return pure(c.fromBase(value.node, unit)), nil
}

func (c *checker) quantityOf(at ast.Node, value term, unitArgument ast.Node) (term, error) {
	unit, err := c.unitArgument(unitArgument)
	if err != nil {
		return term{}, err
	}
	if !value.isPure() {
		return term{}, c.refuse(at, problem.Dimension, "quantity takes a pure number, but this is already in %s", value.unit)
	}
	return term{node: c.toBase(value.node, unit), unit: unit}, nil
}

func (c *checker) lookup(tableArgument, argument ast.Node) (term, error) {
	name, _ := nameOf(tableArgument)
	table, ok := c.scope.Tables[name]
	if !ok {
		return term{}, problem.Unknown("table", name, slices.Collect(maps.Keys(c.scope.Tables))).At(c.place(start(tableArgument)))
	}
	x, err := c.number(argument)
	if err != nil {
		return term{}, err
	}
	if x.unit.Dimension != table.X.Dimension {
		return term{}, c.refuse(argument, problem.Dimension, "table %s is looked up by %s, not %s", name, table.X, x.unit)
	}
	found := apply(opLookup, c.fromBase(x.node, table.X))
	found.table = table
	return term{node: c.toBase(found, table.Y), unit: table.Y}, nil
}

func (c *checker) toBase(value *node, unit quantity.Unit) *node {
	value = c.scaled(opMultiply, value, unit)
	if unit.Offset != 0 {
		value = apply(opAdd, value, constant(unit.Offset))
	}
	return value
}

func (c *checker) fromBase(value *node, unit quantity.Unit) *node {
	if unit.Offset != 0 {
		value = apply(opSubtract, value, constant(unit.Offset))
	}
	return c.scaled(opDivide, value, unit)
}

// scaled multiplies or divides by a unit's size, which for money is known only once an estimate names its year.
func (c *checker) scaled(op operation, value *node, unit quantity.Unit) *node {
	if unit.Factor != 1 {
		value = apply(op, value, constant(unit.Factor))
	}
	power := unit.Dimension.MoneyPower()
	if power == 0 {
		return value
	}
	name := quantity.Dollar(unit.Year).Text
	if !slices.Contains(c.allNames, name) {
		c.allNames = append(c.allNames, name)
	}
	dollar := &node{op: opName, name: slices.Index(c.allNames, name)}
	if power != 1 {
		dollar = apply(opPower, dollar, constant(float64(power)))
	}
	return apply(op, value, dollar)
}
