package engine

import (
	"slices"
	"strings"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/engine/quantity"
)

// planFlows prices a unit's flows. A price is the first of: the unit's, the estimate's, the method's own,
// the basis's and the catalog's.
func (u *unitPlanner) planFlows(c *call) {
	var names []string
	for _, flow := range u.planned.Declaration.Flows {
		names = append(names, flow.Name)
		planned := PlannedFlow{Flow: flow, Rate: c.figure(FlowPrefix + flow.Name), Price: c.figure(PricePrefix + flow.Name)}
		_, inEstimate := u.Estimate.Prices[flow.Name]
		if text, onUnit := u.unit.Prices[flow.Name]; onUnit {
			f := Figure{Name: u.prefix + "unit_prices." + flow.Name, Kind: KindPrice, Spot: u.spot("prices", flow.Name)}
			planned.Price = u.written(f, text, nil)
		} else if inEstimate || planned.Price == none {
			planned.Price = u.priceOf(flow.Name, planned.Rate, u.spot("", ""))
		}
		planned.Cost = u.flowCost(u.prefix+"flow_costs."+flow.Name, u.spot("", ""), flow, planned.Rate, planned.Price)
		u.planned.Flows = append(u.planned.Flows, planned)
	}
	for _, name := range sortedKeys(u.unit.Prices) {
		if !slices.Contains(names, name) {
			u.refuse(u.spot("prices", name).key(), problem.Unknown("flow", name, names))
		}
	}
}

func (p *planner) planPlantFlows() {
	for _, name := range sortedKeys(p.Estimate.Flows) {
		spot := Spot{Section: "flows", Name: name}
		if name != Electricity && strings.EqualFold(name, Electricity) {
			p.refuse(spot.key(), problem.New(problem.Invalid, "the flow %s would not count as electric power", name).WithHint("write %s", Electricity))
			continue
		}
		var want *quantity.Unit
		if name == Electricity {
			want = new(quantity.Customary(quantity.Power))
		}
		flow := PlannedFlow{Flow: Flow{Name: name}}
		flow.Rate = p.written(Figure{Name: FlowPrefix + name, Kind: KindInput, Spot: spot}, p.Estimate.Flows[name], want)
		flow.Price = p.priceOf(name, flow.Rate, spot)
		flow.Cost = p.flowCost("flow_costs."+name, spot, flow.Flow, flow.Rate, flow.Price)
		p.Flows = append(p.Flows, flow)
	}
}

// priceOf plans the price that all units share, and refuses a flow that has none.
func (p *planner) priceOf(flow string, rate int, spot Spot) int {
	price, found := p.sharedPrice(flow)
	if found || rate == none {
		return price
	}
	missing := problem.New(problem.NoPrice, "the flow %s has no price", flow).
		WithHint("add it to the estimate: prices: {%s: … %s}", flow, p.priceUnit(rate))
	if meant, near := problem.Nearest(flow, sortedKeys(p.Estimate.Prices)); near {
		missing = missing.WithHint("%s; the estimate prices %q", missing.Hint, meant)
	}
	return p.refuse(spot, missing)
}

// priceUnit is a unit in which a rate could be priced.
func (p *planner) priceUnit(rate int) quantity.Unit {
	return p.show(quantity.PriceUnit(p.Figures[rate].Unit))
}

func (p *planner) sharedPrice(flow string) (figure int, found bool) {
	if price, ok := p.prices[flow]; ok {
		return p.need(price), true
	}
	spot := Spot{Section: "prices", Name: flow}
	listed, err := p.listedPrice(flow)
	text, inEstimate := p.Estimate.Prices[flow]
	if err == nil && listed == nil && !inEstimate {
		return none, false
	}
	p.prices[flow] = &pending{name: PricePrefix + flow, spot: spot, plan: func() int {
		f := Figure{Name: PricePrefix + flow, Kind: KindPrice, Parameter: listed, Spot: spot}
		switch {
		case err != nil:
			return p.refuse(spot, err)
		case inEstimate:
			return p.written(f, text, nil)
		}
		f.Unit, f.Description = listed.Value.Unit, listed.Description
		return p.stated(f, listed.Value)
	}}
	return p.need(p.prices[flow]), true
}

func (p *planner) listedPrice(flow string) (*Parameter, error) {
	if price, ok := p.Basis.Prices[flow]; ok {
		return &price, nil
	}
	return p.catalog.Price(flow)
}

// flowCost plans rate × price × utilization.
func (p *planner) flowCost(name string, spot Spot, flow Flow, rate, price int) int {
	if rate == none || price == none {
		return none
	}
	rateUnit, priced := p.Figures[rate].Unit, &p.Figures[price]
	if quantity.PriceUnit(rateUnit).Dimension != priced.Unit.Dimension {
		mismatch := problem.New(problem.Dimension, "the flow %s is in %s, which a price in %s does not turn into money per year",
			flow.Name, rateUnit, priced.Unit).WithHint("state a rate, and a price for it: for this flow, in %s", p.priceUnit(rate))
		if spot.Unit > 0 {
			mismatch.Hint = "price it in " + p.priceUnit(rate).Text + "; a unit can have prices of its own"
		}
		return p.refuse(spot, mismatch)
	}
	uses := []int{rate, price}
	if !flow.IncludesUptime {
		uses = append(uses, p.parameter(UtilizationFactor))
	}
	return p.add(Figure{Name: name, Kind: KindCost, Unit: quantity.Customary(quantity.MoneyPerTime), Spot: spot, Rule: Product, Uses: uses})
}
