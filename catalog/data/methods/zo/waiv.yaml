method: zo.waiv
title: Wind-aided intensified evaporation (WAIV)
source: WaterTAP 4a26103, waiv.yaml and waiv_zo.py
cost_factor: none
uses: [mass_power_law, intensity_electricity]
parameters:
  capital_a_parameter: 110000 USD_2020
  capital_b_parameter: 1
  reference_state: 64 kg/h
  energy_electric_flow_vol_inlet: 0.65 kWh/m^3
examples:
  - inputs: {flow_in: 1 m^3/h}
    expect: {direct_capital_cost: 1718750 USD_2020, flows.electricity: 0.65 kW}
