method: zo.smp
title: SMP unit, sized on mass flow
source: WaterTAP 4a26103, smp.yaml and smp_zo.py
cost_factor: none
uses: [mass_power_law, intensity_electricity]
parameters:
  capital_a_parameter: 1e6 USD_2020
  capital_b_parameter: 0.7
  reference_state: 100e6 kg/h
  energy_electric_flow_vol_inlet: 0 kWh/m^3
examples:
  - inputs: {flow_in: 10 m^3/h}
    expect: {direct_capital_cost: 1584.8932 USD_2020, flows.electricity: 0 kW}
