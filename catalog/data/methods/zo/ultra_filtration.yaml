method: zo.ultra_filtration
title: Ultrafiltration
source: WaterTAP 4a26103, ultra_filtration.yaml and ultra_filtration_zo.py
cost_factor: none
uses: [power_law, intensity_electricity]
parameters:
  capital_a_parameter: 15e6 USD_2014
  capital_b_parameter: 1
  reference_state: 4731.764235 m^3/h
  energy_electric_flow_vol_inlet: 0.231344952 kWh/m^3
examples:
  - inputs: {flow_in: 1000 m^3/h}
    expect: {direct_capital_cost: 3170065 USD_2014, flows.electricity: 231.34495 kW}
