method: zo.pump_electricity
title: Low-pressure pump, with power from its head
source: WaterTAP 4a26103, pump_electricity.yaml and pump_electricity_zo.py
cost_factor: TIC
uses: [mass_flow]
parameters:
  pump_cost: {value: 94 USD_2020/(m^3/h), min: 0, description: Capital cost per unit of capacity}
  lift_height: {value: 30.47 m, min: 0, description: Total pumping head}
  eta_pump: {value: 0.9, above: 0, max: 1, description: Pump efficiency}
  eta_motor: {value: 0.9, above: 0, max: 1, description: Motor efficiency}
  gravity: {value: 9.80665 m/s^2, above: 0}
direct_capital_cost: pump_cost * flow_in
flows:
  electricity: {formula: mass_flow * gravity * lift_height / (eta_pump * eta_motor), unit: kW}
examples:
  - inputs: {flow_in: 100 m^3/h}
    expect: {direct_capital_cost: 9400 USD_2020, flows.electricity: 10.247209 kW}
