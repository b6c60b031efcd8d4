package formula

import (
	"strings"

	"github.com/costwright/costwright/engine/quantity"
)

// Formula is an expression whose dimensions have been checked. It is immutable, and safe for concurrent use.
type Formula struct {
	source string
	root   *node
	names  []string
	unit   quantity.Unit
}

// String is the formula as it was written.
func (f *Formula) String() string { return f.source }

// Names lists the values that Evaluate reads, in order. After the expression's own names come those of the dollars
// in its unit literals and tables, such as "USD_2017", for which the caller supplies the worth of one such dollar.
func (f *Formula) Names() []string { return f.names }

// Unit is a unit of the result's dimension, fit to show it in.
func (f *Formula) Unit() quantity.Unit { return f.unit }

// DollarOf returns the dollar that one of a formula's names stands for, if it stands for one.
func DollarOf(name string) (quantity.Quantity, bool) {
	if !strings.HasPrefix(name, "USD_") {
		return quantity.Quantity{}, false
	}
	unit, err := quantity.ParseCurrency(name)
	return quantity.Quantity{Value: 1, Unit: unit}, err == nil
}

type operation uint8

// A condition's value is 1 or 0.
const (
	opConstant operation = iota
	opName
	opAdd
	opSubtract
	opMultiply
	opDivide
	opPower
	opMin
	opMax
	opLess
	opLessOrEqual
	opEqual
	opNegate
	opNot
	opAbs
	opSqrt
	opLn
	opLog10
	opExp
	opCeil
	opFloor
	opLookup
	opChoose
)

type node struct {
	op       operation
	operands []*node
	value    float64 // of a constant
	name     int     // an index into Formula.names
	table    *Table
}

func constant(value float64) *node { return &node{op: opConstant, value: value} }

func apply(op operation, operands ...*node) *node { return &node{op: op, operands: operands} }
