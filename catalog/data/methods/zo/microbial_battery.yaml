method: zo.microbial_battery
title: Microbial battery for groundwater
source: WaterTAP 4a26103, microbial_battery.yaml and microbial_battery_zo.py
cost_factor: TIC
uses: [intensity_electricity]
inputs:
  media_added: {unit: kg/h, min: 0, description: Fresh filtration media}
  media_disposed: {unit: kg/h, min: 0, description: "Spent media, with the iron it has caught"}
parameters:
  sizing_cost: {value: 5000 USD_2020/(m^3/day), min: 0, description: Capital cost per unit of capacity}
  energy_electric_flow_vol_inlet: 0 kWh/m^3
direct_capital_cost: sizing_cost * flow_in
flows:
  filtration_media: {formula: media_added, unit: kg/h}
  filtration_media_disposal: {formula: media_disposed, unit: kg/h}
examples:
  - inputs: {flow_in: 10 m^3/day, media_added: 0.001 kg/h, media_disposed: 0.005 kg/h}
    expect:
      direct_capital_cost: 50000 USD_2020
      flows.electricity: 0 kW
      flows.filtration_media: 0.001 kg/h
      flows.filtration_media_disposal: 0.005 kg/h
