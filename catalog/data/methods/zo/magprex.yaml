method: zo.magprex
title: MagPrex struvite precipitation reactor
source: WaterTAP 4a26103, magprex.yaml and magprex_zo.py
cost_factor: TIC
uses: [retention_cost, intensity_electricity]
inputs:
  phosphates_in: {unit: mg/L, min: 0, description: Orthophosphate in the feed}
parameters:
  HRT: 1 h
  sizing_cost: 3.63 USD_2020/m^3
  energy_electric_flow_vol_inlet: 0.2 kWh/m^3
  magnesium_chloride_dosage: {value: 1.3, min: 0, description: Mass of magnesium chloride per mass of phosphate fed}
flows:
  magnesium_chloride: {formula: magnesium_chloride_dosage * phosphates_in * flow_in, unit: kg/h}
examples:
  - inputs: {flow_in: 100 m^3/h, phosphates_in: 100 mg/L}
    expect:
      direct_capital_cost: 363 USD_2020
      flows.electricity: 20 kW
      flows.magnesium_chloride: 13 kg/h
