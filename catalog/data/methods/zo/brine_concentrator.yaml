method: zo.brine_concentrator
title: Thermal brine concentrator or brine crystallizer
source: >-
  WaterTAP 4a26103, brine_concentrator.yaml and brine_concentrator_zo.py, citing
  WateReuse Foundation 2008, Survey of High-Recovery and Zero Liquid Discharge Technologies for Water Utilities, tables 5.1 and A2.3
cost_factor: none
uses: [feed]
inputs:
  tds_in: {unit: mg/L, min: 0, description: Dissolved solids in the feed}
parameters:
  recovery_frac_mass_H2O: {value: 0.9, above: 0, max: 1, description: Share of the feed water recovered}
  capital_a_parameter: {value: 15.1e6 USD_2007, description: Constant of the capital fit}
  capital_b_parameter: {value: 302 USD_2007/(mg/L), description: Capital per unit of TDS}
  capital_c_parameter: {value: -18.8e6 USD_2007, description: Capital per unit of recovery}
  capital_d_parameter: {value: 80800 USD_2007/(m^3/h), description: Capital per unit of flow}
  elec_coeff_1: {value: 9.73 kWh/m^3, description: Constant of the energy fit}
  elec_coeff_2: {value: 0.00011 kWh/m^3/(mg/L), description: Energy per unit of TDS}
  elec_coeff_3: {value: 10.4 kWh/m^3, description: Energy per unit of recovery}
  elec_coeff_4: {value: 3.83e-5 kWh/m^3/(m^3/h), description: Energy per unit of flow}
outputs:
  energy_intensity:
    formula: elec_coeff_1 + elec_coeff_2 * tds_in + elec_coeff_3 * recovery_frac_mass_H2O + elec_coeff_4 * flow_in
    unit: kWh/m^3
    min: 0
    description: Electricity per volume of feed
direct_capital_cost: >-
  capital_a_parameter + capital_b_parameter * tds_in
  + capital_c_parameter * recovery_frac_mass_H2O + capital_d_parameter * flow_in
flows:
  electricity: {formula: energy_intensity * flow_in, unit: kW}
variants:
  crystallizer:
    title: Brine crystallizer
    parameters:
      recovery_frac_mass_H2O: 0.95
      capital_a_parameter: 1.41e6 USD_2007
      capital_b_parameter: -0.711 USD_2007/(mg/L)
      capital_c_parameter: 1.45e6 USD_2007
      capital_d_parameter: 555000 USD_2007/(m^3/h)
      elec_coeff_1: 56.7 kWh/m^3
      elec_coeff_2: 1.83e-5 kWh/m^3/(mg/L)
      elec_coeff_3: -9.47 kWh/m^3
      elec_coeff_4: -0.000863 kWh/m^3/(m^3/h)
examples:
  - inputs: {flow_in: 100 m^3/h, tds_in: 60000 mg/L}
    expect: {direct_capital_cost: 24.38e6 USD_2007, flows.electricity: 2569.383 kW}
  - variant: crystallizer
    inputs: {flow_in: 10 m^3/h, tds_in: 250000 mg/L}
    expect: {direct_capital_cost: 8159750 USD_2007, flows.electricity: 522.6987 kW}
