package catalog

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/document"
	"github.com/costwright/costwright/engine/formula"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/engine/quantity"
)

// resolver checks a sheet's items as they are reached from its costs, flows and totals, and puts the steps in order.
type resolver struct {
	*sheet
	engine.Calculation
	hasCode bool
	// given holds what the engine supplies to a basis.
	given map[string]engine.Aggregate
	// units holds each name reached. It is nil for one that has a mistake, which is already reported.
	units      map[string]*quantity.Unit
	inputs     map[string]engine.Input
	parameters map[string]engine.Parameter
	tables     map[string]*formula.Table
	dollars    []engine.Parameter
	chain      []string
	// meant holds the names that formulas tried and failed to read. One slip is one mistake, so they are not unused too.
	meant []string
}

func newResolver(s *sheet) *resolver {
	return &resolver{
		sheet: s, units: map[string]*quantity.Unit{}, inputs: map[string]engine.Input{},
		parameters: map[string]engine.Parameter{}, tables: map[string]*formula.Table{},
	}
}

// longestChain bounds how deep steps may build on one another.
const longestChain = 1000

// reach resolves a name that is used at a node, and returns its unit.
func (r *resolver) reach(name string, at *document.Node, within problem.Place) *quantity.Unit {
	if unit, reached := r.units[name]; reached {
		return unit
	}
	it := r.byName[name]
	aggregate, isGiven := r.given[name]
	var fault *problem.Problem
	switch start := slices.Index(r.chain, name); {
	case start >= 0:
		fault = problem.New(problem.Circular, "these depend on each other in a circle: %s → %s", strings.Join(r.chain[start:], " → "), name).
			WithHint("break the circle; a method that must iterate can be a plugin")
	case len(r.chain) > longestChain:
		fault = problem.New(problem.Limit, "steps build on one another past the limit of %d deep", longestChain)
	case it == nil && !isGiven:
		readable := r.readable()
		if meant, near := problem.Nearest(name, readable); near {
			r.meant = append(r.meant, meant)
		}
		fault = problem.Unknown("name", name, readable)
	case !isGiven && it.section == "tables":
		r.meant = append(r.meant, name)
		fault = problem.New(problem.Invalid, "%s is a table", name).WithHint("read it with lookup(%s, …)", name)
	}
	if fault != nil {
		r.Refuse(at, r.current(), fault.At(within))
		return nil
	}
	r.chain = append(r.chain, name)
	if isGiven {
		r.units[name] = r.aggregate(aggregate)
	} else {
		r.units[name] = r.resolve(it)
	}
	r.chain = r.chain[:len(r.chain)-1]
	return r.units[name]
}

func (r *resolver) current() string {
	if len(r.chain) == 0 {
		return ""
	}
	return r.chain[len(r.chain)-1]
}

func (r *resolver) readable() []string {
	if len(r.Problems) > problem.Most {
		return nil
	}
	names := slices.Collect(maps.Keys(r.given))
	for _, it := range r.items {
		if sections[it.section].prefix == "" {
			names = append(names, it.name)
		}
	}
	return names
}

// reachAll resolves the items of these sections, in the file's order.
func (r *resolver) reachAll(sectionNames ...string) {
	for _, it := range r.items {
		if slices.Contains(sectionNames, it.section) {
			r.reach(it.name, it.key, problem.Place{})
		}
	}
}

// aggregate makes a sum of lines come after its lines.
func (r *resolver) aggregate(aggregate engine.Aggregate) *quantity.Unit {
	for name, section := range sections {
		if aggregate.Sums != engine.Working && section.role == aggregate.Sums {
			r.reachAll(name)
		}
	}
	return new(quantity.Customary(aggregate.Dimension))
}

func (r *resolver) resolve(it *item) *quantity.Unit {
	switch it.section {
	case "inputs":
		if input, ok := r.input(it); ok {
			r.inputs[it.name] = input
			return &input.Unit
		}
	case "parameters":
		if parameter, ok := r.parameter(it); ok {
			r.parameters[it.name] = parameter
			return &parameter.Value.Unit
		}
	default:
		return r.step(it)
	}
	return nil
}

// needs is the dimension that an item must have because of where it stands.
func needs(it *item) *quantity.Unit {
	switch {
	case it.name == engine.DirectCapitalCost, it.section == "capital_lines":
		return new(quantity.Customary(quantity.Money))
	case it.section == "costs", it.section == "fixed_lines", it.section == "variable_lines":
		return new(quantity.Customary(quantity.MoneyPerTime))
	case it.name == engine.FlowPrefix+engine.Electricity:
		return new(quantity.Customary(quantity.Power))
	}
	return nil
}

func (r *resolver) step(it *item) *quantity.Unit {
	want, declared := needs(it), r.unit(it, "unit")
	if want == nil && (it.section == "outputs" || it.fields["from"] != nil) {
		if declared = r.requiredUnit(it, "unit"); declared == nil {
			return nil
		}
	}
	if declared != nil && want != nil && declared.Dimension != want.Dimension {
		r.Refuse(it.fields["unit"], it.name, problem.New(problem.Dimension, "the unit is %s, where %s is needed", declared, want))
	} else if declared != nil {
		want = declared
	}
	step := engine.Step{
		Name: it.name, Description: r.text(it, "description"), Role: sections[it.section].role,
		PricedAs: r.text(it, "priced_as"), Statable: r.Flag(it.fields["statable"], it.name),
	}
	switch {
	case it.fields["from"] != nil:
		step.Unit, step.Uses = *want, r.codeUses(it)
	case it.fields["formula"] == nil:
		r.Refuse(it.key, it.name, problem.New(problem.Missing, "%s has no formula", it.name).WithHint("add formula:"))
		return nil
	default:
		if step.Formula = r.formula(it.fields["formula"], func(e *formula.Expression, scope formula.Scope) (*formula.Formula, error) {
			return e.Check(scope, want)
		}); step.Formula == nil {
			return nil
		}
		step.Unit, step.Uses = step.Formula.Unit(), step.Formula.Names()
	}
	step.Limits = r.limits(it, step.Unit)
	r.Steps = append(r.Steps, step)
	return &step.Unit
}

func (r *resolver) codeUses(it *item) []string {
	if !r.hasCode {
		r.Refuse(it.fields["from"], it.name, problem.New(problem.Invalid, "from is only for a step that Go code or a plugin calculates").
			WithHint("write a formula"))
	}
	var uses []string
	for _, name := range r.names(it.fields["from"], it.name) {
		if used := r.byName[name.Text]; used != nil && used.fields["formula"] != nil {
			r.Refuse(name, it.name, problem.New(problem.Invalid, "code cannot read %s, since formulas run after it", name.Text))
		}
		r.reach(name.Text, name, problem.Place{})
		uses = append(uses, name.Text)
	}
	return uses
}

type formulaCheck func(*formula.Expression, formula.Scope) (*formula.Formula, error)

// formula resolves everything that a formula reads, and then checks it. It is nil after a mistake.
func (r *resolver) formula(at *document.Node, check formulaCheck) *formula.Formula {
	// An estimate's formulas start with =, so people write it here too.
	expression, err := formula.Parse(strings.TrimPrefix(r.Text(at, r.current()), "="))
	if err != nil {
		r.Refuse(at, r.current(), err)
		return nil
	}
	scope := formula.Scope{Tables: r.tables}
	whole := true
	for _, name := range expression.Names() {
		if it := r.byName[name]; it != nil && sections[it.section].prefix != "" {
			r.Refuse(at, r.current(), problem.New(problem.Invalid, "a formula cannot read %s", name).At(expression.PlaceOf(name)).
				WithHint("name the value under let, and use it in both places"))
			whole = false
		} else if unit := r.reach(name, at, expression.PlaceOf(name)); unit != nil {
			scope.Units = append(scope.Units, *unit)
		} else {
			whole = false
		}
	}
	for _, name := range expression.Tables() {
		whole = r.reachTable(name) && whole
	}
	if !whole {
		return nil
	}
	checked, err := check(expression, scope)
	if r.Refuse(at, r.current(), err); err != nil {
		return nil
	}
	for _, name := range checked.Names()[len(scope.Units):] {
		if !slices.ContainsFunc(r.dollars, func(p engine.Parameter) bool { return p.Name == name }) {
			dollar, _ := formula.DollarOf(name)
			r.dollars = append(r.dollars, engine.Parameter{Name: name, Value: dollar})
		}
	}
	return checked
}

// reachTable is false for a table with a mistake. An unknown one is left for the formula's check to refuse.
func (r *resolver) reachTable(name string) bool {
	it := r.byName[name]
	if it == nil || it.section != "tables" {
		return true
	}
	if _, reached := r.tables[name]; !reached {
		if r.tables[name] = r.table(it); r.tables[name] != nil {
			r.Tables = append(r.Tables, r.tables[name])
		}
	}
	return r.tables[name] != nil
}

// conditions resolves the requirements and caveats. They go first, so that a requirement speaks before what it guards.
func (r *resolver) conditions() {
	for _, n := range r.requires {
		r.condition(n, "requires", "that")
	}
	for _, n := range r.caveats {
		if n.Kind == document.Scalar {
			r.Conditions = append(r.Conditions, engine.Condition{Text: r.Text(n, "caveats")})
		} else {
			r.condition(n, "caveats", "when")
		}
	}
}

func (r *resolver) condition(n *document.Node, section, key string) {
	r.Fields(n, section, key, "text")
	condition := engine.Condition{
		Text:     r.Required(n, "text", `say what the reader should know; put text that holds ": " in quotes`),
		Required: section == "requires",
	}
	if condition.Required && r.Required(n, key, "state the condition, such as flow_out <= flow_in") == "" {
		return
	}
	if test := n.Get(key); test != nil {
		condition.Step = fmt.Sprintf("%s.%d", section, len(r.Conditions)+1)
		r.chain = append(r.chain, section)
		checked := r.formula(test, (*formula.Expression).CheckCondition)
		if r.chain = r.chain[:len(r.chain)-1]; checked == nil {
			return
		}
		r.Steps = append(r.Steps, engine.Step{
			Name: condition.Step, Description: condition.Text, Unit: quantity.One, Formula: checked, Uses: checked.Names(),
		})
	}
	if !slices.Contains(r.Conditions, condition) {
		r.Conditions = append(r.Conditions, condition)
	}
}

// calculation gathers what was reached, the parameters in the file's order.
func (r *resolver) calculation() engine.Calculation {
	for _, it := range r.items {
		if parameter, ok := r.parameters[it.name]; ok {
			r.Parameters = append(r.Parameters, parameter)
		}
	}
	r.Parameters = append(r.Parameters, r.dollars...)
	return r.Calculation
}

func (r *resolver) reached(it *item) bool {
	_, value := r.units[it.name]
	_, table := r.tables[it.name]
	return value || table
}
