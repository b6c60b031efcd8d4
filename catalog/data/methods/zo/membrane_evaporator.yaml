method: zo.membrane_evaporator
title: Membrane evaporator
source: WaterTAP 4a26103, membrane_evaporator.yaml and membrane_evaporator_zo.py
cost_factor: TIC
uses: [intensity_electricity]
inputs:
  flow_byproduct: {unit: m^3/h, min: 0, description: Flow through the membrane}
parameters:
  water_flux: {value: 0.001 m/h, above: 0}
  membrane_cost: {value: 50 USD_2020/m^2, min: 0}
  energy_electric_flow_vol_inlet: 0.2 kWh/m^3
outputs:
  membrane_area: {formula: flow_byproduct / water_flux, unit: m^2}
direct_capital_cost: membrane_cost * membrane_area
caveats:
  - when: energy_electric_flow_vol_inlet == quantity(0.2, "kWh/m^3")
    text: WaterTAP had no data for the electricity use, and its figure is a placeholder. State your own energy_electric_flow_vol_inlet.
  - {when: flow_byproduct > flow_in, text: flow_byproduct is more than flow_in; check both.}
examples:
  - inputs: {flow_in: 40 m^3/h, flow_byproduct: 1 m^3/h}
    expect: {direct_capital_cost: 50000 USD_2020, flows.electricity: 8 kW}
