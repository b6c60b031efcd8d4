method: zo.surface_discharge
title: Outfall to surface water, with pipeline
source: WaterTAP 4a26103, surface_discharge.yaml and surface_discharge_zo.py
cost_factor: none
uses: [pipeline, lift_electricity]
parameters:
  capital_a_parameter: {value: 35e6 USD_2020, min: 0, description: Cost of an outfall of the reference size}
  capital_b_parameter: {value: 0.873, min: 0, description: Scaling exponent}
  reference_state: {value: 10417 m^3/h, above: 0, description: Reference flow}
  pipe_cost_basis: 35000 USD_2020/(mile*inch)
  pipe_distance: 0 miles
  pipe_diameter: 8 inches
let:
  outfall_cost: capital_a_parameter * (flow_in / reference_state) ^ capital_b_parameter
direct_capital_cost: outfall_cost + pipe_cost
variants:
  emwd:
    title: The EMWD case study, with its long pipeline
    parameters:
      pipe_distance: 70 miles
examples:
  - inputs: {flow_in: 1000 m^3/h}
    expect: {direct_capital_cost: 4524584.4 USD_2020, flows.electricity: 102.35746 kW}
  - variant: emwd
    inputs: {flow_in: 1000 m^3/h}
    expect: {direct_capital_cost: 24124584 USD_2020, flows.electricity: 102.35746 kW}
