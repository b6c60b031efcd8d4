method: zo.buffer_tank
title: Buffer tank
source: WaterTAP 4a26103, buffer_tank.yaml and buffer_tank_zo.py
cost_factor: none
uses: [power_law, intensity_electricity]
parameters:
  capital_a_parameter: 1e6 USD_2019
  capital_b_parameter: 0.7
  reference_state: 29526.20883 m^3/h
  energy_electric_flow_vol_inlet: 0 kWh/m^3
examples:
  - inputs: {flow_in: 1000 m^3/h}
    expect: {direct_capital_cost: 93509.26 USD_2019, flows.electricity: 0 kW}
