method: heater_chiller
title: Electric heater or chiller, costed by its electric power
source: WaterTAP heater_chiller.py (commit 4a26103)
builtin: heater_chiller/v1
cost_factor: TIC
parameters:
  unit_cost: {min: 0, description: Cost for each watt of electric power}
direct_capital_cost: {from: [unit_cost, flows.electricity], description: unit_cost × electric power}
default_variant: electric_heater
variants:
  electric_heater:
    title: Electric heater
    inputs:
      heat_duty: {unit: kW, min: 0, description: Heat added}
    parameters:
      unit_cost: 0.066 USD_2018/W
      HE: {value: 0.99, above: 0, max: 1, description: Heat delivered for each unit of electricity}
    flows:
      electricity: {from: [heat_duty, HE], description: heat_duty / HE}
  chiller:
    title: Electric chiller
    inputs:
      heat_duty: {unit: kW, description: "Heat removed, with either sign"}
    parameters:
      unit_cost: 0.2 USD_2018/W
      COP: {value: 7, above: 0, description: Coefficient of performance}
    flows:
      electricity: {from: [heat_duty, COP], description: abs(heat_duty) / COP}
examples:
  - inputs: {heat_duty: 495 kW}
    expect: {direct_capital_cost: 33000 USD_2018, flows.electricity: 500 kW}
  - variant: chiller
    inputs: {heat_duty: -700 kW}
    expect: {direct_capital_cost: 20000 USD_2018, flows.electricity: 100 kW}
