method: nanofiltration
title: Nanofiltration membranes, by area
description: >-
  Covers the membranes and their replacement. Cost the feed pump as a unit of its own, or use zo.nanofiltration for a
  whole plant priced on its flow.
source: WaterTAP 4a26103, costing/unit_models/nanofiltration.py
cost_factor: TIC
uses: [equipment.membrane]
parameters:
  membrane_cost: 15 USD_2018/m^2
  factor_membrane_replacement: 0.2 / year
examples:
  - inputs: {area: 1000 m^2}
    expect: {direct_capital_cost: 15000 USD_2018, fixed_operating_cost: 3000 USD_2018/year}
