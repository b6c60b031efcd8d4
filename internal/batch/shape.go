package batch

import (
	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/quantity"
)

// mostShapes bounds a coster's memory.
const mostShapes = 32

// shape is the plan of the rows whose cells have the same units. Its run is nil if they must be planned one by one.
type shape struct {
	run *engine.Run
	// figures holds the figure in this plan of each stated column, or -1 where the cell is empty.
	figures []int
	units   []quantity.Unit
	// rows holds the chunk's rows that wait in the run.
	rows []int
}

func (c *Coster) shapeOf(cells []string, quantities []quantity.Quantity) *shape {
	key := make([]byte, 0, 128)
	for i, s := range c.stated {
		if cells[s.column] != "" {
			key = append(append(key, '='), quantities[i].Unit.Text...)
		}
		key = append(key, 0)
	}
	if known, ok := c.shapes[string(key)]; ok {
		return known
	}
	if len(c.shapes) >= mostShapes {
		clear(c.shapes)
	}
	c.shapes[string(key)] = c.newShape(cells, quantities)
	return c.shapes[string(key)]
}

// newShape plans the estimate with its own values written in the row's units. The row's values would do as well if
// they were in range, but then a refusal's wording would depend on which row came first.
func (c *Coster) newShape(cells []string, quantities []quantity.Quantity) *shape {
	base := c.base.Plan
	standIns := make([]string, len(cells))
	for i, s := range c.stated {
		if cells[s.column] == "" {
			continue
		}
		one := quantity.Quantity{Value: 1, Unit: quantities[i].Unit}
		escalated, _, _ := base.Convert(s.figure, one) // the cell itself has been converted
		one.Value = one.Unit.FromBase(c.base.Column(s.figure)[0] * (one.Base() / escalated))
		standIns[s.column] = one.String()
	}
	plan, err := engine.Prepare(c.layout.Estimate(base.Estimate, standIns), c.catalog)
	if err != nil {
		return &shape{}
	}
	made := &shape{rows: make([]int, 0, min(plan.Rows(), ChunkRows))}
	var varied []int
	for _, s := range c.stated {
		figure := -1
		if cells[s.column] != "" {
			if figure, err = plan.Find(base.Figures[s.figure].Name); err != nil {
				return &shape{}
			}
			varied = append(varied, figure)
		}
		made.figures = append(made.figures, figure)
	}
	made.run, made.units = plan.NewRun(cap(made.rows), varied...), totalUnits(plan)
	return made
}

func totalUnits(plan *engine.Plan) []quantity.Unit {
	units := make([]quantity.Unit, len(plan.Totals))
	for i, total := range plan.Totals {
		units[i] = plan.Reported(total.Figure)
	}
	return units
}

func (s *shape) add(row int, values []float64) {
	for i, figure := range s.figures {
		if figure >= 0 {
			s.run.Column(figure)[len(s.rows)] = values[i]
		}
	}
	s.rows = append(s.rows, row)
}
