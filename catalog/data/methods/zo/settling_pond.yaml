method: zo.settling_pond
title: Settling pond
source: WaterTAP 4a26103, settling_pond.yaml and settling_pond_zo.py
cost_factor: none
uses: [power_law, intensity_electricity]
parameters:
  capital_a_parameter: 603553.383 USD_2007
  capital_b_parameter: 0.3182
  reference_state: 5450 m^3/h
  energy_electric_flow_vol_inlet: 0 kWh/m^3
examples:
  - inputs: {flow_in: 1000 m^3/h}
    expect: {direct_capital_cost: 351879.79 USD_2007, flows.electricity: 0 kW}
