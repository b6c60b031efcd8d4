method: zo.conventional_activated_sludge
title: Conventional activated sludge
source: >-
  WaterTAP 4a26103, conventional_activated_sludge.yaml and conventional_activated_sludge_zo.py, citing
  Metcalf & Eddy, Wastewater Engineering, table 17-3, for electricity
cost_factor: none
uses: [power_law, intensity_electricity]
parameters:
  capital_a_parameter: 5.5e6 USD_2014
  capital_b_parameter: 0.5862
  reference_state: 4731.764235 m^3/h
  energy_electric_flow_vol_inlet: 0.14 kWh/m^3
variants:
  cas_nitrification:
    title: With nitrification, at the same cost
  cas_denitrification:
    title: With nitrification and denitrification
    parameters:
      energy_electric_flow_vol_inlet: 0.23 kWh/m^3
examples:
  - inputs: {flow_in: 1000 m^3/h}
    expect: {direct_capital_cost: 2211383.9 USD_2014, flows.electricity: 140 kW}
