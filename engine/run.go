package engine

import (
	"context"
	"math"
	"slices"

	"github.com/costwright/costwright/engine/formula"
	"github.com/costwright/costwright/engine/problem"
)

// Run evaluates a plan for many rows at once, a column for each figure. It is for one goroutine.
// After its first clean row it recalculates only what the varied figures move, and allocates nothing.
type Run struct {
	Plan *Plan

	columns  [][]float64
	varied   []bool
	moves    []bool
	batches  map[*call]*Batch
	scratch  formula.Scratch
	refusals []problem.List
	// work lists the figures to calculate: all of them until the run has settled.
	work    []int
	settled bool
}

// Rows is a good number of rows for a run: enough to spread the cost of each step, and few enough to stay in cache.
func (p *Plan) Rows() int { return min(max((4<<20)/(8*len(p.Figures)), 2), 256) }

// NewRun makes room for so many rows. The caller fills the varied figures' columns before each Evaluate.
// A figure can be varied unless it is a step of a method.
func (p *Plan) NewRun(rows int, varied ...int) *Run {
	count := len(p.Figures)
	r := &Run{
		Plan: p, columns: make([][]float64, count), varied: make([]bool, count), moves: make([]bool, count),
		batches: make(map[*call]*Batch, len(p.Units)), refusals: make([]problem.List, rows), work: make([]int, count),
	}
	for _, i := range varied {
		r.varied[i] = true
	}
	values := make([]float64, count*rows)
	moved := func(i int) bool { return r.moves[i] }
	for i := range p.Figures {
		f := &p.Figures[i]
		r.columns[i], r.work[i] = values[i*rows:(i+1)*rows:(i+1)*rows], i
		uses := f.Uses
		if f.Rule == ByCode {
			// What code says it uses is not relied on for the numbers.
			uses = f.call.figures[:f.call.given]
		}
		r.moves[i] = r.varied[i] || slices.ContainsFunc(uses, moved)
	}
	for i := range p.Figures {
		if c := p.Figures[i].call; c != nil && r.batches[c] == nil {
			r.batches[c] = r.newBatch(c)
		}
	}
	return r
}

func (r *Run) newBatch(c *call) *Batch {
	b := &Batch{Variant: c.method.Declaration().Variant, Names: c.names, Given: c.given, Scratch: &r.scratch}
	b.Columns = make([][]float64, len(c.figures))
	for i, figure := range c.figures {
		b.Columns[i] = r.columns[figure]
	}
	return b
}

// Column holds a figure's value for each row, in base units. A refused row's values mean nothing.
func (r *Run) Column(figure int) []float64 { return r.columns[figure] }

// Moves reports whether a figure is varied, or depends on one that is.
func (r *Run) Moves(figure int) bool { return r.moves[figure] }

// Value is a figure's value in its Unit.
func (r *Run) Value(figure, row int) float64 {
	return r.Plan.Figures[figure].Unit.FromBase(r.columns[figure][row])
}

// Refusal returns why a row has no result, or nil.
func (r *Run) Refusal(row int) error { return r.refusals[row].Err() }

// Evaluate calculates the first rows. Its error is a method's failure or the context's; see Refusal for each row.
func (r *Run) Evaluate(ctx context.Context, rows int) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	clear(r.refusals)
	var called *call
	for _, i := range r.work {
		f := &r.Plan.Figures[i]
		column := r.columns[i][:rows]
		switch {
		case f.call == nil && !r.varied[i]:
			r.calculate(f, column)
		case f.call != nil && f.call != called:
			called = f.call
			if err := r.callMethod(ctx, f, rows); err != nil {
				return err
			}
		}
		r.check(i, column)
	}
	if !r.settled {
		r.settle(rows)
	}
	return nil
}

func (r *Run) calculate(f *Figure, out []float64) {
	switch f.Rule {
	case Stated:
		for row := range out {
			if out[row] = f.Stated.Base(); len(f.Uses) > 0 {
				out[row] = escalate(f.Stated, r.columns[f.Uses[0]][row], r.columns[f.Uses[1]][row])
			}
		}
	case Sum:
		clear(out)
		for _, used := range f.Uses {
			for row, term := range r.columns[used][:len(out)] {
				out[row] += term
			}
		}
	case Product:
		copy(out, r.columns[f.Uses[0]])
		for _, used := range f.Uses[1:] {
			for row, factor := range r.columns[used][:len(out)] {
				out[row] *= factor
			}
		}
	case Ratio:
		for row := range out {
			out[row] = r.columns[f.Uses[0]][row] / r.columns[f.Uses[1]][row]
		}
	default:
		f.Formula.Evaluate(out, r.columns, f.Uses, &r.scratch)
	}
}

func (r *Run) callMethod(ctx context.Context, f *Figure, rows int) error {
	b := r.batches[f.call]
	b.Rows = rows
	clear(b.Refusals)
	if err := f.call.method.Evaluate(ctx, b); err != nil {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		failures := problem.From(err)
		for i, failure := range failures {
			failures[i] = r.Plan.Estimate.Refuse(f.Spot, failure)
		}
		return failures
	}
	for row, reason := range b.Refusals {
		r.refuse(row, f.Spot, problem.New(problem.OutOfRange, "%s", reason))
	}
	return nil
}

// settle keeps, from one clean row, the values that no varied figure moves.
func (r *Run) settle(rows int) {
	clean := slices.IndexFunc(r.refusals[:rows], func(l problem.List) bool { return l == nil })
	if clean < 0 {
		return
	}
	r.settled = true
	r.work = slices.DeleteFunc(r.work, func(i int) bool { return !r.moves[i] })
	for i, column := range r.columns {
		if value := column[clean]; !r.moves[i] {
			for row := range column {
				column[row] = value
			}
		}
	}
	for c, b := range r.batches {
		b.Settled = make([]bool, len(c.figures))
		for i, figure := range c.figures {
			b.Settled[i] = !r.moves[figure]
		}
	}
}

// check refuses the rows in which a figure is outside its limits or no number, and poisons them for what follows.
func (r *Run) check(figure int, column []float64) {
	b := &r.Plan.Figures[figure].bounds
	low, high, whole := b.low, b.high, b.whole
	for row, value := range column {
		if value >= low && value <= high && (!whole || b.allows(value)) {
			continue
		}
		r.refuseValue(figure, row)
		column[row] = math.NaN()
	}
}
