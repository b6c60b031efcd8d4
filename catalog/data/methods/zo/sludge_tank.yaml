method: zo.sludge_tank
title: Sludge tank
source: WaterTAP 4a26103, sludge_tank.yaml and sludge_tank_zo.py
cost_factor: none
uses: [mass_power_law, intensity_electricity]
parameters:
  capital_a_parameter: 1e6 USD_2020
  capital_b_parameter: 0.7
  reference_state: 100000 kg/h
  energy_electric_flow_vol_inlet: 0 kWh/m^3
examples:
  - inputs: {flow_in: 10 m^3/h}
    expect: {direct_capital_cost: 199526.23 USD_2020, flows.electricity: 0 kW}
