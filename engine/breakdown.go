package engine

import (
	"math"
	"slices"
)

// Breakdown splits the annualized cost, and LCOW with it, in two ways. Each sums to the total.
type Breakdown struct {
	ByUnit []Share `json:"by_unit"`
	ByKind []Share `json:"by_kind"`
}

// Share is one part of the annualized cost.
type Share struct {
	Name string `json:"name"`
	// Group is GroupUnit or GroupPlant in the view by unit, and one of the others in the view by kind.
	Group          string  `json:"group"`
	AnnualizedCost float64 `json:"annualized_cost"`
	// LCOW is absent if the estimate has no product flow.
	LCOW *float64 `json:"LCOW,omitempty"`
}

// The groups of shares.
const (
	GroupUnit     = "unit"
	GroupPlant    = "plant" // the plant's own flows, and lines that do not follow capital cost
	GroupCapital  = "capital"
	GroupFixed    = "fixed"
	GroupVariable = "variable"
	GroupFlow     = "flow"
	GroupOther    = "other" // what a basis's own total holds beyond its lines
)

// breakdown works in dollars per second until the end.
func (r *Run) breakdown(row int) Breakdown {
	b := splitter{run: r, row: row}
	b.recovery = b.total(CapitalRecoveryFactor)
	b.byUnit = make([]Share, len(r.Plan.Units))
	for i, unit := range r.Plan.Units {
		cost := b.recovery*b.value(unit.Capital) + b.value(unit.Fixed) + b.value(unit.Variable) + b.flows(unit.Flows)
		b.byUnit[i] = Share{Name: unit.Name, Group: GroupUnit, AnnualizedCost: cost}
	}
	b.plant = b.flows(r.Plan.Flows)
	flows := b.byKind
	b.byKind = nil
	b.lines(GroupCapital, AggregateCapitalCost, CapitalLine, b.recovery)
	b.lines(GroupFixed, AggregateFixedOperatingCost, FixedLine, 1)
	b.lines(GroupVariable, AggregateVariableOperatingCost, VariableLine, 1)
	b.byKind = append(b.byKind, flows...)
	b.remainder()
	if b.plant != 0 || len(r.Plan.Flows) > 0 {
		b.byUnit = append(b.byUnit, Share{Name: "plant", Group: GroupPlant, AnnualizedCost: b.plant})
	}
	return Breakdown{ByUnit: b.reported(b.byUnit), ByKind: b.reported(b.byKind)}
}

type splitter struct {
	run             *Run
	row             int
	recovery, plant float64
	byUnit, byKind  []Share
	flowAt          map[string]int
}

func (b *splitter) value(figure int) float64 { return b.run.columns[figure][b.row] }

func (b *splitter) total(name string) float64 { return b.value(figureNamed(b.run.Plan.Totals, name)) }

// flows adds flows to the view by kind, and returns their cost.
func (b *splitter) flows(flows []PlannedFlow) (sum float64) {
	if b.flowAt == nil {
		b.flowAt = map[string]int{}
	}
	for _, flow := range flows {
		i, seen := b.flowAt[flow.Name]
		if !seen {
			i = len(b.byKind)
			b.flowAt[flow.Name] = i
			b.byKind = append(b.byKind, Share{Name: flow.Name, Group: GroupFlow})
		}
		b.byKind[i].AnnualizedCost += b.value(flow.Cost)
		sum += b.value(flow.Cost)
	}
	return sum
}

// lines adds the units' sum of one kind, and the basis's lines of that kind. A line that is calculated from the
// units' capital cost is shared among them in proportion to it; any other is the plant's.
func (b *splitter) lines(group, aggregate string, role Role, annualize float64) {
	p := b.run.Plan
	b.byKind = append(b.byKind, Share{Name: aggregate, Group: group, AnnualizedCost: annualize * b.total(aggregate)})
	for _, line := range p.Totals {
		if line.Role != role {
			continue
		}
		cost := annualize * b.value(line.Figure)
		b.byKind = append(b.byKind, Share{Name: line.Name, Group: group, AnnualizedCost: cost})
		switch {
		case b.total(AggregateCapitalCost) == 0:
			b.plant += cost
		case p.dependsOn(line.Figure, figureNamed(p.Totals, AggregateCapitalCost)):
			b.share(cost/b.total(AggregateCapitalCost), func(u *PlannedUnit) int { return u.Capital })
		case p.dependsOn(line.Figure, figureNamed(p.Totals, AggregateDirectCapitalCost)):
			b.share(cost/b.total(AggregateDirectCapitalCost), func(u *PlannedUnit) int { return u.DirectCapital })
		default:
			b.plant += cost
		}
	}
}

func (b *splitter) share(rate float64, weight func(*PlannedUnit) int) {
	for i := range b.run.Plan.Units {
		b.byUnit[i].AnnualizedCost += rate * b.value(weight(&b.run.Plan.Units[i]))
	}
}

func (p *Plan) dependsOn(figure, source int) bool {
	if figure < source {
		return false
	}
	depends := make([]bool, figure-source+1)
	depends[0] = true
	for i := source + 1; i <= figure; i++ {
		depends[i-source] = slices.ContainsFunc(p.Figures[i].Uses, func(used int) bool { return used >= source && depends[used-source] })
	}
	return depends[figure-source]
}

// remainder shows what a basis that rewrites the totals' formulas has added outside its lines.
func (b *splitter) remainder() {
	const rounding = 1e-10
	rest, size := b.total(TotalAnnualizedCost), 0.0
	for _, share := range b.byKind {
		rest -= share.AnnualizedCost
		size += math.Abs(share.AnnualizedCost)
	}
	if math.Abs(rest) > rounding*size {
		b.byKind = append(b.byKind, Share{Name: "other", Group: GroupOther, AnnualizedCost: rest})
		b.plant += rest
	}
}

func (b *splitter) reported(shares []Share) []Share {
	lcow := figureNamed(b.run.Plan.Totals, LCOW)
	production := figureNamed(b.run.Plan.Totals, AnnualWaterProduction)
	var perCost float64
	switch total := b.total(TotalAnnualizedCost); {
	case lcow == none || production == none:
	case total != 0:
		perCost = b.run.Measure(lcow, b.row).Value / total
	default:
		perCost = b.run.Plan.Reported(lcow).FromBase(1 / b.value(production))
	}
	for i, share := range shares {
		if lcow != none && production != none {
			shares[i].LCOW = new(share.AnnualizedCost * perCost)
		}
		shares[i].AnnualizedCost = b.run.perYear(share.AnnualizedCost)
	}
	return shares
}
