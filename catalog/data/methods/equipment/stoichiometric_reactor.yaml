method: stoichiometric_reactor
title: Softening reactor or acid dosing, by reagent flow
source: >-
  WaterTAP 4a26103, costing/unit_models/stoichiometric_reactor.py; its manual cites Amusat, Atia, Dudchenko and
  Bartholomew (2024), ACS ES&T Engineering
cost_factor: TIC
caveats:
  - The reagents themselves are not billed. Add them to the estimate's flows.
default_variant: softening
variants:
  softening:
    title: Reagents dissolve and solids precipitate
    inputs:
      reagent_flow: {unit: kg/day, min: 0, description: "All the reagents together, such as lime and soda ash"}
    parameters:
      capital_cost_softening: {value: 374.9 USD_2021/(lb/day), min: 0, description: "Cost for each unit of reagent flow, for a mid-sized reactor"}
    direct_capital_cost: capital_cost_softening * reagent_flow
  acid_addition:
    title: Reagents dissolve and nothing precipitates
    inputs:
      reagent_volume_flow: {unit: L/day, min: 0, description: All the liquid reagents together}
    parameters:
      capital_cost_acid_addition: {value: 127.8 USD_2021/(gal/day), min: 0, description: Cost for each unit of reagent flow}
    direct_capital_cost: capital_cost_acid_addition * reagent_volume_flow
examples:
  - variant: softening
    inputs: {reagent_flow: 1000 lb/day}
    expect: {direct_capital_cost: 374900 USD_2021}
  - variant: acid_addition
    inputs: {reagent_volume_flow: 100 gal/day}
    expect: {direct_capital_cost: 12780 USD_2021}
