package engine

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/costwright/costwright/engine/formula"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/engine/quantity"
)

// none stands for a figure that could not be planned, or is absent. Its problem, if any, is already reported.
const none = -1

// longestChain bounds how deep formulas may refer to one another, and so the stack.
const longestChain = 50_000

// planner builds a plan. Figures are planned on demand, so the estimate's order does not matter.
type planner struct {
	*Plan
	catalog  Catalog
	problems problem.List

	units      []*unitPlanner
	unitByName map[string]*unitPlanner
	variables  map[string]*pending
	parameters map[string]*pending
	prices     map[string]*pending
	years      map[int]int
	dollars    map[string]int
	shown      map[string]quantity.Unit
	// chain holds what is being planned, outermost first.
	chain []*pending
}

// pending is a figure that is planned when first asked for.
type pending struct {
	name          string
	spot          Spot
	plan          func() int
	figure        int
	started, done bool
}

// Prepare resolves an estimate against a catalog, and reports all the mistakes that it can find without evaluating.
func Prepare(estimate *Estimate, catalog Catalog) (*Plan, error) {
	if len(estimate.Units) > MaxUnits {
		return nil, tooManyUnits(len(estimate.Units))
	}
	p := &planner{
		Plan: &Plan{Estimate: estimate}, catalog: catalog,
		unitByName: map[string]*unitPlanner{}, variables: map[string]*pending{},
		prices: map[string]*pending{}, years: map[int]int{}, dollars: map[string]int{}, shown: map[string]quantity.Unit{},
	}
	if len(estimate.Units) == 0 && len(estimate.Flows) == 0 {
		p.refuse(Spot{Section: "units"}, problem.New(problem.Missing, "the estimate has no units").
			WithHint("list them under units:, each with a name, a method and inputs"))
	}
	if !p.chooseBasis() {
		return nil, p.problems.Err()
	}
	p.declareVariables()
	p.declareParameters()
	p.declareUnits()
	p.Figures = make([]Figure, 0, p.likelyFigures())
	for _, name := range sortedKeys(p.variables) {
		p.need(p.variables[name])
	}
	for _, unit := range p.units {
		p.need(&unit.costs)
	}
	for _, name := range sortedKeys(estimate.Prices) {
		p.sharedPrice(name)
	}
	p.planPlantFlows()
	p.rollUp()
	if err := p.problems.Err(); err != nil {
		return nil, err
	}
	p.markWhatMatters()
	return p.Plan, nil
}

// likelyFigures is enough room for most plans. A figure is large, so growing the list is a good part of planning.
func (p *planner) likelyFigures() int {
	count := 40 + len(p.variables) + len(p.Basis.Parameters) + len(p.Basis.Steps)
	for _, unit := range p.Units {
		if d := unit.Declaration; d != nil {
			count += 3 + len(d.Inputs) + len(d.Parameters) + len(d.Steps) + len(d.Flows)
		}
	}
	return count
}

// chooseBasis settles the basis, its index and the currency. After a mistake in one of them it goes on with the
// default, so that the rest of the file is checked too.
func (p *planner) chooseBasis() bool {
	var err error
	if p.Basis, err = p.catalog.Basis(cmp.Or(p.Estimate.Basis, DefaultBasis)); err != nil {
		p.refuse(Spot{Section: "basis"}, err)
		if p.Basis, err = p.catalog.Basis(DefaultBasis); err != nil {
			return false
		}
	}
	if p.index, err = p.catalog.Index(p.Basis.Index); err != nil {
		p.refuse(Spot{Section: "basis"}, err)
		return false
	}
	if p.Currency, err = quantity.ParseCurrency(cmp.Or(p.Estimate.Currency, DefaultCurrency)); err == nil {
		_, err = p.index.At(p.Currency.Year)
	}
	if err != nil {
		p.refuse(Spot{Section: "currency"}, err)
		p.Currency = quantity.Dollar(slices.Max(slices.Collect(maps.Keys(p.index.Values))))
	}
	return true
}

func (p *planner) refuse(spot Spot, err error) int {
	if len(p.problems) <= problem.Most+1 {
		for _, one := range problem.From(err) {
			p.problems = append(p.problems, p.Estimate.Refuse(spot, one))
		}
	}
	return none
}

// unknown refuses a name. The valid names are listed only while there is room for the problem, as that takes time.
func (p *planner) unknown(kind, name string, valid func() []string) *problem.Problem {
	if len(p.problems) > problem.Most+1 {
		return problem.Unknown(kind, name, nil)
	}
	return problem.Unknown(kind, name, valid())
}

func (p *planner) need(wanted *pending) int {
	switch {
	case wanted.done:
		return wanted.figure
	case wanted.started:
		return p.refuse(wanted.spot, p.circle(wanted))
	case len(p.chain) >= longestChain:
		return p.refuse(wanted.spot, problem.New(problem.Limit, "formulas refer to one another past the limit of 50,000 deep"))
	}
	wanted.started = true
	p.chain = append(p.chain, wanted)
	wanted.figure, wanted.done = wanted.plan(), true
	p.chain = p.chain[:len(p.chain)-1]
	return wanted.figure
}

func (p *planner) circle(wanted *pending) error {
	const mostNamed = 12
	circle := p.chain[slices.Index(p.chain, wanted):]
	var names []string
	for _, link := range circle[:min(len(circle), mostNamed)] {
		names = append(names, link.name)
	}
	if len(circle) > mostNamed {
		names = append(names, "…")
	}
	return problem.New(problem.Circular, "these depend on each other in a circle: %s", strings.Join(append(names, wanted.name), " → ")).
		WithHint("give one of them a number; nothing is solved by iteration")
}

// add appends a figure, unless one that it uses could not be planned.
func (p *planner) add(f Figure) int {
	if slices.Contains(f.Uses, none) {
		return none
	}
	f.Unit = p.show(f.Unit)
	f.bounds = f.limits.bounds(func(bound quantity.Quantity) float64 {
		if !p.movesYear(bound.Unit) {
			return bound.Base()
		}
		from, err := p.index.At(bound.Unit.Year)
		if err != nil {
			p.refuse(f.Spot, err)
		}
		return escalate(bound, from.Value, p.index.Values[p.Currency.Year].Value)
	})
	p.Figures = append(p.Figures, f)
	return len(p.Figures) - 1
}

// show gives a unit in plain dollars of the estimate's year.
func (p *planner) show(unit quantity.Unit) quantity.Unit {
	if unit.Dimension.MoneyPower() == 0 {
		return unit
	}
	shown, ok := p.shown[unit.Text]
	if !ok {
		shown = unit.InCurrency(quantity.Dollar(p.Currency.Year))
		p.shown[unit.Text] = shown
	}
	return shown
}

func (p *planner) declareVariables() {
	for name, text := range p.Estimate.Variables {
		spot := Spot{Section: "variables", Name: name}
		p.variables[name] = &pending{name: name, spot: spot, plan: func() int {
			if !formula.IsName(name) {
				return p.refuse(spot.key(), problem.New(problem.Invalid, "a formula could not refer to %q", problem.Shorten(name)).
					WithHint("name a variable with letters, digits and _, starting with a letter"))
			}
			return p.written(Figure{Name: "variables." + name, Kind: KindVariable, Spot: spot}, text, nil)
		}}
	}
}

// markWhatMatters follows the result back to its sources, and warns of stated values that it does not reach.
func (p *planner) markWhatMatters() {
	for _, total := range p.Totals {
		p.Figures[total.Figure].Matters = true
	}
	for _, unit := range p.Units {
		for _, output := range unit.Outputs {
			p.Figures[output.Figure].Matters = true
		}
	}
	for _, c := range p.caveats {
		if c.figure != none {
			p.Figures[c.figure].Matters = true
		}
	}
	for i := len(p.Figures) - 1; i >= 0; i-- {
		if f := &p.Figures[i]; f.Matters || f.requirement != "" {
			for _, used := range f.Uses {
				p.Figures[used].Matters = true
			}
		}
	}
	for i := range p.Figures {
		if f := &p.Figures[i]; f.InEstimate && !f.Matters {
			p.warnings = append(p.warnings, p.noEffect(f))
		}
	}
}
