method: zo.dual_media_filtration
title: Dual-media filter
source: WaterTAP 4a26103, dual_media_filtration.yaml and dual_media_filtration_zo.py
cost_factor: none
uses: [power_law, intensity_electricity]
parameters:
  capital_a_parameter: 12178296.69 USD_2014
  capital_b_parameter: 0.5862
  reference_state: 4732 m^3/h
  energy_electric_flow_vol_inlet: 0.050718512 kWh/m^3
examples:
  - inputs: {flow_in: 1000 m^3/h}
    expect: {direct_capital_cost: 4896382.4 USD_2014, flows.electricity: 50.718512 kW}
