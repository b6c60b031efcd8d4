part: equipment.membrane
title: Membrane bought by area and replaced at a steady rate
inputs:
  area: {unit: m^2, min: 0, description: Installed membrane area}
parameters:
  membrane_cost: {min: 0, description: Price of the membrane}
  factor_membrane_replacement: {min: 0, description: Share of the membrane replaced each year}
direct_capital_cost: membrane_cost * area
fixed_operating_cost: factor_membrane_replacement * direct_capital_cost
