method: zo.constructed_wetlands
title: Constructed wetland
source: WaterTAP 4a26103, constructed_wetlands.yaml and constructed_wetlands_zo.py
cost_factor: TIC
uses: [capacity_cost]
parameters:
  unit_capex: 6.09 USD_2020/(L/day)
examples:
  - inputs: {flow_in: 100 m^3/day}
    expect: {direct_capital_cost: 609000 USD_2020}
