package catalog_test

import (
	"cmp"
	"math"
	"strings"
	"testing"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/engine/quantity"
	"github.com/costwright/costwright/registry"
)

// withFiles lays catalog files over a snapshot.
func withFiles(t *testing.T, s *catalog.Snapshot, files ...string) *catalog.Snapshot {
	t.Helper()
	for _, file := range files {
		entries, err := catalog.ReadFile("f.yaml", []byte(file))
		if err != nil {
			t.Fatal(err)
		}
		s = s.With(entries...)
	}
	return s
}

// withValue sets a value, and fails the test unless the change passes the check.
func withValue(t *testing.T, s *catalog.Snapshot, key, value string) *catalog.Snapshot {
	t.Helper()
	changes, _, err := s.Set(catalog.Setting{Key: key, Value: value, Source: "Quote"})
	if err == nil {
		err = registry.New(s, nil).CheckChanges(t.Context(), changes)
	}
	if err != nil {
		t.Fatalf("%s = %s: %v", key, value, err)
	}
	return s.With(changes...)
}

func valueAt(t *testing.T, s *catalog.Snapshot, key string) catalog.Value {
	t.Helper()
	value, err := s.Value(key)
	if err != nil {
		t.Fatal(err)
	}
	return *value
}

// reads reports whether an estimate that uses the entry would be handed the value from the key.
func reads(t *testing.T, s *catalog.Snapshot, entry, key string, value quantity.Quantity) bool {
	t.Helper()
	var parameters []engine.Parameter
	if kind, name := catalog.SplitKey(entry); kind == catalog.Bases {
		basis, err := s.Basis(name)
		if err != nil {
			t.Fatal(err)
		}
		parameters = basis.Parameters
		for _, price := range basis.Prices {
			parameters = append(parameters, price)
		}
	} else {
		method, err := s.Method(name)
		if err != nil {
			t.Fatal(err)
		}
		for _, variant := range method.Variants {
			d, err := method.Declare(variant)
			if err != nil {
				t.Fatal(err)
			}
			parameters = append(parameters, d.Parameters...)
		}
	}
	for _, p := range parameters {
		if p.Key == key && p.Value.Base() == value.Base() && p.Source == "Quote" {
			return true
		}
	}
	return false
}

func TestEveryListedValueCanBeSetAndTakesEffect(t *testing.T) {
	shipped, tried := catalog.Shipped(), 0
	for _, kind := range []string{catalog.Bases, catalog.Methods} {
		for _, name := range shipped.Names(kind) {
			entry := catalog.Key(kind, name)
			values, err := shipped.Values(entry)
			if err != nil {
				t.Fatal(err)
			}
			// The longest methods repeat a few shapes in many variants.
			for i := 0; i < len(values); i += 1 + len(values)/6 {
				old := values[i]
				value, err := quantity.Parse(old.Value)
				if err != nil {
					t.Fatalf("%s: %v", old.Key, err)
				}
				if value.Value != math.Round(value.Value) {
					value.Value *= 0.999
				} else if value.Value > 1 {
					value.Value--
				}
				if tried++; !reads(t, withValue(t, shipped, old.Key, value.String()), entry, old.Key, value) {
					t.Errorf("%s does not read %s", entry, old.Key)
				}
			}
		}
	}
	if tried < 400 {
		t.Errorf("only %d values were tried", tried)
	}
}

const acmeBasis = `basis: acme
source: Cost standard
extends: zero_order
parameters:
  contingency_factor: 20 %
  fee: {value: 5, unit: "%"}
capital_lines:
  contingency: (contingency_factor + fee) * aggregate_capital_cost
`

func TestSetReachesInheritedValuesAndLeavesTheirOriginAlone(t *testing.T) {
	before := withFiles(t, catalog.Shipped(), acmeBasis)
	for _, c := range []struct{ key, value, canonical, untouched string }{
		{"bases.acme.wacc", "7 %", "", "bases.zero_order.wacc"},
		{"bases.acme.prices.electricity", "90 USD_2023/MWh", "", "bases.zero_order.prices.electricity"},
		{"bases.acme.prices.alum", "1 USD_2023/kg", "", "prices.alum"},
		{"bases.standard.parameters.plant_lifetime", "25 year", "bases.standard.plant_lifetime", "bases.detailed.plant_lifetime"},
		{"methods.zo.well_field.lift_height", "40 m", "", "methods.zo.chemical_addition.lift_height"},
		{"methods.zo.chemical_addition.alum.chemical_dosage", "20 mg/L", "", "methods.zo.chemical_addition.lime.chemical_dosage"},
		{"methods.zo.nanofiltration.membrane_cost", "60 USD_2018/m^2", "methods.zo.nanofiltration.rHGO_dye_rejection.membrane_cost", "methods.nanofiltration.membrane_cost"},
		{"methods.compressor.default.unit_cost", "8000 USD_2001", "methods.compressor.unit_cost", "methods.compressor.exponent"},
	} {
		after := withValue(t, before, c.key, c.value)
		if got := valueAt(t, after, c.key); got.Value != c.value || got.Source != "Quote" || got.StatedAt != cmp.Or(c.canonical, c.key) {
			t.Errorf("%s is %+v", c.key, got)
		}
		if was, is := valueAt(t, before, c.untouched), valueAt(t, after, c.untouched); was != is {
			t.Errorf("setting %s moved %+v to %+v", c.key, was, is)
		}
	}
}

func TestSetKeepsTheExamplesOfEveryMethodThatUsesAPart(t *testing.T) {
	after := withValue(t, withValue(t, catalog.Shipped(), "parts.lift_electricity.lift_height", "40 m"), "parts.lift_electricity.lift_height", "50 m")
	entry, err := after.Entry("methods.zo.well_field")
	if err != nil {
		t.Fatal(err)
	}
	if pin := entry.Document.Get("examples").Items[0].Get("parameters", "lift_height").String(); pin != "100 ft" {
		t.Errorf("the example has the lift %q", pin)
	}
	if got := valueAt(t, after, "methods.zo.well_field.lift_height").Value; got != "50 m" {
		t.Errorf("the method has the lift %s", got)
	}
}

func TestSetRefusesWhatWouldMisleadOrDoNothing(t *testing.T) {
	s := withFiles(t, catalog.Shipped(), acmeBasis, "part: spare\nparameters: {share: 0.1}")
	for _, c := range []struct{ key, value, want string }{
		{"prices.electricity", "0.11", "does not measure the same thing as the present value, 0.07 USD_2018/kWh"},
		{"prices.electricity", "0.11 USD/kWh", "no dollar year"},
		{"prices.alum", "5 USD_2020/m^3", "write it in USD_2020/kg"},
		{"bases.acme.prices.alum", "5 USD_2020/m^3", "write it in USD_2020/kg"},
		{"prices.electricty", "0.11 USD_2020/kWh", `did you mean "electricity"`},
		{"prices.a b", "1 USD_2020/kg", "cannot name a flow"},
		{"bases.standard.wac", "7 %", `did you mean "wacc"`},
		{"bases.standrd.wacc", "7 %", `did you mean "standard"`},
		{"basis.standard.wacc", "7 %", `did you mean "bases"`},
		{"bases.standard", "7 %", "a whole entry"},
		{"bases.zero_order.electricity", "1 USD_2020/kWh", "write bases.zero_order.prices.electricity"},
		{"bases.detailed.total_investment_factor", "1.2", "is a formula"},
		{"bases.acme.contingency_factor", "25", "would mean 2500 %"},
		{"bases.acme.fee", "0.06", "would be read as 0.06 %"},
		{"methods.compressor.work", "5 kW", "is an input"},
		{"methods.pump.unit_cost", "2 USD_2018/W", "methods.pump.high_pressure.unit_cost, methods.pump.low_pressure.unit_cost"},
		{"methods.pump.high_presure.unit_cost", "2 USD_2018/W", `did you mean "high_pressure"`},
		{"methods.zo.nanofiltration.rHGO_dye_rejection.capital_b_parameter", "0.9", "no formula reads"},
		{"parts.spare.share", "0.2", "would have no effect"},
		{"parts.power_law.capital_b_parameter", "0.7", "no formula reads"},
		{"indices.CEPCI.24", "800", "not a year"},
		{"indices.CEPCI.2024", "800 kW", "bare number"},
		{"indices.CEPCI.2024", "-1", "above 0"},
		{"indices.CEPCI.2024", "1,234", "thousands separator"},
		{"indices.ENR.2024", "800", "unknown index"},
		{"", "1", "unknown kind of value"},
	} {
		_, _, err := s.Set(catalog.Setting{Key: c.key, Value: c.value, Source: "Quote"})
		if !problem.IsRefusal(err) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s = %s: %q is missing from: %v", c.key, c.value, c.want, err)
		}
	}
	for _, setting := range []catalog.Setting{
		{Key: "bases.standard.wacc", Value: "7 %", Source: " "}, {Key: "bases.standard.wacc", Value: "7 %", Source: "Memo", Provisional: true},
	} {
		if _, _, err := s.Set(setting); !problem.IsRefusal(err) {
			t.Errorf("%+v: %v", setting, err)
		}
	}
	shadowed := withValue(t, withValue(t, s, "bases.standard.prices.electricity", "1 USD_2020/kWh"), "bases.detailed.prices.electricity", "1 USD_2020/kWh")
	if _, _, err := shadowed.Set(catalog.Setting{Key: "prices.electricity", Value: "2 USD_2020/kWh", Source: "Quote"}); !problem.Has(err, problem.Unused) {
		t.Errorf("a price that every basis shadows: %v", err)
	}
}

func TestSetSaysWhatTheValueDoesNotReach(t *testing.T) {
	s := withValue(t, withFiles(t, catalog.Shipped(), acmeBasis), "bases.acme.TIC", "2")
	s = withValue(t, s, "methods.zo.chemical_addition.alum.chemical_dosage", "20 mg/L")
	for _, c := range []struct{ key, value, want string }{
		{"prices.electricity", "0.11 USD_2023/kWh", "The basis acme has its own price of electricity, 0.0595 USD_2019/kWh, which comes first. To change that, set bases.zero_order.prices.electricity."},
		{"prices.steam", "0.01 USD_2023/kg", "themselves, which comes first: methods.crystallizer"},
		{"prices.biocide", "4 USD_2023/kg", "No method has a flow biocide"},
		{"bases.zero_order.wacc", "6 %", "These take the new value too: bases.acme."},
		{"bases.zero_order.TIC", "1.7", "These keep their own value: bases.acme.TIC."},
		{"methods.zo.chemical_addition.chemical_dosage", "5 mg/L", "keep their own value: methods.zo.chemical_addition.alum.chemical_dosage"},
		{"indices.CEPCI.2024", "7979", "CEPCI for 2024 is +900.0 % on 2023."},
	} {
		_, notes, err := s.Set(catalog.Setting{Key: c.key, Value: c.value, Source: "Quote"})
		if err != nil || !strings.Contains(strings.Join(notes, "\n"), c.want) {
			t.Errorf("%s: %q is missing from %q: %v", c.key, c.want, notes, err)
		}
	}
}
