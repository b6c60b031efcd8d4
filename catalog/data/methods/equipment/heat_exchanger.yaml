method: heat_exchanger
title: Heat exchanger, by area, with or without bought steam
source: WaterTAP 4a26103, costing/unit_models/heat_exchanger.py, which estimates the cost from several sources and names none
cost_factor: TIC
uses: [equipment.heat_transfer_area]
parameters:
  unit_cost: 300 USD_2020
variants:
  default:
    title: Between two process streams
  steam:
    title: Heated by bought steam
    inputs:
      steam_flow: {unit: kg/h, min: 0, description: Steam entering the hot side}
    parameters:
      steam_cost: {value: 0.008 USD_2018/kg, description: "Price of steam, by mass"}
    flows:
      steam: {formula: steam_flow, price: steam_cost}
examples:
  - inputs: {area: 200 m^2}
    expect: {direct_capital_cost: 60000 USD_2020}
  - variant: steam
    inputs: {area: 50 m^2, steam_flow: 2000 kg/h}
    expect: {direct_capital_cost: 15000 USD_2020, flows.steam: 2000 kg/h}
