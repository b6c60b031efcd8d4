package equipment

import (
	"slices"
	"strings"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/engine/quantity"
	"github.com/costwright/costwright/internal/table"
)

// key is what a heading or a setting's first cell names: "prices.steam [USD_2023/m^3]".
type key struct{ section, name, unit string }

// readKey splits off the section, if the text starts with one of those given. Otherwise all of it is the name.
func readKey(text string, sections ...string) key {
	whole, unit := table.SplitHeading(text)
	if section, name, dotted := strings.Cut(whole, "."); dotted && slices.Contains(sections, table.Fold(section)) {
		return key{table.Fold(section), strings.TrimSpace(name), unit}
	}
	return key{name: whole, unit: unit}
}

// isValue tells a quantity from a word.
func (k key) isValue() bool {
	return k.name != "" || k.section == engine.ParallelUnits || k.section == engine.ProductFlow
}

// column is a heading's key. It is zero for a column of notes, and has no section for an input or a parameter.
type column = key

var (
	unitFields  = []string{"name", "method", "variant", "cost_factor", engine.ParallelUnits}
	nameAliases = []string{"tag", "unit", "unit_name"}
	notes       = []string{"note", "notes", "description", "comment", "comments", "remarks"}
)

func (l *List) columns() []column {
	headings := l.Headings()
	named := slices.ContainsFunc(headings, func(heading string) bool { return table.Fold(heading) == "name" })
	columns := make([]column, len(headings))
	for i, heading := range headings {
		c := readKey(heading, "inputs", "parameters", "prices")
		switch folded := table.Fold(c.name); {
		case c.section != "":
		case strings.HasPrefix(heading, "#"), slices.Contains(notes, folded), folded == "tag" && named:
			c = column{}
		case slices.Contains(unitFields, folded):
			c = column{section: folded}
		case slices.Contains(nameAliases, folded) && !named:
			c, named = column{section: "name"}, true
		}
		columns[i] = c
	}
	if !named {
		l.refuse(l.Place(l.Header, 0), "", problem.New(problem.Missing, "the header has no column name").WithHint("add it, and name each unit"))
	}
	return columns
}

func (l *List) addUnit(columns []column, row table.Row) {
	number, unit := len(l.estimate.Units)+1, engine.Unit{}
	fields := map[string]*string{
		"name": &unit.Name, "method": &unit.Method, "variant": &unit.Variant, "cost_factor": &unit.CostFactor, engine.ParallelUnits: &unit.ParallelUnits,
	}
	sections := map[string]*map[string]string{"inputs": &unit.Inputs, "parameters": &unit.Parameters, "prices": &unit.Prices}
	l.places[engine.Spot{Unit: number}] = problem.Place{File: l.File, Line: row.Number}
	before := len(l.problems)
	for i, c := range columns {
		if field := fields[c.section]; field != nil && row.Cells[i].Text != "" {
			*field = l.text(number, entry{c, row.Cells[i], l.Place(row, i)})
		}
	}
	method := l.names.declaration(unit)
	empty := map[engine.Spot]problem.Place{}
	for i, c := range columns {
		cell, place := row.Cells[i], l.Place(row, i)
		if c.name != "" {
			c = inMethod(method, c)
		}
		switch {
		case cell.Text == "":
			empty[engine.Spot{Unit: number, Section: c.section, Name: c.name}] = place
		case c.name != "":
			set(sections[c.section], c.name, l.text(number, entry{c, cell, place}))
		case strings.HasPrefix(l.Header.Cells[i].Text, "#") && isQuantity(cell.Text):
			l.refuse(place, l.Header.Cells[i].Text, problem.New(problem.Invalid, "%s would not be counted: a column that starts with # is not read", problem.Shorten(cell.Text)).
				WithHint("give each unit its own row, or use parallel_units; to keep a number as a note, head its column notes"))
		case l.Header.Cells[i].Text == "":
			l.refuse(place, "", problem.New(problem.Missing, "%q is in a column with no heading", problem.Shorten(cell.Text)).
				WithHint("head it with an input's name, or with notes"))
		}
	}
	// A missing input is reported at the cell that it belongs in.
	for spot, place := range empty {
		if _, stated := l.places[spot]; !stated {
			l.places[spot] = place
		}
	}
	for _, p := range l.problems[before:] {
		p.Unit = problem.Shorten(unit.Name)
	}
	l.estimate.Units = append(l.estimate.Units, unit)
}

func isQuantity(text string) bool {
	_, err := quantity.Parse(text)
	return err == nil
}

// names looks up how the catalog spells things. What it cannot find is left for engine.Prepare to refuse.
type names struct {
	catalog engine.Catalog
	methods map[[2]string]*engine.Declaration
	unknown int
}

// declaration is empty for a method that cannot be found.
func (n *names) declaration(unit engine.Unit) *engine.Declaration {
	id := [2]string{unit.Method, unit.Variant}
	if n.methods[id] != nil {
		return n.methods[id]
	}
	n.methods[id] = &engine.Declaration{}
	// Each miss looks for the nearest name, which takes time.
	if n.catalog != nil && n.unknown <= problem.Most {
		if method, err := n.catalog.Method(unit.Method, unit.Variant); err == nil {
			n.methods[id] = method.Declaration()
		} else {
			n.unknown++
		}
	}
	return n.methods[id]
}

// inMethod spells a key as the method does. One with no section is an input unless it is a parameter.
func inMethod(d *engine.Declaration, k key) key {
	var valid []key
	for _, input := range slices.Concat(d.Inputs, d.IgnoredInputs) {
		valid = append(valid, key{section: "inputs", name: input.Name})
	}
	for _, parameter := range slices.Concat(d.Parameters, d.IgnoredParameters) {
		valid = append(valid, key{section: "parameters", name: parameter.Name})
	}
	for _, flow := range d.Flows {
		if k.section == "prices" {
			valid = append(valid, key{section: "prices", name: flow.Name})
		}
	}
	if k = spelt(k, valid); k.section == "" {
		k.section = "inputs"
	}
	return k
}

// spelt gives the valid key with the same name, or else the only one that differs just in letter case and spacing.
func spelt(k key, valid []key) key {
	var alike []key
	folded := table.Fold(k.name)
	for _, v := range valid {
		switch v.unit = k.unit; {
		case k.section != "" && k.section != v.section:
		case v.name == k.name:
			return v
		case table.Fold(v.name) == folded && !slices.Contains(alike, v):
			alike = append(alike, v)
		}
	}
	if len(alike) == 1 {
		return alike[0]
	}
	return k
}
