// Package batch costs an estimate once for each row of a table.
//
// Rows travel in chunks. A chunk can be costed in any process, to the same bytes, and is what the log holds.
package batch

import (
	"fmt"
	"slices"
	"strings"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/engine/quantity"
	"github.com/costwright/costwright/internal/table"
)

// Layout says what a table's columns mean.
type Layout struct {
	File   string `json:"file,omitempty"`
	Sheet  string `json:"sheet,omitempty"`
	SHA256 string `json:"sha256,omitempty"`
	// Columns is empty if the table could not be read.
	Columns []Column `json:"columns,omitempty"`
}

// Column is one column of the table.
type Column struct {
	// Heading is as the table has it, unless that is blank or taken.
	Heading string `json:"heading"`
	// Figure is the name of the figure that the column states. It is empty for a column that passes through.
	Figure string `json:"figure,omitempty"`
	// PlantUnit, Section and Name are where the estimate states it. Plant units count from 1.
	PlantUnit int    `json:"plant_unit,omitempty"`
	Section   string `json:"section,omitempty"`
	Name      string `json:"name,omitempty"`
	// Unit is that of the cells that hold a bare number.
	Unit string `json:"unit,omitempty"`
}

func (c Column) spot() engine.Spot {
	return engine.Spot{Unit: c.PlantUnit, Section: c.Section, Name: c.Name}
}

// Estimate is an estimate with a row's cells written in.
func (l Layout) Estimate(base *engine.Estimate, cells []string) *engine.Estimate {
	estimate := new(*base)
	estimate.Locate = nil
	for i, column := range l.Columns {
		if column.Figure != "" && cells[i] != "" && column.PlantUnit <= len(base.Units) {
			estimate = estimate.With(column.spot(), table.WithUnit(cells[i], column.Unit))
		}
	}
	return estimate
}

// names finds the figure that a heading states.
type names struct {
	plan          *engine.Plan
	exact, folded map[string][]int
	short         []string
}

func namesOf(plan *engine.Plan) *names {
	n := &names{plan: plan, exact: map[string][]int{}, folded: map[string][]int{}}
	add := func(index map[string][]int, name string, figure int) {
		if !slices.Contains(index[name], figure) {
			index[name] = append(index[name], figure)
		}
	}
	for i := range plan.Figures {
		f := &plan.Figures[i]
		if !f.Statable() {
			continue
		}
		n.short = append(n.short, f.ShortName())
		spellings := []string{f.Name, f.ShortName(), f.Spot.Field()}
		if f.Spot.Unit > 0 {
			spellings[2] = plan.Units[f.Spot.Unit-1].Name + "." + f.Spot.Field()
		}
		for _, name := range spellings {
			add(n.exact, name, i)
			add(n.folded, table.Fold(name), i)
		}
	}
	return n
}

// find gives every figure that the heading could mean. A variable goes before a parameter of the same name.
func (n *names) find(heading string) (figures []int, unit string) {
	name, unit := table.SplitHeading(heading)
	if figures = n.exact[name]; figures == nil {
		return n.folded[table.Fold(name)], unit
	}
	if i := slices.IndexFunc(figures, func(i int) bool { return n.plan.Figures[i].Kind == engine.KindVariable }); i >= 0 {
		return figures[i : i+1], unit
	}
	return figures, unit
}

func (n *names) isHeader(cells []table.Cell) bool {
	return slices.ContainsFunc(cells, func(cell table.Cell) bool {
		figures, _ := n.find(cell.Text)
		return len(figures) > 0
	})
}

// The columns that follow the totals.
var lastHeadings = []string{"currency", "warnings", "error", "audit_id"}

// columns reads the header. The notes name each column that passes through.
func (n *names) columns(r *table.Reader) (columns []Column, notes []string, _ error) {
	taken := map[string]bool{}
	for _, heading := range lastHeadings {
		taken[heading] = true
	}
	for _, total := range n.plan.Totals {
		taken[total.Name] = true
	}
	var problems problem.List
	for i, heading := range r.Headings() {
		column, fault := n.column(heading)
		if fault == nil && column.Figure != "" && slices.ContainsFunc(columns, func(c Column) bool { return c.Figure == column.Figure }) {
			fault = problem.New(problem.Duplicate, "an earlier column states %s too", column.Figure).WithHint("keep one of them")
		}
		for _, p := range problem.From(fault) {
			problems.Add(p.At(r.Place(r.Header, i)).In("", problem.Shorten(heading)))
		}
		if heading == "" {
			column.Heading = fmt.Sprintf("column %d", i+1)
		} else if column.Figure == "" && len(notes) < problem.Most {
			notes = append(notes, fmt.Sprintf("Column %q passes through and changes nothing%s", problem.Shorten(heading), n.suggest(heading)))
		}
		if taken[column.Heading] {
			column.Heading = fmt.Sprintf("%s (column %d)", column.Heading, i+1)
		}
		taken[column.Heading], columns = true, append(columns, column)
	}
	if !r.Found {
		nearest := n.short[0]
		for _, heading := range r.Headings() {
			name, _ := table.SplitHeading(heading)
			if meant, near := problem.Nearest(name, n.short); near {
				nearest = meant
			}
		}
		problems.Add(problem.New(problem.Missing, "no column names a value of the estimate: the headings are %s",
			problem.Shorten(strings.Join(r.Headings(), ", "))).At(r.Place(r.Header, 0)).
			WithHint("head a column with a variable or UNIT.INPUT, such as %s", nearest))
	}
	return columns, notes, problems.Err()
}

func (n *names) column(heading string) (Column, error) {
	figures, unitText := n.find(heading)
	switch {
	case len(figures) == 0:
		return Column{Heading: heading}, nil
	case len(figures) > 1:
		return Column{}, problem.New(problem.Invalid, "the heading could mean more than one value").
			WithHint("write %s or %s", n.plan.Figures[figures[0]].Name, n.plan.Figures[figures[1]].Name)
	}
	f := &n.plan.Figures[figures[0]]
	column := Column{Heading: heading, Figure: f.Name, PlantUnit: f.Spot.Unit, Section: f.Spot.Section, Name: f.Spot.Name, Unit: unitText}
	if unitText == "" {
		return column, nil
	}
	one, err := quantity.Parse(table.WithUnit("1", unitText))
	if err == nil && one.Value != 1 {
		_, err = quantity.ParseUnit(unitText)
	}
	if err == nil {
		_, _, err = n.plan.Convert(figures[0], one)
	}
	return column, err
}

// suggest ends the sentence about a heading that states nothing.
func (n *names) suggest(heading string) string {
	name, _ := table.SplitHeading(heading)
	if _, err := n.plan.Find(name); err == nil {
		return ": " + name + " is not a value that this estimate states."
	}
	if meant, near := problem.Nearest(name, n.short); near {
		return fmt.Sprintf("; did you mean %q?", meant)
	}
	return "."
}
