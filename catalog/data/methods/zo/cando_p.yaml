method: zo.cando_p
title: CANDO+P reactor for nitrogen and phosphorus recovery
source: WaterTAP 4a26103, CANDO_P.yaml and CANDOP_zo.py
cost_factor: TIC
uses: [feed]
inputs:
  nitrogen_reacted: {unit: kg/h, min: 0, description: Nitrogen that the reactor converts}
parameters:
  sizing_parameter: {value: 24 h, min: 0, description: Hydraulic retention time}
  sizing_cost: {value: 4000 USD_2020/m^3, min: 0, description: Capital cost per volume of reactor}
  electricity_intensity_N: {value: 4 kWh/kg, min: 0, description: Electricity per mass of nitrogen converted}
let:
  volume: {formula: flow_in * sizing_parameter, unit: m^3}
direct_capital_cost: sizing_cost * volume
flows:
  electricity: {formula: electricity_intensity_N * nitrogen_reacted, unit: kW}
examples:
  - inputs: {flow_in: 100 m^3/h, nitrogen_reacted: 2 kg/h}
    expect: {direct_capital_cost: 9.6e6 USD_2020, flows.electricity: 8 kW}
