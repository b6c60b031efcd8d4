// Package loadunload gives the energy of an air compressor on load/unload control, as the MEASUR Tools Suite does.
package loadunload

import "github.com/costwright/costwright/engine"

// V1 is the calculation load_unload_compressor/v1. Its rates are averages over the whole year.
func V1(b *engine.Batch) {
	// In base units, hours a year are a fraction of the year.
	motor, running := b.Column("motor_power"), b.Column("operating_hours")
	loadedTime, unloadedPower := b.Column("run_time_loaded"), b.Column("unloaded_power_fraction")
	loadedEfficiency, unloadedEfficiency := b.Column("efficiency_loaded"), b.Column("efficiency_unloaded")
	unloadedTime, loaded, unloaded := b.Column("run_time_unloaded"), b.Column("cost_for_loaded"), b.Column("cost_for_unloaded")
	total, electricity := b.Column("total_annual_cost"), b.Column("flows.electricity")
	for i := range b.Rows {
		unloadedTime[i] = 1 - loadedTime[i]
		loaded[i] = motor[i] * running[i] * loadedTime[i] / loadedEfficiency[i]
		unloaded[i] = motor[i] * running[i] * unloadedPower[i] * unloadedTime[i] / unloadedEfficiency[i]
		total[i] = loaded[i] + unloaded[i]
		electricity[i] = total[i]
	}
}
