method: zo.iron_and_manganese_removal
title: Aeration and filtration for iron and manganese
source: WaterTAP 4a26103, iron_and_manganese_removal.yaml and iron_and_manganese_removal_zo.py
cost_factor: TPEC
uses: [feed, parallel_units]
parameters:
  flow_basis: {value: 4732 m^3/h, above: 0, description: Flow of the reference plant}
  flow_exponent: {value: 0.7, min: 0, description: Scaling exponent}
  filter_surf_area: {value: 580 m^2, min: 0, description: Area of one filter in the reference plant}
  num_filter_units: {value: 6, min: 0, description: Filters in the reference plant}
  capital_blower_a_parameter: {value: 100000 USD_2014, min: 0, description: Cost of the blower}
  capital_backwash_a_parameter: {value: 92947 USD_2014, min: 0, description: Base cost of the backwash system}
  capital_backwash_b_parameter: {value: 292.44 USD_2014/ft^2, min: 0, description: Backwash cost per filter area}
  capital_filter_a_parameter: {value: 21377 USD_2014, min: 0, description: Base cost of a filter}
  capital_filter_b_parameter: {value: 38.319 USD_2014/ft^2, min: 0, description: Filter cost per filter area}
  air_water_ratio: {value: 0.001, min: 0, description: Volume of air per volume of water}
  electricity_intensity_parameter: {value: 147.8 hp/(m^3/h), min: 0, description: Blower power per unit of air flow}
let:
  backwash_cost: capital_backwash_a_parameter + capital_backwash_b_parameter * filter_surf_area
  cost_per_filter: capital_filter_a_parameter + capital_filter_b_parameter * filter_surf_area
  reference_plant_cost: capital_blower_a_parameter + backwash_cost + num_filter_units * cost_per_filter
  air_flow: {formula: air_water_ratio * flow_basis, unit: m^3/h}
direct_capital_cost: parallel_units * reference_plant_cost * (flow_in / flow_basis / parallel_units) ^ flow_exponent
flows:
  electricity: {formula: electricity_intensity_parameter * air_flow, unit: kW}
caveats:
  - Blower power is that of the reference plant (flow_basis) whatever flow_in is, as in WaterTAP.
examples:
  - inputs: {flow_in: 1000 m^3/h}
    expect: {direct_capital_cost: 1206787.2 USD_2014, flows.electricity: 521.53473 kW}
