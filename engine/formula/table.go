package formula

import (
	"math"
	"sort"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/engine/quantity"
)

// Interpolation says how a table is read between its points.
type Interpolation string

// The ways to read a table.
const (
	Linear Interpolation = "linear"
	Log    Interpolation = "log"  // straight on log-log axes
	Next   Interpolation = "next" // the next size up
)

// Table is a curve given as points, such as a vendor's price list.
type Table struct {
	Name, Source  string
	X, Y          quantity.Unit
	Interpolation Interpolation
	// Points holds x and y in the table's own units, x rising.
	Points [][2]float64
}

// Check refuses a table that cannot be read.
func (t *Table) Check() error {
	if len(t.Points) < 2 {
		return problem.New(problem.Invalid, "a table needs at least two points").WithHint("write points: [[x1, y1], [x2, y2]]")
	}
	for i, point := range t.Points {
		if i > 0 && point[0] <= t.Points[i-1][0] {
			return problem.New(problem.Invalid, "x must rise, but %g follows %g", point[0], t.Points[i-1][0]).WithHint("sort the points by x")
		}
		if t.Interpolation == Log && (point[0] <= 0 || point[1] <= 0) {
			return problem.New(problem.Invalid, "log interpolation needs x and y above 0, but a point is %v", point).
				WithHint("use linear interpolation")
		}
	}
	return nil
}

// at is NaN outside the table.
func (t *Table) at(x float64) float64 {
	i := sort.Search(len(t.Points), func(i int) bool { return t.Points[i][0] >= x || quantity.Equal(t.Points[i][0], x) })
	switch {
	case i == len(t.Points):
		return math.NaN()
	case quantity.Equal(t.Points[i][0], x):
		return t.Points[i][1]
	case i == 0:
		return math.NaN()
	}
	low, high := t.Points[i-1], t.Points[i]
	switch t.Interpolation {
	case Next:
		return high[1]
	case Log:
		return low[1] * math.Pow(high[1]/low[1], math.Log(x/low[0])/math.Log(high[0]/low[0]))
	default:
		return low[1] + (high[1]-low[1])*(x-low[0])/(high[0]-low[0])
	}
}

func (t *Table) outside(x float64) *problem.Problem {
	show := func(x float64) string { return quantity.Quantity{Value: x, Unit: t.X}.Rounded() }
	return problem.New(problem.OutOfRange, "%s is outside table %s, which runs from %s to %s",
		show(x), t.Name, show(t.Points[0][0]), show(t.Points[len(t.Points)-1][0])).
		WithHint("use a size within the table, or add points to it")
}
