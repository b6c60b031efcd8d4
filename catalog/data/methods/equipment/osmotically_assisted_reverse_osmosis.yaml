method: osmotically_assisted_reverse_osmosis
title: Osmotically assisted reverse osmosis (OARO) membranes, by area
description: Covers the membranes and their replacement. Cost the feed and sweep pumps as units of their own.
source: >-
  WaterTAP 4a26103, costing/unit_models/osmotically_assisted_reverse_osmosis.py, after Bartholomew et al. (2017),
  Desalination 421, 3
cost_factor: TIC
uses: [equipment.membrane]
parameters:
  membrane_cost: 30 USD_2018/m^2
  factor_membrane_replacement: 0.15 / year
default_variant: standard
variants:
  standard:
    title: Standard elements
  high_pressure:
    title: High-pressure elements
    uses: [equipment.high_pressure_membrane]
    parameters:
      high_pressure_membrane_cost: 50 USD_2018/m^2
examples:
  - variant: standard
    inputs: {area: 1000 m^2}
    expect: {direct_capital_cost: 30000 USD_2018, fixed_operating_cost: 4500 USD_2018/year}
  - variant: high_pressure
    inputs: {area: 1000 m^2}
    expect: {direct_capital_cost: 50000 USD_2018, fixed_operating_cost: 7500 USD_2018/year}
