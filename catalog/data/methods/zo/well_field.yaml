method: zo.well_field
title: Groundwater well field, with pipeline
source: WaterTAP 4a26103, well_field.yaml and well_field_zo.py
cost_factor: none
uses: [pipeline, lift_electricity]
parameters:
  capital_a_parameter: {value: 4731.6 USD_2018, min: 0, description: Cost of wells for 1 m^3/h}
  capital_b_parameter: {value: 0.9196, min: 0, description: Scaling exponent}
  pipe_cost_basis: 35000 USD_2018/(mile*inch)
  pipe_distance: 0 miles
  pipe_diameter: 8 inches
let:
  well_cost: capital_a_parameter * number(flow_in, "m^3/h") ^ capital_b_parameter
direct_capital_cost: well_cost + pipe_cost
variants:
  emwd:
    title: The EMWD case study, with its long pipeline
    parameters:
      pipe_cost_basis: 82600 USD_2018/(mile*inch)
      pipe_distance: 70 miles
examples:
  - inputs: {flow_in: 1000 m^3/h}
    expect: {direct_capital_cost: 2715238.8 USD_2018, flows.electricity: 102.35746 kW}
  - variant: emwd
    inputs: {flow_in: 1000 m^3/h}
    expect: {direct_capital_cost: 48971239 USD_2018, flows.electricity: 102.35746 kW}
