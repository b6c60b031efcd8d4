method: zo.microfiltration
title: Microfiltration
source: WaterTAP 4a26103, microfiltration.yaml and microfiltration_zo.py
cost_factor: none
uses: [power_law, intensity_electricity]
parameters:
  capital_a_parameter: 2.5e6 USD_2014
  capital_b_parameter: 1
  reference_state: 1 MGD
  energy_electric_flow_vol_inlet: 0.18 kWh/m^3
examples:
  - inputs: {flow_in: 10 MGD}
    expect: {direct_capital_cost: 25e6 USD_2014, flows.electricity: 283.90588 kW}
