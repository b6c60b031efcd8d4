method: zo.aeration_basin
title: Aeration basin
source: WaterTAP 4a26103, aeration_basin.yaml and aeration_basin_zo.py
cost_factor: none
uses: [power_law, intensity_electricity]
parameters:
  capital_a_parameter: 5.5e6 USD_2014
  capital_b_parameter: 0.586
  reference_state: 4731.764235 m^3/h
  energy_electric_flow_vol_inlet: 0.41226735 kWh/m^3
examples:
  - inputs: {flow_in: 1000 m^3/h}
    expect: {direct_capital_cost: 2212071.5 USD_2014, flows.electricity: 412.26735 kW}
