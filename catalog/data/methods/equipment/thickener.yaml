method: thickener
title: Gravity sludge thickener, by diameter
source: >-
  WaterTAP 4a26103, costing/unit_models/thickener.py, after McGivney and Kawamura (2008), Cost Estimating Manual for
  Water Treatment Facilities
cost_factor: TIC
uses: [equipment.metered_power]
inputs:
  diameter: {unit: m, min: 0, description: Diameter of the tank}
parameters:
  capital_a_parameter: {value: 4729.8 USD_2007/ft, min: 0, description: Cost for each unit of diameter}
  capital_b_parameter: {value: 37068 USD_2007, min: 0, description: Cost that does not depend on size}
direct_capital_cost: capital_a_parameter * diameter + capital_b_parameter
examples:
  - inputs: {diameter: 40 ft, power: 1 kW}
    expect: {direct_capital_cost: 226260 USD_2007, flows.electricity: 1 kW}
