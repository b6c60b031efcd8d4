method: zo.uv_aop
title: Advanced oxidation with ultraviolet light and hydrogen peroxide
source: >-
  WaterTAP 4a26103, uv_aop.yaml and uv_aop_zo.py, citing
  a fit to Texas Water Development Board data
cost_factor: none
uses: [uv_reactor, peroxide_feed]
parameters:
  reactor_cost: 202.346 USD_2020/(m^3/h)
  lamp_cost: 235.5 USD_2020/kW
  energy_electric_flow_vol_inlet: 0.1 kWh/m^3
  oxidant_dose: 5 mg/L
  aop_capital_a_parameter: 1.228e6 USD_2014
  aop_capital_b_parameter: 0.2277
direct_capital_cost: uv_system_cost + peroxide_system_cost
variants:
  hydrogen_peroxide:
    title: The same as the default
examples:
  - inputs: {flow_in: 1000 m^3/h}
    expect:
      direct_capital_cost: 4751736.5 USD_2020
      flows.electricity: 100 kW
      flows.hydrogen_peroxide: 5 kg/h
