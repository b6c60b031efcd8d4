method: electrolyzer
title: Membrane electrolyzer, by membrane and electrode area
source: WaterTAP 4a26103, costing/unit_models/electrolyzer.py
cost_factor: TIC
uses: [equipment.metered_power]
inputs:
  membrane_area: {unit: m^2, min: 0, description: Membrane area of all cells}
  anode_area: {unit: m^2, min: 0, description: Anode area of all cells}
  cathode_area: {unit: m^2, min: 0, description: Cathode area of all cells}
parameters:
  membrane_unit_cost: {value: 25 USD_2012/m^2, min: 0, source: "Yee (2012), as cited by WaterTAP"}
  anode_unit_cost: {value: 300 USD_2005/m^2, min: 0, source: Assumed by WaterTAP}
  cathode_unit_cost:
    value: 600 USD_2005/m^2
    min: 0
    source: O'Brien, Bommaraju and Hine (2005), Handbook of Chlor-Alkali Technology, as cited by WaterTAP
  fraction_material_cost: {value: 0.65, above: 0, max: 1, description: Share of the direct capital cost that is membrane and electrodes}
  factor_membrane_replacement: {value: 0.33 / year, min: 0, description: Share of the membrane replaced each year}
let:
  membrane_cost: membrane_unit_cost * membrane_area
  anode_cost: anode_unit_cost * anode_area
  cathode_cost: cathode_unit_cost * cathode_area
direct_capital_cost: (membrane_cost + anode_cost + cathode_cost) / fraction_material_cost
fixed_operating_cost: factor_membrane_replacement * membrane_cost
examples:
  - inputs: {membrane_area: 10 m^2, anode_area: 10 m^2, cathode_area: 10 m^2, power: 120 kW}
    expect: {direct_capital_cost: 17673.0851 USD_2012, fixed_operating_cost: 82.5 USD_2012/year, flows.electricity: 120 kW}
