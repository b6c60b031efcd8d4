method: zo.intrusion_mitigation
title: Seawater intrusion mitigation
source: >-
  WaterTAP 4a26103, intrusion_mitigation.yaml and intrusion_mitigation_zo.py, citing
  Monterey One case study data
cost_factor: none
uses: [power_law, intensity_electricity]
parameters:
  capital_a_parameter: 44.6e6 USD_1998
  capital_b_parameter: 1
  reference_state: 4750 m^3/h
  energy_electric_flow_vol_inlet: 0.051199332 kWh/m^3
examples:
  - inputs: {flow_in: 1000 m^3/h}
    expect: {direct_capital_cost: 9389473.7 USD_1998, flows.electricity: 51.199332 kW}
