method: zo.injection_well_disposal
title: Disposal by injection well
source: WaterTAP 4a26103, injection_well_disposal.yaml and injection_well_disposal_zo.py
cost_factor: none
uses: [power_law, intensity_electricity]
parameters:
  capital_a_parameter: 22.5e6 USD_2011
  capital_b_parameter: 0.7
  reference_state: 473.176473 m^3/h
  energy_electric_flow_vol_inlet: 0.409594654 kWh/m^3
examples:
  - inputs: {flow_in: 100 m^3/h}
    expect: {direct_capital_cost: 7579949.6 USD_2011, flows.electricity: 40.959465 kW}
