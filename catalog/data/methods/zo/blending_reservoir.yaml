method: zo.blending_reservoir
title: Blending reservoir
source: WaterTAP 4a26103, blending_reservoir.yaml and blending_reservoir_zo.py
cost_factor: none
uses: [power_law, intensity_electricity]
parameters:
  capital_a_parameter: 2e6 USD_2020
  capital_b_parameter: 0.7
  reference_state: 50000 m^3/h
  energy_electric_flow_vol_inlet: 0 kWh/m^3
examples:
  - inputs: {flow_in: 1000 m^3/h}
    expect: {direct_capital_cost: 129345.4 USD_2020, flows.electricity: 0 kW}
