part: peroxide_feed
title: A hydrogen peroxide feed for advanced oxidation
description: To derive the dose, state your own peroxide_dose.
source: WaterTAP 4a26103, aop_addition_zo.py
uses: [feed]
parameters:
  oxidant_dose: {min: 0, description: Hydrogen peroxide per volume of feed}
  aop_capital_a_parameter: {min: 0, description: Cost of a feed system for 1 lb/day of peroxide}
  aop_capital_b_parameter: {min: 0, description: Scaling exponent of the feed system}
let:
  peroxide_dose: {formula: oxidant_dose, unit: mg/L}
  peroxide_flow: {formula: peroxide_dose * flow_in, unit: lb/day}
  peroxide_system_cost: aop_capital_a_parameter * number(peroxide_flow, "lb/day") ^ aop_capital_b_parameter
flows:
  hydrogen_peroxide: {formula: peroxide_flow, unit: kg/h}
