method: zo.cloth_media_filtration
title: Cloth media filter
source: WaterTAP 4a26103, cloth_media_filtration.yaml and cloth_media_filtration_zo.py
cost_factor: TIC
uses: [intensity_electricity]
parameters:
  sizing_cost: {value: 0.1 USD_2020/(gal/day), min: 0, description: Capital cost per unit of capacity}
  energy_electric_flow_vol_inlet: 0.2 kWh/m^3
direct_capital_cost: sizing_cost * flow_in
caveats:
  - when: sizing_cost == quantity(0.1, "USD_2020/(gal/day)")
    text: WaterTAP had no data for the capital cost, and its figure is a placeholder. State your own sizing_cost.
  - when: energy_electric_flow_vol_inlet == quantity(0.2, "kWh/m^3")
    text: WaterTAP had no data for the electricity use, and its figure is a placeholder. State your own energy_electric_flow_vol_inlet.
examples:
  - inputs: {flow_in: 1 MGD}
    expect: {direct_capital_cost: 100000 USD_2020, flows.electricity: 31.545098 kW}
