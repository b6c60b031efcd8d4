package watertap_test

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/enginetest"
	"github.com/costwright/costwright/internal/watertap"
	"github.com/costwright/costwright/registry"
)

// imported is the catalog after a file's import, which must pass the check and leave nothing for a second one to do.
func imported(t *testing.T, before *catalog.Snapshot, name, content string) (*catalog.Snapshot, string) {
	t.Helper()
	files := []catalog.File{{Name: name, Data: []byte(content)}}
	entries, reports, err := watertap.Import(before, files)
	if err == nil {
		entries, err = before.KeepExamples(entries)
	}
	if err == nil {
		err = registry.New(before, nil).CheckChanges(t.Context(), entries)
	}
	if err != nil {
		t.Fatalf("%v\n%s", err, content)
	}
	after := before.With(entries...)
	if again, _, err := watertap.Import(after, files); len(again) > 0 || err != nil {
		t.Errorf("a second import changes %v: %v", again, err)
	}
	var report strings.Builder
	reports[0].Write(&report)
	return after, strings.Join(strings.Fields(report.String()), " ")
}

// stated gives a variant's parameters and cost factor.
func stated(t *testing.T, snapshot *catalog.Snapshot, method, variant string) map[string]string {
	t.Helper()
	m, err := registry.New(snapshot, nil).Method(method, variant)
	if err != nil {
		t.Fatal(err)
	}
	values := map[string]string{"cost_factor": m.Declaration().CostFactor}
	for _, p := range m.Declaration().Parameters {
		values[p.Name] = p.Value.String()
	}
	return values
}

func cost(t *testing.T, snapshot *catalog.Snapshot, text string) *engine.Result {
	t.Helper()
	estimate, err := engine.ReadEstimate("plant.yaml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	result, err := engine.Cost(t.Context(), estimate, registry.New(snapshot, nil))
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func expect(t *testing.T, want, got any) {
	t.Helper()
	for _, difference := range enginetest.Differences(want, got, 1e-12) {
		t.Error(difference)
	}
}

// curve is a general power law, as a test writes it and works it out.
type curve struct {
	a, b, reference float64
	byMass          bool
	factor          string
}

func (c curve) String() string {
	basis, units := "flow_vol", "m^3/hr"
	if c.byMass {
		basis, units = "flow_mass", "metric_ton/hr"
	}
	return fmt.Sprintf(`
  capital_cost:
    basis: %s
    cost_factor: %s
    reference_state: {value: %g, units: %s}
    capital_a_parameter: {value: %g, units: USD_2018}
    capital_b_parameter: {value: %g, units: dimensionless}`, basis, c.factor, c.reference, units, c.a, c.b)
}

func intensity(kWh float64) string {
	return fmt.Sprintf("\n  energy_electric_flow_vol_inlet: {value: %g, units: kWh/m^3}", kWh)
}

// Files are imported one over another. A subtype in the file must cost what WaterTAP's merge gives; any other, what it did.
func TestRandomFilesTakeEffectWhereWaterTAPWouldApplyThem(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	// Few values, so that subtypes often agree with each other and with what they had.
	draw := func() curve {
		return curve{1e6 * float64(1+random.IntN(2)), 0.5 + 0.25*float64(random.IntN(2)), 100 * float64(1+random.IntN(2)),
			random.IntN(4) == 0, []string{"None", "TIC", "TPEC"}[random.IntN(3)]}
	}
	for _, technology := range []string{"pump", "cooling_tower", "sludge_tank", "sand_washer"} {
		snapshot := catalog.Shipped()
		costed := func(variant string) [3]float64 {
			unit := cost(t, snapshot, fmt.Sprintf(`{basis: zero_order, prices: {electricity: 1 USD_2018/kWh},
units: [{name: u, method: zo.%s, variant: %s, inputs: {flow_in: 500 m^3/h}}]}`, technology, variant)).Units[0]
			return [3]float64{unit.DirectCapitalCost, unit.CapitalCost, unit.FlowCosts["electricity"]}
		}
		want := map[string][3]float64{}
		if m, err := snapshot.Method("zo." + technology); err == nil {
			for _, variant := range m.Variants {
				want[variant] = costed(variant)
			}
		}
		for range 12 {
			file, base, baseEnergy := "", draw(), float64(random.IntN(2))
			for _, subtype := range []string{"default", "raw_water", "recharge_well", "site_a", "site_b"} {
				c, energy, isDefault := base, baseEnergy, subtype == "default"
				if !isDefault && random.IntN(3) == 0 {
					continue
				}
				file += "\n" + subtype + ":\n  recovery_frac_mass_H2O: {value: 1, units: dimensionless}"
				if isDefault {
					file += c.String() + intensity(energy)
				}
				if !isDefault && random.IntN(2) == 0 {
					c = draw()
					file += c.String()
				}
				if !isDefault && random.IntN(2) == 0 {
					energy = float64(random.IntN(3))
					file += intensity(energy)
				}
				direct := c.a * math.Pow(500/c.reference, c.b)
				want[subtype] = [3]float64{direct, direct * map[string]float64{"None": 1, "TIC": 1.65, "TPEC": 3.4}[c.factor], energy * 500 * 8766}
			}
			snapshot, _ = imported(t, snapshot, technology+".yaml", file)
			for variant, figures := range want {
				if differences := enginetest.Differences(figures, costed(variant), 1e-12); differences != nil {
					t.Fatalf("%s (%s): %v after%s", technology, variant, differences, file)
				}
			}
		}
	}
}

func TestWhatWaterTAPsCodeDecides(t *testing.T) {
	type values = map[string]string
	for name, test := range map[string]struct {
		file string
		// changes holds every value that moves, by variant.
		changes map[string]values
		says    []string
	}{
		"well_field": {file: `
default:
  lift_height: {value: 400, units: ft}
  pipe_distance: {value: 2, units: "miles# to the plant"}
  pipe_distanse: {value: 3, units: miles}
  capital_cost: {cost_factor: TIC}`,
			changes: map[string]values{"default": {"pipe_distance": "2 miles", "cost_factor": "TIC"}},
			says: []string{
				"default.pipe_distance 0 miles → 2 miles", "from its code: lift_height", "no cost depends on it: pipe_distanse",
				"no subtype emwd", "default lacks capital_a_parameter, so it stays at 4731.6 USD_2018",
			},
		},
		"filter_press": {file: "default: {capital_cost: {cost_factor: TIC}}", says: []string{"from its code: capital_cost.cost_factor"}},
		"water_pumping_station": {file: `
default: {lift_height: {value: 50, units: m}}
raw: {lift_height: {value: 10, units: m}, lift_height: {value: 20, units: m}}
treated: {electricity: {value: 5, units: kW}}`,
			changes: map[string]values{
				"by_lift": {"lift_height": "50 m"}, "raw_by_lift": {"lift_height": "20 m"}, "treated_by_lift": {"lift_height": "50 m"},
				"treated": {"electricity": "5 kW"},
			},
			says: []string{"Line 3", "The last counts"},
		},
		"electrocoagulation": {file: `
default:
  capital_cost:
    ec_reactor_cap_material_coeff: {value: 1, units: dimensionless}
    electrode_material_cost: {value: 9, units: USD_2020/kg}`,
			changes: map[string]values{
				"default": {"ec_reactor_cap_material_coeff": "1"}, "calculated_overpotential": {"ec_reactor_cap_material_coeff": "1"},
				"iron": {"ec_reactor_cap_material_coeff": "1"}, "iron_calculated_overpotential": {"ec_reactor_cap_material_coeff": "1"},
			},
			says: []string{"from its code: capital_cost.electrode_material_cost"},
		},
		"ion_exchange": {file: "default: {NaCl_dose: {value: 1, units: g/L}}\ncation_exchange: {}",
			changes: map[string]values{"default": {"NaCl_dose": "1 g/L"}, "cation_exchange": {"NaCl_dose": "1 g/L"}},
		},
		"CANDO_P": {file: "default: {reactions: {}}", says: []string{"methods.zo.cando_p has these values already", "does not simulate: reactions"}},
	} {
		t.Run(name, func(t *testing.T) {
			after, report := imported(t, catalog.Shipped(), `C:\database\`+name+".yaml", test.file)
			enginetest.Contains(t, report, test.says...)
			m, err := after.Method("zo." + strings.ToLower(name))
			if err != nil {
				t.Fatal(err)
			}
			for _, variant := range m.Variants {
				want := stated(t, catalog.Shipped(), m.Name, variant)
				maps.Copy(want, test.changes[variant])
				if got := stated(t, after, m.Name, variant); !maps.Equal(want, got) {
					t.Errorf("%s has %v, not %v", variant, got, want)
				}
			}
		})
	}
}

func TestANewChemicalIsBilledUnderItsOwnName(t *testing.T) {
	after, report := imported(t, catalog.Shipped(), "chemical_addition.yaml", `
default:
  chemical_dosage: {value: 4, units: mg/L}
  solution_density: {value: 1000, units: kg/m^3}
soda ash:
  ratio_in_solution: {value: 0.5, units: dimensionless}
  capital_cost:
    reference: Bid 17
    cost_factor: None
    capital_a_parameter: {value: 1e3, units: USD_2018}
    capital_b_parameter: {value: 1, units: dimensionless}`)
	enginetest.Contains(t, report, `"soda ash" is spelt soda_ash`, "bills the flow soda_ash")
	unit := cost(t, after, `{basis: zero_order, prices: {soda_ash: 1 USD_2018/kg},
units: [{name: u, method: zo.chemical_addition, variant: soda_ash, inputs: {flow_in: 1 MGD}}]}`).Units[0]
	expect(t, []float64{8000, 8e-6 * 3785411.784 * 365.25, 0}, []float64{unit.CapitalCost, unit.FlowCosts["soda_ash"], unit.FlowCosts["alum"]})
	entry, _ := after.Entry("methods.zo.chemical_addition")
	enginetest.Contains(t, string(entry.Body()), "chemical_addition.yaml, which cites: Bid 17")
}

func TestANewSubtypeFollowsItsCostMethod(t *testing.T) {
	after, _ := imported(t, catalog.Shipped(), "nanofiltration.yaml", `
default: {}
ceramic:
  applied_pressure: {value: 4, units: bar}
  water_permeability_coefficient: {value: 25, units: liters/m^2/hour/bar}
  capital_cost:
    cost_method: cost_membrane
    cost_factor: TIC
    membrane_cost: {value: 300, units: USD_2018/m^2}
    membrane_replacement_rate: {value: 0.1, units: 1/year}`)
	expect(t, map[string]any{"capital_cost": 600000, "fixed_operating_cost": 30000},
		cost(t, after, `units: [{name: u, method: zo.nanofiltration, variant: ceramic, inputs: {flow_treated: 100 m^3/h}}]`).Units[0])
}

func TestANewTechnologySaysWhatItLeavesOut(t *testing.T) {
	after, report := imported(t, catalog.Shipped(), "Grit Chamber.yml",
		"default:\n  polymer_dose: {value: 1, units: mg/L}"+curve{1e6, 0.5, 100, false, "TIC"}.String())
	enginetest.Contains(t, report, "methods.zo.grit_chamber is new", "no place for it: polymer_dose")
	result := cost(t, after, `units: [{name: u, method: zo.grit_chamber, parallel_units: 2, inputs: {flow_in: 800 m^3/h}}]`)
	expect(t, 4e6, result.Units[0].DirectCapitalCost)
	enginetest.Contains(t, fmt.Sprint(result.Warnings), "no electricity is costed", "polymer_dose")
}

func TestAFileWithNoCostDataIsNamed(t *testing.T) {
	for _, content := range []string{"default: seawater\nseawater: {solutes: {tds: {value: 35, units: kg/m^3}}}", "- tds\n- tss"} {
		if _, report := imported(t, catalog.Shipped(), "sources.yaml", content); report != "sources.yaml: holds no cost data" {
			t.Error(report)
		}
	}
}

func TestRefusals(t *testing.T) {
	sound := "default:" + curve{1e6, 0.5, 100, false, "TIC"}.String()
	with := func(old, replacement string) string { return strings.Replace(sound, old, replacement, 1) }
	for _, test := range [][3]string{
		{"screen.yaml", with("TIC", "tic"), `screen.yaml:4:18: cost_factor: WaterTAP would take the cost factor "tic" as 1`},
		{"screen.yaml", with("USD_2018", "USD"), "no dollar year"},
		{"screen.yaml", with("USD_2018", "EUR_2018"), "EUR_2018"},
		{"screen.yaml", with("m^3/hr", "kg/hr"), "screen.yaml:5:42: reference_state: kg/hr does not measure"},
		{"screen.yaml", with("1e+06", "-5"), "screen.yaml:6:34: capital_a_parameter: -5 USD_2018 is out of range"},
		{"screen.yaml", with("1e+06", ".nan"), "does not start with a number"},
		{"screen.yaml", with("0.5", "50 %"), "not a bare number"},
		{"screen.yaml", with(", units: dimensionless", ""), "needs both value and units"},
		{"screen.yaml", with("flow_vol", "flow_volume"), `did you mean "flow_vol"`},
		{"screen.yaml", with("default", "fine"), "needs a default"},
		{"screen.yaml", sound + "\nfine: 5", "must be a mapping"},
		{"screen.yaml", sound + "\na b: {}\na_b: {}", "cannot be told apart"},
		{"screen.yaml", sound + "\nfine: {capital_cost: {cost_factor: TIC}}", "fine: capital_a_parameter is missing"},
		{"screen.yaml", sound + "\nfine: {capital_b_parameter: {value: 1, units: dimensionless}}", "WaterTAP reads only one"},
		{"screen (copy).yaml", with("basis", "base"), "to change zo.screen, name the file screen.yaml"},
		{"grit.yaml", sound + "\n    cost_method: cost_grit", "only the general power law"},
		{"grit.yaml", with("USD_2018", "USD_2018/year"), "does not measure"},
		{"<stdin>", sound, "rename it"},
		{"nanofiltration.yaml", sound + "\n    cost_method: cost_membrane", "another cost_method"},
		{"water_pumping_station.yaml", sound + "\nby_lift: {}", "build option"},
		{"tower.yaml", "method: acme.tower", "catalog publish"},
		{"screen.yaml", "", "empty"},
		{"standard.yaml", "base_currency: USD_2020", "did not come from a WaterTAP file"},
		{"site.yaml", "global_parameters: {wacc: {value: 7, units: dimensionless}}", "for a percentage write 7 %"},
		{"site.yaml", "defined_flows: {lime: {value: 7, units: kg}}", "not a price"},
		{"site.yaml", "currency_definitions: [USD_2025 = 2 ** USD_2020]", "definition of USD_2025"},
		{"site.yaml", "currency_definitions: [USD_2025 = 2 / USD_2020]", "definition of USD_2025"},
		{"site.yaml", "currency_definitions: [USD_2025 = USD_2020 / 0]", "definition of USD_2025"},
		{"site.yaml", `currency_definitions: ["USD_2025 = [currency]"]`, "USD_2025 is tied to no year"},
		{"site.yaml", "currency_definitions: [USD_2025 = USD_2026, USD_2026 = USD_2025]", "circle"},
		{"site.yaml", "currency_definitions: [USD_2025 = USD_2020, USD_2025 = USD_2021]", "USD_2025 is defined twice"},
		{"CEPCI.yaml", "currency_definitions: [USD_2025 = USD_2020]", "indices.CEPCI did not come"},
		{"old/pump.yaml", sound, "also comes from pump.yaml"},
	} {
		entries, _, err := watertap.Import(catalog.Shipped(), []catalog.File{{Name: "pump.yaml", Data: []byte(sound)}, {Name: test[0], Data: []byte(test[1])}})
		if !problem.IsRefusal(err) || entries != nil || !strings.Contains(err.Error(), test[2]) {
			t.Errorf("%s: got %v, want %q", test[0], err, test[2])
		}
	}
}
