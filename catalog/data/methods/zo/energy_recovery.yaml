method: zo.energy_recovery
title: Energy recovery device
source: WaterTAP 4a26103, energy_recovery.yaml and energy_recovery_zo.py
cost_factor: none
uses: [power_law]
parameters:
  capital_a_parameter: 100000 USD_2020
  capital_b_parameter: 0.7
  reference_state: 3.943 m^3/h
  energy_electric_flow_vol_inlet: {value: -3.17 kWh/m^3, max: 0, description: "Electricity per volume of feed, negative because it is recovered"}
flows:
  electricity: {formula: energy_electric_flow_vol_inlet * flow_in, unit: kW}
caveats:
  - The energy recovered is credited at the price of electricity, so totals can fall below zero unless the pump that supplies it is in the estimate too.
examples:
  - inputs: {flow_in: 100 m^3/h}
    expect: {direct_capital_cost: 961437.94 USD_2020, flows.electricity: -317 kW}
