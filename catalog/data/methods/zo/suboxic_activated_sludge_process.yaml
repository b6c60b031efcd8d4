method: zo.suboxic_activated_sludge_process
title: Suboxic activated sludge
source: WaterTAP 4a26103, suboxic_activated_sludge_process.yaml and suboxic_activated_sludge_process_zo.py
cost_factor: TIC
uses: [intensity_electricity]
parameters:
  aeration_basin_cost: {value: 25360.5 USD_2020/(m^3/h), min: 0}
  other_equipment_cost: {value: 1523.4375 USD_2020/(m^3/h), min: 0}
  control_system_cost: {value: 282.8125 USD_2020/(m^3/h), min: 0}
  energy_electric_flow_vol_inlet: 0.5 kWh/m^3
direct_capital_cost: (aeration_basin_cost + other_equipment_cost + control_system_cost) * flow_in
examples:
  - inputs: {flow_in: 1000 m^3/h}
    expect: {direct_capital_cost: 27166750 USD_2020, flows.electricity: 500 kW}
