method: zo.clarifier
title: Clarifier
source: WaterTAP 4a26103, clarifier.yaml and clarifier_zo.py
cost_factor: none
uses: [power_law, intensity_electricity]
parameters:
  capital_a_parameter: 603553.383 USD_2007
  capital_b_parameter: 0.3182
  reference_state: 5450 m^3/h
  energy_electric_flow_vol_inlet: 0 kWh/m^3
variants:
  HRCS_clarifier:
    title: After high-rate contact stabilization, with ferric chloride
    cost_factor: TIC
    uses: [retention_cost]
    parameters:
      HRT: 3 h
      sizing_cost: 1 USD_2020/m^3
      ferric_chloride_dose: {value: 21.57 mg/L, min: 0}
    flows:
      ferric_chloride: {formula: ferric_chloride_dose * flow_in, unit: kg/h}
    caveats:
      - when: sizing_cost <= quantity(1, "USD_2020/m^3")
        text: WaterTAP's sizing_cost of one dollar per m^3 is a placeholder, so the capital cost is far too low. State your own.
examples:
  - inputs: {flow_in: 1000 m^3/h}
    expect: {direct_capital_cost: 351879.79 USD_2007, flows.electricity: 0 kW}
  - variant: HRCS_clarifier
    inputs: {flow_in: 1000 m^3/h}
    expect:
      direct_capital_cost: 3000 USD_2020
      flows.electricity: 0 kW
      flows.ferric_chloride: 21.57 kg/h
