method: zo.fixed_bed
title: Fixed-bed biological treatment
source: WaterTAP 4a26103, fixed_bed.yaml and fixed_bed_zo.py
cost_factor: none
uses: [power_law, intensity_electricity]
inputs:
  flow_in: {above: 0}
parameters:
  capital_a_parameter: 37568.4 USD_2017
  capital_b_parameter: 0.734002
  reference_state: 1 m^3/h
  energy_electric_flow_vol_inlet: 0.085618 kWh/m^3
  acetic_acid_dose: {value: 0.0499676 kg/m^3, min: 0}
  phosphoric_acid_dose: {value: 0.0042266 kg/m^3, min: 0}
  ferric_chloride_dose: {value: 0.00999352 kg/m^3, min: 0}
  activated_carbon_parameter_a: {value: 0.00405395 kg/m^3, min: 0, description: Carbon per volume of feed at 1 m^3/h}
  activated_carbon_parameter_b: {value: -0.087230845, description: Exponent of flow in that rate}
  sand_parameter_a: {value: 0.00450127 kg/m^3, min: 0, description: Sand per volume of feed at 1 m^3/h}
  sand_parameter_b: {value: -0.087230845, description: Exponent of flow in that rate}
  anthracite_parameter_a: {value: 0.00450127 kg/m^3, min: 0, description: Anthracite per volume of feed at 1 m^3/h}
  anthracite_parameter_b: {value: -0.0884862, description: Exponent of flow in that rate}
  cationic_polymer_parameter_a: {value: 0.0106589 kg/m^3, min: 0, description: Polymer per volume of feed at 1 m^3/h}
  cationic_polymer_parameter_b: {value: -0.196068, description: Exponent of flow in that rate}
let:
  flow_m3_per_h: number(flow_in, "m^3/h")
flows:
  acetic_acid: {formula: acetic_acid_dose * flow_in, unit: kg/h}
  phosphoric_acid: {formula: phosphoric_acid_dose * flow_in, unit: kg/h}
  ferric_chloride: {formula: ferric_chloride_dose * flow_in, unit: kg/h}
  activated_carbon: {formula: activated_carbon_parameter_a * flow_m3_per_h ^ activated_carbon_parameter_b * flow_in, unit: kg/h}
  sand: {formula: sand_parameter_a * flow_m3_per_h ^ sand_parameter_b * flow_in, unit: kg/h}
  anthracite: {formula: anthracite_parameter_a * flow_m3_per_h ^ anthracite_parameter_b * flow_in, unit: kg/h}
  cationic_polymer: {formula: cationic_polymer_parameter_a * flow_m3_per_h ^ cationic_polymer_parameter_b * flow_in, unit: kg/h}
variants:
  fixed_bed:
    title: WaterTAP's subtype "fixed bed", with the default's values
  gravity_basin:
    title: In a gravity basin
    parameters:
      capital_a_parameter: 81276.6 USD_2017
      capital_b_parameter: 0.638873
      energy_electric_flow_vol_inlet: 0.078498 kWh/m^3
      cationic_polymer_parameter_a: 0.0273543 kg/m^3
      cationic_polymer_parameter_b: -0.241725
examples:
  - inputs: {flow_in: 1000 m^3/h}
    expect:
      direct_capital_cost: 5981756.1 USD_2017
      flows.electricity: 85.618 kW
      flows.acetic_acid: 49.9676 kg/h
      flows.phosphoric_acid: 4.2266 kg/h
      flows.ferric_chloride: 9.99352 kg/h
      flows.activated_carbon: 2.2191459 kg/h
      flows.sand: 2.4640104 kg/h
      flows.anthracite: 2.4427356 kg/h
      flows.cationic_polymer: 2.7511127 kg/h
  - variant: gravity_basin
    inputs: {flow_in: 1000 m^3/h}
    expect:
      direct_capital_cost: 6707868.3 USD_2017
      flows.electricity: 78.498 kW
      flows.acetic_acid: 49.9676 kg/h
      flows.phosphoric_acid: 4.2266 kg/h
      flows.ferric_chloride: 9.99352 kg/h
      flows.activated_carbon: 2.2191459 kg/h
      flows.sand: 2.4640104 kg/h
      flows.anthracite: 2.4427356 kg/h
      flows.cationic_polymer: 5.1505144 kg/h
