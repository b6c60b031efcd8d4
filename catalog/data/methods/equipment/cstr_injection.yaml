method: cstr_injection
title: Aeration tank (stirred reactor with gas injection), by volume
source: >-
  WaterTAP 4a26103, costing/unit_models/cstr_injection.py, after NREL's Waste-to-Energy System Simulation model
  (Eberle et al. 2020, NREL/TP-6A20-77166)
cost_factor: TIC
uses: [equipment.tank_volume, equipment.metered_power]
inputs:
  power: {description: Electric power for aeration and mixing}
parameters:
  capital_a_parameter: 1114.1 USD_1997
  capital_b_parameter: 0.8324
examples:
  - inputs: {volume: 1000 m^3, power: 40 kW}
    expect: {direct_capital_cost: 350045.238 USD_1997, flows.electricity: 40 kW}
