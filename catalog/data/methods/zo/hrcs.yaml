method: zo.hrcs
title: High-rate contact stabilization
source: WaterTAP 4a26103, hrcs.yaml and hrcs_zo.py
cost_factor: TIC
uses: [intensity_electricity]
parameters:
  SRT: {value: 2.3 h, min: 0, description: "Solids retention time, which sizes the basin"}
  sizing_cost: {value: 34.35 USD_2020/m^3, min: 0, description: Capital cost per volume of basin}
  energy_electric_flow_vol_inlet: 0.07 kWh/m^3
let:
  volume: {formula: flow_in * SRT, unit: m^3}
direct_capital_cost: sizing_cost * volume
examples:
  - inputs: {flow_in: 1000 m^3/h}
    expect: {direct_capital_cost: 79005 USD_2020, flows.electricity: 70 kW}
