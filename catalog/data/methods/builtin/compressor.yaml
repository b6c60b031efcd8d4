method: compressor
title: Vapor compressor, for mechanical vapor compression
source: El-Sayed (2001), as in WaterTAP (commit 4a26103)
builtin: compressor/v1
cost_factor: TIC
inputs:
  vapor_flow: {unit: kg/s, min: 0, description: Vapor compressed}
  pressure_ratio: {unit: dimensionless, min: 1, description: Outlet pressure over inlet pressure}
  efficiency: {unit: dimensionless, above: 0, below: 1, description: Isentropic efficiency}
  work: {unit: kW, min: 0, description: "Mechanical work, billed as electricity"}
parameters:
  unit_cost: {value: 7364 USD_2001, min: 0, description: Cost for each kg/s at a pressure ratio of 1 and 50 % efficiency}
  exponent: {value: 0.7, description: Exponent of the efficiency term}
let:
  efficiency_premium: {from: [efficiency, exponent], unit: dimensionless, description: (efficiency / (1 - efficiency)) ^ exponent}
direct_capital_cost:
  from: [unit_cost, vapor_flow, pressure_ratio, efficiency_premium]
  description: unit_cost × vapor_flow in kg/s × pressure_ratio × efficiency_premium
flows:
  electricity: {from: [work], description: work}
examples:
  - inputs: {vapor_flow: 2 kg/s, pressure_ratio: 1.5, efficiency: 0.8, work: 180 kW}
    expect: {direct_capital_cost: 58301.14 USD_2001, flows.electricity: 180 kW}
