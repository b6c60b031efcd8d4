method: zo.electrocoagulation
title: Electrocoagulation with a flocculation basin
description: >-
  The default has aluminum electrodes, a PVC reactor and a stated overpotential. The metal consumed has no default price,
  so the estimate states one for aluminum or iron.
source: >-
  WaterTAP 4a26103, electrocoagulation.yaml and electrocoagulation_zo.py, citing
  Saad et al. 2022, Smith 2005, Uludag-Demirer et al. 2020 and Anuf et al. 2022
cost_factor: TPEC
uses: [feed]
inputs:
  solids_removed: {unit: kg/h, min: 0, description: Everything but water in the sludge}
parameters:
  metal_dose: {value: 0.0001 kg/L, min: 0, description: Electrode metal dissolved per volume of feed}
  current_density: {value: 100 A/m^2, above: 0}
  current_efficiency: {value: 1, above: 0, description: Metal dissolved relative to Faraday's law; it can exceed 1}
  conductivity: {value: 1 S/m, above: 0, description: Electrical conductivity of the feed}
  electrode_gap: {value: 0.005 m, above: 0}
  electrode_thick: {value: 0.001 m, above: 0, description: Thickness of an electrode}
  overpotential: {value: 1.5 V, min: 0}
  overpotential_k1: {value: 0.43 V, description: Slope of the overpotential in ln(current density in mA/cm^2)}
  overpotential_k2: {value: 1 V, description: Overpotential at 1 mA/cm^2}
  floc_retention_time: {value: 12 min, min: 0}
  mw_electrode_material: {value: 0.027 kg/mol, above: 0, description: Molar mass of the metal}
  valence_electrode_material: {value: 3, above: 0}
  density_electrode_material: {value: 2710 kg/m^3, above: 0}
  faraday_constant: {value: 96485.33212 A*s/mol, above: 0}
  electrode_material_cost: {value: 2.23 USD_2020/kg, min: 0, description: Price of the metal in the first set of electrodes}
  electrode_material_cost_coeff: {value: 2, min: 0, description: Cost of electrodes relative to their metal}
  ec_reactor_cap_base: {value: 11500 USD_2000, min: 0, description: "Cost of a 1 m^3 reactor, before the two factors"}
  ec_reactor_cap_exp: {value: 0.45, min: 0, description: Scaling exponent of the reactor}
  ec_reactor_cap_material_coeff: {value: 0.062, min: 0, description: Factor for the reactor's material}
  ec_reactor_cap_safety_factor: {value: 2.5, min: 0}
  ec_power_supply_base_slope: {value: 0.51972 USD_2020/W, min: 0, description: Cost of the power supply per unit of power}
  capital_floc_a_parameter: {value: 952902 USD_2007/Mgal, min: 0, description: Flocculation cost per basin volume}
  capital_floc_b_parameter: {value: 177335 USD_2007, min: 0, description: Base cost of the flocculation basin}
  sludge_handling_cost: {value: 0 USD_2020/kg, min: 0}
let:
  metal_flow: {formula: metal_dose * flow_in, unit: kg/h}
  calculated_overpotential:
    formula: overpotential_k1 * ln(number(current_density, "mA/cm^2")) + overpotential_k2
    unit: V
    min: 0
  cell_overpotential: {formula: overpotential, unit: V}
  power: {formula: current * cell_voltage, unit: kW}
  reactor_volume: {formula: anode_area * (2 * electrode_thick + electrode_gap), unit: m^3}
  electrode_mass: {formula: 2 * anode_area * electrode_thick * density_electrode_material, unit: kg}
  reactor_cost: >-
    ec_reactor_cap_base * number(reactor_volume, "m^3") ^ ec_reactor_cap_exp
    * ec_reactor_cap_material_coeff * ec_reactor_cap_safety_factor
  electrode_cost: electrode_material_cost * electrode_material_cost_coeff * electrode_mass
  power_supply_cost: ec_power_supply_base_slope * power
  floc_basin_cost: capital_floc_a_parameter * flow_in * floc_retention_time + capital_floc_b_parameter
outputs:
  current:
    formula: metal_flow * valence_electrode_material * faraday_constant / (current_efficiency * mw_electrode_material)
    unit: A
  cell_voltage: {formula: cell_overpotential + current_density * electrode_gap / conductivity, unit: V}
  anode_area: {formula: current / current_density, unit: m^2}
direct_capital_cost: reactor_cost + electrode_cost + power_supply_cost + floc_basin_cost
fixed_operating_cost: sludge_handling_cost * solids_removed
flows:
  electricity: {formula: power, unit: kW}
  aluminum: {formula: metal_flow, unit: kg/h}
variants:
  iron:
    title: Iron electrodes
    parameters:
      mw_electrode_material: 0.056 kg/mol
      valence_electrode_material: 2
      density_electrode_material: 7860 kg/m^3
      electrode_material_cost: 3.41 USD_2020/kg
    flows:
      aluminum: null
      iron: {formula: metal_flow, unit: kg/h}
  stainless_steel:
    title: Stainless steel reactor
    parameters: {ec_reactor_cap_material_coeff: 3.4}
  iron_stainless_steel:
    title: Iron electrodes, stainless steel reactor
    extends: iron
    parameters: {ec_reactor_cap_material_coeff: 3.4}
  calculated_overpotential:
    title: Overpotential from the current density
    let: {cell_overpotential: calculated_overpotential}
  iron_calculated_overpotential:
    title: Iron electrodes, overpotential from the current density
    extends: iron
    let: {cell_overpotential: calculated_overpotential}
  stainless_steel_calculated_overpotential:
    title: Stainless steel reactor, overpotential from the current density
    extends: stainless_steel
    let: {cell_overpotential: calculated_overpotential}
  iron_stainless_steel_calculated_overpotential:
    title: Iron electrodes, stainless steel reactor, overpotential from the current density
    extends: iron_stainless_steel
    let: {cell_overpotential: calculated_overpotential}
examples:
  - inputs: {flow_in: 100 m^3/h, solids_removed: 50 kg/h}
    parameters: {sludge_handling_cost: 0.05 USD_2020/kg}
    expect:
      direct_capital_cost: 164494.92 USD_2000
      fixed_operating_cost: 14486.249 USD_2000/year
      flows.electricity: 59.558847 kW
      flows.aluminum: 10 kg/h
  - variant: iron_stainless_steel_calculated_overpotential
    inputs: {flow_in: 100 m^3/h, solids_removed: 50 kg/h}
    expect:
      direct_capital_cost: 233398.66 USD_2000
      fixed_operating_cost: 0 USD_2000/year
      flows.electricity: 23.835242 kW
      flows.iron: 10 kg/h
