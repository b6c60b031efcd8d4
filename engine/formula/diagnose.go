package formula

import (
	"math"
	"slices"

	"github.com/costwright/costwright/engine/problem"
)

// Diagnose names the operation that first gives NaN or an infinity from these values of Names().
func (f *Formula) Diagnose(values []float64) *problem.Problem {
	var scratch Scratch
	for i := range values {
		scratch.columns = append(scratch.columns, values[i:i+1])
		scratch.uses = append(scratch.uses, i)
	}
	fault := f.root.diagnose(&scratch)
	if fault.Hint == "" {
		fault.Hint = "check the values that go into " + problem.Shorten(f.source)
	}
	return fault
}

func (n *node) single(scratch *Scratch) float64 { return n.evaluate(make([]float64, 1), scratch, 0)[0] }

func (n *node) diagnose(scratch *Scratch) *problem.Problem {
	var values []float64
	for i, operand := range n.operands {
		value := operand.single(scratch)
		untaken := n.op == opChoose && i > 0 && (values[0] == 1) != (i == 1)
		if !untaken && (math.IsNaN(value) || math.IsInf(value, 0)) {
			return operand.diagnose(scratch)
		}
		values = append(values, value)
	}
	switch {
	case n.op == opLookup:
		return n.table.outside(values[0])
	case n.op == opDivide && values[1] == 0:
		return problem.New(problem.NotFinite, "the formula divides by zero")
	case n.op == opLn || n.op == opLog10:
		return problem.New(problem.NotFinite, "the formula takes the logarithm of %.6g", values[0])
	case n.op == opSqrt:
		return problem.New(problem.NotFinite, "the formula takes the square root of a negative number")
	case n.op == opPower && values[0] <= 0:
		return problem.New(problem.NotFinite, "the formula raises %.6g to the power %.6g", values[0], values[1])
	}
	return problem.New(problem.NotFinite, "the formula gives a number too large to hold")
}

// fixedValue is the value of a part that reads no names.
func (n *node) fixedValue() (float64, bool) {
	if n.readsNames() {
		return 0, false
	}
	return n.single(&Scratch{}), true
}

func (n *node) readsNames() bool {
	return n.op == opName || slices.ContainsFunc(n.operands, (*node).readsNames)
}
