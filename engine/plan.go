package engine

import (
	"context"
	"math"
	"strings"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/engine/quantity"
)

// Plan is an estimate resolved against a catalog. It is immutable, and any number of runs may share it.
type Plan struct {
	Estimate *Estimate
	Basis    *Basis
	Currency quantity.Unit
	// Figures come after the figures that they use.
	Figures []Figure
	Units   []PlannedUnit
	// Flows are the plant's own.
	Flows []PlannedFlow
	// Totals are in the basis's order.
	Totals []Named

	index   *quantity.Index
	caveats []caveat
	// warnings are those that hold whatever the values.
	warnings []Warning
}

// Named is a position in Plan.Figures, under the name that the result gives it.
type Named struct {
	Name   string
	Figure int
	Role   Role
}

// PlannedUnit holds the positions in Plan.Figures of what the result reports for a unit.
type PlannedUnit struct {
	Name        string
	Declaration *Declaration
	CostFactor  string
	// The costs. A method with no fixed or variable operating cost has a figure of zero.
	DirectCapital, Capital, Fixed, Variable int
	Inputs, Outputs                         []Named
	Flows                                   []PlannedFlow
}

// PlannedFlow holds the positions in Plan.Figures of a flow's rate, price and annual cost.
type PlannedFlow struct {
	Flow
	Rate, Price, Cost int
}

// caveat shows when its figure is 1, or always if it has none.
type caveat struct {
	unit   int
	figure int
	text   string
}

// Cost prepares an estimate and costs it once.
func Cost(ctx context.Context, estimate *Estimate, catalog Catalog) (*Result, error) {
	plan, err := Prepare(estimate, catalog)
	if err != nil {
		return nil, err
	}
	run, err := plan.Evaluate(ctx)
	if err != nil {
		return nil, err
	}
	return run.Result(0), nil
}

// Evaluate runs the plan once as it stands. The run's one row is 0.
func (p *Plan) Evaluate(ctx context.Context) (*Run, error) {
	run := p.NewRun(1)
	if err := run.Evaluate(ctx, 1); err != nil {
		return nil, err
	}
	return run, run.Refusal(0)
}

// namePrefixes are what a figure's name may leave out, in the order they are tried.
var namePrefixes = []string{"", "variables.", "totals.", "units.", "parameters.", "basis."}

// Find returns the position of the figure with this name. The name may leave out its first part, as in LCOW, feed or
// nf.flow_in.
func (p *Plan) Find(name string) (int, error) {
	for _, prefix := range namePrefixes {
		full := prefix + name
		for i := range p.Figures {
			if p.Figures[i].Name == full {
				return i, nil
			}
		}
	}
	names := make([]string, len(p.Figures))
	for i := range p.Figures {
		names[i] = p.Figures[i].ShortName()
	}
	return 0, problem.Unknown("figure", name, names)
}

// Total returns the position of a total. With no name it is LCOW or, without a product flow, the annualized cost.
func (p *Plan) Total(name string) (int, error) {
	wanted := []string{strings.TrimPrefix(name, "totals.")}
	if name == "" {
		wanted = []string{LCOW, TotalAnnualizedCost}
	}
	for _, name := range wanted {
		if figure := figureNamed(p.Totals, name); figure != none {
			return figure, nil
		}
	}
	var names []string
	for _, total := range p.Totals {
		names = append(names, total.Name)
	}
	unknown := problem.Unknown("total", name, names)
	if wanted[0] == LCOW && p.Estimate.ProductFlow == "" {
		unknown.Hint = "an estimate has it only if it states product_flow"
	}
	return 0, unknown
}

// ShortName is the name as people write it: LCOW, feed, nf.flow_in, prices.electricity.
func (f *Figure) ShortName() string {
	for _, prefix := range namePrefixes[1:] {
		if short, ok := strings.CutPrefix(f.Name, prefix); ok {
			return short
		}
	}
	return f.Name
}

// Convert gives a quantity as a value for a figure's column, with a warning if its dollar year's index is provisional.
func (p *Plan) Convert(figure int, q quantity.Quantity) (float64, []Warning, error) {
	if err := fits(q, p.Figures[figure].Unit); err != nil {
		return 0, nil, err
	}
	if !p.movesYear(q.Unit) {
		return q.Base(), nil, nil
	}
	from, err := p.index.At(q.Unit.Year)
	if err != nil {
		return 0, nil, err
	}
	var warnings []Warning
	if from.Provisional {
		warnings = append(warnings, provisional(p.index, q.Unit.Year))
	}
	return escalate(q, from.Value, p.index.Values[p.Currency.Year].Value), warnings, nil
}

func (p *Plan) movesYear(unit quantity.Unit) bool {
	return unit.Year != 0 && unit.Year != p.Currency.Year
}

func escalate(q quantity.Quantity, from, to float64) float64 {
	return q.Base() * math.Pow(to/from, float64(q.Unit.Dimension.MoneyPower()))
}

// fits refuses a quantity that does not measure what the unit does.
func fits(q quantity.Quantity, want quantity.Unit) error {
	switch {
	case q.Unit.Offset != 0 && strings.HasPrefix(want.Text, "delta_"):
		return problem.New(problem.Dimension, "%s is a temperature, where a difference of two is needed", q).WithHint("write it in %s or K", want)
	case want.Text == "%" && q.Unit.Text == "" && math.Abs(q.Value) > 1:
		percent := quantity.Quantity{Value: 100 * q.Value, Unit: want}.Rounded()
		return problem.New(problem.OutOfRange, "%s with no unit would mean %s", q, percent).
			WithHint("for a percentage write %s %%; if you do mean %s, write that", q, percent)
	case q.Unit.Dimension == want.Dimension:
		return nil
	case q.Unit.Text == "":
		return problem.New(problem.Dimension, "%s has no unit", q).WithHint("write it with its unit, such as %s %s", q, want)
	case want.Dimension == quantity.Dimension{}:
		return problem.New(problem.Dimension, "%s is not a pure number", q).WithHint("write a bare number or a percentage")
	}
	return problem.New(problem.Dimension, "%s does not measure the same thing as %s", q, want).
		WithHint("write it in %s, or another unit of that kind", want)
}

// Reported is the unit in which a result holds a figure: its own, in the estimate's currency.
func (p *Plan) Reported(figure int) quantity.Unit {
	if p.Currency.Factor == 1 {
		return p.Figures[figure].Unit
	}
	return p.Figures[figure].Unit.InCurrency(p.Currency)
}
