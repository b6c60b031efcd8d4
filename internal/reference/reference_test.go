package reference_test

import (
	"flag"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/internal/enginetest"
	"github.com/costwright/costwright/internal/reference"
)

var update = flag.Bool("update", false, "rewrite the method reference in docs/")

func TestTheManualIsCurrent(t *testing.T) {
	pages, err := reference.Manual(catalog.Shipped())
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range pages {
		path := enginetest.Path("docs", name)
		if *update {
			if err := os.WriteFile(path, []byte(want), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		if have, err := os.ReadFile(path); string(have) != want {
			t.Errorf("docs/%s is out of date (%v); run go test ./internal/reference -update", name, err)
		}
	}
}

func TestSearch(t *testing.T) {
	for query, want := range map[string]struct{ first, lacks, suggestion string }{
		"RO":               {first: "reverse_osmosis", lacks: "zo.iron_and_manganese_removal"},
		"ozone":            {first: "zo.ozonation"},
		"daf":              {first: "zo.dissolved_air_flotation"},
		"Heat Exchangers":  {first: "heat_exchanger", lacks: "pressure_exchanger"},
		"sodium hydroxide": {first: "zo.chemical_addition", lacks: "zo.screen"},
		"nanofiltraton":    {suggestion: "nanofiltration"},
		"activted carbon":  {suggestion: "activated carbon"},
		"xylophone":        {},
		"?":                {},
	} {
		found, err := reference.Search(catalog.Shipped(), query)
		if err != nil {
			t.Fatal(err)
		}
		names := []string{}
		for _, m := range found.Methods {
			names = append(names, m.Name)
		}
		if append(names, "")[0] != want.first || slices.Contains(names, want.lacks) || found.Suggestion != want.suggestion {
			t.Errorf("%q finds %v and suggests %q; want %+v", query, names, found.Suggestion, want)
		}
	}
}

func TestADescriptionHoldsAllOfAMethod(t *testing.T) {
	entries, err := catalog.ReadFile("skid.yaml", []byte(`
method: acme.skid
title: "Skid\u001b[31m"
source: Price list
cost_factor: TIC
uses: [parallel_units]
inputs:
  flow_in: {unit: m^3/h, above: 0, valid: [50, 200], description: Peak flow}
parameters:
  dose: {value: 5 mg/L, max: 9 mg/L, source: Jar tests}
  reagent_cost: 2 USD_2020/kg
tables:
  curve: {x: m^3/h, y: USD_2022, points: [[50, 41000], [200, 98000]]}
outputs:
  each: {formula: flow_in / parallel_units, unit: gpm}
direct_capital_cost: parallel_units * lookup(curve, each)
flows:
  reagent: {formula: dose * flow_in, price: reagent_cost}
caveats: [{when: parallel_units > 4, text: Too many skids}]
requires: [{that: dose > 0, text: It needs a dose}]
default_variant: small
variants:
  dry: {cost_factor: none, flows: {reagent: null}, parameters: {dose: 1 mg/L}}
  small: {}
examples:
  - {inputs: {flow_in: 50 m^3/h}, expect: {direct_capital_cost: 41000 USD_2022}}
  - {variant: dry, inputs: {flow_in: 200 m^3/h}, expect: {direct_capital_cost: 98000 USD_2022}}
`))
	if err != nil {
		t.Fatal(err)
	}
	m, err := reference.Describe(catalog.Shipped().With(entries...), "acme.skid")
	if err != nil {
		t.Fatal(err)
	}
	text := m.Text()
	small, dry, _ := strings.Cut(strings.Join(strings.Fields(text), " "), "Variant dry")
	enginetest.Contains(t, small, "Variant small", "Cost factor: TIC", "flow_in m^3/h Peak flow. Above 0 m^3/h; valid 50 m^3/h to 200 m^3/h.",
		"dose 5 mg/L At most 9 mg/L. Source: Jar tests.", "(200, 98000)", "each = flow_in / parallel_units In gpm.",
		"reagent = dose * flow_in Priced at reagent_cost.", "When parallel_units > 4: Too many skids", "dose > 0: It needs a dose")
	enginetest.Contains(t, dry, "Cost factor: none", "Without: reagent_cost, reagent", "dose 1 mg/L", "direct_capital_cost: 41000 USD_2022")
	if strings.Contains(dry, "Peak flow") || strings.Contains(text, "\x1b") {
		t.Errorf("a variant repeats what it shares, or a title drives the terminal:\n%s", text)
	}
	if err := m.Only("dry"); err != nil || len(m.Examples) != 1 || !m.Variants[0].ParallelUnits || m.Variants[0].Parameters[1].Key != "methods.acme.skid.dry.dose" {
		t.Errorf("narrowed to dry: %v, %+v", err, m)
	}
}
