method: zo.electrodialysis_reversal
title: Electrodialysis reversal
source: WaterTAP 4a26103, electrodialysis_reversal.yaml and electrodialysis_reversal_zo.py
cost_factor: none
uses: [power_law]
inputs:
  tds_in: {unit: mg/L, min: 0, description: Dissolved solids in the feed}
parameters:
  capital_a_parameter: 31e6 USD_2016
  capital_b_parameter: 1
  reference_state: 946.352946 m^3/h
  elec_coeff_1: {value: 0.2534 kWh/m^3, description: Constant of the energy fit}
  elec_coeff_2: {value: 0.0005149 kWh/m^3/(mg/L), description: Energy per unit of TDS}
outputs:
  energy_intensity:
    formula: elec_coeff_1 + elec_coeff_2 * tds_in
    unit: kWh/m^3
    min: 0
    description: Electricity per volume of feed
flows:
  electricity: {formula: energy_intensity * flow_in, unit: kW}
examples:
  - inputs: {flow_in: 1000 m^3/h, tds_in: 2000 mg/L}
    expect: {direct_capital_cost: 32757334 USD_2016, flows.electricity: 1283.2 kW}
