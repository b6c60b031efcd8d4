package cli_test

import (
	"encoding/json"
	"math"
	"path/filepath"
	"testing"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/internal/enginetest"
)

func costedFile(t *testing.T, e *enginetest.Engine, path string) (result engine.Result) {
	t.Helper()
	if err := json.Unmarshal([]byte(e.Must("estimate", path, "--format", "json")), &result); err != nil {
		t.Fatal(err)
	}
	return result
}

func TestAPublishedMethodIsUsableAtOnceByTheSameBinary(t *testing.T) {
	e := enginetest.New(t, "")
	plant := e.Write("plant.yaml", `{currency: USD_2020, units: [{name: tower, method: acme.cooling_tower, inputs: {flow_in: 2000 m^3/h}}]}`)
	if before := e.Run("", "estimate", plant); before.Status != 1 {
		t.Fatalf("the binary knows the method already: %+v", before)
	}
	e.Must("catalog", "publish", enginetest.Path("testdata", "methods", "cooling_tower.yaml"), "-m", "Add the cooling tower")
	want := map[string]any{"capital_cost": 2 * 2.1e6 * math.Pow(2, 0.7), "flow_costs": map[string]any{"electricity": 80 * 8766 * 0.9 * 0.07 * 596.2 / 603.1}}
	for _, difference := range enginetest.Differences(want, costedFile(t, e, plant).Units[0], 1e-12) {
		t.Error(difference)
	}
	enginetest.Contains(t, e.Must("methods", "acme.cooling_tower"), "Vendor quotes, 2020", "base_cost * size ^ exponent", "valid 50 m^3/h to 5000 m^3/h")
	enginetest.Contains(t, e.Must("methods", "cooling", "tower"), "acme.cooling_tower", "zo.cooling_tower")
	if earlier := e.Run("", "methods", "acme.cooling_tower", "--revision", "1"); earlier.Status != 1 {
		t.Errorf("revision 1 has the method: %+v", earlier)
	}
	enginetest.Contains(t, e.Run("", "methods", "acme.coolng_tower").Stderr, `did you mean "acme.cooling_tower"?`)
	enginetest.Contains(t, e.Run("", "methods", "pump", "--variant", "low_presure").Stderr, `did you mean "low_pressure"?`)
}

func TestTwoUnitsInOnePlantHaveTheirOwnSteamPrices(t *testing.T) {
	e := enginetest.New(t, "")
	steamCosts := func(byVolume, byMass string) (crystallizer, exchanger float64) {
		result := costedFile(t, e, e.Write("plant.yaml", `
units:
  - name: crystallizer
    method: crystallizer
    inputs: {crystal_flow: 0.5 kg/s, heat_duty: 4000 kW, circulation_flow: 0.35 m^3/s, slurry_density: 1400 kg/m^3}
    parameters: {steam_cost: `+byVolume+` USD_2018/m^3}
  - name: exchanger
    method: heat_exchanger
    variant: steam
    inputs: {area: 50 m^2, steam_flow: 1000 kg/h}
    parameters: {steam_cost: `+byMass+` USD_2018/kg}
`))
		return result.Units[0].FlowCosts["steam"], result.Units[1].FlowCosts["steam"]
	}
	crystallizer, exchanger := steamCosts("0.004", "0.01")
	dearer, dearerExchanger := steamCosts("0.008", "0.03")
	// Steam tables give 0.461 m^3/kg and 2133 kJ/kg at 3 bar gauge.
	const hours = 8766 * 0.9
	for _, difference := range append(
		enginetest.Differences(4000*3600/2133.0*0.461*0.004*hours, crystallizer, 0.01),
		enginetest.Differences([]float64{1000 * 0.01 * hours, 2 * crystallizer, 3 * exchanger}, []float64{exchanger, dearer, dearerExchanger}, 1e-12)...) {
		t.Error(difference)
	}
}

func TestTheExamplesRun(t *testing.T) {
	e := enginetest.New(t, "")
	paths, _ := filepath.Glob(enginetest.Path("examples", "*.yaml")) // the pattern is sound
	results := map[string]engine.Result{}
	for _, path := range paths {
		// The pipeline needs its plugin, and is tested with it.
		if name := filepath.Base(path); name != "pipeline.yaml" {
			if results[name] = costedFile(t, e, path); results[name].Totals["total_annualized_cost"] <= 0 {
				t.Errorf("%s costs nothing", name)
			}
		}
	}
	if ro := results["seawater_ro.yaml"]; math.Abs(ro.Totals["LCOW"]-0.4405) > 5e-5 || ro.Currency != "USD_2018" {
		t.Errorf("seawater RO gives %v %s/m^3, not 0.4405 USD_2018/m^3", ro.Totals["LCOW"], ro.Currency)
	}
	e.Must("catalog", "check", enginetest.Path("examples", "methods"))
}
