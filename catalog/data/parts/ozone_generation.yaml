part: ozone_generation
title: An ozone generator and contactor
source: WaterTAP 4a26103, ozone_zo.py
uses: [feed]
inputs:
  flow_in: {above: 0}
  toc_in: {unit: mg/L, min: 0, description: Total organic carbon in the feed}
parameters:
  contact_time: {above: 0}
  concentration_time: {min: 0, description: "Target CT, the residual times the contact time"}
  mass_transfer_efficiency: {above: 0, max: 1, description: Share of the ozone that dissolves}
  specific_energy_coeff:
    min: 0
    description: Electricity per mass of ozone, with destruct, nitrogen feed and cooling
    source: Mundy et al. 2018, doi:10.1080/01919512.2018.1467187, as cited by WaterTAP
  ozone_capital_a_parameter: {description: Constant of the capital fit}
  ozone_capital_b_parameter: {description: Coefficient of the dose in mg/L}
  ozone_capital_c_parameter: {description: Coefficient of ln(flow in m^3/h)}
  ozone_capital_d_parameter: {description: Coefficient of their product}
let:
  ozone_demand: {formula: toc_in + concentration_time / contact_time, unit: mg/L}
  dose_mg_per_l: number(ozone_dose, "mg/L")
  ln_flow: ln(number(flow_in, "m^3/h"))
  ozone_system_cost: >-
    ozone_capital_a_parameter + ozone_capital_b_parameter * dose_mg_per_l
    + (ozone_capital_c_parameter + ozone_capital_d_parameter * dose_mg_per_l) * ln_flow
outputs:
  ozone_dose: {formula: ozone_demand / mass_transfer_efficiency, unit: mg/L, description: Ozone generated per volume of feed}
flows:
  electricity: {formula: specific_energy_coeff * ozone_dose * flow_in, unit: kW}
