method: zo.dmbr
title: Recirculating dynamic membrane bioreactor
source: WaterTAP 4a26103, dmbr.yaml and dmbr_zo.py
cost_factor: TIC
uses: [intensity_electricity]
inputs:
  flow_treated: {unit: m^3/h, min: 0, description: Flow through the membrane}
parameters:
  water_flux: {value: 30 L/m^2/h, above: 0}
  reactor_cost: {value: 71.4 USD_2020/m^2, min: 0, description: Capital cost per membrane area}
  energy_electric_flow_vol_inlet: 0.1 kWh/m^3
outputs:
  membrane_area: {formula: flow_treated / water_flux, unit: m^2}
direct_capital_cost: reactor_cost * membrane_area
caveats:
  - {when: flow_treated > flow_in, text: flow_treated is more than flow_in; check both.}
examples:
  - inputs: {flow_in: 100 m^3/h, flow_treated: 90 m^3/h}
    expect: {direct_capital_cost: 214200 USD_2020, flows.electricity: 10 kW}
