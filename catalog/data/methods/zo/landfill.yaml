method: zo.landfill
title: Landfill for residual solids
source: WaterTAP 4a26103, landfill.yaml and landfill_zo.py
cost_factor: none
uses: [mass_power_law, intensity_electricity]
parameters:
  capital_a_parameter: 1e6 USD_2020
  capital_b_parameter: 0.7
  capacity_basis: {value: 100000 kg/h, above: 0, description: Reference mass flow}
  reference_state: null
  energy_electric_flow_vol_inlet: 0 kWh/m^3
let:
  relative_size: mass_flow / capacity_basis
variants:
  landfill_zld:
    title: For the salts of a zero-liquid-discharge plant
    parameters:
      capital_a_parameter: 1e6 USD_2007
      capacity_basis: 302096 kg/h
examples:
  - inputs: {flow_in: 10 m^3/h}
    expect: {direct_capital_cost: 199526.23 USD_2020, flows.electricity: 0 kW}
