method: zo.gac
title: Granular activated carbon contactors
source: WaterTAP 4a26103, gac.yaml and gac_zo.py
cost_factor: none
uses: [feed, parallel_units]
parameters:
  parallel_units: {value: 5, description: Number of contactors}
  empty_bed_contact_time: {value: 10 min, min: 0}
  activated_carbon_bulk_density: {value: 500 kg/m^3, above: 0}
  activated_carbon_replacement: {value: 0.0550884 kg/m^3, min: 0, description: Carbon replaced per volume of feed}
  electricity_intensity_parameter: {value: 0.10631 kW/m^3, min: 0, description: Power per volume of bed}
  contactor_cost_coeff_0: {value: 10010.9 USD_2020, description: Constant of the cubic in one contactor's bed volume}
  contactor_cost_coeff_1: 2204.95 USD_2020/m^3
  contactor_cost_coeff_2: -15.9378 USD_2020/m^6
  contactor_cost_coeff_3: 0.110592 USD_2020/m^9
  adsorbent_unit_cost_coeff: {value: 4.58342 USD_2020/kg, min: 0, description: Price of the first fill of carbon in a small order}
  adsorbent_unit_cost_exp_coeff: {value: -1.25311e-5 1/kg, description: Rate at which that price falls with the mass ordered}
  bed_mass_max_ref: {value: 18143.7 kg, min: 0, description: Order beyond which the price falls no further}
  other_cost_coeff: {value: 16660.7 USD_2020, min: 0, description: Cost of other equipment for 1 m^3 of bed}
  other_cost_exp: {value: 0.552207, min: 0, description: Scaling exponent of other equipment}
let:
  contactor_volume: {formula: bed_volume / parallel_units, unit: m^3}
  cost_per_contactor: >-
    contactor_cost_coeff_0 + contactor_cost_coeff_1 * contactor_volume
    + contactor_cost_coeff_2 * contactor_volume ^ 2 + contactor_cost_coeff_3 * contactor_volume ^ 3
  marginal_contactor_cost: >-
    contactor_cost_coeff_1 + 2 * contactor_cost_coeff_2 * contactor_volume
    + 3 * contactor_cost_coeff_3 * contactor_volume ^ 2
  carbon_price: adsorbent_unit_cost_coeff * exp(adsorbent_unit_cost_exp_coeff * min(bed_mass, bed_mass_max_ref))
  other_equipment_cost: other_cost_coeff * number(bed_volume, "m^3") ^ other_cost_exp
outputs:
  bed_volume: {formula: flow_in * empty_bed_contact_time, unit: m^3, description: All contactors together}
  bed_mass: {formula: activated_carbon_bulk_density * bed_volume, unit: kg, description: First fill of carbon}
direct_capital_cost: parallel_units * cost_per_contactor + carbon_price * bed_mass + other_equipment_cost
flows:
  electricity: {formula: electricity_intensity_parameter * bed_volume, unit: kW}
  activated_carbon: {formula: activated_carbon_replacement * flow_in, unit: kg/h}
caveats:
  - when: marginal_contactor_cost < 0
    text: The contactor cost fit has turned over, so that a larger contactor costs less. Raise parallel_units.
  - when: marginal_contactor_cost * contactor_volume > cost_per_contactor
    text: The contactors are so large that the cubic fit makes each further cubic metre dearer than the average. Raise parallel_units.
variants:
  pressure_vessel:
    title: Pressure vessels
    parameters:
      electricity_intensity_parameter: 0.0521749 kW/m^3
  gravity:
    title: Gravity basins
    parameters:
      contactor_cost_coeff_0: 75131.3 USD_2020
      contactor_cost_coeff_1: 735.55 USD_2020/m^3
      contactor_cost_coeff_2: -1.01827 USD_2020/m^6
      contactor_cost_coeff_3: 0 USD_2020/m^9
      other_cost_coeff: 38846.9 USD_2020
      other_cost_exp: 0.490571
examples:
  - inputs: {flow_in: 600 m^3/h}
    expect:
      direct_capital_cost: 637551.31 USD_2020
      flows.electricity: 10.631 kW
      flows.activated_carbon: 33.05304 kg/h
  - variant: gravity
    inputs: {flow_in: 6000 m^3/h}
    expect:
      direct_capital_cost: 3884189.7 USD_2020
      flows.electricity: 106.31 kW
      flows.activated_carbon: 330.5304 kg/h
