method: zo.centrifuge
title: Sludge dewatering centrifuge
source: WaterTAP 4a26103, centrifuge.yaml and centrifuge_zo.py
cost_factor: TIC
uses: [retention_cost, intensity_electricity]
parameters:
  HRT: 0.5 h
  sizing_cost: 1 USD_2020/m^3
  energy_electric_flow_vol_inlet: 0 kWh/m^3
  polymer_dose: {value: 481 mg/L, min: 0}
flows:
  polymer: {formula: polymer_dose * flow_in, unit: kg/h}
caveats:
  - when: sizing_cost <= quantity(1, "USD_2020/m^3")
    text: WaterTAP's sizing_cost of one dollar per m^3 is a placeholder, so the capital cost is far too low. State your own.
examples:
  - inputs: {flow_in: 100 m^3/h}
    expect:
      direct_capital_cost: 50 USD_2020
      flows.electricity: 0 kW
      flows.polymer: 48.1 kg/h
