package watertap

import (
	"math"
	"slices"
	"strings"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/document"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/engine/quantity"
)

// newMethod writes a method for a technology that the catalog lacks, from its default's general power law.
func (u *unit) newMethod() *document.Node {
	if !u.checkPowerLaw() {
		return nil
	}
	basis := u.readBasis(u.setting(catalog.BaseVariant, sizingBasis))
	part, size := "power_law", "m^3/h"
	if basis == "flow_mass" {
		part, size = "mass_power_law", "kg/h"
	}
	title := strings.ReplaceAll(u.stem(), "_", " ")
	method := mapping("method", u.name, "title", strings.ToUpper(title[:1])+title[1:], "source", u.source(nil),
		costFactor, u.readCostFactor(u.setting(catalog.BaseVariant, costFactor))).
		With(list(document.Text(part), document.Text("intensity_electricity")), "uses")
	values := map[string]figure{}
	for _, need := range [][2]string{{coefficient, "USD_2020"}, {exponent, ""}, {referenceState, size}, {intensity, "kWh/m^3"}} {
		name, zero := need[0], quantity.Quantity{Unit: quantity.MustUnit(need[1])}
		limits := engine.Limits{Min: &zero}
		if name == referenceState {
			limits = engine.Limits{Above: &zero}
		}
		value, entry, ok := u.parameter(catalog.BaseVariant, name)
		if entry == nil {
			value = figure{zero, "Not stated in " + u.baseName()}
			method = appended(method, mapping("when", intensity+" == 0",
				"text", "The imported file states no "+intensity+", so no electricity is costed."), "caveats")
		} else if !ok || !u.fits(entry, engine.Parameter{Name: name, Value: zero, Limits: limits}, value) {
			return nil
		}
		values[name], method = value, put(method, value, "parameters", name)
	}
	if others := u.otherFigures(); len(others) > 0 {
		method = appended(method, document.Text("The general power law leaves out the imported file's "+strings.Join(others, ", ")+
			". If the technology's Python class costs them, this estimate does not."), "caveats")
	}
	return method.With(list(example(values, basis)), "examples")
}

var powerLawEntries = []string{sizingBasis, costFactor, coefficient, exponent, referenceState}

func (u *unit) checkPowerLaw() bool {
	const cure = "only the general power law can be imported; write a method file for any other formula"
	for _, name := range powerLawEntries {
		if u.subtypes.Get(catalog.BaseVariant, capitalCost, name) == nil {
			u.Refuse(u.subtypes.Get(catalog.BaseVariant), capitalCost, problem.New(problem.Missing,
				"the catalog has no method %s, and default's capital_cost lacks %s", u.name, name).WithHint("%s%s", u.nearMethod(), cure))
			return false
		}
	}
	for _, subtype := range u.subtypes.Fields {
		if chosen := u.setting(subtype.Key.Text, costMethod); chosen != nil && chosen.Text != powerLaw {
			u.Refuse(chosen, costMethod, problem.New(problem.Invalid, "the catalog has no method %s to say what %s is", u.name, problem.Shorten(chosen.Text)).
				WithHint("%s%s", u.nearMethod(), cure))
		}
	}
	return len(u.Problems) == 0
}

// nearMethod helps with a copy of a known technology's file that was saved under another name.
func (u *unit) nearMethod() string {
	meant := ""
	for _, name := range u.snapshot.Names(catalog.Methods) {
		if technology, ok := strings.CutPrefix(name, "zo."); ok && strings.Contains(u.name, technology) && len(technology) > len(meant) {
			meant = technology
		}
	}
	if meant == "" {
		return ""
	}
	return "to change zo." + meant + ", name the file " + meant + ".yaml; otherwise "
}

// otherFigures names what the file holds that may be a cost and is no part of the power law.
func (u *unit) otherFigures() []string {
	var names []string
	for _, subtype := range u.subtypes.Fields {
		for _, field := range slices.Concat(subtype.Value.Entries(), subtype.Value.Get(capitalCost).Entries()) {
			name := field.Key.Text
			if field.Value.Get("value") != nil && name != intensity && !isSimulated(name) && !slices.Contains(powerLawEntries, name) {
				names = append(names, name)
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// example works the power law at twice the reference size.
func example(values map[string]figure, basis string) *document.Node {
	flow, cost := values[referenceState].Quantity, values[coefficient].Quantity
	if basis == "flow_mass" {
		flow = resized(flow)
	}
	flow.Value, cost.Value = 2*flow.Value, cost.Value*math.Pow(2, values[exponent].Base())
	return mapping().With(mapping("flow_in", flow.String()), "inputs").
		With(mapping(engine.DirectCapitalCost, cost.Rounded()), "expect").With(document.Text("1e-5"), "tolerance")
}
