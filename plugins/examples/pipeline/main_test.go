package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"testing"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/enginetest"
	"github.com/costwright/costwright/plugins/plugintest"
)

func TestFrictionFactorSolvesColebrooksEquation(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 2000 {
		reynolds, roughness := 2300*math.Pow(1e6, random.Float64()), 0.2*math.Pow(1e-7, random.Float64())*float64(i%2)
		root := math.Sqrt(frictionFactor(reynolds, roughness))
		if residual := 1/root + 2*math.Log10(roughness/3.7+2.51/(reynolds*root)); !(math.Abs(residual) < 1e-12) {
			t.Fatalf("at Re %g and ε/D %g the equation is out by %g", reynolds, roughness, residual)
		}
	}
	if laminar := frictionFactor(1000, 0.01); laminar != 0.064 {
		t.Errorf("laminar friction is %v", laminar)
	}
}

func TestPluginSizesMains(t *testing.T) {
	catalog := plugintest.Install(t, enginetest.Build(t, "./plugins/examples/pipeline"))
	example, err := os.ReadFile(enginetest.Path("examples", "pipeline.yaml"))
	if err != nil {
		t.Fatal(err)
	}
	result, err := plugintest.Cost(t, catalog, string(example))
	if err != nil || math.Round(result.Units[0].CapitalCost) != 7904648 {
		t.Fatalf("the example gives %+v: %v", result, err)
	}
	enginetest.Contains(t, fmt.Sprint(result), "prices are illustrative")

	const unit = `units: [{name: main, method: example.pipeline, inputs: {flow: %s, length: 12 km, static_head: 45 m}, parameters: {%s}}]`
	for parameters, want := range map[string]float64{
		"":                                      500,
		"design_energy_price: 0.5 USD_2022/kWh": 600,
		// With free energy and pumps, only the velocity limit keeps the pipe from shrinking.
		"design_energy_price: 0 USD_2022/kWh, pump_cost: 0 USD_2022/kW": 400,
	} {
		result, err := plugintest.Cost(t, catalog, fmt.Sprintf(unit, "1000 m^3/h", parameters))
		if err != nil {
			t.Fatal(err)
		}
		if got := result.Units[0].Outputs["diameter"].Value; math.Round(got) != want {
			t.Errorf("with {%s} the diameter is %v mm, not %v", parameters, got, want)
		}
	}
	if _, err = plugintest.Cost(t, catalog, fmt.Sprintf(unit, "10 m^3/s", "")); !problem.IsRefusal(err) {
		t.Fatalf("a flow too large for any pipe is not refused: %v", err)
	}
	enginetest.Contains(t, err.Error(), "split the flow")
}
