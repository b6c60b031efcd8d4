method: zo.sw_onshore_intake
title: Onshore seawater intake
source: WaterTAP 4a26103, sw_onshore_intake.yaml and sw_onshore_intake_zo.py
cost_factor: none
uses: [power_law, lift_electricity]
parameters:
  capital_a_parameter: 215 USD_2018
  capital_b_parameter: 0.888803
  reference_state: 1 m^3/day
examples:
  - inputs: {flow_in: 1000 m^3/h}
    expect: {direct_capital_cost: 1681060.5 USD_2018, flows.electricity: 102.35746 kW}
