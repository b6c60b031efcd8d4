method: zo.feed_water_tank
title: Feed water tank
source: WaterTAP 4a26103, feed_water_tank.yaml and feed_water_tank_zo.py
cost_factor: none
uses: [power_law, intensity_electricity]
parameters:
  capital_a_parameter: 2e6 USD_2018
  capital_b_parameter: 0.7
  reference_state: 1736.111111 m^3/h
  energy_electric_flow_vol_inlet: 0 kWh/m^3
examples:
  - inputs: {flow_in: 1000 m^3/h}
    expect: {direct_capital_cost: 1359332.6 USD_2018, flows.electricity: 0 kW}
