method: zo.static_mixer
title: Static mixer
source: WaterTAP 4a26103, static_mixer.yaml and static_mixer_zo.py
cost_factor: TPEC
uses: [power_law, intensity_electricity]
parameters:
  capital_a_parameter: 1065.7 USD_2010
  capital_b_parameter: 0.336
  reference_state: 1 m^3/h
  energy_electric_flow_vol_inlet: 0 kWh/m^3
examples:
  - inputs: {flow_in: 100 m^3/h}
    expect: {direct_capital_cost: 5007.6615 USD_2010, flows.electricity: 0 kW}
