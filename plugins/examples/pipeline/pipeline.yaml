method: example.pipeline
title: Pumped water main, at the standard diameter with the least annual cost
description: >-
  Tries each size from DN 50 to DN 2000, with friction by Colebrook's equation, and takes the one for which the capital
  charge and the energy cost least in a year.
source: Illustrative prices; put your own here
plugin: pipeline
cost_factor: none
inputs:
  flow: {unit: m^3/h, above: 0, description: Design flow}
  length: {unit: km, above: 0, description: Length of the main}
  static_head: {unit: m, description: "Rise from inlet to outlet; negative for a fall"}
parameters:
  pipe_cost: {value: 320 USD_2022/m, min: 0, description: Pipe as laid at the reference diameter}
  reference_diameter: {value: 300 mm, above: 0}
  cost_exponent: {value: 1.3, min: 0, max: 3, description: How the cost of pipe rises with its diameter}
  pump_cost: {value: 1500 USD_2022/kW, min: 0, description: "Pumping station as built, by its electric power"}
  pump_efficiency: {value: 0.75, above: 0, max: 1, description: From wire to water}
  roughness: {value: 0.1 mm, min: 0, max: 10 mm, description: Of the pipe's wall}
  max_velocity: {value: 2.5 m/s, above: 0, description: Sizes that would run faster are not considered}
  density: {value: 998.2 kg/m^3, above: 0, source: Water at 20 degC}
  viscosity: {value: 1.002 mPa*s, above: 0, source: Water at 20 degC}
  capital_charge: {value: 0.08 / year, min: 0, description: "Annual cost of capital and upkeep, for choosing the size"}
  design_energy_price: {value: 0.10 USD_2022/kWh, min: 0, description: "Price of electricity, for choosing the size"}
  running_time: {value: 90 %, min: 0, max: 100 %, description: "Share of the year spent pumping, for choosing the size"}
outputs:
  diameter:
    from: [flow, length, static_head, roughness, density, viscosity, max_velocity, pump_efficiency, pipe_cost, reference_diameter,
      cost_exponent, pump_cost, capital_charge, design_energy_price, running_time]
    unit: mm
    description: The standard size with the least capital charge plus energy cost
  velocity: {from: [flow, diameter], unit: m/s, description: flow / area of the bore}
  friction_head:
    from: [friction_factor, length, diameter, velocity]
    unit: m
    description: friction_factor × length / diameter × velocity² / 2g
  pump_power:
    from: [density, flow, static_head, friction_head, pump_efficiency]
    unit: kW
    description: "density × g × flow × (static_head + friction_head) / pump_efficiency, or 0 if the fall is enough"
let:
  reynolds_number: {from: [density, velocity, diameter, viscosity], unit: dimensionless, description: density × velocity × diameter / viscosity}
  friction_factor:
    from: [reynolds_number, roughness, diameter]
    unit: dimensionless
    description: "Darcy's, by Colebrook's equation, or 64 / reynolds_number in laminar flow"
direct_capital_cost:
  from: [pipe_cost, length, diameter, reference_diameter, cost_exponent, pump_cost, pump_power]
  description: pipe_cost × length × (diameter / reference_diameter) ^ cost_exponent + pump_cost × pump_power
flows:
  electricity: pump_power
caveats:
  - The pipeline's prices are illustrative. Its size is chosen at its own capital_charge and design_energy_price, not the basis's.
  - when: reynolds_number >= 2300 and reynolds_number < 4000
    text: The flow is between laminar and turbulent, where the friction factor is uncertain.
examples:
  - description: A rising main, where DN 450 would cost 1 % more a year
    inputs: {flow: 1000 m^3/h, length: 12 km, static_head: 45 m}
    expect: {diameter: 500 mm, friction_factor: 0.01501615, pump_power: 296.4803 kW, direct_capital_cost: 7904648 USD_2022}
  - description: A falling main, which needs only a small pump
    inputs: {flow: 200 m^3/h, length: 3 km, static_head: -40 m}
    expect: {diameter: 200 mm, friction_head: 43.08257 m, flows.electricity: 2.235204 kW, direct_capital_cost: 570052 USD_2022}
