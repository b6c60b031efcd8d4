package service

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
)

// replayTolerance allows for pow, which differs in its last bits between processors.
const replayTolerance = 1e-12

// recompute evaluates an estimate again, and fails with problem.Mismatch unless it gives the logged result.
func recompute(ctx context.Context, estimate *engine.Estimate, c engine.Catalog, logged *engine.Result) (*engine.Run, error) {
	var run *engine.Run
	plan, err := engine.Prepare(estimate, c)
	if err == nil {
		run, err = plan.Evaluate(ctx)
	}
	if problem.IsRefusal(err) {
		return nil, problem.New(problem.Mismatch, "estimate %s was costed, but is now refused: %v", logged.ID, err)
	}
	if err != nil {
		return nil, err
	}
	was, now := figuresOf(logged), figuresOf(run.Result(0))
	var problems problem.List
	for _, name := range slices.Sorted(maps.Keys(was)) {
		if value, ok := now[name]; !ok {
			problems.Add(problem.New(problem.Mismatch, "estimate %s logged %s, which the replay does not give", logged.ID, name))
		} else if math.Abs(value-was[name]) > replayTolerance*max(math.Abs(value), math.Abs(was[name])) {
			problems.Add(problem.New(problem.Mismatch, "estimate %s logged %s as %v, but it replays as %v", logged.ID, name, was[name], value))
		}
	}
	return run, problems.Err()
}

// figuresOf names every number in a result.
func figuresOf(result *engine.Result) map[string]float64 {
	figures := map[string]float64{}
	numbers := func(prefix string, values map[string]float64) {
		for name, value := range values {
			figures[prefix+name] = value
		}
	}
	measures := func(prefix string, values map[string]engine.Measure) {
		for name, measure := range values {
			figures[prefix+name] = measure.Value
		}
	}
	numbers("totals.", result.Totals)
	numbers("flow_costs.", result.FlowCosts)
	measures("flows.", result.Flows)
	for _, unit := range result.Units {
		prefix := "units." + unit.Name + "."
		numbers(prefix, map[string]float64{
			engine.DirectCapitalCost: unit.DirectCapitalCost, engine.CapitalCost: unit.CapitalCost,
			engine.FixedOperatingCost: unit.FixedOperatingCost, engine.VariableOperatingCost: unit.VariableOperatingCost,
		})
		numbers(prefix+"flow_costs.", unit.FlowCosts)
		measures(prefix+"inputs.", unit.Inputs)
		measures(prefix+"flows.", unit.Flows)
		measures(prefix+"outputs.", unit.Outputs)
	}
	for _, share := range slices.Concat(result.Breakdown.ByUnit, result.Breakdown.ByKind) {
		name := fmt.Sprintf("breakdown.%s.%s.", share.Group, share.Name)
		if figures[name+"annualized_cost"] = share.AnnualizedCost; share.LCOW != nil {
			figures[name+engine.LCOW] = *share.LCOW
		}
	}
	return figures
}
