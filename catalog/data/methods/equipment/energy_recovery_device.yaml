method: energy_recovery_device
title: Energy recovery device, credited with the power it recovers
description: >-
  The credit can make a plant's electricity cost negative. If the pumps' work is already net of the recovered energy, use
  pressure_exchanger, which takes no credit.
source: WaterTAP 4a26103, costing/unit_models/energy_recovery_device.py
cost_factor: TIC
uses: [equipment.cost_per_flow]
inputs:
  flow_in: {description: High-pressure brine entering the device}
  work: {unit: kW, description: "Power recovered, as a negative number"}
parameters:
  unit_cost: 535 USD_2018/(m^3/h)
flows:
  electricity: work
caveats:
  - when: work > 0
    text: The work is positive, so it is billed as electricity. Write recovered power as a negative number.
default_variant: pressure_exchanger
variants:
  pressure_exchanger:
    title: Priced as a pressure exchanger
examples:
  - inputs: {flow_in: 100 m^3/h, work: -150 kW}
    expect: {direct_capital_cost: 53500 USD_2018, flows.electricity: -150 kW}
