part: roll_up
title: Totals that every shipped basis has
source: WaterTAP costing_base.py (commit 4a26103)
parameters:
  utilization_factor: {above: 0, max: 1, description: Share of the year that the plant runs}
  wacc: {min: 0, max: 1, description: Weighted average cost of capital}
  plant_lifetime: {value: 30 year, above: 0, description: Years over which capital is recovered}
  TIC: {above: 0, description: Total installed cost factor}
  TPEC: {above: 0, description: Total purchased equipment cost factor}
  location_factor:
    value: 1
    above: 0
    max: 10 # catches a city index written as 115 for 1.15
    description: Multiplies every unit's capital cost, quotes too
    source: No adjustment; WaterTAP has no location factor
  electrical_carbon_intensity: {value: 0.475 kg/kWh, min: 0, description: CO2 equivalent of grid electricity}
let:
  lifetime_years: number(plant_lifetime, "year")
  growth: {formula: (1 + wacc) ^ lifetime_years, description: What a dollar grows to over the lifetime}
totals:
  total_capital_cost: {formula: aggregate_capital_cost + sum_of_capital_lines, min: 0}
  total_fixed_operating_cost: aggregate_fixed_operating_cost + sum_of_fixed_lines
  total_variable_operating_cost: aggregate_variable_operating_cost + aggregate_flow_cost + sum_of_variable_lines
  total_operating_cost: total_fixed_operating_cost + total_variable_operating_cost
  capital_recovery_factor:
    # Near zero interest the annuity formula divides rounding errors.
    formula: 'quantity(wacc < 1e-9 ? 1 / lifetime_years : wacc * growth / (growth - 1), "1/year")'
    unit: 1/year
    min: 0
    statable: true
    description: Share of the capital that is charged each year
  total_annualized_cost: capital_recovery_factor * total_capital_cost + total_operating_cost
  annual_water_production: {formula: product_flow * utilization_factor, unit: m^3/year}
  LCOW: {formula: total_annualized_cost / annual_water_production, unit: USD/m^3, description: Levelized cost of water}
  specific_energy_consumption: {formula: electric_power / product_flow, unit: kWh/m^3}
  specific_electrical_carbon_intensity: {formula: specific_energy_consumption * electrical_carbon_intensity, unit: kg/m^3}
