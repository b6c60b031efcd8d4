package engine

import (
	"slices"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/engine/quantity"
)

var aggregates = Aggregates()

// rollUp plans the basis's steps over the units' sums. A step that reads an absent figure is absent.
func (p *planner) rollUp() {
	figures := make(map[string]int, len(aggregates)+len(p.Basis.Parameters)+len(p.Basis.Steps))
	figures[""], figures[ProductFlow] = none, p.planProductFlow()
	for i := range p.Basis.Parameters {
		name := p.Basis.Parameters[i].Name
		figures[name] = p.parameter(name)
	}
	stated := map[string]int{}
	for i := range p.Basis.Steps {
		step := &p.Basis.Steps[i]
		if text, ok := p.Estimate.Parameters[step.Name]; ok && step.Statable {
			f := stepFigure("totals.", step)
			f.Kind, f.Formula, f.Spot = KindParameter, nil, Spot{Section: "parameters", Name: step.Name}
			stated[step.Name] = p.written(f, text, &step.Unit)
		}
	}
	if len(p.problems) > 0 {
		return
	}
	p.Totals = make([]Named, 0, len(aggregates)+len(p.Basis.Steps))
	p.planAggregates(figures)
	for i := range p.Basis.Steps {
		step := &p.Basis.Steps[i]
		figure, ok := stated[step.Name]
		if !ok {
			figure = p.planBasisStep(step, figures)
		}
		if figures[step.Name] = figure; figure != none && step.Role != Working {
			p.Totals = append(p.Totals, Named{Name: step.Name, Figure: figure, Role: step.Role})
		}
	}
	p.planConditions(0, p.Basis.Conditions, func(step string) int { return figures[step] })
}

func (p *planner) planProductFlow() int {
	if p.Estimate.ProductFlow == "" {
		return none
	}
	unit := quantity.Customary(quantity.VolumeFlow)
	f := Figure{Name: ProductFlow, Kind: KindInput, Spot: Spot{Section: ProductFlow}, limits: Limits{Above: &quantity.Quantity{Unit: unit}}}
	return p.written(f, p.Estimate.ProductFlow, &unit)
}

func (p *planner) planAggregates(figures map[string]int) {
	terms := map[string][]int{}
	addFlows := func(prefix string, flows []PlannedFlow) {
		for _, flow := range flows {
			terms[AggregateFlowCost] = append(terms[AggregateFlowCost], flow.Cost)
			if flow.Name == Electricity {
				terms[ElectricPower] = append(terms[ElectricPower], p.runningPower(prefix, flow))
			}
		}
	}
	for _, u := range p.units {
		terms[AggregateDirectCapitalCost] = append(terms[AggregateDirectCapitalCost], u.planned.DirectCapital)
		terms[AggregateCapitalCost] = append(terms[AggregateCapitalCost], u.planned.Capital)
		terms[AggregateFixedOperatingCost] = append(terms[AggregateFixedOperatingCost], u.planned.Fixed)
		terms[AggregateVariableOperatingCost] = append(terms[AggregateVariableOperatingCost], u.planned.Variable)
		addFlows(u.prefix, u.planned.Flows)
	}
	addFlows("", p.Flows)
	for _, aggregate := range aggregates {
		switch name := aggregate.Name; {
		case aggregate.Sums != Working, name == ProductFlow:
		case name == ElectricPower && len(terms[name]) == 0:
			figures[name] = none
		default:
			figures[name] = p.add(Figure{
				Name: "totals." + name, Kind: KindTotal, Unit: quantity.Customary(aggregate.Dimension), Rule: Sum, Uses: terms[name],
			})
			p.Totals = append(p.Totals, Named{Name: name, Figure: figures[name], Role: Output})
		}
	}
}

// runningPower is a flow's draw while the plant runs. An annual average is spread over the plant's running time,
// so that energy per m^3 stays a year's energy over a year's water.
func (p *planner) runningPower(prefix string, flow PlannedFlow) int {
	if !flow.IncludesUptime {
		return flow.Rate
	}
	return p.add(Figure{
		Name: prefix + "running_power", Kind: KindStep, Description: "the annual average, over the plant's running time",
		Spot: p.Figures[flow.Rate].Spot, Unit: quantity.Customary(quantity.Power), Rule: Ratio, Uses: []int{flow.Rate, p.parameter(UtilizationFactor)},
	})
}

func (p *planner) planBasisStep(step *Step, figures map[string]int) int {
	prefix, kind := "totals.", KindTotal
	if step.Role == Working {
		prefix, kind = "basis.", KindStep
	}
	f := stepFigure(prefix, step)
	f.Kind = kind
	for _, name := range step.Uses {
		if _, planned := figures[name]; !planned {
			figures[name] = p.sumOfLines(name)
		}
		f.Uses = append(f.Uses, figures[name])
	}
	if step.Role > Output && slices.Contains(f.Uses, none) {
		// A total may be absent, but a cost that quietly drops out would leave the totals too low.
		absent := step.Uses[slices.Index(f.Uses, none)]
		return p.refuse(Spot{Section: "basis"}, problem.New(problem.Missing, "the line %s of basis %s needs %s, which this estimate lacks",
			step.Name, p.Basis.Name, absent).WithHint("state product_flow, and an electricity flow if the line needs one"))
	}
	return p.add(f)
}

// sumOfLines adds up the basis's lines of one role, which all come before the first step that reads their sum.
func (p *planner) sumOfLines(name string) int {
	aggregate := aggregates[slices.IndexFunc(aggregates, func(a Aggregate) bool { return a.Name == name })]
	f := Figure{Name: "basis." + name, Kind: KindStep, Unit: quantity.Customary(aggregate.Dimension), Rule: Sum}
	for _, total := range p.Totals {
		if total.Role == aggregate.Sums {
			f.Uses = append(f.Uses, total.Figure)
		}
	}
	return p.add(f)
}
