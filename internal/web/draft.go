package web

import (
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/costwright/costwright/engine"
)

// draft is an estimate as it stands in the form. Unlike an engine.Estimate it can hold anything that can be typed,
// such as a name given twice.
type draft struct {
	// values holds the single fields, by the names that problems give them: currency, parameters.wacc.
	values map[string]string
	// pairs holds the rows of each of pairSections.
	pairs   map[string][]pair
	units   []draftUnit
	spreads []spread
}

// draftUnit holds a unit's fields: name, variant, inputs.flow_in.
type draftUnit map[string]string

// A removed unit stays in the form, so that it can be put back.
func (u draftUnit) removed() bool { return u["removed"] != "" }

type pair struct{ name, value string }

var pairSections = []string{"variables", "prices", "flows"}

// These keep a form within the 10,000 fields that net/url reads. Larger estimates are edited as text.
const (
	mostFormUnits = 100
	mostFormRows  = 500
)

func unitPrefix(i int) string { return "unit" + strconv.Itoa(i+1) + "." }

// readDraft reads a posted form.
func readDraft(form url.Values) *draft {
	d := &draft{values: under(form, "estimate."), pairs: map[string][]pair{}, spreads: readSpreads(form)}
	for _, section := range pairSections {
		for _, row := range rowsOf(form, section+".", "name", "value") {
			d.pairs[section] = append(d.pairs[section], pair{row["name"], row["value"]})
		}
	}
	for i := 0; form.Has(unitPrefix(i) + "method"); i++ {
		d.units = append(d.units, under(form, unitPrefix(i)))
	}
	return d
}

// under gathers the fields that start with a prefix and are not blank.
func under(form url.Values, prefix string) map[string]string {
	values := map[string]string{}
	for key := range form {
		if name, ok := strings.CutPrefix(key, prefix); ok && strings.TrimSpace(form.Get(key)) != "" {
			values[name] = strings.TrimSpace(strings.ReplaceAll(form.Get(key), "\r\n", "\n"))
		}
	}
	return values
}

// rowsOf reads columns of repeated fields as rows, and leaves out the blank ones.
func rowsOf(form url.Values, prefix string, columns ...string) []map[string]string {
	var rows []map[string]string
	for _, column := range columns {
		for i, text := range form[prefix+column] {
			if i == len(rows) {
				rows = append(rows, map[string]string{})
			}
			if text = strings.TrimSpace(text); text != "" {
				rows[i][column] = text
			}
		}
	}
	return slices.DeleteFunc(rows, func(row map[string]string) bool { return len(row) == 0 })
}

// draftOf puts an estimate into the form.
func draftOf(e *engine.Estimate) *draft {
	d := &draft{
		values: map[string]string{
			"name": e.Name, "project": e.Project, "purpose": e.Purpose, "basis": e.Basis, "currency": e.Currency,
			"product_flow": e.ProductFlow, "assumptions": joinLines(e.Assumptions), "exclusions": joinLines(e.Exclusions),
		},
		pairs:   map[string][]pair{"variables": pairsOf(e.Variables), "prices": pairsOf(e.Prices), "flows": pairsOf(e.Flows)},
		spreads: spreadsOf(e.Uncertainty),
	}
	if e.AACEClass != 0 {
		d.values["aace_class"] = strconv.Itoa(e.AACEClass)
	}
	putSection(d.values, "parameters", e.Parameters)
	for _, unit := range e.Units {
		u := draftUnit{
			"name": unit.Name, "method": unit.Method, "variant": unit.Variant, "cost_factor": unit.CostFactor,
			"parallel_units": unit.ParallelUnits,
		}
		putSection(u, "inputs", unit.Inputs)
		putSection(u, "parameters", unit.Parameters)
		putSection(u, "prices", unit.Prices)
		d.units = append(d.units, u)
	}
	return d
}

// estimate is what the draft states. Whatever check finds is missing from it.
func (d *draft) estimate() *engine.Estimate {
	v := d.values
	class, _ := strconv.Atoi(v["aace_class"]) // blank is 0, which is "not stated"
	e := &engine.Estimate{
		Name: v["name"], Basis: v["basis"], Currency: v["currency"], ProductFlow: v["product_flow"],
		BasisOfEstimate: engine.BasisOfEstimate{
			Project: v["project"], Purpose: v["purpose"], AACEClass: class,
			Assumptions: splitLines(v["assumptions"]), Exclusions: splitLines(v["exclusions"]),
		},
		Parameters: section(v, "parameters"), Variables: mapOf(d.pairs["variables"]), Prices: mapOf(d.pairs["prices"]),
		Flows: mapOf(d.pairs["flows"]), Uncertainty: uncertaintyOf(d.spreads), Units: []engine.Unit{},
	}
	for _, u := range d.units {
		if !u.removed() {
			e.Units = append(e.Units, engine.Unit{
				Name: u["name"], Method: u["method"], Variant: u["variant"], CostFactor: u["cost_factor"], ParallelUnits: u["parallel_units"],
				Inputs: section(u, "inputs"), Parameters: section(u, "parameters"), Prices: section(u, "prices"),
			})
		}
	}
	return e
}

// addUnit appends a unit named after its method.
func (d *draft) addUnit(method, variant string) {
	stem := method[strings.LastIndexByte(method, '.')+1:]
	name := stem
	for n := 2; slices.ContainsFunc(d.units, func(u draftUnit) bool { return u["name"] == name }); n++ {
		name = stem + "_" + strconv.Itoa(n)
	}
	d.units = append(d.units, draftUnit{"name": name, "method": method, "variant": variant})
}

func putSection(values map[string]string, name string, entries map[string]string) {
	for key, value := range entries {
		values[name+"."+key] = value
	}
}

func section(values map[string]string, name string) map[string]string {
	entries := map[string]string{}
	for key, value := range values {
		if entry, ok := strings.CutPrefix(key, name+"."); ok {
			entries[entry] = value
		}
	}
	return entries
}

func pairsOf(entries map[string]string) []pair {
	var pairs []pair
	for _, name := range slices.Sorted(maps.Keys(entries)) {
		pairs = append(pairs, pair{name, entries[name]})
	}
	return pairs
}

func mapOf(pairs []pair) map[string]string {
	entries := map[string]string{}
	for _, p := range pairs {
		entries[p.name] = p.value
	}
	return entries
}

func joinLines(items []string) string {
	lines := make([]string, len(items))
	for i, item := range items {
		lines[i] = oneLine(item)
	}
	return strings.Join(lines, "\n")
}

func splitLines(text string) []string {
	var items []string
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line); line != "" {
			items = append(items, line)
		}
	}
	return items
}

// oneLine readies text for an input box, from which a browser would drop line ends and so join words.
func oneLine(text string) string { return strings.ReplaceAll(text, "\n", " ") }
