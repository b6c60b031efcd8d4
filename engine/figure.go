package engine

import (
	"github.com/costwright/costwright/engine/formula"
	"github.com/costwright/costwright/engine/quantity"
)

// FigureKind says what a figure is to a cost engineer.
type FigureKind string

// The kinds of figure.
const (
	KindVariable  FigureKind = "variable"
	KindInput     FigureKind = "input" // also the product flow and the plant's own flows
	KindParameter FigureKind = "parameter"
	KindPrice     FigureKind = "price"
	KindIndex     FigureKind = "index"
	KindDollar    FigureKind = "dollar" // the worth of a dollar in a formula's unit literal
	KindStep      FigureKind = "step"
	KindCost      FigureKind = "cost"
	KindTotal     FigureKind = "total"
)

// Rule says how a figure gets its value from those that it uses.
type Rule uint8

// The rules.
const (
	// Stated is Figure.Stated in base units. If it is money of another year, Uses holds the index of that year and
	// of the estimate's, and the value is multiplied by their ratio to the power of the money in its unit.
	Stated Rule = iota
	// ByFormula evaluates Figure.Formula, whose Names are Uses in order.
	ByFormula
	// ByCode is a step of a Go method or a plugin.
	ByCode
	// Sum adds Uses up.
	Sum
	// Product multiplies Uses.
	Product
	// Ratio divides the first of Uses by the second.
	Ratio
)

// Figure is one number in a plan: a stated value, or a step on the way to the totals.
type Figure struct {
	// Name is a path: variables.feed, parameters.wacc, prices.electricity, indices.CEPCI.2018, product_flow,
	// flows.heat, flow_costs.heat, units.nf.flow_in, units.nf.flow_costs.electricity, basis.STEP or totals.LCOW.
	Name        string
	Kind        FigureKind
	Description string
	// Unit is the unit to show it in. Its money is plain dollars of the estimate's year.
	Unit    quantity.Unit
	Rule    Rule
	Stated  quantity.Quantity
	Formula *formula.Formula
	// Uses holds positions in Plan.Figures, all before this figure's own.
	Uses []int
	// Parameter is the catalog's value, with its key and source. It is nil for a figure that the catalog does not state.
	Parameter *Parameter
	// InEstimate is true if the estimate states the figure, in place of Parameter if there is one.
	InEstimate bool
	// Spot is where an estimate states the figure, or could. Its Section is empty if it cannot.
	Spot Spot
	// Matters is true if the figure reaches the result.
	Matters bool

	limits Limits
	bounds bounds
	// requirement is the refusal if the figure, a condition, is false.
	requirement string
	// call is set on the steps of a method, which fills them all at once.
	call *call
}

// Limits bound the figure's value.
func (f *Figure) Limits() Limits { return f.limits }

// Statable reports whether the figure is a variable, input, parameter or price: one that an estimate can state.
func (f *Figure) Statable() bool {
	return f.Kind == KindVariable || f.Kind == KindInput || f.Kind == KindParameter || f.Kind == KindPrice
}

// call is one unit's use of its method.
type call struct {
	method Method
	names  []string
	// figures holds the figure of each name. The steps follow one another in the plan.
	figures []int
	given   int
}
