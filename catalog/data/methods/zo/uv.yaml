method: zo.uv
title: Ultraviolet disinfection
source: >-
  WaterTAP 4a26103, uv.yaml and uv_zo.py, citing
  a fit to Texas Water Development Board data
cost_factor: none
uses: [uv_reactor]
parameters:
  reactor_cost: 202.346 USD_2020/(m^3/h)
  lamp_cost: 235.5 USD_2020/kW
  energy_electric_flow_vol_inlet: 0.1 kWh/m^3
direct_capital_cost: uv_system_cost
examples:
  - inputs: {flow_in: 1000 m^3/h}
    expect: {direct_capital_cost: 225896 USD_2020, flows.electricity: 100 kW}
