part: equipment.tank_volume
title: Capital cost as a power of the tank's volume
inputs:
  volume: {unit: m^3, min: 0, description: Liquid volume of the tank}
parameters:
  capital_a_parameter: {min: 0, description: Cost that the fit gives for a tank of 1 m^3}
  capital_b_parameter: {min: 0, description: Scaling exponent}
direct_capital_cost: capital_a_parameter * number(volume, "m^3") ^ capital_b_parameter
