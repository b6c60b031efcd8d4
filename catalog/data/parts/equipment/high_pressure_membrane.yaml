part: equipment.high_pressure_membrane
title: A separate price for high-pressure elements, laid over equipment.membrane
parameters:
  high_pressure_membrane_cost: {min: 0, description: "Price of high-pressure membrane, read in place of membrane_cost"}
direct_capital_cost: high_pressure_membrane_cost * area
