method: zo.municipal_drinking
title: Pumping finished water to a municipal network
source: WaterTAP 4a26103, municipal_drinking.yaml and municipal_drinking_zo.py
cost_factor: TPEC
uses: [power_law, lift_electricity]
parameters:
  capital_a_parameter: 40300 USD_2020
  capital_b_parameter: 0.8657
  reference_state: 1 MGD
  lift_height: 300 ft
examples:
  - inputs: {flow_in: 10 MGD}
    expect: {direct_capital_cost: 295804.68 USD_2020, flows.electricity: 484.3314 kW}
