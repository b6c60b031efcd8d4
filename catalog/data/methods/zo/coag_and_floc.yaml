method: zo.coag_and_floc
title: Coagulation and flocculation
source: WaterTAP 4a26103, coag_and_floc.yaml and coag_and_floc_zo.py
cost_factor: TPEC
uses: [feed]
parameters:
  alum_dose: {value: 10 mg/L, min: 0}
  polymer_dose: {value: 0.1 mg/L, min: 0}
  rapid_mix_retention_time: {value: 5.5 s, min: 0}
  floc_retention_time: {value: 12 min, min: 0}
  velocity_gradient_rapid_mix: {value: 900 1/s, min: 0, description: Mixing intensity G in the rapid mix}
  velocity_gradient_floc: {value: 80 1/s, min: 0, description: Mixing intensity G in flocculation}
  viscosity: {value: 0.001 Pa*s, above: 0, description: Dynamic viscosity of the water}
  num_rapid_mixers: {value: 1, min: 0, description: Multiplies the rapid mix power}
  num_floc_mixers: {value: 3, min: 0, description: Multiplies the flocculation power}
  num_rapid_mix_processes: {value: 1, min: 0, description: "Rapid mix basins, each sized for the whole flow"}
  num_floc_processes: {value: 2, min: 0, description: "Flocculation basins, each sized for the whole flow"}
  num_coag_processes: {value: 1, min: 0, description: Alum feed systems}
  num_floc_injection_processes: {value: 1, min: 0, description: Polymer feed systems}
  capital_mix_a_parameter: {value: 7.0814 USD_2007/gal, min: 0, description: Rapid mix cost per basin volume}
  capital_mix_b_parameter: {value: 33269 USD_2007, min: 0, description: Base cost of a rapid mix basin}
  capital_floc_a_parameter: {value: 952902 USD_2007/Mgal, min: 0, description: Flocculation cost per basin volume}
  capital_floc_b_parameter: {value: 177335 USD_2007, min: 0, description: Base cost of a flocculation basin}
  capital_coag_inj_a_parameter: {value: 212.32 USD_2007/(lb/h), min: 0, description: Alum feed cost per unit of feed rate}
  capital_coag_inj_b_parameter: {value: 73225 USD_2007, min: 0, description: Base cost of an alum feed system}
  capital_floc_inj_a_parameter: {value: 13662 USD_2007/(lb/day), min: 0, description: Polymer feed cost per unit of feed rate}
  capital_floc_inj_b_parameter: {value: 20861 USD_2007, min: 0, description: Base cost of a polymer feed system}
let:
  rapid_mix_volume: {formula: flow_in * rapid_mix_retention_time, unit: m^3}
  floc_volume: {formula: flow_in * floc_retention_time, unit: m^3}
  rapid_mix_cost: num_rapid_mix_processes * (capital_mix_a_parameter * rapid_mix_volume + capital_mix_b_parameter)
  floc_cost: num_floc_processes * (capital_floc_a_parameter * floc_volume + capital_floc_b_parameter)
  alum_feed_cost: num_coag_processes * (capital_coag_inj_a_parameter * alum_flow + capital_coag_inj_b_parameter)
  polymer_feed_cost: num_floc_injection_processes * (capital_floc_inj_a_parameter * polymer_flow + capital_floc_inj_b_parameter)
  rapid_mix_power: {formula: num_rapid_mixers * viscosity * rapid_mix_volume * velocity_gradient_rapid_mix ^ 2, unit: kW}
  floc_power: {formula: num_floc_mixers * viscosity * floc_volume * velocity_gradient_floc ^ 2, unit: kW}
outputs:
  alum_flow: {formula: alum_dose * flow_in, unit: kg/h, description: Alum dosed; not billed}
  polymer_flow: {formula: polymer_dose * flow_in, unit: kg/h, description: Polymer dosed; not billed}
direct_capital_cost: rapid_mix_cost + floc_cost + alum_feed_cost + polymer_feed_cost
flows:
  electricity: {formula: rapid_mix_power + floc_power, unit: kW}
caveats:
  - The alum and polymer are not billed, as in WaterTAP. To pay for them, add this unit's alum_flow and polymer_flow to the estimate's flows.
examples:
  - inputs: {flow_in: 1000 m^3/h}
    expect: {direct_capital_cost: 662542.84 USD_2007, flows.electricity: 5.0775 kW}
