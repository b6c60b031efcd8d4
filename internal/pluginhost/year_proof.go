package pluginhost

import (
	"context"
	"math"
	"slices"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/registry"
)

// yearProof is a host that calculates each batch a second time, in dollars worth half as much. A price written into
// the code does not move with them: it would pass its example, and be wrong in every other dollar year.
type yearProof struct{ *Host }

func (y yearProof) Code(snapshot *catalog.Snapshot, method *catalog.Method) (registry.Code, error) {
	code, err := y.Host.Code(snapshot, method)
	if err != nil {
		return nil, err
	}
	return func(ctx context.Context, batch *engine.Batch) error {
		if err := code(ctx, batch); err != nil || len(batch.Refusals) > 0 {
			return err
		}
		d, err := method.Declare(batch.Variant)
		if err != nil {
			return err
		}
		return checkInflated(ctx, code, d, batch)
	}, nil
}

func checkInflated(ctx context.Context, code registry.Code, d *engine.Declaration, batch *engine.Batch) error {
	// The tolerance allows for a solver that stops at a fixed number of dollars.
	const tolerance = 1e-4
	powers := moneyPowers(d)
	inflated := &engine.Batch{Variant: batch.Variant, Rows: batch.Rows, Names: batch.Names, Given: batch.Given}
	for i, column := range batch.Columns {
		inflated.Columns = append(inflated.Columns, slices.Clone(column[:batch.Rows]))
		for row := range batch.Rows {
			inflated.Columns[i][row] = math.Ldexp(column[row], powers[i])
		}
	}
	if err := code(ctx, inflated); err != nil {
		return err
	}
	for i, step := range d.Steps {
		column := batch.Given + i
		for row, got := range inflated.Columns[column] {
			if want := math.Ldexp(batch.Columns[column][row], powers[column]); step.Formula == nil && math.Abs(got-want) > tolerance*math.Abs(want) {
				return problem.New(problem.Example, "%s of %s does not follow the dollar year: with every price doubled it is %.6g, not %.6g, in base units",
					step.Name, d.Name, got, want).WithHint("make each sum of money in the code a parameter, and let nothing in it be random")
			}
		}
	}
	return nil
}

// moneyPowers has the exponent of money in each of a batch's columns.
func moneyPowers(d *engine.Declaration) []int {
	var powers []int
	for _, input := range d.Inputs {
		powers = append(powers, input.Unit.Dimension.MoneyPower())
	}
	for _, parameter := range d.Parameters {
		powers = append(powers, parameter.Value.Unit.Dimension.MoneyPower())
	}
	for _, step := range d.Steps {
		powers = append(powers, step.Unit.Dimension.MoneyPower())
	}
	return powers
}
