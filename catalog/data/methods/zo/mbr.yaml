method: zo.mbr
title: Membrane bioreactor
source: >-
  WaterTAP 4a26103, mbr.yaml and mbr_zo.py, citing
  Kavvada et al. 2016, for electricity
cost_factor: none
uses: [power_law]
inputs:
  flow_in: {above: 0}
parameters:
  capital_a_parameter: 5.5e6 USD_2014
  capital_b_parameter: 0.5862
  reference_state: 4731.764235 m^3/h
  elec_coeff_1: {value: 9.5 kWh/m^3, min: 0, description: Electricity per volume of feed at 1 m^3/h}
  elec_coeff_2: {value: -0.3, description: Exponent of flow in that intensity}
outputs:
  energy_intensity:
    formula: elec_coeff_1 * number(flow_in, "m^3/h") ^ elec_coeff_2
    unit: kWh/m^3
    description: Electricity per volume of feed
flows:
  electricity: {formula: energy_intensity * flow_in, unit: kW}
variants:
  mbr_denitrification:
    title: With denitrification, at the same cost
examples:
  - inputs: {flow_in: 1000 m^3/h}
    expect: {direct_capital_cost: 2211383.9 USD_2014, flows.electricity: 1195.9791 kW}
