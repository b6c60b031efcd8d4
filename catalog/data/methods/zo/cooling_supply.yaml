method: zo.cooling_supply
title: Cooling water supply
source: WaterTAP 4a26103, cooling_supply.yaml and cooling_supply_zo.py
cost_factor: none
uses: [power_law, intensity_electricity]
parameters:
  capital_a_parameter: 7381985.478 USD_2020
  capital_b_parameter: 0.8657
  reference_state: 15772.5491 m^3/h
  energy_electric_flow_vol_inlet: 0 kWh/m^3
examples:
  - inputs: {flow_in: 1000 m^3/h}
    expect: {direct_capital_cost: 677874.85 USD_2020, flows.electricity: 0 kW}
