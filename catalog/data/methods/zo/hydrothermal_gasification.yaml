method: zo.hydrothermal_gasification
title: Catalytic hydrothermal gasification
description: Each piece of equipment costs its equipment_cost at its base size, scaled by its exponent and multiplied by its installation factor.
source: WaterTAP 4a26103, hydrothermal_gasification.yaml and hydrothermal_gasification_zo.py
cost_factor: TIC
uses: [mass_electricity]
parameters:
  equipment_cost_reactor: {value: 2041875 USD_2011, min: 0}
  base_flowrate_reactor: {value: 76235 lb/h, above: 0}
  scaling_exponent_reactor: {value: 0.65, min: 0}
  installation_factor_reactor: {value: 2, above: 0}
  equipment_cost_pump: {value: 611300 USD_2011, min: 0}
  base_flowrate_pump: {value: 201905 lb/h, above: 0}
  scaling_exponent_pump: {value: 0.8, min: 0}
  installation_factor_pump: {value: 1.4, above: 0}
  equipment_cost_booster: {value: 8900 USD_2011, min: 0}
  base_flowrate_booster: {value: 201905 lb/h, above: 0}
  scaling_exponent_booster: {value: 0.8, min: 0}
  installation_factor_booster: {value: 3.2, above: 0}
  equipment_cost_hydrocyclone: {value: 5e6 USD_2009, min: 0}
  base_flowrate_hydrocyclone: {value: 968859 lb/h, above: 0}
  scaling_exponent_hydrocyclone: {value: 0.65, min: 0}
  installation_factor_hydrocyclone: {value: 2.1, above: 0}
  equipment_cost_cooler: {value: 204100 USD_2011, min: 0}
  base_flowrate_cooler: {value: 201905 lb/h, above: 0}
  scaling_exponent_cooler: {value: 0.65, min: 0}
  installation_factor_cooler: {value: 1.31, above: 0}
  equipment_cost_exchanger: {value: 5013647 USD_2011, min: 0}
  base_area_exchanger: {value: 7720 ft^2, above: 0}
  new_area_exchanger: {value: 1334 ft^2, min: 0, description: Area of this plant's exchanger}
  scaling_exponent_exchanger: {value: 0.7, min: 0}
  installation_factor_exchanger: {value: 2.2, above: 0}
  equipment_cost_heater: {value: 1372262 USD_2011, min: 0}
  base_heat_duty_heater: {value: 33703.173 kWh, above: 0, description: Written in kWh as in WaterTAP; only the ratio of the duties counts}
  new_heat_duty_heater: {value: 5861.421 kWh, min: 0, description: "Duty of this plant's heater, written in the same way"}
  scaling_exponent_heater: {value: 0.65, min: 0}
  installation_factor_heater: {value: 1.21, above: 0}
  energy_electric_flow_mass: 1.9 kWh/t
  catalyst_dosage: {value: 367.4 lb/t, min: 0, description: Catalyst per mass of feed}
let:
  reactor_cost: >-
    installation_factor_reactor * equipment_cost_reactor
    * (mass_flow / base_flowrate_reactor) ^ scaling_exponent_reactor
  pump_cost: >-
    installation_factor_pump * equipment_cost_pump
    * (mass_flow / base_flowrate_pump) ^ scaling_exponent_pump
  booster_cost: >-
    installation_factor_booster * equipment_cost_booster
    * (mass_flow / base_flowrate_booster) ^ scaling_exponent_booster
  hydrocyclone_cost: >-
    installation_factor_hydrocyclone * equipment_cost_hydrocyclone
    * (mass_flow / base_flowrate_hydrocyclone) ^ scaling_exponent_hydrocyclone
  cooler_cost: >-
    installation_factor_cooler * equipment_cost_cooler
    * (mass_flow / base_flowrate_cooler) ^ scaling_exponent_cooler
  exchanger_cost: >-
    installation_factor_exchanger * equipment_cost_exchanger
    * (new_area_exchanger / base_area_exchanger) ^ scaling_exponent_exchanger
  heater_cost: >-
    installation_factor_heater * equipment_cost_heater
    * (new_heat_duty_heater / base_heat_duty_heater) ^ scaling_exponent_heater
direct_capital_cost: reactor_cost + pump_cost + booster_cost + hydrocyclone_cost + cooler_cost + exchanger_cost + heater_cost
flows:
  catalyst_HTG: {formula: catalyst_dosage * mass_flow, unit: kg/h}
caveats:
  - TIC is applied on top of the installation factors, as in WaterTAP, which seems to count installation twice. To count it once, set cost_factor to none.
  - The exchanger and the heater do not grow with the flow. Size them with new_area_exchanger and new_heat_duty_heater.
examples:
  - inputs: {flow_in: 10 m^3/h}
    expect:
      direct_capital_cost: 6804760.7 USD_2011
      flows.electricity: 19 kW
      flows.catalyst_HTG: 1666.4984 kg/h
