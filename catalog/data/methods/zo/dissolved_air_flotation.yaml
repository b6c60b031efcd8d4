method: zo.dissolved_air_flotation
title: Dissolved air flotation
source: WaterTAP 4a26103, dissolved_air_flotation.yaml and dissolved_air_flotation_zo.py
cost_factor: none
uses: [power_law, intensity_electricity]
parameters:
  capital_a_parameter: 336873.359 USD_2007
  capital_b_parameter: 0.3182
  reference_state: 911.054 m^3/h
  energy_electric_flow_vol_inlet: 0.05 kWh/m^3
examples:
  - inputs: {flow_in: 100 m^3/h}
    expect: {direct_capital_cost: 166778.37 USD_2007, flows.electricity: 5 kW}
