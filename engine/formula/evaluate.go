package formula

import (
	"math"

	"github.com/costwright/costwright/engine/quantity"
)

// Scratch is working memory for Evaluate, which allocates nothing once it has grown. The zero value is ready.
type Scratch struct {
	registers [][]float64
	columns   [][]float64
	uses      []int
}

func (s *Scratch) register(depth, rows int) []float64 {
	for len(s.registers) <= depth {
		s.registers = append(s.registers, nil)
	}
	if cap(s.registers[depth]) < rows {
		s.registers[depth] = make([]float64, rows)
	}
	return s.registers[depth][:rows]
}

// Evaluate fills each row of out. The values of Names()[i] are in columns[uses[i]].
//
// A NaN or infinity on the way always reaches the result, even through min, a comparison or a division,
// unless it is in the branch of a condition that was not taken. Diagnose says where it arose.
func (f *Formula) Evaluate(out []float64, columns [][]float64, uses []int, scratch *Scratch) {
	scratch.columns, scratch.uses = columns, uses
	if result := f.root.evaluate(out, scratch, 0); f.root.op == opName {
		copy(out, result)
	}
}

// evaluate returns the node's values: in out, or a name's own column.
func (n *node) evaluate(out []float64, s *Scratch, depth int) []float64 {
	switch n.op {
	case opName:
		return s.columns[s.uses[n.name]][:len(out)]
	case opConstant:
		for i := range out {
			out[i] = n.value
		}
		return out
	}
	a := n.operands[0].evaluate(out, s, depth)
	if len(n.operands) == 1 {
		n.unary(out, a)
		return out
	}
	b := n.operands[1].evaluate(s.register(depth, len(out)), s, depth+1)
	if n.op == opChoose {
		choose(out, a, b, n.operands[2].evaluate(s.register(depth+1, len(out)), s, depth+2))
	} else {
		binary(n.op, out, a, b)
	}
	return out
}

// poison is 0 for a finite x and NaN otherwise. Adding it keeps a fault that an operation would hide.
func poison(x float64) float64 { return x * 0 }

func binary(op operation, out, a, b []float64) {
	a, b = a[:len(out)], b[:len(out)]
	switch op {
	case opAdd:
		for i := range out {
			out[i] = a[i] + b[i]
		}
	case opSubtract:
		for i := range out {
			out[i] = a[i] - b[i]
		}
	case opMultiply:
		for i := range out {
			out[i] = a[i] * b[i]
		}
	case opDivide:
		for i := range out {
			out[i] = a[i]/b[i] + poison(b[i])
		}
	case opPower:
		for i := range out {
			out[i] = math.Pow(a[i], b[i]) + poison(a[i]) + poison(b[i])
		}
	default:
		for i := range out {
			out[i] = compare(op, a[i], b[i]) + poison(a[i]) + poison(b[i])
		}
	}
}

func compare(op operation, a, b float64) float64 {
	var holds bool
	switch op {
	case opMin:
		return min(a, b)
	case opMax:
		return max(a, b)
	case opLess:
		holds = a < b && !quantity.Equal(a, b)
	case opLessOrEqual:
		holds = a < b || quantity.Equal(a, b)
	default:
		holds = quantity.Equal(a, b)
	}
	if holds {
		return 1
	}
	return 0
}

var unaries = [...]func(float64) float64{
	opNegate: func(x float64) float64 { return -x },
	opNot:    func(x float64) float64 { return 1 - x },
	opAbs:    math.Abs,
	opSqrt:   math.Sqrt,
	opLn:     math.Log,
	opLog10:  math.Log10,
	opExp:    math.Exp,
	opCeil:   func(x float64) float64 { return math.Ceil(snap(x)) },
	opFloor:  func(x float64) float64 { return math.Floor(snap(x)) },
}

// snap keeps 3.0000000000000004 pumps from becoming four.
func snap(x float64) float64 {
	if whole, ok := quantity.Whole(x); ok {
		return whole
	}
	return x
}

func (n *node) unary(out, a []float64) {
	if n.op == opLookup {
		for i, x := range a {
			out[i] = n.table.at(x)
		}
		return
	}
	function := unaries[n.op]
	for i, x := range a {
		out[i] = function(x) + poison(x)
	}
}

func choose(out, test, yes, no []float64) {
	for i := range out {
		switch test[i] {
		case 1:
			out[i] = yes[i]
		case 0:
			out[i] = no[i]
		default:
			out[i] = math.NaN()
		}
	}
}
