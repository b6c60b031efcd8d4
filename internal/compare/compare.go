// Package compare says why a total differs between two estimates.
//
// It lists what differs, costs mixtures of the two estimates, and credits each difference with the change that it
// makes, averaged over the orders in which the differences can be applied. docs/explain.md gives the rules.
package compare

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/engine/quantity"
)

// Comparison splits the difference in one total. Money is in plain dollars.
type Comparison struct {
	Figure string `json:"figure"`
	A      Side   `json:"a"`
	B      Side   `json:"b"`
	// Difference is B less A. The effects of Parts add up to it, and so do those of Kinds.
	Difference float64 `json:"difference"`
	// Parts come largest first.
	Parts []Part    `json:"parts"`
	Kinds []KindSum `json:"kinds"`
}

// Side is one of the two estimates.
type Side struct {
	ID       string  `json:"id"`
	Name     string  `json:"name,omitempty"`
	Revision int64   `json:"revision"`
	Value    float64 `json:"value"`
	Unit     string  `json:"unit"`
	// Warnings are the logged result's, caveats apart.
	Warnings []engine.Warning `json:"warnings,omitempty"`
}

// Identify names the logged result that the side stands for.
func (s *Side) Identify(logged *engine.Result) {
	s.ID, s.Revision = logged.ID, logged.Catalog.Revision
	s.Warnings = slices.DeleteFunc(slices.Clone(logged.Warnings), func(w engine.Warning) bool { return w.Code == engine.WarnCaveat })
}

// Part is one thing that differs, and its effect on the total.
type Part struct {
	Kind   string  `json:"kind"`
	Name   string  `json:"name"`
	From   string  `json:"from,omitempty"`
	To     string  `json:"to,omitempty"`
	Effect float64 `json:"effect"`
}

// KindSum is the effect of all the parts of a kind.
type KindSum struct {
	Kind   string  `json:"kind"`
	Effect float64 `json:"effect"`
}

// The kinds of part.
const (
	KindInput      = "input"
	KindAdded      = "added_unit"
	KindRemoved    = "removed_unit"
	KindParameter  = "parameter"
	KindPrice      = "price"
	KindIndex      = "index"
	KindBasis      = "basis"
	KindMethod     = "method"
	KindDollarYear = "dollar_year"
)

// Costed is an evaluated estimate and the catalog that it was costed against.
type Costed struct {
	Run     *engine.Run
	Catalog engine.Catalog
}

// Split compares a total of two estimates. With no name it is LCOW if both have it, and else the annualized cost.
func Split(ctx context.Context, a, b Costed, total string) (*Comparison, error) {
	if total == "" {
		total = engine.LCOW
		for _, c := range []Costed{a, b} {
			if _, err := c.Run.Plan.Total(total); err != nil {
				total = engine.TotalAnnualizedCost
			}
		}
	}
	sides, err := newSides(a.Run, b.Run, total)
	if err != nil {
		return nil, err
	}
	c := &Comparison{Figure: sides[0].plan.Figures[sides[0].total].ShortName(), A: sides[0].summary(), B: sides[1].summary(), Parts: []Part{}}
	c.Difference = c.B.Value - c.A.Value
	if from, to := sides[0].plan.Currency.Year, sides[1].plan.Currency.Year; from != to {
		if sides, err = inOneYear(ctx, a, b, total); err != nil {
			return nil, err
		}
		effect := c.Difference - (sides[1].summary().Value - sides[0].summary().Value)
		c.Parts = append(c.Parts, Part{KindDollarYear, "dollar year", quantity.Dollar(from).Text, quantity.Dollar(to).Text, effect})
	}
	parts, err := newMixer(sides).split(ctx)
	if err != nil {
		return nil, err
	}
	c.Parts = append(c.Parts, parts...)
	return c, c.settle()
}

// inOneYear costs A again in B's dollar year or, if A's index lacks that year, B in A's.
func inOneYear(ctx context.Context, a, b Costed, total string) ([2]*side, error) {
	restate := func(c, like Costed) (*engine.Run, error) {
		estimate := *c.Run.Plan.Estimate
		estimate.Currency = like.Run.Plan.Currency.Text
		plan, err := engine.Prepare(&estimate, c.Catalog)
		if err != nil {
			return nil, err
		}
		return plan.Evaluate(ctx)
	}
	run, err := restate(a, b)
	if err == nil {
		return newSides(run, b.Run, total)
	}
	if run, err = restate(b, a); err == nil {
		return newSides(a.Run, run, total)
	}
	if problem.IsRefusal(err) {
		err = problem.New(problem.DollarYear, "neither estimate's index has the other's dollar year").WithHint("cost both in one year, and compare those")
	}
	return [2]*side{}, err
}

// settle orders the parts, gives the largest what rounding has left over, and adds up the kinds.
func (c *Comparison) settle() error {
	slices.SortStableFunc(c.Parts, func(x, y Part) int { return cmp.Compare(math.Abs(y.Effect), math.Abs(x.Effect)) })
	rest, size := c.Difference, math.Abs(c.A.Value)+math.Abs(c.B.Value)
	for _, part := range c.Parts {
		rest, size = rest-part.Effect, size+math.Abs(part.Effect)
	}
	if !(math.Abs(rest) <= 1e-9*size) {
		return problem.New(problem.Mismatch, "the differences that were found leave %g %s of the change unexplained", rest, c.B.Unit)
	}
	if len(c.Parts) > 0 {
		c.Parts[0].Effect += rest
	}
	c.Kinds = []KindSum{}
	for _, part := range c.Parts {
		i := slices.IndexFunc(c.Kinds, func(k KindSum) bool { return k.Kind == part.Kind })
		if i < 0 {
			i, c.Kinds = len(c.Kinds), append(c.Kinds, KindSum{Kind: part.Kind})
		}
		c.Kinds[i].Effect += part.Effect
	}
	return nil
}
