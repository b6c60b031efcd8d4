method: membrane_distillation
title: Membrane distillation modules, by area
description: Covers the membranes and their replacement. Cost the heating, cooling and pumping as units of their own.
source: >-
  WaterTAP 4a26103, costing/unit_models/membrane_distillation.py; its manual cites Shamlou, Vidic and Khanna (2022),
  Desalination 526, 115513
cost_factor: TIC
uses: [equipment.membrane]
parameters:
  membrane_cost: 56 USD_2018/m^2
  factor_membrane_replacement: 0.2 / year
examples:
  - inputs: {area: 1000 m^2}
    expect: {direct_capital_cost: 56000 USD_2018, fixed_operating_cost: 11200 USD_2018/year}
