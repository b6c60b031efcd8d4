// Command pipeline is a plugin that sizes and costs a pumped water main. It takes the standard diameter with the
// least annual cost, which no formula can do: friction needs iteration, and the choice needs a search.
package main

import (
	"context"
	_ "embed"

	"github.com/costwright/costwright/plugins"
)

//go:embed pipeline.yaml
var methodFile string

func main() {
	plugins.Serve(plugins.Plugin{Name: "pipeline", Version: "1.0", Methods: []plugins.Method{
		{Name: "example.pipeline", File: methodFile, Calculate: calculate},
	}})
}

func calculate(_ context.Context, b *plugins.Batch) error {
	for row := range b.Rows {
		given := func(name string) float64 { return b.Column(name)[row] }
		m := waterMain{
			flow: given("flow"), length: given("length"), lift: given("static_head"),
			roughness: given("roughness"), density: given("density"), viscosity: given("viscosity"),
			efficiency: given("pump_efficiency"), fastest: given("max_velocity"),
			pipeCost: given("pipe_cost"), referenceDiameter: given("reference_diameter"), exponent: given("cost_exponent"),
			pumpCost: given("pump_cost"), capitalCharge: given("capital_charge"),
			energyPrice: given("design_energy_price"), running: given("running_time"),
		}
		best, ok := m.cheapest()
		if !ok {
			b.Refuse(row, "even the largest standard pipe, DN 2000, would run faster than max_velocity; split the flow between several mains")
			continue
		}
		b.Column("diameter")[row] = best.diameter
		b.Column("velocity")[row] = best.velocity
		b.Column("reynolds_number")[row] = best.reynolds
		b.Column("friction_factor")[row] = best.friction
		b.Column("friction_head")[row] = best.frictionHead
		b.Column("pump_power")[row] = best.power
		b.Column("direct_capital_cost")[row] = best.capital
	}
	return nil
}
