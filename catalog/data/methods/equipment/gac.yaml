method: gac
title: Granular activated carbon contactors, from a sized bed
description: >-
  Spare contactors add vessels, other process equipment and power, but no carbon. The numbered coefficients are the entries
  of WaterTAP's lists, with the units that it implies.
source: >-
  WaterTAP 4a26103, costing/unit_models/gac.py, fitted to US EPA (2021), Work Breakdown Structure-Based Cost Model for
  Granular Activated Carbon Drinking Water Treatment
cost_factor: TIC
inputs:
  bed_volume: {unit: m^3, min: 0, description: Bed volume of all the operating contactors}
  bed_mass: {unit: kg, min: 0, description: Carbon in all the operating contactors}
  carbon_usage: {unit: kg/day, min: 0, description: Rate at which carbon is spent}
parameters:
  num_contactors_op: {value: 1, min: 1, whole: true, description: Contactors operating in parallel}
  num_contactors_redundant: {value: 1, min: 0, whole: true, description: Spare contactors}
  contactor_cost_coeff_0: {description: "Cost of one contactor, a cubic in its volume: constant term"}
  contactor_cost_coeff_1: {description: Linear term}
  contactor_cost_coeff_2: {description: Square term}
  contactor_cost_coeff_3: {description: Cube term}
  adsorbent_unit_cost_coeff_0: {value: 4.58342 USD_2020/kg, min: 0, description: Price of the first fill before any bulk discount}
  adsorbent_unit_cost_coeff_1: {value: -1.25311e-5 / kg, description: Exponential rate at which that price changes with the mass bought}
  bed_mass_max_ref: {value: 18143.7 kg, min: 0, description: Mass at which the bulk discount stops growing}
  other_cost_param_0: {min: 0, description: "Cost of pipes, instruments and controls for 1 m^3 of contactors"}
  other_cost_param_1: {min: 0, description: Scaling exponent of that cost}
  regen_frac: {value: 0.7, min: 0, max: 1, description: Share of the spent carbon that is regenerated}
  regen_unit_cost: {value: 4.28352 USD_2020/kg, min: 0, description: Price of off-site regeneration}
  makeup_unit_cost: {value: 4.58223 USD_2020/kg, min: 0, description: Price of fresh make-up carbon}
  energy_consumption_coeff_0: {description: "Pumping power, a quadratic in the installed volume: constant term"}
  energy_consumption_coeff_1: {description: Linear term}
  energy_consumption_coeff_2: {description: Square term}
let:
  contactors: num_contactors_op + num_contactors_redundant
  contactor_volume: {formula: bed_volume / num_contactors_op, unit: m^3}
  installed_volume: {formula: contactors * contactor_volume, unit: m^3}
  cost_per_contactor: >-
    contactor_cost_coeff_0 + contactor_cost_coeff_1 * contactor_volume
    + contactor_cost_coeff_2 * contactor_volume ^ 2 + contactor_cost_coeff_3 * contactor_volume ^ 3
  contactor_cost: contactors * cost_per_contactor
  adsorbent_unit_cost: adsorbent_unit_cost_coeff_0 * exp(adsorbent_unit_cost_coeff_1 * min(bed_mass, bed_mass_max_ref))
  adsorbent_cost: adsorbent_unit_cost * bed_mass
  other_process_cost: other_cost_param_0 * number(installed_volume, "m^3") ^ other_cost_param_1
  regeneration_cost: regen_unit_cost * regen_frac * carbon_usage
  makeup_cost: makeup_unit_cost * (1 - regen_frac) * carbon_usage
  pumping_power:
    formula: >-
      energy_consumption_coeff_0 + energy_consumption_coeff_1 * installed_volume
      + energy_consumption_coeff_2 * installed_volume ^ 2
    unit: kW
direct_capital_cost: contactor_cost + adsorbent_cost + other_process_cost
fixed_operating_cost: regeneration_cost + makeup_cost
flows:
  electricity: pumping_power
caveats:
  - when: >-
      contactor_cost_coeff_1 + 2 * contactor_cost_coeff_2 * contactor_volume
      + 3 * contactor_cost_coeff_3 * contactor_volume ^ 2 < 0
    text: >-
      The contactor is past the peak of its cost fit (361 m^3 with the shipped gravity coefficients), so a larger one comes
      out cheaper. Raise num_contactors_op.
  - when: energy_consumption_coeff_1 + 2 * energy_consumption_coeff_2 * installed_volume < 0
    text: >-
      The installed volume is past the peak of the power fit (4,678 m^3 with the shipped gravity coefficients), so a larger
      plant draws less. Split the bed between several units.
requires:
  - that: cost_per_contactor >= 0
    text: >-
      The fit gives a negative cost for a contactor this large (over 813 m^3 with the shipped gravity coefficients).
      Raise num_contactors_op.
  - that: pumping_power >= 0
    text: The fit gives a negative power for a plant this large. Split the bed between several units.
default_variant: pressure
variants:
  pressure:
    title: Steel pressure vessels
    parameters:
      contactor_cost_coeff_0: 10010.9 USD_2020
      contactor_cost_coeff_1: 2204.95 USD_2020/m^3
      contactor_cost_coeff_2: -15.9378 USD_2020/m^6
      contactor_cost_coeff_3: 0.110592 USD_2020/m^9
      other_cost_param_0: 16660.7 USD_2020
      other_cost_param_1: 0.552207
      energy_consumption_coeff_0: 8.09926e-4 kW
      energy_consumption_coeff_1: 8.70577e-4 kW/m^3
      energy_consumption_coeff_2: 0 kW/m^6
  gravity:
    title: Concrete gravity basins
    parameters:
      contactor_cost_coeff_0: 75131.3 USD_2020
      contactor_cost_coeff_1: 735.55 USD_2020/m^3
      contactor_cost_coeff_2: -1.01827 USD_2020/m^6
      contactor_cost_coeff_3: 0 USD_2020/m^9
      other_cost_param_0: 38846.9 USD_2020
      other_cost_param_1: 0.490571
      energy_consumption_coeff_0: 0.123782 kW
      energy_consumption_coeff_1: 0.132403 kW/m^3
      energy_consumption_coeff_2: -1.41512e-5 kW/m^6
examples:
  - variant: pressure
    inputs: {bed_volume: 20 m^3, bed_mass: 9000 kg, carbon_usage: 50 kg/day}
    expect:
      direct_capital_cost: 261840.62 USD_2020
      fixed_operating_cost: 79864.3414 USD_2020/year
      flows.electricity: 0.035633006 kW
  - variant: gravity
    inputs: {bed_volume: 100 m^3, bed_mass: 45000 kg, carbon_usage: 250 kg/day}
    expect:
      direct_capital_cost: 963922.649 USD_2020
      fixed_operating_cost: 399321.707 USD_2020/year
      flows.electricity: 26.038334 kW
