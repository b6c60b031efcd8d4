package page

import (
	"cmp"
	"slices"
	"strings"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/quantity"
	"github.com/costwright/costwright/internal/report"
)

// value is a figure that goes into the estimate, or that a unit gives.
type value struct {
	Name, Number, Unit string
	// Formula is set if the estimate derives the figure, and Catalog if it states it in place of the catalog's.
	Formula, Catalog    string
	Description, Source string
}

// group is values under one title.
type group struct {
	Title, Detail string
	Values        []value
}

type flow struct {
	Owner, Name string
	Rate, Price value
	Cost        float64
}

// values holds the figures of the report's tables.
type values struct {
	Inputs, Outputs, Parameters []group
	Overrides, Indices          []value
	Flows                       []flow
}

func valueOf(d *report.Document, i int, name string) value {
	f := &d.Run.Plan.Figures[i]
	v := value{Name: name, Number: report.Number(d.Run.Value(i, 0)), Unit: f.Unit.Text, Description: f.Description}
	if f.Rule == engine.Stated {
		v.Number, v.Unit = stated(f.Stated), f.Stated.Unit.Text
	} else if f.InEstimate {
		v.Formula = f.Formula.String()
	}
	if f.Parameter != nil {
		v.Source, v.Catalog = f.Parameter.Source, report.Join(" ", stated(f.Parameter.Value), f.Parameter.Value.Unit.Text)
	}
	return v
}

func stated(q quantity.Quantity) string { return report.Significant(q.Value, 6) }

func valuesOf(d *report.Document) values {
	var v values
	plan := d.Run.Plan
	variables, plant := group{Title: "Variables"}, group{Title: "Plant"}
	basis, prices := group{Title: "Basis", Detail: plan.Basis.Name}, group{Title: "Prices"}
	inputs, parameters := make([]group, len(plan.Units)), make([]group, len(plan.Units))
	for i := range plan.Figures {
		f := &plan.Figures[i]
		unit, isCatalogs := f.Spot.Unit, f.Kind == engine.KindParameter || f.Kind == engine.KindPrice
		add := func(to *[]value, name string) { *to = append(*to, valueOf(d, i, name)) }
		switch name := d.LocalName(f, unit); {
		case f.Kind == engine.KindIndex:
			add(&v.Indices, name[strings.LastIndexByte(name, '.')+1:])
		case isCatalogs && f.InEstimate:
			add(&v.Overrides, f.ShortName())
		case isCatalogs && !f.Matters:
		case isCatalogs && unit > 0:
			add(&parameters[unit-1].Values, name)
		case f.Kind == engine.KindParameter:
			add(&basis.Values, name)
		case f.Kind == engine.KindPrice:
			add(&prices.Values, f.Spot.Name)
		case f.Kind == engine.KindVariable:
			add(&variables.Values, name)
		case f.Kind == engine.KindInput && unit > 0:
			add(&inputs[unit-1].Values, name)
		case f.Kind == engine.KindInput:
			add(&plant.Values, name)
		}
	}
	for i, unit := range plan.Units {
		outputs := group{Title: unit.Name, Detail: d.UnitMethod(i)}
		for _, output := range unit.Outputs {
			outputs.Values = append(outputs.Values, valueOf(d, output.Figure, output.Name))
		}
		inputs[i].Title, inputs[i].Detail, parameters[i].Title, parameters[i].Detail = outputs.Title, outputs.Detail, outputs.Title, outputs.Detail
		v.Outputs = append(v.Outputs, outputs)
		v.addFlows(d, unit.Name, unit.Flows, d.Result.Units[i].FlowCosts)
	}
	v.addFlows(d, "(plant)", plan.Flows, d.Result.FlowCosts)
	// What is stated comes before what is derived from it.
	slices.SortStableFunc(variables.Values, func(a, b value) int {
		if a.Formula == "" && b.Formula == "" {
			return cmp.Compare(a.Name, b.Name)
		}
		return min(len(a.Formula), 1) - min(len(b.Formula), 1)
	})
	slices.SortFunc(v.Indices, func(a, b value) int { return cmp.Compare(a.Name, b.Name) })
	v.Inputs, v.Parameters, v.Outputs = filled([]group{variables, plant}, inputs), filled([]group{basis, prices}, parameters), filled(v.Outputs)
	for _, g := range v.Parameters {
		for i := len(g.Values) - 1; i > 0; i-- {
			if g.Values[i].Source == g.Values[i-1].Source {
				g.Values[i].Source = "As above"
			}
		}
	}
	return v
}

func (v *values) addFlows(d *report.Document, owner string, flows []engine.PlannedFlow, costs map[string]float64) {
	for _, f := range flows {
		// The price is the one that is charged: in the estimate's dollars.
		price := value{Number: report.Number(d.Run.Value(f.Price, 0)), Unit: d.Run.Plan.Figures[f.Price].Unit.Text}
		v.Flows = append(v.Flows, flow{owner, f.Name, valueOf(d, f.Rate, ""), price, costs[f.Name]})
	}
}

func filled(groups ...[]group) []group {
	return slices.DeleteFunc(slices.Concat(groups...), func(g group) bool { return len(g.Values) == 0 })
}
