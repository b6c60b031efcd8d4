package engine

import (
	"fmt"
	"slices"
	"strings"

	"github.com/costwright/costwright/engine/formula"
	"github.com/costwright/costwright/engine/internal/memo"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/engine/quantity"
)

// written plans a figure from the estimate's text: a quantity, or a formula. If want is nil, any unit will do.
func (p *planner) written(f Figure, text string, want *quantity.Unit) int {
	f.InEstimate = true
	if want != nil {
		want = new(p.show(*want))
	}
	if source, isFormula := strings.CutPrefix(strings.TrimSpace(text), "="); isFormula {
		return p.writtenFormula(f, source, want)
	}
	value, err := quantity.Parse(text)
	if err == nil && want != nil {
		err = fits(value, *want)
	}
	if err != nil {
		return p.refuse(f.Spot, err)
	}
	if f.Unit = value.Unit; want != nil {
		f.Unit = *want
	}
	return p.stated(f, value)
}

var parseFormula = memo.Of(formula.Parse)

func (p *planner) writtenFormula(f Figure, source string, want *quantity.Unit) int {
	expression, err := parseFormula(source)
	if err != nil {
		return p.refuse(f.Spot, err)
	}
	var scope formula.Scope
	for _, name := range expression.Names() {
		used, unknown := p.reference(name)
		if unknown != nil {
			p.refuse(f.Spot, unknown.At(expression.PlaceOf(name)))
		}
		if f.Uses = append(f.Uses, used); used != none {
			scope.Units = append(scope.Units, p.Figures[used].Unit)
		}
	}
	if len(scope.Units) < len(f.Uses) {
		return none
	}
	if f.Formula, err = expression.Check(scope, want); err != nil {
		return p.refuse(f.Spot, err)
	}
	for _, name := range f.Formula.Names()[len(f.Uses):] {
		f.Uses = append(f.Uses, p.dollar(name, f.Spot))
	}
	f.Rule, f.Unit = ByFormula, f.Formula.Unit()
	return p.add(f)
}

// reference plans what a name in one of the estimate's formulas stands for.
func (p *planner) reference(name string) (int, *problem.Problem) {
	dot := strings.LastIndexByte(name, '.')
	if dot < 0 {
		if variable, ok := p.variables[name]; ok {
			return p.need(variable), nil
		}
		return none, p.unknown("variable", name, func() []string { return sortedKeys(p.variables) })
	}
	unit, ok := p.unitByName[name[:dot]]
	if !ok {
		return none, p.unknown("plant unit", name[:dot], func() []string { return sortedKeys(p.unitByName) })
	}
	return unit.member(name[dot+1:])
}

// stated plans a figure that is one quantity, and checks it against its limits.
func (p *planner) stated(f Figure, value quantity.Quantity) int {
	f.Rule, f.Stated = Stated, value
	if p.movesYear(value.Unit) {
		if _, err := p.index.At(value.Unit.Year); err != nil {
			return p.refuse(f.Spot, err)
		}
		f.Uses = []int{p.year(value.Unit.Year), p.year(p.Currency.Year)}
	}
	i := p.add(f)
	base := value.Base()
	if len(f.Uses) > 0 {
		base = escalate(value, p.Figures[f.Uses[0]].Stated.Value, p.Figures[f.Uses[1]].Stated.Value)
	}
	if bounds := p.Figures[i].bounds; !bounds.allows(base) {
		return p.refuse(f.Spot, f.limits.refuse(bounds, value.Base(), value.Unit))
	}
	return i
}

// fromCatalog plans a catalog parameter, or the estimate's override of it among the given texts.
func (p *planner) fromCatalog(name string, spot Spot, parameter *Parameter, overrides map[string]string) int {
	if parameter.Key == "" {
		return p.dollar(parameter.Name, Spot{Unit: spot.Unit})
	}
	f := Figure{
		Name: name, Kind: KindParameter, Description: parameter.Description, Unit: parameter.Value.Unit,
		Parameter: parameter, Spot: spot, limits: parameter.Limits,
	}
	if text, overridden := overrides[parameter.Name]; overridden {
		return p.written(f, text, &parameter.Value.Unit)
	}
	return p.stated(f, parameter.Value)
}

// year plans the index value of a year that the index is known to have.
func (p *planner) year(year int) int {
	if i, ok := p.years[year]; ok {
		return i
	}
	value := p.index.Values[year]
	key := fmt.Sprintf("indices.%s.%d", p.index.Name, year)
	stated := quantity.Quantity{Value: value.Value, Unit: quantity.One}
	if value.Provisional {
		p.warnings = append(p.warnings, provisional(p.index, year))
	}
	p.years[year] = p.add(Figure{
		Name: key, Kind: KindIndex, Unit: quantity.One, Stated: stated,
		Parameter: &Parameter{Name: key, Key: key, Value: stated, Source: value.Source},
	})
	return p.years[year]
}

// dollar plans the worth of a dollar that a formula's unit literal names.
func (p *planner) dollar(name string, spot Spot) int {
	i, ok := p.dollars[name]
	if !ok {
		value, _ := formula.DollarOf(name)
		i = p.stated(Figure{Name: "dollars." + name, Kind: KindDollar, Unit: value.Unit, Spot: spot}, value)
		if p.dollars[name] = i; i != none {
			p.Figures[i].Spot = Spot{}
		}
	}
	return i
}

// declareParameters makes the basis's parameters available, and refuses overrides of what it lacks.
func (p *planner) declareParameters() {
	p.parameters = make(map[string]*pending, len(p.Basis.Parameters))
	for i := range p.Basis.Parameters {
		parameter := &p.Basis.Parameters[i]
		spot := Spot{Section: "parameters", Name: parameter.Name}
		p.parameters[parameter.Name] = &pending{name: parameter.Name, spot: spot, plan: func() int {
			return p.fromCatalog("parameters."+parameter.Name, spot, parameter, p.Estimate.Parameters)
		}}
	}
	if len(p.Estimate.Parameters) > 0 {
		p.checkOverrides()
	}
}

// checkOverrides refuses the estimate's parameters that the basis lacks or derives.
func (p *planner) checkOverrides() {
	var valid []string
	for _, parameter := range p.Basis.Parameters {
		if parameter.Key != "" {
			valid = append(valid, parameter.Name)
		}
	}
	derived := map[string]string{}
	for _, step := range p.Basis.Steps {
		if step.Statable {
			valid = append(valid, step.Name)
		} else {
			derived[step.Name] = step.Formula.String()
		}
	}
	for _, name := range sortedKeys(p.Estimate.Parameters) {
		spot := Spot{Section: "parameters", Name: name, OnKey: true}
		if source, ok := derived[name]; ok {
			p.refuse(spot, problem.New(problem.Invalid, "basis %s derives %s, so it cannot be stated", p.Basis.Name, name).
				WithHint("change what it is made of: %s", source))
		} else if !slices.Contains(valid, name) {
			p.refuse(spot, p.unknown(p.Basis.Name+" basis parameter", name, func() []string { return valid }))
		}
	}
}

func (p *planner) parameter(name string) int { return p.need(p.parameters[name]) }
