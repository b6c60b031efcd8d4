method: zo.air_flotation
title: Air flotation
source: WaterTAP 4a26103, air_flotation.yaml and air_flotation_zo.py
cost_factor: none
uses: [power_law, intensity_electricity]
parameters:
  capital_a_parameter: 4488923.561 USD_2015
  capital_b_parameter: 0.8671
  reference_state: 15772.5491 m^3/h
  energy_electric_flow_vol_inlet: 0.3 kWh/m^3
examples:
  - inputs: {flow_in: 1000 m^3/h}
    expect: {direct_capital_cost: 410621.31 USD_2015, flows.electricity: 300 kW}
