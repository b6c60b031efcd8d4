package formula

import "math"

// lastBits is the most, relatively, by which one operation's result differs between processors: pow, the worst, was
// seen to differ by 3 units in the last place.
const lastBits = 0x1p-50

// Drift bounds how far another processor's value of the formula can be from this one's, given the value of each of
// Names and the same bound on it. Whatever takes a decision, such as a comparison or ceil, has to come out the same.
func (f *Formula) Drift(values, drifts []float64) float64 {
	_, drift := f.root.drift(values, drifts)
	return drift
}

func (n *node) drift(values, drifts []float64) (value, drift float64) {
	switch n.op {
	case opName:
		return values[n.name], drifts[n.name]
	case opConstant:
		return n.value, 0
	}
	a, aDrift := n.operands[0].drift(values, drifts)
	if n.op == opChoose && a == 1 {
		return n.operands[1].drift(values, drifts)
	}
	if n.op == opChoose {
		return n.operands[2].drift(values, drifts)
	}
	var b, bDrift float64
	if len(n.operands) > 1 {
		b, bDrift = n.operands[1].drift(values, drifts)
	}
	// The value, and then the corners of what the operands may be.
	out := make([]float64, 5)
	if as := []float64{a, a - aDrift, a - aDrift, a + aDrift, a + aDrift}; len(n.operands) == 1 {
		n.unary(out, as)
	} else {
		binary(n.op, out, as, []float64{b, b - bDrift, b + bDrift, b - bDrift, b + bDrift})
	}
	switch n.op {
	case opLess, opLessOrEqual, opEqual, opNot, opCeil, opFloor:
		return out[0], 0
	case opLookup:
		if n.table.Interpolation == Next {
			return out[0], 0
		}
	case opPower, opLn, opLog10, opExp:
	default:
		if aDrift == 0 && bDrift == 0 {
			return out[0], 0 // IEEE 754 fixes every bit
		}
	}
	for _, corner := range out[1:] {
		if moved := math.Abs(corner - out[0]); moved > drift && !math.IsInf(moved, 0) {
			drift = moved
		}
	}
	return out[0], drift + lastBits*math.Abs(out[0])
}
