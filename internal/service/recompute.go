package service

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
)

// replayTolerance allows for pow, which differs in its last bits between processors.
const replayTolerance = 1e-12

// recompute evaluates an estimate again, and fails with problem.Mismatch unless it gives the logged result.
func recompute(ctx context.Context, estimate *engine.Estimate, c engine.Catalog, logged *engine.Result) (*engine.Run, error) {
	if estimate == nil {
		return nil, problem.New(problem.Mismatch, "estimate %s has a result but no request", logged.ID)
	}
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
	result := run.Result(0)
	if was, now := labelsOf(logged), labelsOf(result); !slices.Equal(was, now) {
		return nil, problem.New(problem.Mismatch, "estimate %s logged %s, but replays with %s", logged.ID, firstNotIn(was, now), firstNotIn(now, was))
	}
	was, now := figuresOf(logged), figuresOf(result)
	if differences(logged.ID, was, now, nil) == nil {
		return run, nil
	}
	allowed, err := driftOf(ctx, run)
	if err != nil {
		return nil, err
	}
	return run, differences(logged.ID, was, now, allowed)
}

// differences names the figures that are further apart than both the tolerance and what is allowed them.
func differences(id string, was, now, allowed map[string]float64) error {
	var problems problem.List
	for name, logged := range was {
		value, ok := now[name]
		if apart := math.Abs(value - logged); !ok {
			problems.Add(problem.New(problem.Mismatch, "estimate %s logged %s, which the replay does not give", id, name))
		} else if !(apart <= replayTolerance*math.Abs(value) || apart <= allowed[name]) {
			problems.Add(problem.New(problem.Mismatch, "estimate %s logged %s as %v, but it replays as %v", id, name, logged, value))
		}
	}
	for name := range now {
		if _, ok := was[name]; !ok {
			problems.Add(problem.New(problem.Mismatch, "estimate %s did not log %s, which the replay gives", id, name))
		}
	}
	// From the end, so that the units come first, then the totals, and last the breakdown.
	slices.SortFunc(problems, func(a, b *problem.Problem) int { return strings.Compare(b.Message, a.Message) })
	return problems.Err()
}

// driftOf gives, under the names of figuresOf, how far another processor's result can be from the run's.
func driftOf(ctx context.Context, run *engine.Run) (map[string]float64, error) {
	drifts, err := run.Drift(ctx, 0)
	if err != nil {
		return nil, err
	}
	moved := run.Plan.NewRun(1)
	for figure, drift := range drifts {
		moved.Column(figure)[0] = run.Column(figure)[0] + drift
	}
	result := run.Result(0)
	allowed := figuresOf(moved.Result(0))
	for name, value := range figuresOf(result) {
		allowed[name] = math.Abs(allowed[name] - value)
	}
	// A share is no figure of the plan. Its terms are among the annualized cost's, and it has roundings of its own.
	shareDrift := allowed["totals."+engine.TotalAnnualizedCost]
	for _, share := range result.Breakdown.ByKind {
		shareDrift += 0x1p-50 * math.Abs(share.AnnualizedCost)
	}
	perCost := 0.0
	shares := slices.Concat(result.Breakdown.ByUnit, result.Breakdown.ByKind)
	if i := slices.IndexFunc(shares, func(s engine.Share) bool { return s.LCOW != nil && s.AnnualizedCost != 0 }); i >= 0 {
		perCost = math.Abs(*shares[i].LCOW / shares[i].AnnualizedCost)
	}
	for _, share := range shares {
		allowed[shareName(share)+"annualized_cost"], allowed[shareName(share)+engine.LCOW] = shareDrift, shareDrift*perCost
	}
	return allowed, nil
}

// labelsOf lists the words that give a result's numbers their meaning.
func labelsOf(result *engine.Result) []string {
	labels := []string{"the basis " + result.Basis, "the currency " + result.Currency}
	measures := func(prefix string, values map[string]engine.Measure) {
		for _, name := range slices.Sorted(maps.Keys(values)) {
			labels = append(labels, prefix+name+" in "+values[name].Unit)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(result.TotalUnits)) {
		labels = append(labels, name+" in "+result.TotalUnits[name])
	}
	measures("flows.", result.Flows)
	for _, unit := range result.Units {
		labels = append(labels, fmt.Sprintf("the unit %s as %s (%s), cost factor %s", unit.Name, unit.Method, unit.Variant, unit.CostFactor))
		measures(unit.Name+".inputs.", unit.Inputs)
		measures(unit.Name+".flows.", unit.Flows)
		measures(unit.Name+".outputs.", unit.Outputs)
	}
	for _, share := range slices.Concat(result.Breakdown.ByUnit, result.Breakdown.ByKind) {
		labels = append(labels, "the share of "+share.Name)
	}
	return labels
}

// firstNotIn returns the first of some labels that others do not have in its place.
func firstNotIn(labels, others []string) string {
	for i, label := range labels {
		if i >= len(others) || others[i] != label {
			return problem.Shorten(label)
		}
	}
	return "nothing more"
}

func shareName(share engine.Share) string { return "breakdown." + share.Group + "." + share.Name + "." }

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
		name := shareName(share)
		if figures[name+"annualized_cost"] = share.AnnualizedCost; share.LCOW != nil {
			figures[name+engine.LCOW] = *share.LCOW
		}
	}
	return figures
}
