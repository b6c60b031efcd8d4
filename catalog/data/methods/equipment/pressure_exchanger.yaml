method: pressure_exchanger
title: Isobaric pressure exchanger, by flow
description: It neither draws nor is credited with electricity. Its saving shows as less work in the high-pressure pump.
source: WaterTAP 4a26103, costing/unit_models/pressure_exchanger.py
cost_factor: TIC
uses: [equipment.cost_per_flow]
inputs:
  flow_in: {description: Low-pressure feed entering the exchanger}
parameters:
  unit_cost: 535 USD_2018/(m^3/h)
examples:
  - inputs: {flow_in: 100 m^3/h}
    expect: {direct_capital_cost: 53500 USD_2018}
