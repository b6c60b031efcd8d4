method: zo.struvite_classifier
title: Struvite classifier
description: All the struvite in the stream is the flow struvite_product. A negative price makes it revenue.
source: WaterTAP 4a26103, struvite_classifier.yaml and struvite_classifier_zo.py
cost_factor: TIC
uses: [retention_cost, intensity_electricity]
inputs:
  struvite_in: {unit: mg/L, min: 0, description: Struvite in the stream}
parameters:
  HRT: 1 h
  sizing_cost: 1 USD_2020/m^3
  energy_electric_flow_vol_inlet: 0 kWh/m^3
flows:
  struvite_product: {formula: struvite_in * flow_in, unit: kg/h}
caveats:
  - when: sizing_cost <= quantity(1, "USD_2020/m^3")
    text: WaterTAP's sizing_cost of one dollar per m^3 is a placeholder, so the capital cost is far too low. State your own.
examples:
  - inputs: {flow_in: 10 m^3/h, struvite_in: 500 mg/L}
    expect:
      direct_capital_cost: 10 USD_2020
      flows.electricity: 0 kW
      flows.struvite_product: 5 kg/h
