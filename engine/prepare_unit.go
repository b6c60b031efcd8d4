package engine

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/engine/quantity"
)

// unitPlanner plans one unit. Its inputs can be planned one by one, before the unit is costed.
type unitPlanner struct {
	*planner
	unit    *Unit
	planned *PlannedUnit
	number  int
	prefix  string
	method  Method
	inputs  map[string]*pending
	// costs plans all the rest. Its figure is the capital cost.
	costs pending
}

func (p *planner) declareUnits() {
	p.Units = make([]PlannedUnit, len(p.Estimate.Units))
	for i := range p.Estimate.Units {
		unit := &p.Estimate.Units[i]
		u := &unitPlanner{planner: p, unit: unit, planned: &p.Units[i], number: i + 1, prefix: "units." + unit.Name + "."}
		u.planned.Name = unit.Name
		u.costs = pending{name: unit.Name, spot: u.spot("", ""), plan: u.planCosts}
		p.units = append(p.units, u)
		u.claimName()
		if u.findMethod() {
			u.declareInputs()
		}
	}
}

func (u *unitPlanner) spot(section, name string) Spot {
	return Spot{Unit: u.number, Section: section, Name: name}
}

func (u *unitPlanner) claimName() {
	const longestName = 200
	switch first, taken := u.unitByName[u.unit.Name]; {
	case u.unit.Name == "":
		u.refuse(u.spot("name", ""), problem.New(problem.Missing, "unit %d has no name", u.number).WithHint("add name: and a short label"))
	case len(u.unit.Name) > longestName:
		u.prefix = "units.…."
		u.refuse(u.spot("name", ""), problem.New(problem.Limit, "a unit's name is past the limit of %d characters", longestName))
	case taken:
		u.refuse(u.spot("name", ""), problem.New(problem.Duplicate, "units %d and %d have the same name", first.number, u.number).
			WithHint("give each unit its own name"))
	default:
		u.unitByName[u.unit.Name] = u
	}
}

func (u *unitPlanner) findMethod() bool {
	if u.unit.Method == "" {
		u.refuse(u.spot("method", ""), problem.New(problem.Missing, "the unit has no method").WithHint("`engine methods` lists them"))
		return false
	}
	if len(u.problems) > problem.Most+1 {
		return false
	}
	method, err := u.catalog.Method(u.unit.Method, u.unit.Variant)
	for _, p := range problem.From(err) {
		u.refuse(u.spot(cmp.Or(p.Field, "method"), ""), p)
	}
	if err == nil {
		u.method, u.planned.Declaration = method, method.Declaration()
	}
	return err == nil
}

func (u *unitPlanner) declareInputs() {
	d := u.planned.Declaration
	u.inputs = map[string]*pending{}
	var valid []string
	for i, input := range slices.Concat(d.Inputs, d.IgnoredInputs) {
		text, given := u.unit.Inputs[input.Name]
		if i < len(d.Inputs) {
			valid = append(valid, input.Name)
		} else if !given {
			continue
		}
		spot := u.spot("inputs", input.Name)
		u.inputs[input.Name] = &pending{name: u.unit.Name + "." + input.Name, spot: spot, plan: func() int {
			if !given {
				return u.refuse(spot, problem.New(problem.Missing, "%s needs the input %s", d.Name, input.Name).
					WithHint("add it under inputs, in %s", u.show(input.Unit)))
			}
			f := Figure{Name: u.prefix + input.Name, Kind: KindInput, Description: input.Description, Spot: spot, limits: input.Limits}
			return u.written(f, text, &input.Unit)
		}}
	}
	for _, name := range sortedKeys(u.unit.Inputs) {
		if u.inputs[name] != nil {
			continue
		}
		unknown := u.unknown("input", name, func() []string { return valid })
		if slices.ContainsFunc(d.Parameters, func(p Parameter) bool { return p.Name == name }) {
			unknown.Hint = "it is a parameter: move it under parameters"
		} else if meant, near := problem.Nearest(name, valid); near && u.unit.Inputs[meant] == "" {
			// One slip is one mistake: the input that was meant is not reported missing as well.
			*u.inputs[meant] = pending{figure: none, done: true}
		}
		u.refuse(u.spot("inputs", name).key(), unknown)
	}
}

// member plans what another formula means by UNIT.name.
func (u *unitPlanner) member(name string) (int, *problem.Problem) {
	if u.method == nil {
		return none, nil
	}
	if input, ok := u.inputs[name]; ok {
		return u.need(input), nil
	}
	valid := append(sortedKeys(u.inputs), DirectCapitalCost, CapitalCost)
	for _, step := range u.planned.Declaration.Steps {
		if step.Role == Output {
			valid = append(valid, step.Name)
		}
	}
	if !slices.Contains(valid, name) {
		return none, problem.Unknown("input or output", name, valid)
	}
	capital := u.need(&u.costs)
	switch {
	case capital == none || name == CapitalCost:
		return capital, nil
	case name == DirectCapitalCost:
		return u.planned.DirectCapital, nil
	}
	return figureNamed(u.planned.Outputs, name), nil
}

func figureNamed(list []Named, name string) int {
	if i := slices.IndexFunc(list, func(n Named) bool { return n.Name == name }); i >= 0 {
		return list[i].Figure
	}
	return none
}

func (u *unitPlanner) planCosts() int {
	if u.method == nil {
		return none
	}
	d := u.planned.Declaration
	c := &call{method: u.method, names: d.Names(), given: len(d.Inputs) + len(d.Parameters)}
	c.figures = make([]int, 0, len(c.names))
	for _, input := range d.Inputs {
		c.figures = append(c.figures, u.need(u.inputs[input.Name]))
		u.planned.Inputs = append(u.planned.Inputs, Named{Name: input.Name, Figure: c.figures[len(c.figures)-1]})
	}
	for _, input := range d.IgnoredInputs {
		if stated, ok := u.inputs[input.Name]; ok {
			u.need(stated)
		}
	}
	c.figures = append(c.figures, u.planParameters()...)
	factors := u.planFactors()
	if slices.Contains(c.figures, none) || slices.Contains(factors, none) {
		return none
	}
	u.planSteps(c)
	u.planned.DirectCapital = c.figure(DirectCapitalCost)
	u.planned.Capital = u.add(Figure{
		Name: u.prefix + CapitalCost, Kind: KindCost, Unit: quantity.Customary(quantity.Money), Spot: u.spot("", ""),
		Rule: Product, Uses: append([]int{u.planned.DirectCapital}, factors...),
	})
	u.planned.Fixed = u.operatingCost(c, FixedOperatingCost)
	u.planned.Variable = u.operatingCost(c, VariableOperatingCost)
	u.planFlows(c)
	u.planOutputs(c)
	return u.planned.Capital
}

func (c *call) figure(name string) int {
	if i := slices.Index(c.names, name); i >= 0 {
		return c.figures[i]
	}
	return none
}

func (u *unitPlanner) planParameters() []int {
	d := u.planned.Declaration
	overrides := u.unit.Parameters
	parallelSpot := u.spot(ParallelUnits, "")
	if _, both := overrides[ParallelUnits]; both && u.unit.ParallelUnits != "" {
		u.refuse(parallelSpot, problem.New(problem.Duplicate, "parallel_units is also among the parameters").WithHint("keep one of them"))
	} else if both {
		parallelSpot = u.spot("parameters", ParallelUnits)
	} else if u.unit.ParallelUnits != "" {
		overrides = map[string]string{ParallelUnits: u.unit.ParallelUnits}
		maps.Copy(overrides, u.unit.Parameters)
	}
	figures, valid := make([]int, 0, len(d.Parameters)), make([]string, 0, len(d.Parameters))
	for i := range d.Parameters {
		parameter := &d.Parameters[i]
		spot := u.spot("parameters", parameter.Name)
		if parameter.Name == ParallelUnits {
			spot = parallelSpot
		}
		figures = append(figures, u.fromCatalog(u.prefix+parameter.Name, spot, parameter, overrides))
		if parameter.Key != "" {
			valid = append(valid, parameter.Name)
		}
	}
	for _, name := range sortedKeys(overrides) {
		ignored := slices.IndexFunc(d.IgnoredParameters, func(p Parameter) bool { return p.Name == name })
		switch {
		case slices.Contains(valid, name), name == ParallelUnits && overrides[name] == "1":
		case name == ParallelUnits:
			u.refuse(parallelSpot, problem.New(problem.Invalid, "%s (variant %s) does not support parallel units", d.Name, d.Variant).
				WithHint("list each of them as a unit, with its share of the duty"))
		case ignored >= 0:
			u.fromCatalog(u.prefix+name, u.spot("parameters", name), &d.IgnoredParameters[ignored], overrides)
		default:
			u.refuse(u.spot("parameters", name).key(), u.unknown("parameter", name, func() []string { return valid }))
		}
	}
	return figures
}

// planFactors plans what the direct capital cost is multiplied by.
func (u *unitPlanner) planFactors() []int {
	stated := cmp.Or(u.unit.CostFactor, u.planned.Declaration.CostFactor)
	factor, err := ParseCostFactor(stated)
	if err != nil {
		return []int{u.refuse(u.spot("cost_factor", ""), err)}
	}
	u.planned.CostFactor = factor
	var factors []int
	if factor != NoCostFactor {
		factors = append(factors, u.parameter(factor))
	}
	if u.parameters[LocationFactor] != nil {
		factors = append(factors, u.parameter(LocationFactor))
	}
	return factors
}

// ParseCostFactor reads TIC, TPEC or none, in any letter case.
func ParseCostFactor(text string) (string, error) {
	valid := []string{TIC, TPEC, NoCostFactor}
	if i := slices.IndexFunc(valid, func(name string) bool { return strings.EqualFold(name, text) }); i >= 0 {
		return valid[i], nil
	}
	return "", problem.Unknown("cost factor", text, valid).WithHint("write TIC, TPEC or none")
}

func (u *unitPlanner) planSteps(c *call) {
	d := u.planned.Declaration
	for i := range d.Steps {
		step := &d.Steps[i]
		f := stepFigure(u.prefix, step)
		f.Spot, f.call = u.spot("", ""), c
		for _, name := range step.Uses {
			f.Uses = append(f.Uses, c.figure(name))
		}
		switch step.Name {
		case DirectCapitalCost:
			if f.Kind = KindCost; f.limits.Min == nil || f.limits.Min.Value < 0 {
				f.limits.Min = &quantity.Quantity{Unit: quantity.Dollar(u.Currency.Year)}
			}
		case FixedOperatingCost, VariableOperatingCost:
			f.Kind = KindCost
		}
		if step.PricedAs != "" {
			f.Name += ".rate"
		}
		c.figures = append(c.figures, u.add(f))
	}
	u.planConditions(u.number, d.Conditions, c.figure)
}

func stepFigure(prefix string, step *Step) Figure {
	f := Figure{
		Name: prefix + step.Name, Kind: KindStep, Description: step.Description, Unit: step.Unit,
		Rule: ByFormula, Formula: step.Formula, limits: step.Limits, Uses: slices.Grow([]int(nil), len(step.Uses)),
	}
	if step.Formula == nil {
		f.Rule = ByCode
	}
	return f
}

func (p *planner) planConditions(unit int, conditions []Condition, figure func(step string) int) {
	for _, condition := range conditions {
		switch i := figure(condition.Step); {
		case condition.Step != "" && i == none:
		case condition.Required:
			p.Figures[i].requirement, p.Figures[i].bounds.low = condition.Text, 1
		default:
			p.caveats = append(p.caveats, caveat{unit: unit, figure: i, text: condition.Text})
		}
	}
}

func (u *unitPlanner) operatingCost(c *call, name string) int {
	if i := c.figure(name); i != none {
		return i
	}
	return u.add(Figure{
		Name: u.prefix + name, Kind: KindCost, Description: "the method has none",
		Unit: quantity.Customary(quantity.MoneyPerTime), Spot: u.spot("", ""), Rule: Sum,
	})
}

func (u *unitPlanner) planOutputs(c *call) {
	for _, step := range u.planned.Declaration.Steps {
		if step.Role != Output {
			continue
		}
		figure := c.figure(step.Name)
		if i := slices.IndexFunc(u.planned.Flows, func(f PlannedFlow) bool { return f.Name == step.PricedAs }); i >= 0 {
			flow := u.planned.Flows[i]
			figure = u.flowCost(u.prefix+step.Name, u.spot("", ""), flow.Flow, figure, flow.Price)
		}
		u.planned.Outputs = append(u.planned.Outputs, Named{Name: step.Name, Figure: figure, Role: Output})
	}
}
