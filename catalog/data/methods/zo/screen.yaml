method: zo.screen
title: Screen
source: WaterTAP 4a26103, screen.yaml and screen_zo.py
cost_factor: none
uses: [power_law, intensity_electricity]
parameters:
  capital_a_parameter: 3.25e6 USD_2018
  capital_b_parameter: 0.9
  reference_state: 16666.66667 m^3/h
  energy_electric_flow_vol_inlet: 0 kWh/m^3
examples:
  - inputs: {flow_in: 1000 m^3/h}
    expect: {direct_capital_cost: 258356.56 USD_2018, flows.electricity: 0 kW}
