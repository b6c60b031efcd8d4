package compare

import (
	"context"
	"math"
	"slices"

	"github.com/costwright/costwright/engine"
)

// mixer costs mixtures of two estimates. Each cause is one switch between them: a stated value, the make-up of a unit,
// or the formulas of the basis.
type mixer struct {
	sides  [2]*side
	causes []Part
	values []value
	units  []unit
	// basis is the cause that switches the roll-up, or same.
	basis int
	runs  [2]*engine.Run
	rows  int
}

// same stands for the cause of something that does not differ.
const same = -1

type unit struct {
	terms [2][]term
	cause int
}

// mixture says for each cause whether it is taken from B.
type mixture func(cause int) bool

func (x mixture) side(cause int) int {
	if cause != same && x(cause) {
		return 1
	}
	return 0
}

func newMixer(sides [2]*side) *mixer {
	m := &mixer{sides: sides, basis: same, rows: min(sides[0].plan.Rows(), sides[1].plan.Rows())}
	m.findValues()
	for i, s := range sides {
		varied := slices.DeleteFunc(slices.Clone(s.sums), func(figure int) bool { return figure < 0 })
		for _, v := range m.values {
			varied = append(varied, v.figures[i])
		}
		m.runs[i] = s.plan.NewRun(m.rows, varied...)
	}
	return m
}

func (m *mixer) addCause(part Part) int {
	m.causes = append(m.causes, part)
	return len(m.causes) - 1
}

// findMakeUps makes a cause of each unit, and of the basis, that gives different figures from the same values.
// A change of wording, or of a value that is a cause already, is thus not counted as a new method.
func (m *mixer) findMakeUps(ctx context.Context) error {
	ends := []mixture{func(int) bool { return false }, func(int) bool { return true }}
	if err := m.costUnits(ctx, ends); err != nil {
		return err
	}
	for _, o := range m.owners() {
		u := unit{terms: [2][]term{m.sides[0].terms[o], m.sides[1].terms[o]}, cause: same}
		if u.terms[0] == nil || u.terms[1] == nil || m.unitDiffers(u, 0) || m.unitDiffers(u, 1) {
			u.cause = m.addCause(m.ownerCause(o))
		}
		m.units = append(m.units, u)
	}
	if err := m.rollUp(ctx, ends); err != nil {
		return err
	}
	if a, b := m.runs[0].Column(m.sides[0].total), m.runs[1].Column(m.sides[1].total); differ(a[0], b[0]) || differ(a[1], b[1]) {
		m.basis = m.addCause(m.basisCause())
	}
	return nil
}

func (m *mixer) unitDiffers(u unit, row int) bool {
	var sums [2][]float64
	for i := range sums {
		sums[i] = make([]float64, len(sumNames))
		m.addTerms(sums[i], u, i, row)
	}
	return !slices.EqualFunc(sums[0], sums[1], func(a, b float64) bool { return !differ(a, b) })
}

// differ allows for sums that were added up in another order. It is true of NaN.
func differ(a, b float64) bool { return !(math.Abs(a-b) <= 1e-11*max(math.Abs(a), math.Abs(b))) }

func (m *mixer) addTerms(sums []float64, u unit, side, row int) {
	for _, t := range u.terms[side] {
		sums[t.sum] += m.runs[side].Column(t.figure)[row]
	}
}

// costUnits evaluates both estimates' units on each mixture's values. The sums are not yet right.
func (m *mixer) costUnits(ctx context.Context, mixtures []mixture) error {
	return m.evaluate(ctx, mixtures, func(side, _, sum int) float64 { return m.sides[side].value(m.sides[side].sums[sum]) })
}

// rollUp follows costUnits. It evaluates both bases on the sums of each mixture's units.
func (m *mixer) rollUp(ctx context.Context, mixtures []mixture) error {
	sums := make([][]float64, len(mixtures))
	for row, x := range mixtures {
		sums[row] = make([]float64, len(sumNames))
		for _, u := range m.units {
			m.addTerms(sums[row], u, x.side(u.cause), row)
		}
	}
	return m.evaluate(ctx, mixtures, func(_, row, sum int) float64 { return sums[row][sum] })
}

func (m *mixer) evaluate(ctx context.Context, mixtures []mixture, sumAt func(side, row, sum int) float64) error {
	for i, run := range m.runs {
		for row, x := range mixtures {
			for _, v := range m.values {
				from := x.side(v.cause)
				run.Column(v.figures[i])[row] = m.sides[from].value(v.figures[from])
			}
			for sum, figure := range m.sides[i].sums {
				if figure >= 0 {
					run.Column(figure)[row] = sumAt(i, row, sum)
				}
			}
		}
		if err := run.Evaluate(ctx, len(mixtures)); err != nil {
			return err
		}
	}
	return nil
}

// totals costs each mixture. It is NaN for one that cannot be costed.
func (m *mixer) totals(ctx context.Context, mixtures []mixture) ([]float64, error) {
	var totals []float64
	for chunk := range slices.Chunk(mixtures, m.rows) {
		if err := m.costUnits(ctx, chunk); err != nil {
			return nil, err
		}
		if err := m.rollUp(ctx, chunk); err != nil {
			return nil, err
		}
		for row, x := range chunk {
			i := x.side(m.basis)
			totals = append(totals, m.sides[i].unit.FromBase(m.runs[i].Column(m.sides[i].total)[row]))
		}
	}
	return totals, nil
}
