package registry_test

import (
	"flag"
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/document"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/registry"
)

const towerFile = `method: acme.cooling_tower
title: Induced-draught cooling tower
source: Vendor quotes, 2020
cost_factor: TIC
inputs:
  flow_in: {unit: m^3/h, min: 0, valid: [50, 5000]}
parameters:
  base_cost: {value: 2.1e6 USD_2020}
  base_flow: {value: 1000 m^3/h}
  exponent: {value: 0.7}
  energy_intensity: {value: 0.04 kWh/m^3}
let:
  size: flow_in / base_flow
direct_capital_cost: base_cost * size ^ exponent
fixed_operating_cost: null
flows:
  electricity: energy_intensity * flow_in
examples:
  - inputs: {flow_in: 1000 m^3/h}
    expect: {direct_capital_cost: 2.1e6 USD_2020}
`

const curveFile = `method: acme.filter
source: Price list
cost_factor: none
inputs:
  flow_in: {unit: m^3/h}
tables:
  curve:
    x: m^3/h
    y: USD_2018
    interpolation: linear
    points: [[100, 1000], [400, 4000], [900, 5000]]
direct_capital_cost: lookup(curve, flow_in)
`

const ownBasisFile = `basis: acme
source: Cost standard
extends: standard
parameters:
  contingency_factor: 20 %
capital_lines:
  contingency: contingency_factor * aggregate_capital_cost
`

func entriesIn(t *testing.T, files ...string) []catalog.Entry {
	t.Helper()
	var entries []catalog.Entry
	for _, file := range files {
		read, err := catalog.ReadFile("f.yaml", []byte(file))
		if err != nil {
			t.Fatal(err)
		}
		entries = append(entries, read...)
	}
	return entries
}

func rendered(err error) string {
	var text strings.Builder
	for _, p := range problem.From(err) {
		text.WriteString(p.Render())
	}
	return text.String()
}

func checkFile(t *testing.T, file string) error {
	t.Helper()
	entries, err := catalog.ReadFiles([]catalog.File{{Name: "f.yaml", Data: []byte(file)}})
	if err != nil {
		return err
	}
	return registry.New(catalog.Shipped(), nil).CheckChanges(t.Context(), entries)
}

func TestSoundFilesPassTheCheck(t *testing.T) {
	for _, file := range []string{towerFile, curveFile, ownBasisFile} {
		if err := checkFile(t, file); err != nil {
			t.Error(err)
		}
	}
}

type mistake struct{ name, file, old, now string }

var mistakes = []mistake{
	{"YAML syntax", towerFile, "{value: 0.7}", "{value: 0.7"},
	{"formula syntax", towerFile, "size ^ exponent", "(size ^ exponent"},
	{"comment in a formula", towerFile, "flow_in / base_flow", "flow_in // base_flow"},
	{"sum of unlike things", towerFile, "energy_intensity * flow_in", "energy_intensity * flow_in + flow_in"},
	{"fitted power of a flow", towerFile, "flow_in / base_flow", "flow_in + base_flow"},
	{"cost that is not money", towerFile, "base_cost * size ^ exponent", "base_cost * size ^ exponent * flow_in"},
	{"electricity that is not power", towerFile, "0.04 kWh/m^3", "0.04 kg/m^3"},
	{"unknown name", towerFile, "size ^ exponent", "size ^ exponnent"},
	{"unknown function", towerFile, "flow_in / base_flow", "log(flow_in / base_flow)"},
	{"unknown key", towerFile, "flows:", "flow:"},
	{"unknown unit", towerFile, "{value: 1000 m^3/h}", "{value: 1000 m^3/hourr}"},
	{"unknown part", towerFile, "inputs:\n", "uses: [power_lw]\ninputs:\n"},
	{"unused parameter", towerFile, "let:", "  spare: 3 kW\nlet:"},
	{"unused input", towerFile, "parameters:", "  head: {unit: m}\nparameters:"},
	{"circle", towerFile, "flow_in / base_flow", "other * flow_in / base_flow\n  other: size"},
	{"name given twice", towerFile, "let:", "let:\n  exponent: 2"},
	{"key given twice", towerFile, "let:", "  exponent: 0.8\nlet:"},
	{"no source", towerFile, "source: Vendor quotes, 2020\n", ""},
	{"no cost factor", towerFile, "cost_factor: TIC\n", ""},
	{"unknown cost factor", towerFile, "cost_factor: TIC", "cost_factor: TICK"},
	{"no capital cost", curveFile, "direct_capital_cost: lookup", "let:\n  price: lookup"},
	{"input with no unit", towerFile, "unit: m^3/h, ", ""},
	{"money with no year", towerFile, "{value: 2.1e6 USD_2020}", "{value: 2.1e6 USD}"},
	{"year that no index has", towerFile, "{value: 2.1e6 USD_2020}", "{value: 2.1e6 USD_1970}"},
	{"value outside its limits", towerFile, "{value: 0.7}", "{value: 7, max: 1}"},
	{"bounds the wrong way round", towerFile, "[50, 5000]", "[5000, 50]"},
	{"example that does not hold", towerFile, "cost: 2.1e6 USD_2020}\n", "cost: 2.2e6 USD_2020}\n"},
	{"example with an unknown input", towerFile, "inputs: {flow_in:", "inputs: {flow:"},
	{"example with an unknown step", towerFile, "expect: {direct_capital_cost", "expect: {direct_cost"},
	{"example in another dimension", towerFile, "cost: 2.1e6 USD_2020}\n", "cost: 2.1e6 kW}\n"},
	{"variant that is misspelt", towerFile, "let:", "default_variant: larg\nvariants: {large: {title: Large}}\nlet:"},
	{"unknown built-in code", towerFile, "inputs:\n", "builtin: tower/v1\ninputs:\n"},
	{"plugin that is not installed", towerFile, "inputs:\n", "plugin: towers\ninputs:\n"},
	{"bad name", towerFile, "acme.cooling_tower", "acme cooling tower"},
	{"name that differs only in case", ownBasisFile, "basis: acme", "basis: Detailed"},
	{"basis with no index", "basis: own\nsource: Ours\nuses: [roll_up]\nparameters: {utilization_factor: 1, wacc: 0, TIC: 1, TPEC: 1}\n", "", ""},
	{"not a catalog file", "name: A plant\nunits: []\n", "", ""},
	{"table that does not rise", curveFile, "[400, 4000]", "[40, 4000]"},
	{"table with thousands separators", curveFile, "[400, 4000]", "[400, 4,000]"},
	{"table of one point", curveFile, ", [400, 4000], [900, 5000]", ""},
	{"table of money with no year", curveFile, "y: USD_2018", "y: USD"},
	{"unknown interpolation", curveFile, "linear", "cubic"},
	{"lookup in another dimension", curveFile, "x: m^3/h", "x: kW"},
	{"table read as a value", curveFile, "lookup(curve, flow_in)", "curve * flow_in"},
	{"example outside the table", curveFile + "examples:\n  - {inputs: {flow_in: 1000 m^3/h}, expect: {direct_capital_cost: 5200 USD_2018}}\n", "", ""},
	{"price with no source", "prices:\n  biocide: 4 USD_2020/kg\n", "", ""},
	{"price that is not money", "source: Quote\nprices:\n  biocide: 4 kg\n", "", ""},
	{"electricity priced by mass", "source: Quote\nprices:\n  electricity: 4 USD_2020/kg\n", "", ""},
	{"index with a bad year", "index: ENR\nsource: ENR\nvalues:\n  24: 100\n", "", ""},
	{"index value of zero", "index: ENR\nsource: ENR\nvalues:\n  2024: 0\n", "", ""},
	{"basis with a misspelt factor", ownBasisFile, "parameters:", "parameters:\n  wac: 7 %"},
	{"basis with a rate that is not a fraction", ownBasisFile, "parameters:", "parameters:\n  wacc: 7"},
	{"basis with a line that is not money", ownBasisFile, " * aggregate_capital_cost", ""},
	{"basis that extends itself", ownBasisFile, "extends: standard", "extends: acme"},
	{"basis with an unknown index", ownBasisFile, "parameters:", "index: ENR\nparameters:"},
}

// TestEachKindOfMistakeIsShownWithItsPlaceAndCure holds the messages to testdata/mistakes.txt, which -update writes.
func TestEachKindOfMistakeIsShownWithItsPlaceAndCure(t *testing.T) {
	var shown strings.Builder
	for _, m := range mistakes {
		if !strings.Contains(m.file, m.old) {
			t.Fatalf("%s: the file has no %q", m.name, m.old)
		}
		err := checkFile(t, strings.Replace(m.file, m.old, m.now, 1))
		if !problem.IsRefusal(err) {
			t.Errorf("%s is not refused: %v", m.name, err)
		}
		for _, p := range problem.From(err) {
			if p.File != "f.yaml" || p.Line == 0 {
				t.Errorf("%s is not placed in the file: %v", m.name, p)
			}
		}
		fmt.Fprintf(&shown, "== %s\n%s\n", m.name, rendered(err))
	}
	const golden = "testdata/mistakes.txt"
	if *update {
		if err := os.WriteFile(golden, []byte(shown.String()), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	want, err := os.ReadFile(golden)
	if err != nil {
		t.Fatal(err)
	}
	wanted := strings.Split(string(want), "\n\n")
	for i, got := range strings.Split(shown.String(), "\n\n") {
		if i >= len(wanted) || got != wanted[i] {
			t.Errorf("%s does not have this:\n%s", golden, got)
		}
	}
}

var update = flag.Bool("update", false, "rewrite testdata/mistakes.txt")

func TestAllMistakesInAFileAreShownAtOnce(t *testing.T) {
	file := strings.NewReplacer("source: Vendor quotes, 2020\n", "", "size ^ exponent", "size ^ power", "0.04 kWh/m^3", "0.04 kg/m^3").Replace(towerFile)
	err := checkFile(t, file)
	for _, code := range []problem.Code{problem.Missing, problem.UnknownName, problem.Dimension} {
		if !problem.Has(err, code) {
			t.Errorf("no %s in:\n%s", code, rendered(err))
		}
	}
}

func TestLookupTables(t *testing.T) {
	for _, c := range []struct {
		interpolation, flow string
		want                float64
	}{
		{"linear", "100 m^3/h", 1000}, {"linear", "250 m^3/h", 2500}, {"linear", "650 m^3/h", 4500}, {"linear", "250 L/s", 5000},
		{"log", "600 m^3/h", math.Sqrt(4000 * 5000)}, {"log", "400 m^3/h", 4000},
		{"next", "101 m^3/h", 4000}, {"next", "400 m^3/h", 4000},
		{"linear", "99.9 m^3/h", 0}, {"log", "901 m^3/h", 0}, {"next", "901 m^3/h", 0},
	} {
		snapshot := catalog.Shipped().With(entriesIn(t, strings.Replace(curveFile, "linear", c.interpolation, 1))...)
		estimate := &engine.Estimate{Units: []engine.Unit{{Name: "f", Method: "acme.filter", Inputs: map[string]string{"flow_in": c.flow}}}}
		result, err := engine.Cost(t.Context(), estimate, registry.New(snapshot, nil))
		switch {
		case c.want == 0:
			if !problem.Has(err, problem.OutOfRange) || !strings.Contains(err.Error(), "curve") || !strings.Contains(err.Error(), "900") {
				t.Errorf("%v should be refused with the table and its range: %v", c, err)
			}
		case err != nil:
			t.Errorf("%v: %v", c, err)
		case math.Abs(result.Units[0].DirectCapitalCost/c.want-1) > 1e-12:
			t.Errorf("%v gives %v", c, result.Units[0].DirectCapitalCost)
		}
	}
}

func shippedWithout(t *testing.T, key string, path ...string) catalog.Entry {
	t.Helper()
	entry, err := catalog.Shipped().Entry(key)
	if err != nil {
		t.Fatal(err)
	}
	return catalog.Entry{Key: key, Document: entry.Document.With(nil, path...)}
}

func TestAChangeThatWouldBreakAnotherEntryNamesIt(t *testing.T) {
	own := catalog.Shipped().With(entriesIn(t,
		"index: ENR\nsource: ENR\nvalues: {2001: 50, 2018: 100}\n",
		"basis: acme\nsource: Cost standard\nextends: standard\nindex: ENR\ncapital_lines: {spares: other_investment / 10}\n")...)
	doubled := shippedWithout(t, "parts.equipment.membrane", "title")
	doubled.Document = doubled.Document.With(document.Text("2 * membrane_cost * area"), "direct_capital_cost")
	for name, c := range map[string]struct {
		change catalog.Entry
		want   string
	}{
		"a part is removed":        {shippedWithout(t, "parts.lift_electricity"), "this would break methods.zo.well_field"},
		"a part loses a parameter": {shippedWithout(t, "parts.roll_up", "parameters", "plant_lifetime"), "this would break bases.zero_order"},
		"a part moves an example":  {doubled, "this would break methods.nanofiltration: the method gives 30000"},
		"a basis loses a line":     {shippedWithout(t, "bases.standard", "capital_lines"), "no formula reads total_investment_factor"},
		"an extended basis goes":   {shippedWithout(t, "bases.standard"), "this would break bases.acme"},
		"an index goes":            {catalog.Entry{Key: "indices.ENR"}, "this would break bases.acme"},
		"a year goes":              {shippedWithout(t, "indices.CEPCI", "values", "2019"), "this would break bases.zero_order"},
		"a year that another has":  {shippedWithout(t, "indices.CEPCI", "values", "2001"), "this would break methods.compressor"},
		"a price goes":             {shippedWithout(t, "prices.alum"), "this would break methods.zo.chemical_addition: it bills alum"},
		"a price is per volume":    {entriesIn(t, "source: Quote\nprices: {alum: 5 USD_2020/m^3}")[0], "this would break methods.zo.chemical_addition"},
		"a basis drops a formula":  {entriesIn(t, "basis: standard\nsource: Ours\nextends: detailed")[0], `this would break bases.acme: unknown name "other_investment"`},
		"built-in code is misfed":  {shippedWithout(t, "methods.compressor", "flows"), "work"},
	} {
		err := registry.New(own, nil).CheckChanges(t.Context(), []catalog.Entry{c.change})
		if !problem.IsRefusal(err) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: %q is missing from: %v", name, c.want, err)
		}
	}
}

func TestAnEntryThatWasAlreadyAtFaultBlocksNothing(t *testing.T) {
	faulty := catalog.Shipped().With(entriesIn(t, strings.Replace(ownBasisFile, "20 %", "20 kW", 1))...)
	other := entriesIn(t, strings.Replace(ownBasisFile, "basis: acme", "basis: other", 1))
	if faulty.Check("bases.acme") == nil {
		t.Fatal("the basis should be at fault")
	}
	if err := registry.New(faulty, nil).CheckChanges(t.Context(), other); err != nil {
		t.Error(err)
	}
}
