method: zo.chemical_addition
title: Chemical storage and dosing
description: The variant names the chemical. It is billed on the mass of solution, so its price is per mass as delivered.
source: WaterTAP 4a26103, chemical_addition.yaml and chemical_addition_zo.py
cost_factor: TPEC
uses: [power_law, lift_electricity]
parameters:
  chemical_dosage: {value: 10 mg/L, min: 0, description: Active chemical per volume of feed}
  solution_density: {above: 0}
  ratio_in_solution: {above: 0, max: 1, description: Mass fraction of active chemical in the solution}
  capital_a_parameter: {description: Cost of a system for 1 gal/day of solution}
  reference_state: null
let:
  solution_mass_flow: {formula: chemical_dosage * flow_in / ratio_in_solution, unit: kg/h}
  pumped_flow: solution_flow
  relative_size: number(solution_flow, "gal/day")
outputs:
  solution_flow: {formula: solution_mass_flow / solution_density, unit: gal/day, description: Solution dosed}
variant_required: true
variants:
  alum:
    title: Aluminum sulfate
    parameters:
      solution_density: 1360 kg/m^3
      ratio_in_solution: 0.5
      capital_a_parameter: 15408 USD_2007
      capital_b_parameter: 0.5479
    flows:
      alum: {formula: solution_mass_flow, unit: kg/h}
  ammonia:
    title: Aqueous ammonia
    parameters:
      solution_density: 900 kg/m^3
      ratio_in_solution: 0.3
      capital_a_parameter: 6699.1 USD_2007
      capital_b_parameter: 0.4219
    flows:
      ammonia: {formula: solution_mass_flow, unit: kg/h}
  anti-scalant:
    title: Antiscalant
    parameters:
      solution_density: 1021 kg/m^3
      ratio_in_solution: 1
      capital_a_parameter: 900.97 USD_2007
      capital_b_parameter: 0.6179
    flows:
      anti-scalant: {formula: solution_mass_flow, unit: kg/h}
  caustic_soda:
    title: Sodium hydroxide
    parameters:
      solution_density: 1540 kg/m^3
      ratio_in_solution: 0.5
      capital_a_parameter: 2262.8 USD_2007
      capital_b_parameter: 0.6195
    flows:
      caustic_soda: {formula: solution_mass_flow, unit: kg/h}
  ferric_chloride:
    title: Ferric chloride
    parameters:
      solution_density: 1460 kg/m^3
      ratio_in_solution: 0.42
      capital_a_parameter: 34153 USD_2007
      capital_b_parameter: 0.319
    flows:
      ferric_chloride: {formula: solution_mass_flow, unit: kg/h}
  hydrochloric_acid:
    title: Hydrochloric acid
    parameters:
      solution_density: 1490 kg/m^3
      ratio_in_solution: 1
      capital_a_parameter: 900.97 USD_2007
      capital_b_parameter: 0.6179
    flows:
      hydrochloric_acid: {formula: solution_mass_flow, unit: kg/h}
  lime:
    title: Lime
    parameters:
      solution_density: 1250 kg/m^3
      ratio_in_solution: 1
      capital_a_parameter: 12985 USD_2007
      capital_b_parameter: 0.5901
    flows:
      lime: {formula: solution_mass_flow, unit: kg/h}
  sodium_bisulfite:
    title: Sodium bisulfite
    parameters:
      solution_density: 1480 kg/m^3
      ratio_in_solution: 1
      capital_a_parameter: 900.97 USD_2007
      capital_b_parameter: 0.6179
    flows:
      sodium_bisulfite: {formula: solution_mass_flow, unit: kg/h}
  sulfuric_acid:
    title: Sulfuric acid
    parameters:
      solution_density: 1781 kg/m^3
      ratio_in_solution: 1
      capital_a_parameter: 900.97 USD_2007
      capital_b_parameter: 0.6179
    flows:
      sulfuric_acid: {formula: solution_mass_flow, unit: kg/h}
examples:
  - variant: alum
    inputs: {flow_in: 1000 m^3/h}
    expect:
      direct_capital_cost: 184877.56 USD_2007
      flows.electricity: 0.0015052567 kW
      flows.alum: 20 kg/h
  - variant: anti-scalant
    inputs: {flow_in: 1000 m^3/h}
    expect:
      direct_capital_cost: 11551.802 USD_2007
      flows.electricity: 0.0010025216 kW
      flows.anti-scalant: 10 kg/h
