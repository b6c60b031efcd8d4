method: electrodialysis
title: Electrodialysis stack, with or without a rectifier
description: One stack has two membranes for each cell pair, and two electrodes.
source: WaterTAP 4a26103, costing/unit_models/electrodialysis.py and costing/util.py, after Desalination 452 (2019), 265
cost_factor: TIC
uses: [equipment.metered_power]
inputs:
  cell_pairs: {unit: dimensionless, min: 0, description: Cell pairs in the stack}
  cell_width: {unit: m, min: 0, description: Width of a cell}
  cell_length: {unit: m, min: 0, description: Length of a cell}
  power: {description: Direct-current power that the stack takes}
parameters:
  membrane_capital_cost: {value: 160 USD_2018/m^2, min: 0, description: "Membrane and its share of the stack, by membrane area"}
  factor_membrane_replacement: {value: 0.2 / year, min: 0, description: Share of the membranes replaced each year}
  stack_electrode_capital_cost: {value: 2100 USD_2018/m^2, min: 0, description: "Electrodes, by electrode area"}
  factor_stack_electrode_replacement: {value: 0.2 / year, min: 0, description: Share of the electrodes replaced each year}
let:
  cell_area: {formula: cell_width * cell_length, unit: m^2}
  membrane_area: {formula: 2 * cell_pairs * cell_area, unit: m^2}
  electrode_area: {formula: 2 * cell_area, unit: m^2}
  membrane_cost: membrane_capital_cost * membrane_area
  electrode_cost: stack_electrode_capital_cost * electrode_area
direct_capital_cost: membrane_cost + electrode_cost
fixed_operating_cost: factor_membrane_replacement * membrane_cost + factor_stack_electrode_replacement * electrode_cost
variants:
  default:
    title: Stack alone, billed for its direct-current power
  rectifier:
    title: Stack and rectifier, billed for the alternating-current power
    description: The rectifier is never replaced.
    parameters:
      ac_dc_conversion_efficiency: {value: 0.9, above: 0, max: 1, description: Direct-current power out over alternating-current power in}
      rectifier_cost_coeff_0: {value: 508.6 USD_2021/kW, min: 0, description: Rectifier cost for each unit of alternating-current power}
      rectifier_cost_coeff_1: {value: 2810 USD_2021, min: 0, description: Rectifier cost that does not depend on size}
    let:
      ac_power: {formula: power / ac_dc_conversion_efficiency, unit: kW}
      rectifier_cost: rectifier_cost_coeff_1 + rectifier_cost_coeff_0 * ac_power
    direct_capital_cost: membrane_cost + electrode_cost + rectifier_cost
    flows:
      electricity: ac_power
examples:
  - inputs: {cell_pairs: 200, cell_width: 0.5 m, cell_length: 1 m, power: 9 kW}
    expect: {direct_capital_cost: 34100 USD_2018, fixed_operating_cost: 6820 USD_2018/year, flows.electricity: 9 kW}
  - variant: rectifier
    inputs: {cell_pairs: 200, cell_width: 0.5 m, cell_length: 1 m, power: 9 kW}
    expect: {direct_capital_cost: 40826.0983 USD_2018, fixed_operating_cost: 6820 USD_2018/year, flows.electricity: 10 kW}
