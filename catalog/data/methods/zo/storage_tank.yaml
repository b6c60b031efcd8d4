method: zo.storage_tank
title: Storage tank
source: WaterTAP 4a26103, storage_tank.yaml and storage_tank_zo.py
cost_factor: none
uses: [power_law, intensity_electricity]
parameters:
  storage_time: {value: 24 h, min: 0}
  surge_capacity: {value: 0, min: 0, description: "Extra volume, as a share of the stored volume"}
  capital_a_parameter: {value: 148.2075293096916 USD_2007, description: Cost of a tank of 1 m^3}
  capital_b_parameter: 1.0143391604819805
  reference_state: null
  energy_electric_flow_vol_inlet: 0 kWh/m^3
let:
  relative_size: number(tank_volume, "m^3")
outputs:
  tank_volume: {formula: flow_in * storage_time * (1 + surge_capacity), unit: m^3, description: All tanks together}
variants:
  treated_storage:
    title: For finished water
    parameters:
      capital_a_parameter: 3440 USD_2002
      capital_b_parameter: 0.72093
examples:
  - inputs: {flow_in: 100 m^3/h}
    expect: {direct_capital_cost: 397695.7 USD_2007, flows.electricity: 0 kW}
  - variant: treated_storage
    inputs: {flow_in: 100 m^3/h}
    expect: {direct_capital_cost: 940706.47 USD_2002, flows.electricity: 0 kW}
