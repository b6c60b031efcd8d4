method: zo.autothermal_hydrothermal_liquefaction
title: Autothermal hydrothermal liquefaction of sludge
description: Each piece of equipment costs its equipment_cost at its base_flowrate, scaled by its exponent and multiplied by its installation factor.
source: WaterTAP 4a26103, autothermal_hydrothermal_liquefaction.yaml and autothermal_hydrothermal_liquefaction_zo.py
cost_factor: TIC
uses: [mass_electricity]
parameters:
  equipment_cost_reactor: {value: 3218170 USD_2011, min: 0}
  base_flowrate_reactor: {value: 69401 lb/h, above: 0}
  scaling_exponent_reactor: {value: 0.77, min: 0}
  installation_factor_reactor: {value: 2.1, above: 0}
  equipment_cost_pump: {value: 379600 USD_2007, min: 0}
  base_flowrate_pump: {value: 367437 lb/h, above: 0}
  scaling_exponent_pump: {value: 0.8, min: 0}
  installation_factor_pump: {value: 2.3, above: 0}
  equipment_cost_other: {value: 14195358 USD_2011, min: 0}
  base_flowrate_other: {value: 306198 lb/h, above: 0}
  scaling_exponent_other: {value: 0.77, min: 0}
  installation_factor_other: {value: 2.1, above: 0}
  equipment_cost_solid_filter: {value: 3945523 USD_2011, min: 0}
  base_flowrate_solid_filter: {value: 1219765 lb/h, above: 0}
  scaling_exponent_solid_filter: {value: 0.68, min: 0}
  installation_factor_solid_filter: {value: 1.9, above: 0}
  equipment_cost_heat: {value: 4670532 USD_2011, min: 0}
  base_flowrate_heat: {value: 306198 lb/h, above: 0}
  scaling_exponent_heat: {value: 0.6, min: 0}
  installation_factor_heat: {value: 1.4, above: 0}
  energy_electric_flow_mass: 8.71 kWh/t
  catalyst_dosage: {value: 51.5 lb/t, min: 0, description: Catalyst per mass of feed}
let:
  reactor_cost: >-
    installation_factor_reactor * equipment_cost_reactor
    * (mass_flow / base_flowrate_reactor) ^ scaling_exponent_reactor
  pump_cost: >-
    installation_factor_pump * equipment_cost_pump
    * (mass_flow / base_flowrate_pump) ^ scaling_exponent_pump
  other_cost: >-
    installation_factor_other * equipment_cost_other
    * (mass_flow / base_flowrate_other) ^ scaling_exponent_other
  solid_filter_cost: >-
    installation_factor_solid_filter * equipment_cost_solid_filter
    * (mass_flow / base_flowrate_solid_filter) ^ scaling_exponent_solid_filter
  heat_cost: >-
    installation_factor_heat * equipment_cost_heat
    * (mass_flow / base_flowrate_heat) ^ scaling_exponent_heat
direct_capital_cost: reactor_cost + pump_cost + other_cost + solid_filter_cost + heat_cost
flows:
  catalyst_ATHTL: {formula: catalyst_dosage * mass_flow, unit: kg/h}
caveats:
  - TIC is applied on top of the installation factors, as in WaterTAP, which seems to count installation twice. To count it once, set cost_factor to none.
examples:
  - inputs: {flow_in: 10 m^3/h}
    expect:
      direct_capital_cost: 8666364.7 USD_2011
      flows.electricity: 87.1 kW
      flows.catalyst_ATHTL: 233.60007 kg/h
