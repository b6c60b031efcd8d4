package engine

import (
	"math"
	"strings"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/engine/quantity"
)

func (r *Run) refuse(row int, spot Spot, p *problem.Problem) {
	if len(r.refusals[row]) <= problem.Most+1 {
		r.refusals[row] = append(r.refusals[row], r.Plan.Estimate.Refuse(spot, p))
	}
}

// refuseValue says what is wrong with a figure's value, unless that follows from something already refused.
func (r *Run) refuseValue(figure, row int) {
	f := &r.Plan.Figures[figure]
	if r.refusals[row] != nil && !r.varied[figure] && r.followsRefusal(f, row) {
		return
	}
	value := r.columns[figure][row]
	var p *problem.Problem
	switch finite := !math.IsNaN(value) && !math.IsInf(value, 0); {
	case !finite && f.Rule == ByFormula && !r.varied[figure]:
		operands := make([]float64, len(f.Uses))
		for i, used := range f.Uses {
			operands[i] = r.columns[used][row]
		}
		p = f.Formula.Diagnose(operands)
	case finite && f.requirement != "":
		p = problem.New(problem.OutOfRange, "%s", f.requirement).WithHint("the estimate must satisfy %s", f.Formula)
	case finite && f.Kind == KindCost && value < 0 && f.Unit.Dimension == quantity.Money:
		p = problem.New(problem.OutOfRange, "the method gives a negative capital cost, %s", r.quantity(figure, row).Rounded()).
			WithHint("its correlation does not hold at this size; use another method, or a quote")
	default:
		p = f.limits.refuse(f.bounds, value, f.Unit)
	}
	if f.Spot.Section == "" && f.requirement == "" {
		p.Field = r.Plan.localName(f)
	}
	r.refuse(row, f.Spot, p)
}

func (r *Run) followsRefusal(f *Figure, row int) bool {
	for _, used := range f.Uses {
		if math.IsNaN(r.columns[used][row]) {
			return true
		}
	}
	if f.call == nil {
		return false
	}
	batch := r.batches[f.call]
	_, refused := batch.Refusals[row]
	return refused || !batch.Live(row)
}

func (r *Run) quantity(figure, row int) quantity.Quantity {
	return quantity.Quantity{Value: r.Value(figure, row), Unit: r.Plan.Figures[figure].Unit}
}

// localName is a figure's name within its unit.
func (p *Plan) localName(f *Figure) string {
	if f.Spot.Unit == 0 {
		return f.ShortName()
	}
	return strings.TrimPrefix(f.Name, "units."+p.Units[f.Spot.Unit-1].Name+".")
}
