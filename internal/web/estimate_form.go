package web

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/service"
)

// estimateForm is a draft laid out by what the catalog declares.
type estimateForm struct {
	// From is the logged estimate that the draft started as.
	From string
	// Examples are offered while there is nothing to lose.
	Examples          []string
	Faults            faults
	Heading           []field
	Variables         pairRows
	Units             []unitForm
	Add               field
	Methods           []option
	Prices, Flows     pairRows
	PriceNames        []string
	Parameters, About fieldGroup
	Spreads           spreadRows

	catalog *service.Catalog
	// focus names the field, or starts the names of the fields, where the user goes on.
	focus string
}

// fieldGroup is folded away unless something in it is stated or wrong.
type fieldGroup []field

// Stated counts the fields that hold something.
func (g fieldGroup) Stated() (n int) {
	for _, f := range g {
		if f.Value != "" {
			n++
		}
	}
	return n
}

// Open reports whether the group needs to be seen.
func (g fieldGroup) Open() bool {
	return slices.ContainsFunc(g, func(f field) bool { return f.Value != "" || f.Errors != nil })
}

type pairRows struct {
	Section string
	// Example is shown in an empty row.
	Example [2]string
	Rows    []pairRow
	Open    bool
}

type pairRow struct {
	ID, Name, Value string
	Focus           bool
	Errors          []string
}

func layOut(d *draft, c *service.Catalog, list faults, focus string) *estimateForm {
	f := &estimateForm{Faults: list, catalog: c, focus: focus, PriceNames: c.Snapshot().Names(catalog.Prices)}
	own := f.fieldsOf(d.values, "estimate.", "")
	f.Heading = []field{
		own.take("name", field{Label: "Name"}),
		own.take("basis", field{
			Label: "Basis", Options: optionsOf("Default ("+engine.DefaultBasis+")", c.Snapshot().Names(catalog.Bases)...),
			Hint: "The factors that roll units up into totals",
		}),
		own.take("currency", field{Label: "Currency", Placeholder: engine.DefaultCurrency, Hint: "Dollars of a year: USD_2023, kUSD_2023"}),
		own.take("product_flow", field{Label: "Product flow", Hint: "Such as 10 MGD. Needed for the cost per m³"}),
	}
	f.About = fieldGroup{
		own.take("project", field{Label: "Project"}),
		own.take("aace_class", field{Label: "AACE class", Options: []option{
			{"", "Not stated"}, {"5", "5: screening"}, {"4", "4: feasibility"}, {"3", "3: budget"}, {"2", "2: control"}, {"1", "1: bid"},
		}}),
		own.take("purpose", field{Label: "Purpose", Lines: 2}),
		own.take("assumptions", field{Label: "Assumptions", Lines: 4, Hint: "One to a line"}),
		own.take("exclusions", field{Label: "Exclusions", Lines: 4, Hint: "One to a line"}),
	}
	// A basis that cannot be read is reported when the estimate is costed.
	if basis, err := c.Basis(cmp.Or(d.values["basis"], engine.DefaultBasis)); err == nil {
		f.Parameters = own.parameters(basis.Parameters)
		for _, step := range basis.Steps {
			if step.Statable {
				f.Parameters = append(f.Parameters, own.take("parameters."+step.Name,
					field{Label: step.Name, Placeholder: "calculated", Hint: step.Description}))
			}
		}
	}
	f.Parameters = append(f.Parameters, own.rest("The basis has no such parameter.")...)
	f.Variables = f.pairRows(d, "variables", "feed", "10 MGD")
	f.Prices = f.pairRows(d, "prices", "electricity", "0.09 USD_2023/kWh")
	f.Flows = f.pairRows(d, "flows", "electricity", "35 kW")
	for i, unit := range d.units {
		f.Units = append(f.Units, f.unit(i, unit))
	}
	f.Add = own.take("add", field{Label: "Add a unit", List: "methods", Placeholder: "Type a method, such as pump"})
	f.Spreads = layOutSpreads(d.spreads, list, focus == "spread")
	return f
}

func (f *estimateForm) pairRows(d *draft, section string, example ...string) pairRows {
	rows := pairRows{Section: section, Example: [2]string(example), Open: f.focus == section || len(d.pairs[section]) > 0}
	for i, p := range append(d.pairs[section], pair{}) {
		row := pairRow{ID: section + "-" + strconv.Itoa(i+1), Name: p.name, Value: oneLine(p.value)}
		if p == (pair{}) {
			row.Focus = f.focus == section
		} else {
			row.Errors = f.Faults.claim("", section+"."+p.name, row.ID)
		}
		rows.Rows = append(rows.Rows, row)
	}
	return rows
}

// check finds what an engine.Estimate could not hold, and so would lose.
func (d *draft) check() error {
	var problems problem.List
	for _, section := range pairSections {
		var names []string
		for _, p := range d.pairs[section] {
			names = append(names, p.name)
		}
		problems.Add(checkNames(section, names))
	}
	problems.Add(checkSpreads(d.spreads))
	return problems.Err()
}

// fieldSource hands out the fields of a unit, or of the estimate, and knows which of the values have none yet.
type fieldSource struct {
	form         *estimateForm
	left         map[string]string
	prefix, unit string
}

func (f *estimateForm) fieldsOf(values map[string]string, prefix, unit string) fieldSource {
	return fieldSource{form: f, left: maps.Clone(values), prefix: prefix, unit: unit}
}

func (s fieldSource) take(name string, f field) field {
	if f.Name, f.Value = s.prefix+name, s.left[name]; f.Lines == 0 {
		f.Value = oneLine(f.Value)
	}
	delete(s.left, name)
	f.Errors = s.form.Faults.claim(s.unit, name, f.ID())
	if s.form.focus != "" && strings.HasPrefix(f.Name, s.form.focus) {
		f.Focus, s.form.focus = true, ""
	}
	return f
}

func (s fieldSource) parameters(parameters []engine.Parameter) (fields []field) {
	for _, p := range parameters {
		// A parallel_units among the parameters is left for rest.
		if p.Key != "" && p.Name != engine.ParallelUnits {
			fields = append(fields, s.take("parameters."+p.Name, field{Label: p.Name, Placeholder: p.Value.Rounded(), Hint: p.Description}))
		}
	}
	return fields
}

// rest gives a field to each value in a section that the method, variant or basis does not ask for.
func (s fieldSource) rest(why string) (fields []field) {
	for _, name := range slices.Sorted(maps.Keys(s.left)) {
		if strings.Contains(name, ".") {
			fields = append(fields, s.take(name, field{Label: name, Hint: why}))
		}
	}
	return fields
}
