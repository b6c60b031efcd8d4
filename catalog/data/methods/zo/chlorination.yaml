method: zo.chlorination
title: Chlorine storage and feed for disinfection
source: WaterTAP 4a26103, chlorination.yaml and chlorination_zo.py
cost_factor: none
uses: [intensity_electricity]
inputs:
  flow_in: {above: 0}
parameters:
  initial_chlorine_demand: {value: 0 mg/L, min: 0}
  chlorine_decay_rate: {value: 3 mg/(L*h), min: 0}
  contact_time: {value: 1.5 h, above: 0}
  concentration_time: {value: 450 (mg*min)/L, min: 0, description: "Target CT, the residual times the contact time"}
  capital_a_parameter: {value: 290568 USD_2014, description: Coefficient of ln(flow in m^3/h)}
  capital_b_parameter: {value: -1.636e6 USD_2014, description: Coefficient of ln(dose in mg/L)}
  capital_c_parameter: {value: 421505 USD_2014, description: Coefficient of their product}
  energy_electric_flow_vol_inlet: 5e-5 kWh/m^3
let:
  ln_flow: ln(number(flow_in, "m^3/h"))
  ln_dose: ln(number(chlorine_dose, "mg/L"))
  fitted_cost: capital_a_parameter * ln_flow + capital_b_parameter * ln_dose + capital_c_parameter * ln_flow * ln_dose
outputs:
  chlorine_dose:
    formula: initial_chlorine_demand + chlorine_decay_rate * contact_time + concentration_time / contact_time
    unit: mg/L
    above: 0
    description: Demand, decay and residual together
direct_capital_cost: fitted_cost
flows:
  chlorine: {formula: chlorine_dose * flow_in, unit: kg/h}
requires:
  - that: fitted_cost >= 0
    text: The fitted capital cost is negative at a flow this small (below about 20 m^3/h at the default dose). Use a vendor's price with the method quote.
examples:
  - inputs: {flow_in: 1000 m^3/h}
    expect:
      direct_capital_cost: 4879040.6 USD_2014
      flows.electricity: 0.05 kW
      flows.chlorine: 9.5 kg/h
