// Package study asks how far an estimate could move: one value at a time, or all that are uncertain together.
package study

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/engine/quantity"
)

// Subject is the estimate and the total that a study is about. Money is in plain dollars of the estimate's year.
type Subject struct {
	// ID and Catalog are set by whatever logs the study.
	ID      string          `json:"id"`
	Catalog engine.Revision `json:"catalog"`
	Name    string          `json:"name,omitempty"`
	Figure  string          `json:"figure"`
	Unit    string          `json:"unit"`
	// Base is the total as the estimate stands.
	Base     float64          `json:"base"`
	Warnings []engine.Warning `json:"warnings"`
}

func subjectOf(base *engine.Run, total int) Subject {
	f := &base.Plan.Figures[total]
	return Subject{Name: base.Plan.Estimate.Name, Figure: f.ShortName(), Unit: f.Unit.Text, Base: base.Value(total, 0), Warnings: base.Warnings(0)}
}

// SensitivityOptions says what to move, and how far.
type SensitivityOptions struct {
	// Figure is a total. The default is LCOW or, without a product flow, the annualized cost.
	Figure string `json:"figure,omitempty"`
	// Step is in percent. The default is 10.
	Step float64 `json:"step,omitempty"`
	// Only keeps the values whose names, or units, are among these.
	Only []string `json:"only,omitempty"`
}

// Sensitivity ranks an estimate's values by their effect on a total.
type Sensitivity struct {
	Subject
	Step float64 `json:"step"`
	// Effects come largest swing first.
	Effects []Effect `json:"effects"`
}

// Effect is what one value does to the total.
type Effect struct {
	Name  string            `json:"name"`
	Kind  engine.FigureKind `json:"kind"`
	Value float64           `json:"value"`
	Unit  string            `json:"unit"`
	// Down is the value lowered, and Up raised.
	Down Move `json:"down"`
	Up   Move `json:"up"`
	// Swing is the spread of the total over both moves and the base.
	Swing float64 `json:"swing"`
}

// Move is a changed value and the total that it gives.
type Move struct {
	Value float64 `json:"value"`
	// Total is absent if the value is refused, and Note then says why. Otherwise Note holds any new warning.
	Total *float64 `json:"total,omitempty"`
	Note  string   `json:"note,omitempty"`
}

// MaxMoved is the most values in one sensitivity study, whose work grows with their square.
const MaxMoved = 5000

// Sensitive moves each value of an evaluated estimate down and up.
func Sensitive(ctx context.Context, base *engine.Run, options SensitivityOptions, progress func(done, total int64)) (*Sensitivity, error) {
	plan := base.Plan
	total, err := plan.Total(options.Figure)
	if err != nil {
		return nil, err
	}
	s := &Sensitivity{Subject: subjectOf(base, total), Step: cmp.Or(options.Step, 10), Effects: []Effect{}}
	if !(s.Step > 0 && s.Step < 100) {
		return nil, problem.New(problem.OutOfRange, "a step of %v %% is out of range", s.Step).WithHint("give a percentage above 0 and below 100")
	}
	figures, err := movable(plan, options.Only)
	if err != nil {
		return nil, err
	}
	for _, group := range groupsOf(plan, figures) {
		if err := s.move(ctx, base, total, group); err != nil {
			return nil, err
		}
		progress(int64(len(s.Effects)), int64(len(figures)))
	}
	slices.SortStableFunc(s.Effects, func(a, b Effect) int { return cmp.Or(cmp.Compare(b.Swing, a.Swing), cmp.Compare(a.Name, b.Name)) })
	return s, nil
}

func movable(plan *engine.Plan, only []string) ([]int, error) {
	var figures []int
	var names []string
	matched := map[string]bool{}
	for i := range plan.Figures {
		f := &plan.Figures[i]
		// A variable with a formula is part of the estimate's own balance, which moving it alone would break.
		if !f.Statable() || !f.Matters || f.Kind == engine.KindVariable && f.Rule == engine.ByFormula && len(f.Uses) > 0 {
			continue
		}
		names = append(names, f.ShortName())
		wanted := len(only) == 0
		for _, name := range only {
			if name == f.Name || name == f.ShortName() || name == string(f.Kind)+"s" || strings.HasPrefix(f.ShortName(), name+".") {
				wanted, matched[name] = true, true
			}
		}
		if wanted {
			figures = append(figures, i)
		}
	}
	for _, name := range only {
		if !matched[name] {
			return nil, problem.Unknown("value", name, names)
		}
	}
	if len(figures) > MaxMoved {
		return nil, problem.New(problem.Limit, "%d values is past the limit of 5,000 in a sensitivity study", len(figures)).
			WithHint("choose some with --only: variables, prices, a unit's name")
	}
	return figures, nil
}

// groupsOf gathers figures that can share a run. One given by a formula has its own, or it would stop following what
// it reads when that is moved.
func groupsOf(plan *engine.Plan, figures []int) [][]int {
	var groups [][]int
	var stated []int
	for _, i := range figures {
		if plan.Figures[i].Rule == engine.Stated {
			stated = append(stated, i)
		} else {
			groups = append(groups, []int{i})
		}
	}
	return slices.AppendSeq(groups, slices.Chunk(stated, plan.Rows()/2))
}

func (s *Sensitivity) move(ctx context.Context, base *engine.Run, total int, group []int) error {
	plan := base.Plan
	run := plan.NewRun(2*len(group), group...)
	effects := make([]Effect, len(group))
	for k, i := range group {
		f := &plan.Figures[i]
		unit := shownUnit(f)
		column := run.Column(i)
		for row := range column {
			column[row] = base.Column(i)[0]
		}
		value := column[0]
		column[2*k], column[2*k+1] = s.moved(plan, i, unit, value, -1), s.moved(plan, i, unit, value, 1)
		effects[k] = Effect{
			Name: f.ShortName(), Kind: f.Kind, Value: unit.FromBase(value), Unit: unit.Text,
			Down: Move{Value: unit.FromBase(column[2*k])}, Up: Move{Value: unit.FromBase(column[2*k+1])},
		}
	}
	if err := run.Evaluate(ctx, 2*len(group)); err != nil {
		return err
	}
	for k := range effects {
		e := &effects[k]
		low, high := s.Base, s.Base
		for side, move := range []*Move{&e.Down, &e.Up} {
			if s.read(move, run, total, 2*k+side); move.Total != nil {
				low, high = min(low, *move.Total), max(high, *move.Total)
			}
		}
		e.Swing = high - low
	}
	s.Effects = append(s.Effects, effects...)
	return nil
}

// shownUnit is the unit that a value was written in, with its money in the estimate's year.
func shownUnit(f *engine.Figure) quantity.Unit {
	if f.Rule == engine.Stated && f.Stated.Unit.Dimension.MoneyPower() == 0 {
		return f.Stated.Unit
	}
	return f.Unit
}

// moved is a value a step down or up, in base units. It stops at a limit that it may reach; a count moves by at least 1.
func (s *Sensitivity) moved(plan *engine.Plan, figure int, unit quantity.Unit, value, direction float64) float64 {
	limits := plan.Figures[figure].Limits()
	step := math.Abs(unit.FromBase(value)) * s.Step / 100 * unit.Factor
	if limits.Whole {
		step = max(math.Round(step), 1)
	}
	value += direction * step
	for i, bound := range []*quantity.Quantity{limits.Min, limits.Max} {
		if bound == nil {
			continue
		}
		if edge, _, err := plan.Convert(figure, *bound); err == nil && (value < edge) == (i == 0) {
			value = edge
		}
	}
	return value
}

func (s *Sensitivity) read(move *Move, run *engine.Run, total, row int) {
	if refusal := problem.From(run.Refusal(row)); refusal != nil {
		move.Note = "refused: " + withoutPlace(refusal[0])
		return
	}
	move.Total = new(run.Value(total, row))
	for _, warning := range run.Warnings(row) {
		if !slices.Contains(s.Warnings, warning) && !s.outsideAlready(warning) {
			move.Note = warning.Message
			return
		}
	}
}

// outsideAlready is true of a range warning that the base has too, but for the value that it quotes.
func (s *Sensitivity) outsideAlready(warning engine.Warning) bool {
	figure, _, _ := strings.Cut(warning.Message, " is ")
	return warning.Code == engine.WarnRange && slices.ContainsFunc(s.Warnings, func(w engine.Warning) bool {
		return w.Code == engine.WarnRange && strings.HasPrefix(w.Message, figure+" is ")
	})
}

// withoutPlace words a refusal the same whether the estimate came from a file or from the log.
func withoutPlace(p *problem.Problem) string { return p.At(problem.Place{}).Error() }
