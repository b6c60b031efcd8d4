method: zo.backwash_solids_handling
title: Backwash solids handling
source: WaterTAP 4a26103, backwash_solids_handling.yaml and backwash_solids_handling_zo.py
cost_factor: none
uses: [mass_power_law, lift_electricity]
parameters:
  capital_a_parameter: 9.76e6 USD_2007
  capital_b_parameter: 0.918
  reference_state: 1577255 kg/h
examples:
  - inputs: {flow_in: 100 m^3/h}
    expect: {direct_capital_cost: 775846.6 USD_2007, flows.electricity: 10.235746 kW}
