method: zo.mabr
title: Membrane-aerated biofilm reactor
source: WaterTAP 4a26103, mabr.yaml and mabr_zo.py
cost_factor: TIC
inputs:
  ammonium_treated: {unit: kg/h, min: 0, description: Ammonium nitrogen left in the treated stream}
  flow_in: {unit: m^3/h, min: 0, description: Feed flow, ignored: The reactor is sized on nitrogen alone.}
parameters:
  nitrogen_removal_rate: {value: 1.3 g/m^2/day, above: 0, description: Nitrogen removed per membrane area}
  air_flow_rate: {value: 0.004 m^3/h/m^2, min: 0, description: Air flow per membrane area}
  reactor_cost: {value: 71 USD_2020/m^2, min: 0, description: Capital cost per membrane area}
  blower_cost: {value: 36 USD_2020/(m^3/h), min: 0, description: Capital cost per unit of air flow}
  energy_electric_flow_vol_inlet: {value: 0.00693 kWh/m^3, min: 0, description: "Blower electricity per volume of air, not of feed"}
outputs:
  membrane_area: {formula: ammonium_treated / nitrogen_removal_rate, unit: m^2}
  air_flow: {formula: air_flow_rate * membrane_area, unit: m^3/h}
direct_capital_cost: reactor_cost * membrane_area + blower_cost * air_flow
flows:
  electricity: {formula: energy_electric_flow_vol_inlet * air_flow, unit: kW}
caveats:
  - As in WaterTAP, the reactor is sized on the ammonium left in the treated stream, not on what it removes, so better removal lowers the cost.
examples:
  - inputs: {ammonium_treated: 13 kg/day}
    expect: {direct_capital_cost: 711440 USD_2020, flows.electricity: 0.2772 kW}
