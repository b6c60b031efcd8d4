method: zo.cofermentation
title: Cofermentation of sludge and food waste
source: WaterTAP 4a26103, cofermentation.yaml and cofermentation_zo.py
cost_factor: TIC
uses: [capacity_cost, throughput_cost, lift_electricity]
parameters:
  unit_capex: 7.14 USD_2020/(L/day)
  unit_opex: 5.63 USD_2020/m^3
examples:
  - inputs: {flow_in: 100 m^3/day}
    expect:
      direct_capital_cost: 714000 USD_2020
      fixed_operating_cost: 205635.75 USD_2020/year
      flows.electricity: 0.4264894 kW
