method: test.tank
source: Made up for the tests
plugin: faulty
cost_factor: none
inputs:
  volume: {unit: m^3, min: 0}
parameters:
  unit_cost: {value: 100 USD_2018/m^3, description: Cost by volume}
  mixing: 2 W/m^3
  upkeep: 0.02 / year
direct_capital_cost: {from: [unit_cost, volume]}
fixed_operating_cost: upkeep * direct_capital_cost
flows:
  electricity: {from: [mixing, volume]}
examples:
  - inputs: {volume: 10 m^3}
    expect: {direct_capital_cost: 1000 USD_2018}
