package engine

import "math"

// Checks is what a run holds a figure's value to.
type Checks struct {
	// These are its Limits in base units, with room for rounding. Outside Low and High the value is refused, and outside
	// the other two it is warned of. One that is not set is infinite.
	Low, High, ValidLow, ValidHigh float64
	// Requirement is set on a condition that must hold. It is the reason for the refusal if it does not.
	Requirement string
}

// Checks returns what a run holds the figure to.
func (f *Figure) Checks() Checks {
	b := f.bounds
	edge := func(bound float64) float64 {
		if math.Abs(bound) > far/2 {
			return math.Copysign(math.Inf(1), bound)
		}
		return bound
	}
	return Checks{Low: edge(b.low), High: edge(b.high), ValidLow: edge(b.validLow), ValidHigh: edge(b.validHigh), Requirement: f.requirement}
}

// Given lists every figure that the code behind a ByCode figure is handed. Uses holds only what the code says it reads.
func (f *Figure) Given() []int {
	if f.Rule != ByCode {
		return nil
	}
	return f.call.figures[:f.call.given:f.call.given]
}

// EachCaveat visits every caveat that a result could show. One applies when the figure at its condition is 1, or
// always if the condition is negative.
func (p *Plan) EachCaveat(visit func(caveat Warning, condition int)) {
	for _, c := range p.caveats {
		visit(p.warning(WarnCaveat, c.unit, "%s", c.text), c.figure)
	}
}
