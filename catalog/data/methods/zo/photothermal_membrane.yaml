method: zo.photothermal_membrane
title: Solar photothermal membrane evaporator
source: WaterTAP 4a26103, photothermal_membrane.yaml and photothermal_membrane_zo.py
cost_factor: TIC
inputs:
  water_evaporated: {unit: kg/h, min: 0, description: Water that passes the membrane as vapour}
  flow_in: {unit: m^3/h, min: 0, description: Feed flow, ignored: The membrane is sized on the water evaporated alone.}
parameters:
  water_flux: {value: 1 kg/m^2/h, above: 0}
  membrane_cost: {value: 12 USD_2020/m^2, min: 0}
outputs:
  membrane_area: {formula: water_evaporated / water_flux, unit: m^2}
direct_capital_cost: membrane_cost * membrane_area
examples:
  - inputs: {water_evaporated: 1000 kg/h}
    expect: {direct_capital_cost: 12000 USD_2020}
