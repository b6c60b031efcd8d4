// Package crystallizer costs a forced-circulation salt crystallizer with its pump, steam and salt, as WaterTAP does.
package crystallizer

import (
	"math"

	"github.com/costwright/costwright/engine"
)

const (
	gravity   = 9.80665                  // m/s^2
	cubicFoot = 0.3048 * 0.3048 * 0.3048 // m^3
)

// V1 is the calculation crystallizer/v1.
func V1(b *engine.Batch) {
	if b.Variant == "volume_basis" {
		capitalByVolume(b)
	} else {
		capitalByMass(b)
	}
	pump(b)
	steam(b)
	copy(b.Column("flows.NaCl"), b.Column("crystal_flow"))
}

func capitalByMass(b *engine.Batch) {
	crystals, capacity, exponent := b.Column("crystal_flow"), b.Column("ref_capacity"), b.Column("ref_exponent")
	unitCost, installation := b.Column("fob_unit_cost"), b.Column("iec_percent")
	equipment, cost := b.Column("equipment_cost"), b.Column("direct_capital_cost")
	for i := range b.Rows {
		equipment[i] = unitCost[i] * math.Pow(crystals[i]/capacity[i], exponent[i])
		cost[i] = installation[i] * equipment[i]
	}
}

func capitalByVolume(b *engine.Batch) {
	volume, unitCost, exponent := b.Column("volume"), b.Column("volume_cost"), b.Column("vol_basis_exponent")
	cost := b.Column("direct_capital_cost")
	for i := range b.Rows {
		cost[i] = unitCost[i] * math.Pow(volume[i]/cubicFoot, exponent[i])
	}
}

func pump(b *engine.Batch) {
	circulation, density := b.Column("circulation_flow"), b.Column("slurry_density")
	head, efficiency, power := b.Column("pump_head_height"), b.Column("efficiency_pump"), b.Column("flows.electricity")
	for i := range b.Rows {
		power[i] = circulation[i] * density[i] * gravity * head[i] / efficiency[i]
	}
}

func steam(b *engine.Batch) {
	duty, gauge := b.Column("heat_duty"), b.Column("steam_pressure")
	temperature, latentHeat, volume := b.Column("steam_temperature"), b.Column("steam_latent_heat"), b.Column("steam_specific_volume")
	flow := b.Column("flows.steam")
	var saturated steamState
	for i := range b.Rows {
		// A study seldom varies the pressure, and the fits are the dearest part of the method.
		if i == 0 || gauge[i] != gauge[i-1] {
			saturated = saturatedSteam(gauge[i])
		}
		temperature[i], latentHeat[i], volume[i] = saturated.temperature, saturated.latentHeat, saturated.specificVolume
		flow[i] = duty[i] * volume[i] / latentHeat[i]
	}
}
