package engine

import (
	"math"
	"strings"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/engine/quantity"
)

// Limits bound a value. A nil bound is no bound.
type Limits struct {
	// Outside these the value is refused. Above and Below exclude the bound itself.
	Min, Max, Above, Below *quantity.Quantity
	Whole                  bool
	// Outside these the result warns that a fit is being extrapolated.
	ValidMin, ValidMax *quantity.Quantity
}

// String describes the values that are not refused: "above 0 and at most 1".
func (l Limits) String() string {
	var parts []string
	if l.Whole {
		parts = append(parts, "a whole number")
	}
	words := []string{"at least ", "above ", "at most ", "below "}
	for i, bound := range []*quantity.Quantity{l.Min, l.Above, l.Max, l.Below} {
		if bound != nil {
			parts = append(parts, words[i]+bound.String())
		}
	}
	return strings.Join(parts, " and ")
}

// Valid describes the valid range: "50 m^3/h to 5000 m^3/h".
func (l Limits) Valid() string {
	switch {
	case l.ValidMin != nil && l.ValidMax != nil:
		return l.ValidMin.String() + " to " + l.ValidMax.String()
	case l.ValidMin != nil:
		return "from " + l.ValidMin.String()
	case l.ValidMax != nil:
		return "up to " + l.ValidMax.String()
	}
	return ""
}

// Check refuses a value that is outside the limits. It takes no account of dollar years.
func (l Limits) Check(value quantity.Quantity) error {
	b := l.bounds(quantity.Quantity.Base)
	if b.allows(value.Base()) {
		return nil
	}
	return l.refuse(b, value.Base(), value.Unit)
}

// far is the largest usable value. It leaves room to convert a figure to any unit without overflow.
const far = 1e250

// bounds are limits in base units, with room for rounding. NaN and the infinities are outside any.
type bounds struct {
	low, high           float64
	validLow, validHigh float64
	whole               bool
}

func (l Limits) bounds(base func(quantity.Quantity) float64) bounds {
	edge := func(bound *quantity.Quantity, outward, otherwise float64) float64 {
		if bound == nil {
			return otherwise
		}
		value := base(*bound)
		return value + outward*quantity.Rounding*math.Abs(value)
	}
	return bounds{
		low:      max(edge(l.Min, -1, -far), math.Nextafter(edge(l.Above, 1, -far), far)),
		high:     min(edge(l.Max, 1, far), math.Nextafter(edge(l.Below, -1, far), -far)),
		validLow: edge(l.ValidMin, -1, -far), validHigh: edge(l.ValidMax, 1, far),
		whole: l.Whole,
	}
}

func (b bounds) allows(value float64) bool {
	if b.whole {
		if _, ok := quantity.Whole(value); !ok {
			return false
		}
	}
	return b.low <= value && value <= b.high
}

func (l Limits) refuse(b bounds, value float64, unit quantity.Unit) *problem.Problem {
	if !(math.Abs(value) < far) {
		return problem.New(problem.NotFinite, "%.6g is not a usable number", value).WithHint("check the values that go into it")
	}
	shown := quantity.Quantity{Value: unit.FromBase(value), Unit: unit}
	p := problem.New(problem.OutOfRange, "%s is out of range", shown.Rounded()).WithHint("it must be %s", l)
	if unit.Dimension == (quantity.Dimension{}) && !b.whole && value > 1 && b.allows(value/100) {
		return p.WithHint("it must be %s; for a percentage write %.6g %%", l, value)
	}
	return p
}
