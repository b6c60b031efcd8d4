// Package heaterchiller costs an electric heater or a chiller by its electric power, as WaterTAP does.
package heaterchiller

import (
	"math"

	"github.com/costwright/costwright/engine"
)

// V1 is the calculation heater_chiller/v1.
func V1(b *engine.Batch) {
	performanceName := "HE"
	if b.Variant == "chiller" {
		performanceName = "COP"
	}
	duty, performance, unitCost := b.Column("heat_duty"), b.Column(performanceName), b.Column("unit_cost")
	power, cost := b.Column("flows.electricity"), b.Column("direct_capital_cost")
	for i := range b.Rows {
		// Simulators give a chiller's duty a negative sign. A heater's entry refuses one.
		power[i] = math.Abs(duty[i]) / performance[i]
		cost[i] = unitCost[i] * power[i]
	}
}
