method: zo.deep_well_injection
title: Deep injection well with pumps and pipeline
description: WaterTAP's file states a lift of 400 ft, but its code never reads that and pumps against 100 ft, as here.
source: WaterTAP 4a26103, deep_well_injection.yaml and deep_well_injection_zo.py
cost_factor: none
uses: [parallel_units, pipeline, lift_electricity]
parameters:
  well_pump_cost: {value: 16.9e6 USD_2011, min: 0, description: Installed cost of the wells and pumps at flow_basis}
  flow_basis: {value: 473.2 m^3/h, above: 0, description: Reference flow}
  flow_exponent: {value: 0.7, min: 0, description: Scaling exponent of wells and pipe together}
  pipe_cost_basis: 35000 USD_2011/(mile*inch)
  pipe_distance: 0 miles
  pipe_diameter: 8 inches
direct_capital_cost: parallel_units * (well_pump_cost + pipe_cost) * (flow_in / flow_basis / parallel_units) ^ flow_exponent
examples:
  - inputs: {flow_in: 500 m^3/h}
    parameters: {pipe_distance: 2 miles}
    expect: {direct_capital_cost: 18146460 USD_2011, flows.electricity: 51.178728 kW}
