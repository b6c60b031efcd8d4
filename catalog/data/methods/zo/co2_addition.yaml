method: zo.co2_addition
title: Carbon dioxide dosing
source: WaterTAP 4a26103, co2_addition.yaml and co2_addition_zo.py
cost_factor: none
uses: [power_law, intensity_electricity]
parameters:
  capital_a_parameter: 464000 USD_2019
  capital_b_parameter: 0.7
  reference_state: 1 MGD
  energy_electric_flow_vol_inlet: 0 kWh/m^3
caveats:
  - The carbon dioxide is not billed, as in WaterTAP. To pay for it, add it to the estimate's flows and prices.
examples:
  - inputs: {flow_in: 10 MGD}
    expect: {direct_capital_cost: 2325508.8 USD_2019, flows.electricity: 0 kW}
