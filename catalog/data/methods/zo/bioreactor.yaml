method: zo.bioreactor
title: Bioreactor
source: WaterTAP 4a26103, bioreactor.yaml and bioreactor_zo.py
cost_factor: none
uses: [power_law, intensity_electricity]
parameters:
  capital_a_parameter: 1252160 USD_2018
  capital_b_parameter: 1
  reference_state: 45 m^3/h
  energy_electric_flow_vol_inlet: 0 kWh/m^3
examples:
  - inputs: {flow_in: 100 m^3/h}
    expect: {direct_capital_cost: 2782577.8 USD_2018, flows.electricity: 0 kW}
