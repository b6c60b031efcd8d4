method: zo.evaporation_pond
title: Lined evaporation pond
description: >-
  Sunshine and the two coefficients that multiply it are written with mJ where MJ is meant, as in WaterTAP.
  The slip cancels, so write your own solar_radiation the same way: 20 mJ/m^2 for 20 MJ/m^2 a day.
source: WaterTAP 4a26103, evaporation_pond.yaml and evaporation_pond_zo.py
cost_factor: none
uses: [intensity_electricity]
inputs:
  flow_byproduct: {unit: m^3/h, min: 0, description: Flow evaporated}
parameters:
  air_temperature: {value: 298 K, above: 0 K}
  solar_radiation: {value: 25 mJ/m^2, above: 0, description: "Daily sunshine, with mJ standing for MJ"}
  evap_rate_calc_a_parameter: {value: 0.41 mm/day, above: 0, description: Scale of the fresh-water evaporation fit}
  evap_rate_calc_b_parameter: {value: 0.025 m^2/mJ, description: Coefficient of the air temperature in degC}
  evap_rate_calc_c_parameter: {value: 0.078 m^2/mJ, description: Constant added to the temperature term}
  evaporation_rate_adj_factor: {value: 0.7, above: 0, description: Evaporation of the brine relative to fresh water}
  adj_area_calc_a_parameter: {value: 1.2 acre, above: 0, description: "Area built per acre of water surface, before dikes"}
  adj_area_calc_b_parameter: {value: 0.155, min: 0, description: Coefficient of the dike allowance}
  dike_height: {value: 8 ft, min: 0}
  liner_thickness: {value: 50 mil, min: 0}
  land_cost: {value: 5000 acre^-1, min: 0, description: "Price of land, in the dollars of cost_per_acre_c_parameter"}
  land_clearing_cost: {value: 1000 acre^-1, min: 0, description: "Price of clearing, in the dollars of cost_per_acre_d_parameter"}
  cost_per_acre_a_parameter: {value: 5406 USD_2007/acre, min: 0, description: Base cost per area}
  cost_per_acre_b_parameter: {value: 465 USD_2007/(mil*acre), min: 0, description: Cost per area and liner thickness}
  cost_per_acre_c_parameter: {value: 1.07 USD_2007, min: 0, description: Multiplies land_cost}
  cost_per_acre_d_parameter: {value: 0.931 USD_2007, min: 0, description: Multiplies land_clearing_cost}
  cost_per_acre_e_parameter: {value: 217.5 USD_2007/(ft*acre), min: 0, description: Cost per area and dike height}
  energy_electric_flow_vol_inlet: 0 kWh/m^3
let:
  fresh_water_evaporation:
    formula: >-
      evap_rate_calc_a_parameter * solar_radiation
      * (evap_rate_calc_b_parameter * number(air_temperature, "degC") + evap_rate_calc_c_parameter)
    unit: mm/day
    above: 0
  brine_evaporation: {formula: evaporation_rate_adj_factor * fresh_water_evaporation, unit: mm/day}
  water_acres: number(flow_byproduct / brine_evaporation, "acre")
  cost_per_area: >-
    cost_per_acre_a_parameter + cost_per_acre_b_parameter * liner_thickness + cost_per_acre_c_parameter * land_cost
    + cost_per_acre_d_parameter * land_clearing_cost + cost_per_acre_e_parameter * dike_height
outputs:
  pond_area:
    formula: adj_area_calc_a_parameter * (water_acres + adj_area_calc_b_parameter * number(dike_height, "ft") * sqrt(water_acres))
    unit: acre
    description: Area built, dikes included
direct_capital_cost: cost_per_area * pond_area
requires:
  - that: number(fresh_water_evaporation, "m/day") < 1
    text: No sunshine evaporates a metre of water a day. This method writes mJ for MJ, so state solar_radiation like 20 mJ/m^2.
caveats:
  - {when: flow_byproduct > flow_in, text: flow_byproduct is more than flow_in; check both.}
examples:
  - inputs: {flow_in: 10 m^3/h, flow_byproduct: 10 m^3/h}
    expect: {direct_capital_cost: 707888.47 USD_2007, flows.electricity: 0 kW}
