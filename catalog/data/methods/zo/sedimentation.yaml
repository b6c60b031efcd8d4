method: zo.sedimentation
title: Sedimentation basin
source: WaterTAP 4a26103, sedimentation.yaml and sedimentation_zo.py
cost_factor: TPEC
uses: [power_law, intensity_electricity]
parameters:
  settling_velocity: {value: 0.005 m/s, above: 0, description: Overflow rate}
  capital_a_parameter: {value: 13572 USD_2007, description: Cost of a basin of 1 ft^2}
  capital_b_parameter: 0.3182
  reference_state: null
  energy_electric_flow_vol_inlet: 0 kWh/m^3
let:
  basin_area: {formula: flow_in / settling_velocity, unit: ft^2}
  relative_size: number(basin_area, "ft^2")
variants:
  phosphorus_capture:
    title: For phosphorus capture, priced by flow
    cost_factor: TIC
    uses: [capacity_cost, throughput_cost]
    parameters:
      unit_capex: 0.39 USD_2020/(L/day)
      unit_opex: 22.84 USD_2020/m^3
examples:
  - inputs: {flow_in: 1000 m^3/h}
    expect: {direct_capital_cost: 103798.01 USD_2007, flows.electricity: 0 kW}
  - variant: phosphorus_capture
    inputs: {flow_in: 100 m^3/day}
    expect:
      direct_capital_cost: 39000 USD_2020
      fixed_operating_cost: 834231 USD_2020/year
      flows.electricity: 0 kW
