method: evaporator
title: Evaporator body, by heat transfer area
description: It bills no energy. Cost the vapour compressor or the steam as a unit of its own.
source: WaterTAP 4a26103, costing/unit_models/evaporator.py, which estimates the cost from several sources and names none
cost_factor: TIC
uses: [equipment.heat_transfer_area]
parameters:
  unit_cost: 1000 USD_2020
examples:
  - inputs: {area: 400 m^2}
    expect: {direct_capital_cost: 400000 USD_2020}
