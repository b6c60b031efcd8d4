method: zo.walnut_shell_filter
title: Walnut shell filter
source: WaterTAP 4a26103, walnut_shell_filter.yaml and walnut_shell_filter_zo.py
cost_factor: none
uses: [power_law, intensity_electricity]
parameters:
  capital_a_parameter: 5.5e6 USD_2014
  capital_b_parameter: 0.5862
  reference_state: 4731.764235 m^3/h
  energy_electric_flow_vol_inlet: 0 kWh/m^3
examples:
  - inputs: {flow_in: 1000 m^3/h}
    expect: {direct_capital_cost: 2211383.9 USD_2014, flows.electricity: 0 kW}
