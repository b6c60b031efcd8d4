method: zo.cooling_tower
title: Cooling tower
source: WaterTAP 4a26103, cooling_tower.yaml and cooling_tower_zo.py
cost_factor: none
uses: [power_law, intensity_electricity]
parameters:
  capital_a_parameter: 0.001 USD_2020
  capital_b_parameter: 1
  reference_state: 1 m^3/h
  energy_electric_flow_vol_inlet: 0 kWh/m^3
caveats:
  - when: capital_a_parameter <= quantity(0.001, "USD_2020")
    text: WaterTAP's cost of a tenth of a cent per m^3/h looks like a placeholder, or a slip for millions. State your own capital_a_parameter.
examples:
  - inputs: {flow_in: 1000 m^3/h}
    expect: {direct_capital_cost: 1 USD_2020, flows.electricity: 0 kW}
