method: zo.tri_media_filtration
title: Tri-media filter
source: WaterTAP 4a26103, tri_media_filtration.yaml and tri_media_filtration_zo.py
cost_factor: none
uses: [power_law, intensity_electricity]
parameters:
  capital_a_parameter: 725570 USD_2014
  capital_b_parameter: 0.5862
  reference_state: 1 MGD
  energy_electric_flow_vol_inlet: 0.00045 kWh/m^3
examples:
  - inputs: {flow_in: 10 MGD}
    expect: {direct_capital_cost: 2798203.6 USD_2014, flows.electricity: 0.70976471 kW}
