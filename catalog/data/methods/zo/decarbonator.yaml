method: zo.decarbonator
title: Decarbonator
source: WaterTAP 4a26103, decarbonator.yaml and decarbonator_zo.py
cost_factor: none
uses: [power_law, intensity_electricity]
parameters:
  capital_a_parameter: 150000 USD_2007
  capital_b_parameter: 1
  reference_state: 1577 m^3/h
  energy_electric_flow_vol_inlet: 0 kWh/m^3
examples:
  - inputs: {flow_in: 1000 m^3/h}
    expect: {direct_capital_cost: 95117.311 USD_2007, flows.electricity: 0 kW}
