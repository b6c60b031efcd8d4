// Package compressor costs a vapor compressor by El-Sayed's correlation (2001), as WaterTAP does.
package compressor

import (
	"math"

	"github.com/costwright/costwright/engine"
)

// V1 is the calculation compressor/v1.
func V1(b *engine.Batch) {
	flow, ratio, efficiency, work := b.Column("vapor_flow"), b.Column("pressure_ratio"), b.Column("efficiency"), b.Column("work")
	unitCost, exponent := b.Column("unit_cost"), b.Column("exponent")
	premium, cost, electricity := b.Column("efficiency_premium"), b.Column("direct_capital_cost"), b.Column("flows.electricity")
	for i := range b.Rows {
		premium[i] = math.Pow(efficiency[i]/(1-efficiency[i]), exponent[i])
		// The correlation takes the flow as a number of kg/s, which is the base unit.
		cost[i] = unitCost[i] * flow[i] * ratio[i] * premium[i]
		electricity[i] = work[i]
	}
}
