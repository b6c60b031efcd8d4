package engine

import (
	"context"
	"math"
	"slices"

	"github.com/costwright/costwright/engine/formula"
)

// lastBits is the most, relatively, that a rounding differs by between processors.
const lastBits = 0x1p-50

// Drift bounds, for each figure of a row that was not refused, how far from it another processor's value can be, in
// base units. Processors differ in the last bits of pow, exp and ln, and in whether they round between a product and
// a sum. That is a large part of a figure only where it is a small difference of large ones.
func (r *Run) Drift(ctx context.Context, row int) ([]float64, error) {
	drifts := make([]float64, len(r.columns))
	probes := map[*call]*Batch{}
	for i := range r.Plan.Figures {
		f := &r.Plan.Figures[i]
		values, used := make([]float64, len(f.Uses)), make([]float64, len(f.Uses))
		for k, figure := range f.Uses {
			values[k], used[k] = r.columns[figure][row], drifts[figure]
		}
		switch {
		case r.varied[i] || f.Rule == Stated:
		case f.Rule == ByFormula:
			drifts[i] = f.Formula.Drift(values, used)
		case f.Rule == ByCode:
			if probes[f.call] == nil {
				probes[f.call] = r.probe(f.call, row)
				if err := f.call.method.Evaluate(ctx, probes[f.call]); err != nil {
					return nil, err
				}
			}
			drifts[i] = r.codeDrift(i, row, probes[f.call], drifts)
		case slices.ContainsFunc(used, func(drift float64) bool { return drift > 0 }):
			drifts[i] = arithmeticDrift(f.Rule, values, used)
		}
	}
	return drifts, nil
}

func arithmeticDrift(rule Rule, values, drifts []float64) float64 {
	value, drift := values[0], drifts[0]
	for k := 1; k < len(values); k++ {
		switch next := values[k]; rule {
		case Sum:
			value, drift = value+next, drift+drifts[k]
		case Product:
			value, drift = value*next, drift*(math.Abs(next)+drifts[k])+drifts[k]*math.Abs(value)
		default:
			value, drift = value/next, (drift+drifts[k]*math.Abs(value/next))/math.Abs(next)
		}
		drift += lastBits * math.Abs(value)
	}
	return drift
}

// nudge is the part of itself by which a probe moves a value.
const nudge = 0x1p-26

// probe makes a batch in which rows 2k and 2k+1 have the kth given value nudged down and up. Code cannot be looked
// into, so this is how the size of the terms within it is found.
func (r *Run) probe(c *call, row int) *Batch {
	b := &Batch{Variant: c.method.Declaration().Variant, Rows: 2 * c.given, Names: c.names, Given: c.given, Scratch: &formula.Scratch{}}
	for k, figure := range c.figures {
		column := slices.Repeat(r.columns[figure][row:row+1], b.Rows)
		if k < c.given {
			column[2*k] *= 1 - nudge
			column[2*k+1] *= 1 + nudge
		}
		b.Columns = append(b.Columns, column)
	}
	return b
}

func (r *Run) codeDrift(figure, row int, probe *Batch, drifts []float64) float64 {
	c, value := r.Plan.Figures[figure].call, r.columns[figure][row]
	nudged := probe.Columns[slices.Index(c.figures, figure)]
	drift := lastBits * math.Abs(value)
	for k, given := range c.figures[:c.given] {
		// The smaller move is the slope. The other may have crossed a step, or a limit.
		moved := math.Inf(1)
		for _, side := range []int{2 * k, 2*k + 1} {
			if _, refused := probe.Refusals[side]; !refused && math.Abs(nudged[side]-value) < moved {
				moved = math.Abs(nudged[side] - value)
			}
		}
		if size := math.Abs(r.columns[given][row]); size > 0 && !math.IsInf(moved, 0) {
			drift += moved / nudge * (lastBits + drifts[given]/size)
		}
	}
	return drift
}
