package formula

import (
	"maps"
	"slices"
	"strings"

	"github.com/expr-lang/expr/ast"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/engine/quantity"
)

// Scope is what a formula may read.
type Scope struct {
	// Units holds the unit of each of the expression's Names, in the same order.
	Units  []quantity.Unit
	Tables map[string]*Table
}

// Check proves that the formula's dimensions agree. If want is not nil, the result must have its dimension.
func (e *Expression) Check(scope Scope, want *quantity.Unit) (*Formula, error) {
	c := checker{Expression: e, scope: scope, allNames: slices.Clone(e.names)}
	result, err := c.number(e.root)
	if err != nil {
		return nil, err
	}
	if want != nil {
		if !result.anyDimension && result.unit.Dimension != want.Dimension {
			return nil, problem.New(problem.Dimension, "the formula gives %s, where %s is needed", result.unit, want).At(e.place(0)).
				WithHint(`check each term's unit; to give a pure number a unit, write quantity(…, "UNIT")`)
		}
		if result.unit.Offset != 0 && strings.HasPrefix(want.Text, "delta_") {
			return nil, problem.New(problem.Dimension, "the formula gives a temperature in %s, where a difference of two is needed", result.unit).
				At(e.place(0)).WithHint("state the difference in %s or K", want)
		}
		result.unit = *want
	}
	return &Formula{source: e.source, root: result.node, names: c.allNames, unit: result.unit}, nil
}

// CheckCondition is Check for a formula that is true (1) or false (0).
func (e *Expression) CheckCondition(scope Scope) (*Formula, error) {
	c := checker{Expression: e, scope: scope, allNames: slices.Clone(e.names)}
	result, err := c.condition(e.root)
	if err != nil {
		return nil, err
	}
	return &Formula{source: e.source, root: result.node, names: c.allNames, unit: quantity.One}, nil
}

type checker struct {
	*Expression
	scope    Scope
	allNames []string
}

// term is a checked part of a formula.
type term struct {
	*node
	unit        quantity.Unit
	isCondition bool
	// anyDimension marks a bare 0, which is nothing of any unit.
	anyDimension bool
}

func (t term) isPure() bool { return t.unit.Dimension == quantity.Dimension{} }

func pure(n *node) term { return term{node: n, unit: quantity.One} }

func truth(n *node) term { return term{node: n, unit: quantity.One, isCondition: true} }

func (c *checker) refuse(at ast.Node, code problem.Code, format string, args ...any) *problem.Problem {
	return problem.New(code, format, args...).At(c.place(start(at)))
}

func (c *checker) number(at ast.Node) (term, error) {
	t, err := c.term(at)
	if err == nil && t.isCondition {
		err = c.refuse(at, problem.Invalid, "a condition stands where a number is needed").WithHint("write: condition ? a : b")
	}
	return t, err
}

func (c *checker) condition(at ast.Node) (term, error) {
	t, err := c.term(at)
	if err == nil && !t.isCondition {
		err = c.refuse(at, problem.Invalid, "a number stands where a condition is needed").WithHint("compare it, as in x > 0")
	}
	return t, err
}

func (c *checker) term(at ast.Node) (term, error) {
	if name, ok := nameOf(at); ok {
		index := slices.Index(c.names, name)
		return term{node: &node{op: opName, name: index}, unit: c.scope.Units[index]}, nil
	}
	switch n := at.(type) {
	case *ast.IntegerNode:
		return literal(float64(n.Value)), nil
	case *ast.FloatNode:
		return literal(n.Value), nil
	case *ast.UnaryNode:
		return c.unary(n)
	case *ast.BinaryNode:
		return c.binary(n)
	case *ast.ConditionalNode:
		return c.choice(n)
	case *ast.CallNode, *ast.BuiltinNode:
		name, arguments := callOf(at)
		return c.call(at, name, arguments)
	}
	return term{}, c.refuse(at, problem.Syntax, "a formula cannot hold this").
		WithHint("use numbers, names, + - * / ^, comparisons, ? : and the functions %v", slices.Sorted(maps.Keys(arities)))
}

func literal(value float64) term {
	return term{node: constant(value), unit: quantity.One, anyDimension: value == 0}
}

func (c *checker) unary(n *ast.UnaryNode) (term, error) {
	if n.Operator == "!" || n.Operator == "not" {
		t, err := c.condition(n.Node)
		return truth(apply(opNot, t.node)), err
	}
	t, err := c.number(n.Node)
	if n.Operator == "-" {
		t.node = apply(opNegate, t.node)
	}
	return t, err
}

func (c *checker) binary(n *ast.BinaryNode) (term, error) {
	operand := c.number
	if slices.Contains([]string{"and", "&&", "or", "||"}, n.Operator) {
		operand = c.condition
	}
	left, err := operand(n.Left)
	if err != nil {
		return term{}, err
	}
	right, err := operand(n.Right)
	if err != nil {
		return term{}, err
	}
	if err := c.checkDegrees(n, left, right); err != nil {
		return term{}, err
	}
	switch n.Operator {
	case "and", "&&":
		return truth(apply(opChoose, left.node, right.node, constant(0))), nil
	case "or", "||":
		return truth(apply(opChoose, left.node, constant(1), right.node)), nil
	case "*":
		return c.product(n, opMultiply, left, right, 1)
	case "/":
		return c.product(n, opDivide, left, right, -1)
	case "^", "**":
		return c.power(n, left, right)
	case "+":
		return c.sum(n, opAdd, left, right)
	case "-":
		return c.sum(n, opSubtract, left, right)
	}
	return c.comparison(n, left, right)
}

// checkDegrees refuses arithmetic in which 10 degC could mean 283.15 K as well as 10 K.
func (c *checker) checkDegrees(n *ast.BinaryNode, left, right term) error {
	inLeft, inRight := left.unit.Offset != 0, right.unit.Offset != 0
	scales := slices.Contains([]string{"*", "/", "^", "**"}, n.Operator)
	if scales && (inLeft || inRight) || n.Operator == "+" && inLeft && inRight {
		return c.refuse(n, problem.Dimension, "a value in degrees could be a temperature here, or a difference of two").
			WithHint(`give it in K, or a difference in delta_degC or delta_degF; a fitted equation takes number(…, "degC")`)
	}
	return nil
}

func (c *checker) comparison(n *ast.BinaryNode, left, right term) (term, error) {
	var test *node
	switch n.Operator {
	case "<":
		test = apply(opLess, left.node, right.node)
	case ">":
		test = apply(opLess, right.node, left.node)
	case "<=":
		test = apply(opLessOrEqual, left.node, right.node)
	case ">=":
		test = apply(opLessOrEqual, right.node, left.node)
	case "==":
		test = apply(opEqual, left.node, right.node)
	case "!=":
		test = apply(opNot, apply(opEqual, left.node, right.node))
	default:
		return term{}, c.refuse(n, problem.Syntax, "a formula cannot use the operator %s", n.Operator).
			WithHint("use + - * / ^ and comparisons; write 5 %% as 0.05")
	}
	_, err := c.alike(n, n.Operator, test, left, right)
	return truth(test), err
}

func (c *checker) sum(n *ast.BinaryNode, op operation, left, right term) (term, error) {
	t, err := c.alike(n, n.Operator, apply(op, left.node, right.node), left, right)
	if t.unit.Offset != 0 && op == opSubtract && !right.anyDimension {
		// A difference of two temperatures would read wrongly in degrees Celsius.
		t.unit = quantity.Customary(t.unit.Dimension)
	}
	return t, err
}

// alike gives result the unit of two terms that must share a dimension.
func (c *checker) alike(at ast.Node, between string, result *node, left, right term) (term, error) {
	switch {
	case left.anyDimension:
		return term{node: result, unit: right.unit, anyDimension: right.anyDimension}, nil
	case right.anyDimension || left.unit.Dimension == right.unit.Dimension:
		if left.unit.Offset == 0 && right.unit.Offset != 0 {
			// What may be a value in degrees stays one, for checkDegrees to see.
			left.unit = right.unit
		}
		return term{node: result, unit: left.unit}, nil
	}
	return term{}, c.refuse(at, problem.Dimension, "the units do not agree: %s %s %s", left.unit, between, right.unit).
		WithHint(`both sides must measure the same thing; write a constant as quantity(10, "UNIT")`)
}

func (c *checker) product(at ast.Node, op operation, left, right term, power float64) (term, error) {
	dimension, ok := left.unit.Dimension.Times(right.unit.Dimension, power)
	if !ok {
		return term{}, c.refuse(at, problem.Dimension, "the unit's powers grow too large")
	}
	unit := quantity.Customary(dimension)
	if !left.isPure() && right.isPure() {
		unit = left.unit
	} else if left.isPure() && !right.isPure() && power > 0 {
		unit = right.unit
	}
	return term{node: apply(op, left.node, right.node), unit: unit}, nil
}

func (c *checker) power(at ast.Node, base, exponent term) (term, error) {
	if !exponent.isPure() {
		return term{}, c.refuse(at, problem.Dimension, "an exponent must be a pure number, not %s", exponent.unit)
	}
	result := apply(opPower, base.node, exponent.node)
	if base.isPure() {
		return pure(result), nil
	}
	if value, fixed := exponent.fixedValue(); fixed {
		if dimension, ok := (quantity.Dimension{}).Times(base.unit.Dimension, value); ok {
			return term{node: result, unit: quantity.Customary(dimension)}, nil
		}
	}
	return term{}, c.refuse(at, problem.Dimension, "%s cannot be raised to a fitted exponent", base.unit).
		WithHint("make it a ratio first: divide by a reference size, or write number(…, %q)", base.unit.Text)
}

func (c *checker) choice(n *ast.ConditionalNode) (term, error) {
	test, err := c.condition(n.Cond)
	if err != nil {
		return term{}, err
	}
	yes, err := c.number(n.Exp1)
	if err != nil {
		return term{}, err
	}
	no, err := c.number(n.Exp2)
	if err != nil {
		return term{}, err
	}
	return c.alike(n.Exp2, ":", apply(opChoose, test.node, yes.node, no.node), yes, no)
}
