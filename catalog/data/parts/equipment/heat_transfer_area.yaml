part: equipment.heat_transfer_area
title: Capital cost in proportion to the heat transfer area
inputs:
  area: {unit: m^2, min: 0, description: Heat transfer area}
parameters:
  unit_cost: {min: 0, description: "Cost of one square metre, written as plain money"}
  material_factor_cost: {value: 1, min: 0, description: Multiplier for a dearer material of construction}
direct_capital_cost: unit_cost * material_factor_cost * number(area, "m^2")
