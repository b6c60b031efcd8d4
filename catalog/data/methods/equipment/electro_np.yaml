method: electro_np
title: Electrochemical nitrogen and phosphorus recovery (ElectroN-P)
source: WaterTAP 4a26103, costing/unit_models/electroNP.py
cost_factor: TIC
uses: [equipment.metered_power]
inputs:
  flow_in: {unit: m^3/h, min: 0, description: Inlet flow}
  magnesium_chloride_flow: {unit: kg/h, min: 0, description: Magnesium chloride dosed}
  phosphorus_recovered: {unit: kg/h, min: 0, description: Phosphate (S_PO4) leaving in the by-product stream}
parameters:
  HRT: {value: 1.3333 h, min: 0, description: Hydraulic retention time}
  sizing_cost: {value: 1000 USD_2020/m^3, min: 0, description: Cost for each unit of reactor volume}
  magnesium_chloride_cost: {value: 0.0786 USD_2020/kg, description: Price of magnesium chloride}
  phosphorus_recovery_value: {value: -0.07 USD_2020/kg, description: Price of the product; negative is revenue}
let:
  reactor_volume: {formula: HRT * flow_in, unit: m^3}
direct_capital_cost: sizing_cost * reactor_volume
flows:
  magnesium_chloride: {formula: magnesium_chloride_flow, price: magnesium_chloride_cost}
  phosphorus_salt_product: {formula: phosphorus_recovered, price: phosphorus_recovery_value}
examples:
  - inputs: {flow_in: 10 m^3/h, power: 1 kW, magnesium_chloride_flow: 2 kg/h, phosphorus_recovered: 5 kg/h}
    expect: {direct_capital_cost: 13333 USD_2020, flows.magnesium_chloride: 2 kg/h, flows.phosphorus_salt_product: 5 kg/h}
