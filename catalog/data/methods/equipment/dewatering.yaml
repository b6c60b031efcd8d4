method: dewatering
title: Sludge dewatering by centrifuge, belt press or plate press
source: >-
  WaterTAP 4a26103, costing/unit_models/dewatering.py, after McGivney and Kawamura (2008), Cost Estimating Manual for
  Water Treatment Facilities
cost_factor: TIC
uses: [equipment.metered_power]
inputs:
  flow_in: {unit: m^3/h, min: 0, description: Sludge fed to the machine}
default_variant: centrifuge
variants:
  centrifuge:
    title: Centrifuge
    parameters:
      capital_a_parameter: {value: 328.03 USD_2007/(gal/h), min: 0, description: Cost for each unit of sludge flow}
      capital_b_parameter: {value: 751295 USD_2007, min: 0, description: Cost that does not depend on size}
    direct_capital_cost: capital_a_parameter * flow_in + capital_b_parameter
  filter_belt_press:
    title: Belt filter press
    extends: centrifuge
    parameters:
      capital_a_parameter: 146.29 USD_2007/(gal/h)
      capital_b_parameter: 433972 USD_2007
  filter_plate_press:
    title: Plate filter press
    parameters:
      capital_a_parameter: {value: 102794 USD_2007/(gal/h), min: 0, description: "Cost for each unit of flow, at the reference flow only"}
      capital_b_parameter: {value: 0.4216, min: 0, description: Scaling exponent}
      reference_flow: {value: 1 gal/h, above: 0, description: Flow from which the cost is scaled}
    let:
      reference_cost: capital_a_parameter * reference_flow
    direct_capital_cost: reference_cost * (flow_in / reference_flow) ^ capital_b_parameter
examples:
  - variant: centrifuge
    inputs: {flow_in: 2000 gal/h, power: 30 kW}
    expect: {direct_capital_cost: 1407355 USD_2007, flows.electricity: 30 kW}
  - variant: filter_belt_press
    inputs: {flow_in: 2000 gal/h, power: 10 kW}
    expect: {direct_capital_cost: 726552 USD_2007}
  - variant: filter_plate_press
    inputs: {flow_in: 2000 gal/h, power: 15 kW}
    expect: {direct_capital_cost: 2533273.1 USD_2007}
