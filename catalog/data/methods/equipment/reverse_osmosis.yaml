method: reverse_osmosis
title: Reverse osmosis membranes, by area
description: Covers the membranes and their replacement. Cost the feed pump and any energy recovery as units of their own.
source: >-
  WaterTAP 4a26103, costing/unit_models/reverse_osmosis.py; its manual cites Bartholomew, Siefert and Mauter (2018),
  Environ. Sci. Technol. 52, 11813, and Lu et al. (2007), J. Membr. Sci. 287, 219
cost_factor: TIC
uses: [equipment.membrane]
parameters:
  membrane_cost: 30 USD_2018/m^2
  factor_membrane_replacement: 0.2 / year
default_variant: standard
variants:
  standard:
    title: Standard elements
  high_pressure:
    title: High-pressure elements
    uses: [equipment.high_pressure_membrane]
    parameters:
      high_pressure_membrane_cost: 75 USD_2018/m^2
examples:
  - variant: standard
    inputs: {area: 1000 m^2}
    expect: {direct_capital_cost: 30000 USD_2018, fixed_operating_cost: 6000 USD_2018/year}
  - variant: high_pressure
    inputs: {area: 1000 m^2}
    expect: {direct_capital_cost: 75000 USD_2018, fixed_operating_cost: 15000 USD_2018/year}
