package catalog_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/registry"
)

const filterMethod = `method: acme.filter
title: Filter
source: Price list
cost_factor: none
inputs:
  area: {unit: m^2}
parameters:
  price: {value: 10, unit: USD_2018/m^2}
  extra: 100 USD_2018
tables:
  curve: {x: m^2, y: USD_2018, points: [[1, 0], [100, 990]]}
direct_capital_cost: price * area + extra + lookup(curve, area)
examples:
  - inputs: {area: 1 m^2}
    expect: {direct_capital_cost: 110 USD_2018}
`

// editedFilter is the shipped catalog with the filter, in which pairs of texts are replaced.
func editedFilter(t *testing.T, pairs ...string) *catalog.Snapshot {
	t.Helper()
	return withFiles(t, catalog.Shipped(), strings.NewReplacer(pairs...).Replace(filterMethod))
}

func mergedOf(t *testing.T, base, ours, theirs *catalog.Snapshot) (*catalog.Snapshot, []catalog.Conflict) {
	t.Helper()
	changes, conflicts, err := ours.Merge(base, theirs)
	if err == nil && len(conflicts) == 0 {
		err = registry.New(ours, nil).CheckChanges(t.Context(), changes)
	}
	if err != nil {
		t.Fatal(err)
	}
	return ours.With(changes...), conflicts
}

func TestMergeKeepsBothSidesValuesAndConflictsOnlyOnASharedKey(t *testing.T) {
	units := map[string]string{
		"bases.standard.wacc": "%", "bases.standard.TIC": "", "bases.standard.plant_lifetime": "year",
		"bases.standard.prices.alum": "USD_2020/kg", "bases.standard.prices.lime": "USD_2020/kg", "prices.sand": "USD_2020/kg",
		"indices.CEPCI.2023": "", "indices.CEPCI.2024": "", "indices.CEPCI.2025": "",
		"methods.compressor.unit_cost": "USD_2001", "methods.compressor.exponent": "%",
		"methods.pump.high_pressure.unit_cost": "USD_2018/W", "methods.pump.low_pressure.unit_cost": "USD_2018/(L/s)",
		"methods.zo.nanofiltration.default.capital_b_parameter": "%", "methods.zo.nanofiltration.default.reference_state": "m^3/h",
	}
	keys, random, base := slices.Sorted(maps.Keys(units)), rand.New(rand.NewPCG(5, 5)), catalog.Shipped()
	for round := range 40 {
		sides, want := [2]*catalog.Snapshot{base, base}, map[string]string{}
		var shared []string
		for side := range sides {
			for _, i := range random.Perm(len(keys))[:3] {
				key, value := keys[i], strings.TrimSpace(fmt.Sprint(11+side+2*random.IntN(40), " ", units[keys[i]]))
				if sides[side] = withValue(t, sides[side], key, value); want[key] != "" {
					shared = append(shared, key)
				} else {
					want[key] = value
				}
			}
		}
		merged, conflicts := mergedOf(t, base, sides[0], sides[1])
		var got []string
		for _, conflict := range conflicts {
			got = append(got, conflict.Key)
		}
		if !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(shared))) {
			t.Fatalf("round %d: both set %v, and the conflicts are %+v", round, shared, conflicts)
		}
		for key, value := range want {
			if got := valueAt(t, merged, key).Value; got != value {
				t.Fatalf("round %d: %s is %s, not %s", round, key, got, value)
			}
		}
	}
}

func TestMergeNeverGivesANumberAnotherSidesUnit(t *testing.T) {
	base := editedFilter(t)
	for name, c := range map[string]struct {
		ours, theirs *catalog.Snapshot
		key          string
	}{
		"value and unit":  {editedFilter(t, "value: 10", "value: 12"), editedFilter(t, "USD_2018/m^2", "USD_2018/ft^2"), "methods.acme.filter.price"},
		"points and axis": {editedFilter(t, "990", "1200"), editedFilter(t, "y: USD_2018", "y: kUSD_2018"), "methods.acme.filter.tables.curve"},
		"two formulas":    {editedFilter(t, "+ extra", "+ 2 * extra"), editedFilter(t, "+ extra", "- extra"), "methods.acme.filter.direct_capital_cost"},
		"set and removed": {editedFilter(t, "100 USD", "200 USD"), editedFilter(t, "  extra: 100 USD_2018\n", ""), "methods.acme.filter.extra"},
		"entry removed":   {editedFilter(t, "100 USD", "200 USD"), catalog.Shipped(), "methods.acme.filter"},
		"two examples":    {editedFilter(t, "110", "111"), editedFilter(t, "110", "112"), "methods.acme.filter.examples"},
	} {
		merged, conflicts := mergedOf(t, base, c.ours, c.theirs)
		if len(conflicts) != 1 || conflicts[0].Key != c.key {
			t.Errorf("%s: the conflicts are %+v", name, conflicts)
		}
		if left, err := c.ours.Diff(merged); err != nil || slices.ContainsFunc(left, func(d catalog.Difference) bool { return d.Key != "methods.acme.filter" }) {
			t.Errorf("%s: our side became %+v: %v", name, left, err)
		}
	}
	if _, conflicts := mergedOf(t, catalog.Shipped(), base, editedFilter(t, "title: Filter", "description: Another")); len(conflicts) != 1 {
		t.Errorf("two new methods of one name give %+v", conflicts)
	}
}

func TestMergeJoinsASetWithARewriteOfTheSameMethod(t *testing.T) {
	base := editedFilter(t)
	ours := withValue(t, base, "methods.acme.filter.extra", "300 USD_2018")
	theirs := editedFilter(t, "extra: 100 USD_2018", "extra: {value: 100 USD_2018, description: Delivery}", "price * area", "2 * price * area",
		"110 USD_2018}\n", "120 USD_2018}\n  - {inputs: {area: 2 m^2}, expect: {direct_capital_cost: 150 USD_2018}}\n")
	for _, sides := range [][2]*catalog.Snapshot{{ours, theirs}, {theirs, ours}} {
		merged, conflicts := mergedOf(t, base, sides[0], sides[1])
		method, err := merged.Method("acme.filter")
		if err != nil {
			t.Fatal(err)
		}
		examples, err := method.Examples()
		if extra := valueAt(t, merged, "methods.acme.filter.extra"); err != nil || len(conflicts) > 0 || len(examples) != 2 ||
			extra.Value != "300 USD_2018" || extra.Description != "Delivery" {
			t.Errorf("the value is %+v, with %d examples and the conflicts %+v: %v", extra, len(examples), conflicts, err)
		}
	}
}

func TestDiffReadsAsAnEngineerWouldSayIt(t *testing.T) {
	base := editedFilter(t)
	changes, _, err := base.Set(catalog.Setting{Key: "indices.CEPCI.2023", Value: "800", Source: "Guess", Provisional: true})
	if err != nil {
		t.Fatal(err)
	}
	for want, after := range map[string]*catalog.Snapshot{
		"prices.alum|0.69 USD_2020/kg|1380 USD_2020/metric_ton|100.0|Quote|": withValue(t, base, "prices.alum", "1380 USD_2020/metric_ton"),
		"prices.electricity|0.07 USD_2018/kWh|0.11 USD_2023/kWh|18.8|Quote|the percentage allows for CEPCI from 2018 to 2023": withValue(
			t, base, "prices.electricity", "0.11 USD_2023/kWh"),
		"prices.biocide||4 USD_2020/kg||Quote|":                                         withValue(t, base, "prices.biocide", "4 USD_2020/kg"),
		"prices.sand|0.510219804 USD_2020/kg||||":                                       base.With(catalog.Entry{Key: "prices.sand"}),
		"bases.standard.plant_lifetime|30 year|15 year|-50.0|Quote|":                    withValue(t, base, "bases.standard.plant_lifetime", "15 year"),
		"indices.CEPCI.2023|797.9|800|0.3|Guess|provisional":                            base.With(changes...),
		"methods.acme.filter.price|10 USD_2018/m^2|15 USD_2018/m^2|50.0|Quote|":         withValue(t, base, "methods.acme.filter.price", "15 USD_2018/m^2"),
		"methods.acme.filter.price.max||50|||":                                          editedFilter(t, "value: 10,", "value: 10, max: 50,"),
		"methods.acme.filter.cost_factor|none|TIC|||":                                   editedFilter(t, "none", "TIC"),
		"methods.acme.filter|Filter||||":                                                catalog.Shipped(),
		"methods.acme.filter|||||only the layout differs":                               editedFilter(t, "100 USD_2018", "{value: 100 USD_2018}"),
		"methods.acme.filter.tables.curve at 100 m^2|990 USD_2018|1089 USD_2018|10.0||": editedFilter(t, "990", "1089"),
		"methods.acme.filter.direct_capital_cost|price * area + extra + lookup(curve, area)|price * area - extra + lookup(curve, area)|||": editedFilter(
			t, "+ extra", "- extra"),
	} {
		differences, err := base.Diff(after)
		if err != nil {
			t.Fatal(err)
		}
		var lines []string
		for _, d := range differences {
			percent := ""
			if d.Percent != nil {
				percent = fmt.Sprintf("%.1f", *d.Percent)
			}
			lines = append(lines, strings.Join([]string{d.Key, d.Old, d.New, percent, d.Source, d.Note}, "|"))
		}
		if got := strings.Join(lines, "\n"); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestExportReadsBackToTheSameDigest(t *testing.T) {
	s := withFiles(t, catalog.Shipped(), filterMethod)
	for i, source := range []string{"a: b # c", "null", "~", "line\nbreak", `"quoted" <b>&`, "- item", "1e3", "é\u2028😀", "{x}", "*a", "\tx\x7f", "yes"} {
		changes, _, err := s.Set(catalog.Setting{Key: fmt.Sprint("indices.CEPCI.", 2030+i), Value: "800.10", Source: source})
		if err != nil {
			t.Fatal(err)
		}
		s = s.With(changes...)
	}
	s = withValue(t, withValue(t, s, "prices.alum", "1 USD_2020/kg"), "prices.null", "-1 USD_2020/kg")
	files, err := s.Export()
	if err != nil {
		t.Fatal(err)
	}
	entries, err := catalog.ReadFiles(files)
	if err != nil {
		t.Fatal(err)
	}
	if read := catalog.NewSnapshot(nil, nil).With(entries...); read.Manifest().Digest() != s.Manifest().Digest() {
		differences, err := s.Diff(read)
		t.Errorf("the export differs by %+v: %v", differences, err)
	}
}
