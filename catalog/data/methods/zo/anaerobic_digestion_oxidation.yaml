method: zo.anaerobic_digestion_oxidation
title: Anaerobic digestion with oxidation
source: WaterTAP 4a26103, anaerobic_digestion_oxidation.yaml and anaerobic_digestion_oxidation_zo.py
cost_factor: none
uses: [power_law, intensity_electricity]
parameters:
  capital_a_parameter: 19355231.2 USD_2012
  capital_b_parameter: 0.6
  reference_state: 911.054 m^3/h
  energy_electric_flow_vol_inlet: 0.15 kWh/m^3
examples:
  - inputs: {flow_in: 100 m^3/h}
    expect: {direct_capital_cost: 5141287.5 USD_2012, flows.electricity: 15 kW}
