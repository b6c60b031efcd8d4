method: anaerobic_digester
title: Anaerobic sludge digester, by feed flow
source: >-
  WaterTAP 4a26103, costing/unit_models/anaerobic_digester.py, after NREL's Waste-to-Energy System Simulation model
  (Eberle et al. 2020, NREL/TP-6A20-77166)
cost_factor: TIC
uses: [equipment.metered_power]
inputs:
  flow_in: {unit: m^3/h, min: 0, description: Liquid fed to the digester}
parameters:
  capital_a_parameter: {value: 19355231.2 USD_2012, min: 0, description: Cost at the reference flow}
  capital_b_parameter: {value: 0.6, min: 0, description: Scaling exponent}
  reference_flow: {value: 911.054 m^3/h, above: 0, description: Flow at which the cost is capital_a_parameter}
direct_capital_cost: capital_a_parameter * (flow_in / reference_flow) ^ capital_b_parameter
caveats:
  - The cost follows the feed flow, whatever the retention time, and takes no credit for biogas.
examples:
  - inputs: {flow_in: 10 m^3/h, power: 25 kW}
    expect: {direct_capital_cost: 1291433.04 USD_2012, flows.electricity: 25 kW}
