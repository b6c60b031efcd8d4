package batch

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/engine/quantity"
	"github.com/costwright/costwright/internal/table"
)

// Coster costs chunks. It is for one goroutine.
//
// A row's result must be that of the estimate with the row's cells written in. Its warnings and its plan depend on
// which cells are filled and in what units, but not on their numbers, so the rows of one such shape share a plan.
type Coster struct {
	catalog engine.Catalog
	layout  Layout
	// base is the estimate as it stands. Its row may be refused.
	base   *engine.Run
	stated []stated
	shapes map[string]*shape
	// always ends the warnings of every row.
	always []engine.Warning

	chunk     *Chunk
	positions map[engine.Warning]int
	// last is the warnings of the row before, which most rows repeat.
	last          []engine.Warning
	lastPositions []int
}

// notDecimal holds a letter of each form that strconv takes for a number but an estimate does not: Inf, NaN, 0x1p4.
const notDecimal = "_nNxX"

// stated is a column that states a figure of the base plan.
type stated struct {
	column, figure int
	spot           engine.Spot
	// unit is the heading's, or nil if the cells must be parsed to know it.
	unit *quantity.Unit
}

// NewCoster prepares to cost a table's rows. The warnings are added to every result.
func NewCoster(ctx context.Context, plan *engine.Plan, catalog engine.Catalog, layout Layout, always []engine.Warning) (*Coster, error) {
	c := &Coster{catalog: catalog, layout: layout, base: plan.NewRun(1), shapes: map[string]*shape{}, always: always}
	for i, column := range layout.Columns {
		if column.Figure == "" {
			continue
		}
		figure, err := plan.Find(column.Figure)
		if err != nil {
			return nil, err
		}
		s := stated{column: i, figure: figure, spot: column.spot()}
		if one, err := quantity.Parse(table.WithUnit("1", column.Unit)); err == nil {
			s.unit = &one.Unit
		}
		c.stated = append(c.stated, s)
	}
	return c, c.base.Evaluate(ctx, 1)
}

// TotalsOf lists the totals that a plan gives.
func TotalsOf(plan *engine.Plan) []Total {
	totals := make([]Total, len(plan.Totals))
	for i, total := range plan.Totals {
		totals[i] = Total{Name: total.Name, Unit: plan.Reported(total.Figure).Text}
	}
	return totals
}

// Cost gives each row of the chunk its result or its refusal. An error is a method's failure or the context's.
func (c *Coster) Cost(ctx context.Context, chunk *Chunk) error {
	c.chunk, c.positions, c.last = chunk, map[engine.Warning]int{}, nil
	chunk.Totals, chunk.Warnings, chunk.Warned = nil, nil, make([][]int, len(chunk.Cells))
	for _, total := range TotalsOf(c.base.Plan) {
		chunk.Totals = append(chunk.Totals, Values{total, make([]byte, doubleSize*len(chunk.Cells))})
	}
	quantities, values := make([]quantity.Quantity, len(c.stated)), make([]float64, len(c.stated))
	var waiting *shape
	for row, cells := range chunk.Cells {
		if chunk.Refused(row) {
			continue
		}
		var next *shape
		if !slices.ContainsFunc(c.stated, func(s stated) bool { return strings.HasPrefix(cells[s.column], "=") }) {
			if !c.read(row, quantities, values) {
				continue
			}
			next = c.shapeOf(cells, quantities)
		}
		if waiting != nil && (waiting != next || len(waiting.rows) == cap(waiting.rows)) {
			if err := c.flush(ctx, waiting); err != nil {
				return err
			}
		}
		if waiting = next; next != nil && next.run != nil {
			next.add(row, values)
		} else if err := c.costAlone(ctx, row); err != nil {
			return err
		}
	}
	if err := c.flush(ctx, waiting); err != nil {
		return err
	}
	for i := range chunk.Totals {
		chunk.Totals[i].shrink(chunk)
	}
	return nil
}

// read gives a row's cells as quantities and in base units, or else refuses the row.
func (c *Coster) read(row int, quantities []quantity.Quantity, values []float64) bool {
	var problems problem.List
	for i, s := range c.stated {
		text := c.chunk.Cells[row][s.column]
		if text == "" {
			continue
		}
		number, err := strconv.ParseFloat(text, 64)
		if err == nil && s.unit != nil && !strings.ContainsAny(text, notDecimal) {
			quantities[i] = quantity.Quantity{Value: number, Unit: *s.unit}
		} else {
			quantities[i], err = quantity.Parse(table.WithUnit(text, c.layout.Columns[s.column].Unit))
		}
		if err == nil {
			values[i], _, err = c.base.Plan.Convert(s.figure, quantities[i])
		}
		for _, p := range problem.From(err) {
			problems.Add(p.At(c.place(row, s.column+1)).In("", c.layout.Columns[s.column].Heading))
		}
	}
	if problems != nil {
		c.chunk.refuse(row, Refusal{Problems: problems, Unread: true})
	}
	return problems == nil
}

func (c *Coster) place(row, column int) problem.Place {
	return problem.Place{File: c.layout.File, Line: c.chunk.Lines[row], Column: column}
}

// flush costs the rows that wait in a shape, which may be nil.
func (c *Coster) flush(ctx context.Context, s *shape) error {
	if s == nil || len(s.rows) == 0 {
		return nil
	}
	rows := s.rows
	s.rows = s.rows[:0]
	if err := s.run.Evaluate(ctx, len(rows)); err != nil {
		return err
	}
	for i, row := range rows {
		if err := s.run.Refusal(i); err != nil {
			c.refuse(row, err)
		} else {
			c.keep(row, s.run, i, s.units)
		}
	}
	return nil
}

func (c *Coster) costAlone(ctx context.Context, row int) error {
	var run *engine.Run
	plan, err := engine.Prepare(c.layout.Estimate(c.base.Plan.Estimate, c.chunk.Cells[row]), c.catalog)
	if err == nil {
		run, err = plan.Evaluate(ctx)
	}
	switch {
	case err == nil:
		c.keep(row, run, 0, totalUnits(plan))
	case problem.IsRefusal(err):
		c.refuse(row, err)
	default:
		return err
	}
	return ctx.Err()
}

// refuse places the engine's problems in the row, and in the cell if they concern one.
func (c *Coster) refuse(row int, err error) {
	// One bad variable is refused by every unit that reads it, in each row.
	const most = 3
	problems := problem.From(err)
	if more := len(problems) - most; more > 1 {
		problems = append(problems[:most], problem.New(problems[most].Code, "%d more problems follow", more))
	}
	for _, p := range problems {
		p.Place = c.place(row, 0)
		for _, s := range c.stated {
			if at := c.base.Plan.Estimate.Refuse(s.spot, &problem.Problem{}); at.Unit == p.Unit && at.Field == p.Field {
				p.Column = s.column + 1
			}
		}
	}
	c.chunk.refuse(row, Refusal{Problems: problems})
}

func (c *Coster) keep(row int, run *engine.Run, at int, units []quantity.Unit) {
	for i, total := range run.Plan.Totals {
		c.chunk.Totals[i].set(row, units[i].FromBase(run.Column(total.Figure)[at]))
	}
	warnings := append(run.Warnings(at), c.always...)
	if c.last == nil || !slices.Equal(warnings, c.last) {
		c.last, c.lastPositions = warnings, make([]int, len(warnings))
		for i, warning := range warnings {
			position, known := c.positions[warning]
			if !known {
				position, c.chunk.Warnings = len(c.chunk.Warnings), append(c.chunk.Warnings, warning)
				c.positions[warning] = position
			}
			c.lastPositions[i] = position
		}
	}
	c.chunk.Warned[row] = c.lastPositions
}
