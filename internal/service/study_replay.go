package service

import (
	"context"
	"maps"
	"math"
	"strconv"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/study"
)

func init() { replayers[audit.KindStudy] = replayStudy }

func replayStudy(ctx context.Context, record *audit.Record, c *Catalog) error {
	logged, err := DecodeStudy(record)
	if err != nil {
		return err
	}
	if (logged.subject() != nil) != (record.Outcome == audit.OK) {
		return problem.New(problem.Mismatch, "the record's outcome, %s, does not fit what it holds", record.Outcome)
	}
	if logged.Request.Estimate == nil && logged.subject() == nil {
		return (&EstimateBody{Request: logged.Request}).replay(ctx, record.ID, c)
	}
	if logged.Request.Estimate == nil {
		return problem.New(problem.Mismatch, "study %s has a result but no request", record.ID)
	}
	again, err := logged.again(ctx, c)
	switch {
	case logged.subject() == nil:
		return stillRefused(record.ID, err)
	case problem.IsRefusal(err):
		return problem.New(problem.Mismatch, "study %s gave a result, but is now refused: %v", record.ID, err)
	case err != nil:
		return err
	}
	was, now := logged.figures(), again.figures()
	// A contingency or a swing is a difference of totals, and no surer than they are.
	allowed := map[string]float64{}
	for name := range was {
		allowed[name] = replayTolerance * math.Abs(again.subject().Base)
	}
	maps.DeleteFunc(allowed, func(name string, _ float64) bool { return name[0] == '#' })
	return differences(record.ID, was, now, allowed)
}

func (b *StudyBody) again(ctx context.Context, c *Catalog) (*StudyBody, error) {
	base, err := evaluate(ctx, b.Request.Estimate, c)
	if err != nil {
		return nil, err
	}
	var again StudyBody
	quietly := func(int64, int64) {}
	if b.SensitivityOptions != nil {
		again.Sensitivity, err = study.Sensitive(ctx, base, *b.SensitivityOptions, quietly)
		return &again, err
	}
	simulator, err := study.NewSimulator(base, *b.SimulationOptions)
	if err == nil {
		again.Simulation, err = simulator.Run(ctx, quietly)
	}
	return &again, err
}

// figures names every number in the result. A name starts with # unless the number is in the total's unit.
func (b *StudyBody) figures() map[string]float64 {
	subject := b.subject()
	figures := map[string]float64{subject.Figure + " in " + subject.Unit: subject.Base}
	if s := b.Sensitivity; s != nil {
		figures["#step"] = s.Step
		for _, e := range s.Effects {
			figures["#"+e.Name+" in "+e.Unit], figures["swing of "+e.Name] = e.Value, e.Swing
			for side, move := range map[string]study.Move{" lowered": e.Down, " raised": e.Up} {
				if figures["#"+e.Name+side] = move.Value; move.Total != nil {
					figures["total with "+e.Name+side] = *move.Total
				}
			}
		}
	}
	if s := b.Simulation; s != nil {
		maps.Copy(figures, map[string]float64{
			"#samples": float64(s.Samples), "#seed": float64(s.Seed), "#confidence": s.Confidence, "#refused": float64(s.Refused),
			"mean": s.Mean, "sd": s.SD, "min": s.Min, "p10": s.P10, "p50": s.P50, "p90": s.P90, "max": s.Max,
			"at_confidence": s.AtConfidence, "contingency": s.Contingency,
		})
		for i, bin := range s.Histogram {
			name := "bin " + strconv.Itoa(i+1)
			figures[name+" from"], figures[name+" to"], figures["#"+name] = bin.From, bin.To, float64(bin.Count)
		}
	}
	return figures
}
