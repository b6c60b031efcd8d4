package compare

import (
	"strings"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/engine/quantity"
)

// side is one estimate, cut in two at the sums that its basis rolls up.
type side struct {
	plan   *engine.Plan
	actual *engine.Run
	total  int
	// unit is the total's, the same on both sides but for the dollar year.
	unit   quantity.Unit
	byName map[string]int
	// sums holds the figure of each of sumNames, or -1 if the estimate lacks it.
	sums []int
	// terms holds what each unit, or flow of the plant's own, adds to the sums.
	terms map[owner][]term
}

var sumNames = []string{
	engine.AggregateDirectCapitalCost, engine.AggregateCapitalCost, engine.AggregateFixedOperatingCost,
	engine.AggregateVariableOperatingCost, engine.AggregateFlowCost, engine.ElectricPower,
}

// owner is a unit or, with flow set, one of the plant's own flows.
type owner struct {
	name string
	flow bool
}

type term struct{ sum, figure int }

func newSides(a, b *engine.Run, total string) (sides [2]*side, err error) {
	for i, run := range []*engine.Run{a, b} {
		s := &side{plan: run.Plan, actual: run, byName: map[string]int{}, terms: map[owner][]term{}}
		if s.total, err = s.plan.Total(total); err != nil {
			return sides, err
		}
		s.index()
		sides[i] = s
	}
	first, second := sides[0].plan.Figures[sides[0].total].Unit, sides[1].plan.Figures[sides[1].total].Unit
	if first.Dimension != second.Dimension {
		return sides, problem.New(problem.Dimension, "%s is in %s in one estimate and %s in the other", total, first, second).WithHint("compare another total")
	}
	sides[0].unit, sides[1].unit = second.InCurrency(quantity.Dollar(sides[0].plan.Currency.Year)), second
	return sides, nil
}

func (s *side) index() {
	for i := range s.plan.Figures {
		s.byName[s.plan.Figures[i].Name] = i
	}
	for sum, name := range sumNames {
		figure, ok := s.byName["totals."+name]
		if !ok {
			s.sums = append(s.sums, -1)
			continue
		}
		s.sums = append(s.sums, figure)
		for _, used := range s.plan.Figures[figure].Uses {
			spot := s.plan.Figures[used].Spot
			o := owner{spot.Name, true}
			if spot.Unit > 0 {
				o = owner{name: s.plan.Units[spot.Unit-1].Name}
			}
			s.terms[o] = append(s.terms[o], term{sum, used})
		}
	}
}

func (s *side) summary() Side {
	return Side{Name: s.plan.Estimate.Name, Value: s.unit.FromBase(s.value(s.total)), Unit: s.unit.Text}
}

func (s *side) value(figure int) float64 { return s.actual.Column(figure)[0] }

// written is a figure as its estimate or catalog states it.
func (s *side) written(f *engine.Figure) string {
	if f.Rule == engine.ByFormula {
		return "= " + strings.TrimSpace(f.Formula.String())
	}
	return f.Stated.String()
}

// unitNamed returns the unit as it was written and as it was planned.
func (s *side) unitNamed(name string) (*engine.Unit, *engine.PlannedUnit) {
	i := s.plan.Figures[s.terms[owner{name: name}][0].figure].Spot.Unit - 1
	return &s.plan.Estimate.Units[i], &s.plan.Units[i]
}
