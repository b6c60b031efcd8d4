method: cstr
title: Stirred tank reactor without aeration, by volume
description: No mixing power is billed. cstr_injection is the aerated tank.
source: >-
  WaterTAP 4a26103, costing/unit_models/cstr.py, after Tang (1984), PhD thesis, University of Illinois at Urbana-Champaign;
  WaterTAP moved the coefficient from 1971 to 1990 dollars
cost_factor: TIC
uses: [equipment.tank_volume]
parameters:
  capital_a_parameter: 1246.1 USD_1990
  capital_b_parameter: 0.71
examples:
  - inputs: {volume: 1000 m^3}
    expect: {direct_capital_cost: 168094.265 USD_1990}
