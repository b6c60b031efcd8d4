method: zo.electrochemical_nutrient_removal
title: Electrochemical recovery of phosphorus as struvite
source: WaterTAP 4a26103, electrochemical_nutrient_removal.yaml and electrochemical_nutrient_removal_zo.py
cost_factor: TIC
uses: [retention_cost]
inputs:
  phosphorus_recovered: {unit: kg/h, min: 0, description: Phosphorus that leaves in the product}
parameters:
  HRT: 1.3333 h
  sizing_cost: 1.25 USD_2020/m^3
  energy_electric_flow_mass: {value: 0.044 kWh/kg, min: 0, description: Electricity per mass of phosphorus recovered}
  magnesium_chloride_dosage: {value: 0.388, min: 0, description: Mass of magnesium chloride per mass of phosphorus recovered}
flows:
  electricity: {formula: energy_electric_flow_mass * phosphorus_recovered, unit: kW}
  magnesium_chloride: {formula: magnesium_chloride_dosage * phosphorus_recovered, unit: kg/h}
examples:
  - inputs: {flow_in: 30 m^3/h, phosphorus_recovered: 0.5 kg/h}
    expect:
      direct_capital_cost: 49.99875 USD_2020
      flows.electricity: 0.022 kW
      flows.magnesium_chloride: 0.194 kg/h
