method: pump
title: Pump, priced on its power or on its flow
source: >-
  WaterTAP 4a26103, costing/unit_models/pump.py; its manual cites Bartholomew, Siefert and Mauter (2018), Environ. Sci. Technol. 52, 11813,
  and Malek, Hawlader and Ho (1996), Desalination 105, 245
cost_factor: TIC
inputs:
  work: {unit: kW, min: 0, description: "Power that the pump takes, losses included; billed as electricity"}
flows:
  electricity: work
default_variant: high_pressure
variants:
  high_pressure:
    title: High-pressure pump, priced on its power
    parameters:
      unit_cost: {value: 1.908 USD_2018/W, min: 0, description: Equipment cost for each unit of power}
    direct_capital_cost: unit_cost * work
  low_pressure:
    title: Low-pressure pump, priced on its flow
    uses: [equipment.cost_per_flow]
    parameters:
      unit_cost: 889 USD_2018/(L/s)
examples:
  - variant: high_pressure
    inputs: {work: 100 kW}
    expect: {direct_capital_cost: 190800 USD_2018, flows.electricity: 100 kW}
  - variant: low_pressure
    inputs: {flow_in: 360 m^3/h, work: 25 kW}
    expect: {direct_capital_cost: 88900 USD_2018, flows.electricity: 25 kW}
