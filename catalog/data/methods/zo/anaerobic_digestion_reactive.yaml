method: zo.anaerobic_digestion_reactive
title: Anaerobic digester with biogas
source: WaterTAP 4a26103, anaerobic_digestion_reactive.yaml and anaerobic_digestion_reactive_zo.py
cost_factor: TIC
uses: [power_law, intensity_electricity]
parameters:
  capital_a_parameter: 19355231.2 USD_2012
  capital_b_parameter: 0.6
  reference_state: 911.054 m^3/h
  energy_electric_flow_vol_inlet: 0.2 kWh/m^3
caveats:
  - The biogas earns nothing, and the capital curve is borrowed from zo.anaerobic_digestion_oxidation.
  - when: energy_electric_flow_vol_inlet == quantity(0.2, "kWh/m^3")
    text: WaterTAP had no data for the electricity use, and its figure is a placeholder. State your own energy_electric_flow_vol_inlet.
variants:
  GLSD_anaerobic_digester:
    title: The GLSD case study, at the same cost
examples:
  - inputs: {flow_in: 100 m^3/h}
    expect: {direct_capital_cost: 5141287.5 USD_2012, flows.electricity: 20 kW}
